import type { Panorama } from '../panorama.js';
import { createBuilder } from './builder.js';
import { converterFrom, XYZ } from './primaries.js';
import { type Bytes, type Steps, type Task, textOf } from './task.js';

const MAX_HEADER = 2 ** 20;
/** The last line of the header. Its line break is matched exactly, since the first pixel may look like another. */
const RESOLUTION = /^[ \t]*([-+])([XY])[ \t]+(\d+)[ \t]+([-+])(?!\2)[XY][ \t]+(\d+)[ \t]*(\r?\n|\r)/m;
/** Radiance's own converter scales XYZ by the efficacy of its white, which has equal energy. Other tools write plain XYZ. */
const LUMENS_PER_WATT = 179;

function findResolution(bytes: Bytes, task: Task): RegExpExecArray {
  for (let length = 1024; length <= MAX_HEADER; length *= 4) {
    const match = RESOLUTION.exec(textOf(bytes, 0, length));
    if (match && match.index + match[0].length < length) return match;
    if (length >= bytes.length) break;
  }
  if (!/\n\r?\n[^]{24}/.test(textOf(bytes, 0, MAX_HEADER)) && bytes.length < MAX_HEADER) task.truncated();
  return task.fail('INVALID', 'its Radiance header has no line that gives its size, such as "-Y 512 +X 1024"');
}

/** What each channel is multiplied by to undo the header's exposures, and how the result becomes Rec. 709. */
function readColour(header: string, task: Task): { gains: number[]; convert: (line: Float32Array) => void } {
  // Indented lines are the headers of the pictures that this one was made from.
  const values = (name: string): string[] => Array.from(header.matchAll(new RegExp(`^${name} *=(.*)`, 'gm')), ([, text]) => text.trim());
  const numbers = (name: string): number[][] => values(name).map((text) => text.replace(/,/g, '.').split(/\s+/).map(Number));
  const format = values('FORMAT').pop() ?? 'rgbe';
  if (!/rgbe|xyze/i.test(format)) task.fail('UNSUPPORTED', `its pixels are "${format.slice(0, 40)}". Save it as RGBE`);
  const isXyz = /xyze/i.test(format);
  const inLumens = isXyz && /^\S*ra_xyze/m.test(header);
  const gains = [0, 1, 2].map((c) => [...numbers('EXPOSURE').map(([all]) => all), ...numbers('COLORCORR').map((each) => each[c])]
    .reduce((gain, factor) => (factor > 0 && factor < Infinity ? gain / factor : gain), inLumens ? 1 / LUMENS_PER_WATT : 1));
  return { gains, convert: isXyz ? converterFrom(XYZ, inLumens) : converterFrom(numbers('PRIMARIES').pop()) };
}

/** Returns what reads the next line into `rgbe`. Each line may be packed in its own way. */
function lineReader(bytes: Bytes, at: number, lines: number, rgbe: Uint8Array, task: Task): () => void {
  const { length } = rgbe;
  const hasCrLf = bytes[at - 2] === 13;
  const isFlat = bytes.length - at >= lines * length;
  const damaged = (): never =>
    (at > bytes.length ? task.truncated() : task.fail('INVALID', `its pixels are damaged at byte ${at}. Was it copied as text?`));

  function readChannelRuns(): void {
    for (let channel = 0; channel < 4; channel++) {
      for (let to = channel; to < length;) {
        const code = bytes[at++];
        const end = to + 4 * (code > 128 ? code - 128 : code);
        if (!code || end > length + channel) damaged();
        if (code > 128) for (const value = bytes[at++]; to < end; to += 4) rgbe[to] = value;
        else for (; to < end; to += 4) rgbe[to] = bytes[at++];
      }
    }
  }

  // In the older packing a pixel of (1, 1, 1, n) repeats the one before; each in a row counts 256 times more.
  function readPixels(): void {
    for (let to = 0, unit = 4; to < length; at += 4) {
      if (!isFlat && bytes[at] === 1 && bytes[at + 1] === 1 && bytes[at + 2] === 1) {
        const end = to + bytes[at + 3] * unit;
        if (!(end <= length)) damaged();
        for (; to < end; to++) rgbe[to] = rgbe[(to + length - 4) % length];
        unit *= 256;
      } else {
        for (let c = 0; c < 4; c++) rgbe[to++] = bytes[at + c];
        unit = 4;
      }
    }
  }

  const packings = new Set<boolean>();
  let left = lines;
  return () => {
    const hasRuns = bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] * 256 + bytes[at + 3] === length / 4;
    if (at + 4 > bytes.length) task.truncated();
    packings.add(hasRuns);
    if (hasRuns) {
      at += 4;
      readChannelRuns();
    } else readPixels();
    // Mixed packings, or CRLF before flat pixels, may also mean lost or added bytes. If so, the last line does not end with the file.
    const isSuspect = packings.size > 1 || (hasCrLf && !hasRuns);
    if (at > bytes.length || (!--left && isSuspect && at < bytes.length)) damaged();
  };
}

function* decodeLines(bytes: Bytes, task: Task): Steps<Panorama> {
  const { 0: whole, 1: lineSign, 2: lineAxis, 3: lines, 4: pixelSign, 5: length, index, input } = findResolution(bytes, task);
  const { gains: [red, green, blue], convert } = readColour(input.slice(0, index), task);
  const columns = lineAxis === 'X';
  const [width, xSign, height, ySign] = columns ? [+lines, lineSign, +length, pixelSign] : [+length, pixelSign, +lines, lineSign];
  task.checkShape(width, height);
  const { line, add, finish } = createBuilder(width, height, { columns, flipX: xSign === '-', flipY: ySign === '+' });
  const rgbe = new Uint8Array(4 * +length);
  const readLine = lineReader(bytes, index + whole.length, +lines, rgbe, task);
  const steps = Float64Array.from({ length: 256 }, (_, exponent) => exponent && 2 ** (exponent - 136));
  const expand = (): void => {
    for (let from = 0, to = 0; from < rgbe.length; from += 4) {
      const step = steps[rgbe[from + 3]];
      line[to++] = rgbe[from] * step * red;
      line[to++] = rgbe[from + 1] * step * green;
      line[to++] = rgbe[from + 2] * step * blue;
    }
  };
  for (let i = 0; i < +lines; i++) {
    readLine();
    expand();
    convert(line);
    yield add();
  }
  return yield* finish();
}

export const decode = (bytes: Bytes, task: Task): Promise<Panorama> => task.run(decodeLines(bytes, task));
