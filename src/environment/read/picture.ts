import type { Panorama } from '../panorama.js';
import { createBuilder } from './builder.js';
import { FROM_SRGB } from './samples.js';
import { type Bytes, type Steps, type Task, textOf } from './task.js';

/** The width and height that a file declares; null if it is cut short. Browsers would decode part of such a file without a word. */
type Measure = (view: DataView, bytes: Bytes) => number[] | null;

const STRIP_PIXELS = 2 ** 18;

const measurePng: Measure = (view, bytes) => {
  for (let at = 8; at + 8 <= bytes.length; at += 12 + view.getUint32(at)) {
    if (textOf(bytes, at + 4, at + 8) === 'IEND') return [view.getUint32(16), view.getUint32(20)];
  }
  return null;
};

const measureWebp: Measure = (view, bytes) => {
  if (bytes.length < Math.max(view.getUint32(4, true) + 8, 26)) return null;
  const bits = (at: number, skip: number, count: number): number => view.getUint32(at, true) >>> skip & 2 ** count - 1;
  const kind = textOf(bytes, 15, 16);
  if (kind === 'X') return [bits(24, 0, 24) + 1, bits(26, 8, 24) + 1];
  return kind === 'L' ? [bits(21, 0, 14) + 1, bits(21, 14, 14) + 1] : [bits(26, 0, 14), bits(26, 16, 14)];
};

const measureJpeg: Measure = (view, bytes) => {
  let size = [0, 0];
  // Segments are skipped whole, since a thumbnail in one has markers of its own. In a scan, 0xff is followed by 0 or a restart.
  for (let at = 2; (at = bytes.indexOf(0xff, at) + 1) && at < bytes.length;) {
    const marker = bytes[at];
    if (marker === 0xd9) return size;
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8)) continue;
    if (at + 8 > bytes.length) break;
    if (marker <= 0xc3 || marker === 0xc9 || marker === 0xca) size = [view.getUint16(at + 6), view.getUint16(at + 4)];
    at += 1 + view.getUint16(at + 1);
  }
  return null;
};

/** In strips, because phones limit a canvas's area and one large read would stall the page. */
function* readBitmap(bitmap: ImageBitmap): Steps<Panorama> {
  const { width, height } = bitmap;
  const rows = Math.min(height, Math.ceil(STRIP_PIXELS / width));
  const canvas = typeof OffscreenCanvas === 'undefined' ? document.createElement('canvas') : new OffscreenCanvas(0, 0);
  const context = Object.assign(canvas as OffscreenCanvas, { width, height: rows }).getContext('2d', { willReadFrequently: true })!;
  context.globalCompositeOperation = 'copy';
  const { line, add, finish } = createBuilder(width, height);
  const expand = (data: Uint8ClampedArray, from: number): void => {
    for (let to = 0; to < line.length; from += 4) for (let c = 0; c < 3; c++) line[to++] = FROM_SRGB[data[from + c]];
  };
  for (let top = 0; top < height; top += rows) {
    context.drawImage(bitmap, 0, -top);
    const { data } = context.getImageData(0, 0, width, rows);
    for (let y = 0; y < rows && top + y < height; y++) {
      expand(data, 4 * y * width);
      yield add();
    }
  }
  return yield* finish();
}

export async function decode(bytes: Bytes, task: Task): Promise<Panorama> {
  const measure = bytes[0] === 0xff ? measureJpeg : bytes[0] === 0x89 ? measurePng : measureWebp;
  const size = measure(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bytes) ?? task.truncated();
  task.checkShape(size[0], size[1]);
  if (typeof createImageBitmap === 'undefined') task.fail('UNSUPPORTED', 'JPEG, PNG and WebP need a browser to decode them');
  const parts: Blob[] = [];
  for (let at = 0; at < bytes.length; at += 2 ** 22) {
    parts.push(new Blob([bytes.slice(at, at + 2 ** 22)]));
    await task.breathe();
  }
  const bitmap = await createImageBitmap(new Blob(parts));
  try {
    // A JPEG may ask to be turned on its side.
    task.checkShape(bitmap.width, bitmap.height);
    return await task.run(readBitmap(bitmap));
  } finally {
    bitmap.close();
  }
}
