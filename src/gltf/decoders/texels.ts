import type { Bytes } from '../read.js';
import { byteFromLinear, linearFromByte, SRGB_STEPS } from '../srgb.js';

export interface Rgba {
  readonly width: number;
  readonly height: number;
  readonly data: Bytes;
}

/** The next mip level: the mean of the texels that each new one covers, in linear light if they are sRGB. */
export function halve({ width: fromWidth, height: fromHeight, data: from }: Rgba, srgb: boolean): Rgba {
  const [width, height] = [fromWidth >> 1 || 1, fromHeight >> 1 || 1];
  const data = new Uint8Array(width * height * 4);
  for (let y = 0, to = 0; y < height; y++) {
    const [top, bottom] = [Math.floor((y * fromHeight) / height), Math.ceil(((y + 1) * fromHeight) / height)];
    for (let x = 0; x < width; x++) {
      const left = Math.floor((x * fromWidth) / width);
      const right = Math.ceil(((x + 1) * fromWidth) / width);
      for (let channel = 0; channel < 4; channel++) {
        const curved = srgb && channel < 3;
        let sum = 0;
        for (let v = top; v < bottom; v++) {
          for (let u = left; u < right; u++) {
            const byte = from[(v * fromWidth + u) * 4 + channel];
            sum += curved ? linearFromByte[byte] : byte;
          }
        }
        const mean = sum / ((bottom - top) * (right - left));
        data[to++] = curved ? byteFromLinear[Math.round(mean * SRGB_STEPS)] : Math.round(mean);
      }
    }
  }
  return { width, height, data };
}

/** Turns X in red and Y in another channel into an ordinary normal map, in place. */
export function rebuildNormals(data: Bytes, channelOfY: number): Bytes {
  for (let at = 0; at < data.length; at += 4) {
    data[at + 1] = data[at + channelOfY];
    const x = data[at] / 127.5 - 1;
    const y = data[at + 1] / 127.5 - 1;
    data[at + 2] = Math.round(127.5 * (1 + Math.sqrt(Math.max(1 - x * x - y * y, 0))));
    data[at + 3] = 255;
  }
  return data;
}
