import type { Bytes, Steps } from '../task.js';
import { check, viewOf } from './block.js';

const HEADER = 20;
const MAX_LENGTH = 58;
/** Code lengths from this one up stand for runs of symbols that have no code. */
const SHORT_RUN = 59;
const LONG_RUN = 63;
const TABLE_BITS = 14;
const SYMBOLS_PER_STEP = 2 ** 16;

/** The `count` bits, at most 25, that begin at the bit `at`. */
const bitsAt = (view: DataView, at: number, count: number): number => view.getUint32(at >>> 3) << (at & 7) >>> 32 - count;

/** A canonical code in which the longest codes have the lowest values. */
interface Code {
  /** For each run of `TABLE_BITS` bits, the symbol that begins it times 64, plus its length; 0 if its code is longer. */
  readonly table: Int32Array;
  /** For each length, its lowest code, and where its symbols begin in `sorted`. */
  readonly lowest: Int32Array;
  readonly starts: Int32Array;
  readonly sorted: Int32Array;
  /** The bit at which the data begins. */
  readonly end: number;
}

function readCode(view: DataView, first: number, last: number): Code {
  const lengths = new Uint8Array(last + 1);
  const counts = new Int32Array(MAX_LENGTH + 1);
  let at = 8 * HEADER;
  for (let symbol = first; symbol <= last;) {
    const length = bitsAt(view, at, 6);
    at += 6;
    if (length === LONG_RUN) {
      symbol += bitsAt(view, at, 8) + 6;
      at += 8;
    } else if (length >= SHORT_RUN) symbol += length - SHORT_RUN + 2;
    else counts[lengths[symbol++] = length]++;
  }
  const [lowest, starts] = [new Int32Array(MAX_LENGTH + 1), new Int32Array(MAX_LENGTH + 1)];
  for (let length = MAX_LENGTH; length > 1; length--) {
    lowest[length - 1] = lowest[length] + counts[length] >> 1;
    starts[length - 1] = starts[length] + counts[length];
  }
  const table = new Int32Array(1 << TABLE_BITS);
  const sorted = new Int32Array(starts[1] + counts[1]);
  counts.fill(0);
  for (let symbol = first; symbol <= last; symbol++) {
    const length = lengths[symbol];
    if (!length) continue;
    const rank = counts[length]++;
    const spare = TABLE_BITS - length;
    sorted[starts[length] + rank] = symbol;
    if (spare >= 0) table.fill(symbol << 6 | length, lowest[length] + rank << spare, lowest[length] + rank + 1 << spare);
  }
  return { table, lowest, starts, sorted, end: at + 7 & ~7 };
}

/** Decodes until `out` is filled to `stop`, and moves the cursor on. The symbol `repeat` is followed by a count of repeats. */
function readSymbols(view: DataView, code: Code, repeat: number, out: Uint16Array, stop: number, cursor: { at: number; to: number }): void {
  const { table, lowest, starts, sorted } = code;
  let { at, to } = cursor;
  while (to < stop) {
    let value = bitsAt(view, at, TABLE_BITS);
    let length = table[value] & 63;
    let symbol = table[value] >> 6;
    if (!length) {
      length = TABLE_BITS;
      do value = value << 1 | bitsAt(view, at + length++, 1);
      while (length < MAX_LENGTH && value < lowest[length]);
      symbol = sorted[starts[length] + value - lowest[length]];
      check(symbol >= 0, 'a block has an unknown code');
    }
    at += length;
    if (symbol === repeat) {
      const end = to + bitsAt(view, at, 8);
      at += 8;
      for (const previous = out[to - 1]; to < end;) out[to++] = previous;
    } else out[to++] = symbol;
  }
  cursor.at = at;
  cursor.to = to;
}

/** Unpacks `count` 16-bit values, as PIZ and DWA store them. */
export function* decodeHuffman(packed: Bytes, count: number): Steps<Uint16Array> {
  // Bits are read four bytes at a time, up to the very end.
  const padded = new Uint8Array(packed.length + 8);
  padded.set(packed);
  const view = viewOf(padded);
  const [first, last, , bits] = [0, 4, 8, 12].map((at) => view.getUint32(at, true));
  check(first <= last && last <= 2 ** 16, 'a block has a faulty table of codes');
  const code = readCode(view, first, last);
  const out = new Uint16Array(count);
  const cursor = { at: code.end, to: 0 };
  while (cursor.to < count) yield readSymbols(view, code, last, out, Math.min(cursor.to + SYMBOLS_PER_STEP, count), cursor);
  check(cursor.to === count && cursor.at === code.end + bits, 'a block does not unpack to its size');
  return out;
}
