import { Environment, type EnvironmentOptions } from './environment.js';
import { finish } from './grid.js';
import { createPicture, type Picture } from './picture.js';
import { type PanoramaOptions, type PanoramaPixels, type PanoramaSource, readPanorama, readPanoramaPixels } from './read/index.js';

export type LoadEnvironmentOptions = PanoramaOptions & EnvironmentOptions;

/** The page gets a turn after this many milliseconds. */
const SLICE_MS = 12;

/** A blob's address dies with the page, and a data URL is the pixels. */
function originOf(source: PanoramaSource): Picture['origin'] {
  if (!(typeof source === 'string' || source instanceof URL)) return undefined;
  const url = new URL(source, globalThis.document?.baseURI ?? globalThis.location?.href ?? 'file:///');
  return /^https?:/.test(url.protocol) ? { type: 'panorama', url: url.href } : undefined;
}

/** Reads a Radiance, OpenEXR, JPEG, PNG or WebP panorama. */
export async function loadEnvironment(source: PanoramaSource, options: LoadEnvironmentOptions = {}): Promise<Environment> {
  const { signal, onProgress, maxBytes, ...settings } = options ?? {};
  // A bad option is told before the download, not after it.
  new Environment(null as never, settings);
  const steps = createPicture(await readPanorama(source, { signal, onProgress, maxBytes }));
  for (let sliceEnd = 0; ;) {
    if (performance.now() > sliceEnd) {
      await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
      sliceEnd = performance.now() + SLICE_MS;
    }
    const { done, value } = steps.next();
    if (done) return new Environment({ ...value, origin: originOf(source) }, settings);
  }
}

/** For a panorama that is decoded already, or computed. It blocks until it is done. */
export function environmentFromPixels(pixels: PanoramaPixels, options: EnvironmentOptions = {}): Environment {
  return new Environment(finish(createPicture(readPanoramaPixels(pixels))), options);
}
