import 'shadecast/element';
import type { ShadecastViewerElement as Viewer } from 'shadecast/element';

const GL = WebGL2RenderingContext.prototype;

/** What all the tags have asked of WebGL since this module was loaded. */
const gpu = { draws: 0, contexts: new Set<WebGL2RenderingContext>(), buffers: new Set<unknown>() };

function watch(name: string, note: (gl: WebGL2RenderingContext, result: unknown, first: unknown) => unknown) {
  const original = GL[name];
  GL[name] = function (...args: unknown[]) {
    const result = original.apply(this, args);
    note(this, result, args[0]);
    return result;
  };
}
for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) {
  watch(name, (gl) => gpu.contexts.add(gl) && gpu.draws++);
}
watch('createBuffer', (_, buffer) => gpu.buffers.add(buffer));
watch('deleteBuffer', (_, __, buffer) => gpu.buffers.delete(buffer));

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

async function frames(count: number) {
  while (count--) await new Promise(requestAnimationFrame);
}

function pixelsOf(source: ImageBitmap | HTMLCanvasElement) {
  const { width, height } = source;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
  context.drawImage(source, 0, 0);
  const at = (x: number, y: number) => [...context.getImageData(x * (width - 1), y * (height - 1), 1, 1).data];
  const [red, green, blue, alpha] = at(0.5, 0.5);
  const hue = !alpha ? 'none' : ['red', 'green', 'blue'].find((_, i) => [red, green, blue][i] > 0.6 * (red + green + blue)) ?? 'grey';
  return { width, height, at, hue };
}

export const tags = {
  gpu,
  sleep,
  frames,
  add(attributes: Record<string, string>, parent: Element = document.body, size = [64, 48]) {
    const viewer = document.createElement('shadecast-viewer');
    for (const name in attributes) viewer.setAttribute(name, attributes[name]);
    viewer.style.cssText = `width: ${size[0]}px; height: ${size[1]}px; float: left`;
    return parent.appendChild(viewer);
  },
  /** The detail of the next such event. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  next: (viewer: Viewer, type: string) => new Promise<any>((resolve) => {
    viewer.addEventListener(type, (event) => resolve((event as CustomEvent).detail), { once: true });
  }),
  async loaded(attributes: Record<string, string>, size?: number[]) {
    const viewer = tags.add(attributes, document.body, size);
    await tags.next(viewer, 'load');
    return viewer;
  },
  captured: async (viewer: Viewer) => pixelsOf(await createImageBitmap(await viewer.toBlob())),
  /** What a tag shows. Of a renderer's own canvas, that can be read only in the frame in which it was drawn. */
  shown: (viewer: Viewer) => pixelsOf([...viewer.shadowRoot!.querySelectorAll('canvas')].at(-1)!),
  async until(holds: () => unknown) {
    while (!holds()) await sleep(20);
  },
  async drawsWithin(count: number) {
    const before = gpu.draws;
    await frames(count);
    return gpu.draws - before;
  },
  liveContexts: () => [...gpu.contexts].filter((gl) => !gl.isContextLost()).length,
};

type Tags = typeof tags;
declare global {
  const tags: Tags;
}
