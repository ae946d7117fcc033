import { ShadecastError } from '../../errors.js';
import type { Panorama } from '../panorama.js';
import { createBuilder } from './builder.js';
import { FROM_SRGB, fromHalf } from './samples.js';

export interface PanoramaPixels {
  readonly width: number;
  readonly height: number;
  /** Linear floats, the bits of linear half floats, or sRGB bytes. */
  readonly data: Float32Array | Uint16Array | Uint8Array | Uint8ClampedArray;
  /** 1 for grey, 3 for RGB, and 2 or 4 with an alpha, which is ignored. The default is what the data's length implies. */
  readonly channels?: number;
  /** Whether the data begins with the bottom row. */
  readonly flipY?: boolean;
}

/** Makes a panorama of pixels that are decoded already. It takes any shape, and blocks until it is done. */
export function readPanoramaPixels(pixels: PanoramaPixels): Panorama {
  const { width, height, data, channels = data?.length / width / height, flipY } = pixels ?? {};
  // By tag, since `instanceof` fails for an array from another frame.
  const kind = /^(Float|Uint8|Uint16)/.exec(data?.[Symbol.toStringTag])?.[0];
  if (!kind || ![width, height, channels].every((n) => n > 0 && n % 1 === 0) || channels > 4 || data.length !== width * height * channels) {
    throw new ShadecastError('INVALID_VALUE', `A panorama of ${width} x ${height} pixels needs a Float32Array, Uint16Array or `
      + `Uint8Array with 1 to 4 values for each, but has ${kind ? data.length : 'no such'} values.`);
  }
  const linear = (value: number): number => (kind === 'Float' ? value : kind === 'Uint8' ? FROM_SRGB[value] : fromHalf(value));
  const { line, add, finish } = createBuilder(width, height, { flipY });
  for (let at = 0; at < data.length; add()) {
    for (let i = 0; i < line.length; at += channels) for (let c = 0; c < 3; c++) line[i++] = linear(data[channels > 2 ? at + c : at]);
  }
  for (const steps = finish(); ;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
