import type { ImageSource, Texture, Vec2 } from 'shadecast';
import { clamp } from '../pose.js';

const TILE = 128;
/** A bitmap never changes, so each tile of its alpha is read once. Any other picture is read a texel at a time, as it is now. */
const bitmaps = /* @__PURE__ */ new WeakMap<ImageSource, Record<string, Uint8Array>>();

function sizeOf(source: ImageSource): Vec2 {
  if ('videoWidth' in source) return [source.videoWidth, source.videoHeight];
  return 'naturalWidth' in source ? [source.naturalWidth, source.naturalHeight] : [source.width, source.height];
}

function readAlpha(source: CanvasImageSource, x: number, y: number, size: number): Uint8Array {
  const canvas = typeof OffscreenCanvas === 'undefined' ? document.createElement('canvas') : new OffscreenCanvas(0, 0);
  const context = Object.assign(canvas as OffscreenCanvas, { width: size, height: size }).getContext('2d', { willReadFrequently: true })!;
  const alpha = new Uint8Array(size * size).fill(255);
  try {
    context.drawImage(source, -x, -y);
    const { data } = context.getImageData(0, 0, size, size);
    for (let i = 0; i < alpha.length; i++) alpha[i] = data[4 * i + 3];
  } catch {
    // A picture from another origin cannot be read, and counts as solid.
  }
  return alpha;
}

function texel(source: ImageSource, x: number, y: number, width: number): number {
  if ('data' in source) return source.data[4 * (y * width + x) + 3];
  if (!('close' in source)) return readAlpha(source, x, y, 1)[0];
  if (!bitmaps.has(source)) bitmaps.set(source, {});
  const [left, top] = [x - x % TILE, y - y % TILE];
  return (bitmaps.get(source)![`${left} ${top}`] ??= readAlpha(source, left, top, TILE))[(y - top) * TILE + x - left];
}

function wrap(at: number, size: number, mode: Texture['wrapU']): number {
  if (mode === 'clamp') return clamp(at, 0, size - 1);
  const phase = (at % (2 * size) + 2 * size) % (2 * size);
  return mode === 'mirror' && phase >= size ? 2 * size - 1 - phase : phase % size;
}

/** A texture's alpha at a mesh's UV, from 0 to 1, filtered as it is at full size. */
export function alphaAt({ source, pictureFromUv: m, wrapU, wrapV, filter }: Texture, [u, v]: Vec2): number {
  const size = sizeOf(source);
  if (!size[0] || !size[1]) return 1;
  const x = (m[0] * u + m[1] * v + m[2]) * size[0] - 0.5;
  const y = (m[3] * u + m[4] * v + m[5]) * size[1] - 0.5;
  const at = (column: number, row: number): number => texel(source, wrap(column, size[0], wrapU), wrap(row, size[1], wrapV), size[0]) / 255;
  if (filter === 'nearest') return at(Math.round(x), Math.round(y));
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const across = (row: number): number => at(left, row) * (left + 1 - x) + at(left + 1, row) * (x - left);
  return across(top) * (top + 1 - y) + across(top + 1) * (y - top);
}
