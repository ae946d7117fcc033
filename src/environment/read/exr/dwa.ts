import { fromHalf } from '../samples.js';
import { type Bytes, type Steps, textOf } from '../task.js';
import { type Block, type Channel, check, FLOAT, HALF, type Plane, viewOf } from './block.js';
import { inverseDct, ZIGZAG } from './dct.js';
import { decodeHuffman } from './huffman.js';
import { inflate, restoreOrder } from './zip.js';

/** How a channel is stored. The third way, in runs, is for alpha. */
const DEFLATED = 0;
const LOSSY = 1;
const HEADER = 88;
const END_OF_SQUARE = 0xff00;
const LARGEST_HALF = 0x7bff;

/** Applies to the channels whose names end so. `slot` is 0, 1 or 2 for the red, green and blue of a set, or else -1. */
interface Rule {
  readonly suffix: string;
  readonly anyCase: boolean;
  readonly type: number;
  readonly scheme: number;
  readonly slot: number;
}

/** The coefficients of a block's squares: the first of each in `dc`, and the rest in `ac`, with runs of zeros. */
interface Coefficients {
  readonly ac: Uint16Array;
  readonly dc: Uint16Array;
  acAt: number;
  dcAt: number;
}

/** Before its second version the format had fixed rules. */
const FIRST_RULES: Rule[] = ['r red', 'g grn green', 'b blu blue', 'y by ry', 'a'].flatMap((names, i) => names.split(' ')
  .flatMap((suffix) => [HALF, FLOAT].map((type) => ({ suffix, anyCase: true, type, scheme: i < 4 ? LOSSY : 2, slot: i < 3 ? i : -1 }))));

/** The light for each positive half of the even scale, which is a gamma of 2.2 up to 1 and logarithmic above. */
let lights: Float32Array | undefined;
const lightOf = (even: number): number => (even <= 1 ? even ** 2.2 : Math.exp(2.2 * (even - 1)));

function readRules(bytes: Bytes): Rule[] {
  const rules: Rule[] = [];
  for (let at = 0, end; (end = bytes.indexOf(0, at)) >= 0; at = end + 3) {
    const [flags, type] = bytes.subarray(end + 1);
    rules.push({ suffix: textOf(bytes, at, end), anyCase: !!(flags & 1), type, scheme: flags >> 2 & 3, slot: (flags >> 4) - 1 });
  }
  return rules;
}

/** Each channel's scheme, and the lossy channels in the order they are stored: sets of three by layer, then the rest alone. */
function classify(channels: readonly Channel[], rules: Rule[]): { schemes: number[]; groups: number[][] } {
  const layers = new Map<string, number[]>();
  const schemes = channels.map(({ name, type }, i) => {
    const dot = name.lastIndexOf('.');
    const [layer, suffix] = [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
    const rule = rules.findLast((each) => each.type === type && each.suffix === (each.anyCase ? suffix.toLowerCase() : suffix));
    if (!layers.has(layer)) layers.set(layer, [-1, -1, -1]);
    if (rule && rule.slot >= 0) layers.get(layer)![rule.slot] = i;
    return rule?.scheme ?? DEFLATED;
  });
  const sets = [...layers.keys()].sort().map((layer) => layers.get(layer)!).filter((set) => !set.includes(-1));
  const inSets = new Set(sets.flat());
  return { schemes, groups: [...sets, ...schemes.flatMap((scheme, i) => (scheme === LOSSY && !inSets.has(i) ? [[i]] : []))] };
}

function readSquare(square: Float32Array, first: number, from: Coefficients): void {
  const { ac } = from;
  let at = from.acAt;
  let rows = 0;
  square.fill(0);
  square[0] = fromHalf(first);
  for (let i = 1; i < 64;) {
    const word = ac[at++];
    if (word === END_OF_SQUARE) break;
    if (word > END_OF_SQUARE) i += word & 255;
    else {
      rows = Math.max(rows, (ZIGZAG[i] >> 3) + 1);
      square[ZIGZAG[i++]] = fromHalf(word);
    }
  }
  from.acAt = at;
  if (rows) inverseDct(square, rows);
  else square.fill(square[0] / 8);
}

function rgbFromYCbCr([first, second, third]: Float32Array[]): void {
  for (let i = 0; i < 64; i++) {
    const y = first[i];
    const cb = second[i];
    const cr = third[i];
    first[i] = y + 1.5747 * cr;
    second[i] = y - 0.1873 * cb - 0.4682 * cr;
    third[i] = y + 1.8556 * cb;
  }
}

/** Rounds each float to a half, by its bits, to find its light. Negative and vanishing values become 0. */
function toLight(bits: Int32Array, square: Float32Array, table: Float32Array): void {
  for (let i = 0; i < 64; i++) square[i] = table[Math.min(Math.max((bits[i] + 0x1000 >> 13) - (112 << 10), 0), LARGEST_HALF)];
}

function* decodeGroup(from: Coefficients, count: number, isEven: boolean, { width, height }: Block): Steps<Plane[]> {
  const [across, down] = [Math.ceil(width / 8), Math.ceil(height / 8)];
  const table = lights ??= new Float32Array(LARGEST_HALF + 1).map((_, half) => Math.min(lightOf(fromHalf(half)), 65504));
  const squares = Array.from({ length: count }, () => new Float32Array(64));
  const bits = squares.map(({ buffer }) => new Int32Array(buffer));
  const planes = squares.map(() => new Float32Array(64 * across * down));
  const readRow = (y: number): void => {
    for (let x = 0; x < across; x++) {
      for (let c = 0; c < count; c++) readSquare(squares[c], from.dc[from.dcAt + (c * down + y) * across + x], from);
      if (count === 3) rgbFromYCbCr(squares);
      for (let c = 0; c < count; c++) {
        const square = squares[c];
        const plane = planes[c];
        if (!isEven) toLight(bits[c], square, table);
        for (let i = 0; i < 64; i++) plane[((8 * y + (i >> 3)) * across + x) * 8 + (i & 7)] = square[i];
      }
    }
  };
  for (let y = 0; y < down; y++) yield readRow(y);
  from.dcAt += count * across * down;
  check(from.acAt <= from.ac.length && from.dcAt <= from.dc.length, 'a block has too few coefficients');
  return planes.map((plane) => ({ view: viewOf(plane), type: FLOAT, start: 0, stride: 32 * across }));
}

export function* dwa(packed: Bytes, block: Block): Steps<Plane[]> {
  const { width, height, channels } = block;
  const view = viewOf(packed);
  const [version, plainSize, plainPacked, acPacked, dcPacked, , , , acCount, dcCount, isAcDeflated]
    = Array.from({ length: HEADER / 8 }, (_, i) => view.getUint32(8 * i, true));
  const mostWords = (width + 7) * (height + 7) * channels.length;
  check(version <= 2 && plainSize <= block.size && acCount <= mostWords && dcCount <= mostWords, 'a block has a faulty header');
  let at = HEADER;
  const take = (length: number): Bytes => packed.subarray(at, at += length);
  const { schemes, groups } = classify(channels, version < 2 ? FIRST_RULES : readRules(take(view.getUint16(at, true)).subarray(2)));
  const [plain, acBytes, dcBytes] = [plainPacked, acPacked, dcPacked].map(take);

  const planes: Plane[] = [];
  let samples: DataView | undefined;
  let start = 0;
  for (const [i, { name, type, size, isWanted }] of channels.entries()) {
    check(!isWanted || schemes[i] <= LOSSY, `its channel "${name}" is packed as an alpha is`);
    if (schemes[i] !== DEFLATED) continue;
    if (isWanted) planes[i] = { view: samples ??= viewOf(yield* inflate(plain, plainSize)), type, start, stride: width * size };
    start += width * height * size;
  }
  const needed = groups.slice(0, groups.findLastIndex((group) => group.some((i) => channels[i].isWanted)) + 1);
  if (!needed.length) return planes;

  const ac = isAcDeflated ? new Uint16Array((yield* inflate(acBytes, 2 * acCount)).buffer) : yield* decodeHuffman(acBytes, acCount);
  const dc = new Uint16Array((yield* restoreOrder(yield* inflate(dcBytes, 2 * dcCount))).buffer);
  const coefficients = { ac, dc, acAt: 0, dcAt: 0 };
  for (const group of needed) {
    const decoded = yield* decodeGroup(coefficients, group.length, group.length === 1 && channels[group[0]].isEven, block);
    group.forEach((channel, i) => (planes[channel] = decoded[i]));
  }
  return planes;
}
