import { Unzlib } from 'fflate';
import type { Bytes, Steps } from '../task.js';
import { type Block, check, FLOAT, type Plane, planesIn } from './block.js';

/** Deflate expands a piece at most a thousandfold, which bounds both the pause and what a damaged stream can take. */
const PIECE = 2 ** 14;
const RUN = 2 ** 20;

/** Unpacks a zlib stream that must hold `size` bytes. */
export function* inflate(packed: Bytes, size: number): Steps<Bytes> {
  const bytes = new Uint8Array(size);
  let length = 0;
  const stream = new Unzlib((piece) => {
    check(length + piece.length <= size, 'a block unpacks to more than its size');
    bytes.set(piece, length);
    length += piece.length;
  });
  for (let at = 0; at < packed.length; at += PIECE) yield stream.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  check(length === size, 'a block unpacks to less than its size');
  return bytes;
}

function sumDifferences(from: Bytes, start: number, end: number, sum: number, to: Bytes): number {
  const half = from.length + 1 >> 1;
  for (let i = start; i < end; i++) to[i < half ? 2 * i : 2 * (i - half) + 1] = sum = sum + from[i] - 128 & 255;
  return sum;
}

/** ZIP and RLE store all the even bytes and then all the odd ones, each as its difference from the one before. */
export function* restoreOrder(differences: Bytes): Steps<Bytes> {
  const bytes = new Uint8Array(differences.length);
  for (let at = 0, sum = 128; at < bytes.length; at += RUN) {
    sum = sumDifferences(differences, at, Math.min(at + RUN, bytes.length), sum, bytes);
    yield;
  }
  return bytes;
}

export function* zip(packed: Bytes, block: Block): Steps<Plane[]> {
  return planesIn(yield* restoreOrder(yield* inflate(packed, block.size)), block);
}

function expandRuns(packed: Bytes, size: number): Bytes {
  const bytes = new Uint8Array(size);
  let to = 0;
  for (let at = 0; at < packed.length && to <= size;) {
    const code = packed[at++];
    if (code < 128) bytes.fill(packed[at++], to, to += code + 1);
    else for (const end = at + 256 - code; at < end;) bytes[to++] = packed[at++];
  }
  check(to === size, 'a block does not unpack to its size');
  return bytes;
}

export function* rle(packed: Bytes, block: Block): Steps<Plane[]> {
  return planesIn(yield* restoreOrder(expandRuns(packed, block.size)), block);
}

/** Each row of a channel is stored a byte at a time, highest first, as differences. A float has lost its lowest byte. */
export function* pxr24(packed: Bytes, block: Block): Steps<Plane[]> {
  const { width, height, channels } = block;
  const kept = channels.map(({ type, size }) => (type === FLOAT ? 3 : size));
  const stored = yield* inflate(packed, width * height * kept.reduce((a, b) => a + b));
  const bytes = new Uint8Array(block.size);
  let from = 0;
  let to = 0;
  const restoreRow = (size: number, count: number): void => {
    for (let x = 0, sample = 0; x < width; x++) {
      for (let i = 0; i < count; i++) sample = sample + (stored[from + i * width + x] << 8 * (size - 1 - i)) | 0;
      for (let i = 0; i < size; i++) bytes[to++] = sample >> 8 * i;
    }
    from += count * width;
  };
  for (let y = 0; y < height; y++) yield channels.forEach(({ size }, i) => restoreRow(size, kept[i]));
  return planesIn(bytes, block);
}
