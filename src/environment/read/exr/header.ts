import { type Bytes, type Task, textOf } from '../task.js';
import { type Channel, check, FLOAT, HALF, viewOf } from './block.js';

export interface Window {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The part of a file that holds the picture. */
export interface Part {
  readonly channels: readonly Channel[];
  /** The indices of red, green and blue among the channels. */
  readonly rgb: readonly number[];
  readonly compression: number;
  /** The pixels that are stored, and the frame of the picture. */
  readonly data: Window;
  readonly display: Window;
  readonly tile?: readonly [width: number, height: number];
  readonly chromaticities?: number[];
  /** Where its table of blocks begins, and how many bytes come before each block's coordinates. */
  readonly table: number;
  readonly prefix: number;
}

/** Where each attribute's value begins. */
type Attributes = Map<string, number>;

const TILED = 2;
const MULTIPART = 16;
const MAX_NAMES = 100_000;

/** Blender calls its layers "ViewLayer.Combined.R"; the plainest name wins, then that one. A lone channel or Y is grey. */
function findRgb(names: string[]): number[] | undefined {
  const lower = names.map((name) => name.toLowerCase().replace(/\b(red|green|blue)$/, (word) => word[0]));
  const rank = (layer: string): number => (layer ? (layer.includes('combined') ? 1 : 2) : 0);
  const layers = lower.filter((name) => /(^|\.)r$/.test(name)).map((name) => name.slice(0, -1)).sort((a, b) => rank(a) - rank(b));
  const grey = names.length === 1 ? 0 : lower.indexOf('y');
  return [...layers.slice(0, 100).map((layer) => [...'rgb'].map((letter) => lower.indexOf(layer + letter))), [grey, grey, grey]]
    .find((indices) => !indices.includes(-1));
}

export function readHeader(bytes: Bytes, task: Task): Part {
  const view = viewOf(bytes);
  let at = 8;
  let names = 0;
  const int = (offset: number): number => (offset + 4 > bytes.length ? task.truncated() : view.getInt32(offset, true));
  const name = (): string => {
    const length = bytes.subarray(at, at + 256).indexOf(0);
    if (length < 0 && at + 256 > bytes.length) task.truncated();
    check(length >= 0 && names++ < MAX_NAMES, 'its header makes no sense');
    return textOf(bytes, at, (at += length + 1) - 1);
  };

  const headers: Attributes[] = [];
  do {
    const attributes: Attributes = new Map();
    for (let key; (key = name()); at += 4 + (int(at) >>> 0)) {
      name();
      attributes.set(key, at + 4);
    }
    headers.push(attributes);
  } while (bytes[5] & MULTIPART && (bytes[at] || !++at));

  let table = at;
  const found: string[] = [];
  for (const attributes of headers) {
    const find = (key: string): number => attributes.get(key) ?? task.fail('INVALID', `its header has no "${key}"`);
    const window = (key: string): Window => {
      const [left, top, right, bottom] = [0, 4, 8, 12].map((offset) => int(find(key) + offset));
      return { left, top, width: right - left + 1, height: bottom - top + 1 };
    };
    const listed: (Omit<Channel, 'isWanted'> & { isWhole: boolean })[] = [];
    at = find('channels');
    for (let key; (key = name()); at += 16) {
      const type = int(at);
      check(type >= 0 && type <= FLOAT, `its channel "${key}" has the unknown type ${type}`);
      listed.push({ name: key, type, size: type === HALF ? 2 : 4, isEven: !!bytes[at + 4], isWhole: int(at + 8) * int(at + 12) === 1 });
      found.push(key);
    }
    const type = attributes.has('type') ? textOf(bytes, find('type'), find('type') + 4) : bytes[5] & TILED ? 'tile' : 'scan';
    const rgb = findRgb(listed.map((channel) => channel.name));
    if (rgb && type !== 'deep') {
      if (!listed.every(({ isWhole }) => isWhole)) task.fail('UNSUPPORTED', 'its colour is subsampled. Save it as RGB');
      const primaries = attributes.get('chromaticities');
      return {
        channels: listed.map((channel, i) => ({ ...channel, isWanted: rgb.includes(i) })),
        rgb,
        compression: bytes[find('compression')],
        data: window('dataWindow'),
        display: window('displayWindow'),
        tile: type === 'tile' ? [int(find('tiles')), int(find('tiles') + 4)] : undefined,
        chromaticities: primaries ? Array.from({ length: 8 }, (_, i) => view.getFloat32(primaries + 4 * i, true)) : undefined,
        table,
        prefix: bytes[5] & MULTIPART ? 4 : 0,
      };
    }
    if (headers.length > 1) table += 8 * int(find('chunkCount'));
  }
  return task.fail('UNSUPPORTED', `it has no flat picture in R, G and B; its channels are ${found.slice(0, 12).join(', ')}`);
}
