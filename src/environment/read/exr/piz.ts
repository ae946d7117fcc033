import type { Bytes, Steps } from '../task.js';
import { type Block, check, type Plane, planesIn, viewOf } from './block.js';
import { decodeHuffman } from './huffman.js';

/** Turns the mean at `a` and the difference at `b` back into two values. Those of 14 bits are signed, and those of 16 wrap. */
function unmix(words: Uint16Array, a: number, b: number, isNarrow: boolean): void {
  const mean = words[a];
  const difference = isNarrow ? words[b] << 16 >> 16 : words[b];
  const second = mean - (difference >> 1);
  words[a] = second + difference - (isNarrow ? 0 : 0x8000);
  words[b] = second;
}

/** Undoes a Haar wavelet, coarsest level first, on the words that lie `step` apart from `start`. */
function* unwave(words: Uint16Array, start: number, step: number, { width, height }: Block, isNarrow: boolean): Steps {
  const stride = width * step;
  const unmixRow = (y: number, gap: number): void => {
    const right = gap * step;
    const below = gap * stride;
    const isPair = y + 2 * gap <= height;
    let at = start + y * stride;
    for (let x = 2 * gap; x <= width; x += 2 * gap, at += 2 * right) {
      if (isPair) {
        unmix(words, at, at + below, isNarrow);
        unmix(words, at + right, at + right + below, isNarrow);
        unmix(words, at + below, at + below + right, isNarrow);
      }
      unmix(words, at, at + right, isNarrow);
    }
    if (isPair && width & gap) unmix(words, at, at + below, isNarrow);
  };
  for (let gap = 1 << 31 - Math.clz32(Math.min(width, height)) >> 1; gap; gap >>= 1) {
    for (let y = 0; y + gap <= height; y += 2 * gap) yield unmixRow(y, gap);
  }
}

/** The block's words are numbered in order of value, and a bitmap says which values occur. Zero always does. */
function readValues(bitmap: Bytes, firstByte: number): Uint16Array {
  const values = new Uint16Array(2 ** 16);
  let count = 1;
  for (let i = firstByte ? 0 : 1; i < 8 * bitmap.length; i++) if (bitmap[i >> 3] >> (i & 7) & 1) values[count++] = 8 * firstByte + i;
  return values.subarray(0, count);
}

function lookUp(words: Uint16Array, values: Uint16Array): void {
  for (let i = 0; i < words.length; i++) words[i] = values[words[i]];
}

export function* piz(packed: Bytes, block: Block): Steps<Plane[]> {
  const view = viewOf(packed);
  const [firstByte, lastByte] = [view.getUint16(0, true), view.getUint16(2, true)];
  check(lastByte < 2 ** 13, 'a block has a faulty table of values');
  const at = 4 + Math.max(0, lastByte - firstByte + 1);
  const values = readValues(packed.subarray(4, at), firstByte);
  const words = yield* decodeHuffman(packed.subarray(at + 4, at + 4 + view.getUint32(at, true)), block.size / 2);
  const planes = planesIn(words, block, true);
  for (const [i, { size, isWanted }] of block.channels.entries()) {
    if (!isWanted) continue;
    const start = planes[i].start / 2;
    // The halves of a 32-bit sample are two pictures, interleaved.
    for (let half = 0; half < size / 2; half++) yield* unwave(words, start + half, size / 2, block, values.length <= 2 ** 14);
    yield lookUp(words.subarray(start, start + block.width * block.height * size / 2), values);
  }
  return planes;
}
