import type { Panorama } from '../panorama.js';
import type { PanoramaOptions, PanoramaSource } from './source.js';

export { type PanoramaPixels, readPanoramaPixels } from './pixels.js';
export type { PanoramaOptions, PanoramaProgress, PanoramaSource } from './source.js';

/** Reads a Radiance, OpenEXR, JPEG, PNG or WebP panorama. The code for it is fetched only now, and for that format alone. */
export async function readPanorama(source: PanoramaSource, options?: PanoramaOptions): Promise<Panorama> {
  return (await import('./read.js')).read(source, options);
}
