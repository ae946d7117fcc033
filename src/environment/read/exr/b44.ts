import type { Bytes, Steps } from '../task.js';
import { type Block, check, HALF, type Plane, viewOf } from './block.js';

/** A shift of this or more marks a square of one value, which takes 3 bytes instead of 14. */
const FLAT = 13;

/** Halves come in squares of 4 x 4: the first whole, then 6-bit steps down the first column and from each column to the next. */
export function* b44(packed: Bytes, { width, height, channels }: Block): Steps<Plane[]> {
  const stride = width + 3 & ~3;
  const square = new Uint16Array(16);
  let at = 0;
  const sixBits = (bit: number): number => (packed[at + (bit >> 3)] << 8 | packed[at + (bit >> 3) + 1]) >> 10 - (bit & 7) & 63;
  const readSquares = (halves: Uint16Array, top: number, isEven: boolean): void => {
    check(!isEven, 'B44 with perceptually linear channels is not read');
    for (let left = 0; left < width; left += 4) {
      const shift = sixBits(16);
      square.fill(packed[at] << 8 | packed[at + 1]);
      for (let i = 1; i < 16 && shift < FLAT; i++) square[i] = square[i < 4 ? i - 1 : i - 4] + (sixBits(16 + 6 * i) - 32 << shift);
      at += shift < FLAT ? 14 : 3;
      // The values were stored so that their order is that of whole numbers.
      for (let i = 0; i < 16; i++) halves[(top + i % 4) * stride + left + (i >> 2)] = square[i] & 0x8000 ? square[i] & 0x7fff : ~square[i];
    }
  };
  const planes: Plane[] = [];
  for (const { type, isEven, isWanted } of channels) {
    if (type === HALF) {
      const halves = new Uint16Array(stride * (height + 3));
      for (let top = 0; top < height; top += 4) yield readSquares(halves, top, isEven && isWanted);
      planes.push({ view: viewOf(halves), type, start: 0, stride: 2 * stride });
    } else {
      planes.push({ view: viewOf(packed), type, start: at, stride: 4 * width });
      at += 4 * width * height;
    }
  }
  check(at === packed.length, 'a block does not unpack to its size');
  return planes;
}
