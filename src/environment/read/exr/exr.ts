import type { Panorama } from '../../panorama.js';
import { createBuilder } from '../builder.js';
import { converterFrom } from '../primaries.js';
import { fromHalf } from '../samples.js';
import type { Bytes, Steps, Task } from '../task.js';
import { b44 } from './b44.js';
import { check, type Codec, FLOAT, HALF, type Plane, planesIn, viewOf } from './block.js';
import { dwa } from './dwa.js';
import { type Part, readHeader } from './header.js';
import { piz } from './piz.js';
import { pxr24, rle, zip } from './zip.js';

/** By the header's number: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA and DWAB. */
const COMPRESSIONS: [rows: number, codec?: Codec][] = [
  [1], [1, rle], [1, zip], [16, zip], [32, piz], [16, pxr24], [32, b44], [32, b44], [32, dwa], [256, dwa],
];
const MAX_BAND_BYTES = 2 ** 29;

/** Copies `count` samples of a row, from its sample `from`, to every third place of `line`. */
function copySamples({ view, type, start, stride }: Plane, y: number, from: number, count: number, line: Float32Array, to: number): void {
  const end = to + 3 * count;
  let at = start + y * stride + from * (type === HALF ? 2 : 4);
  if (type === HALF) for (; to < end; to += 3, at += 2) line[to] = fromHalf(view.getUint16(at, true));
  else if (type === FLOAT) for (; to < end; to += 3, at += 4) line[to] = view.getFloat32(at, true);
  else for (; to < end; to += 3, at += 4) line[to] = view.getUint32(at, true);
}

/** Returns what finds a block's bytes. The table is in the picture's order whatever the file's, and the full-size level is first. */
function blockFinder(bytes: Bytes, { table, prefix, tile }: Part, task: Task): (index: number) => Bytes {
  const view = viewOf(bytes);
  const uint = (at: number): number => (at + 4 > bytes.length ? task.truncated() : view.getUint32(at, true));
  return (index) => {
    // A writer fills in the table last, so one that was interrupted leaves zeros.
    const start = (uint(table + 8 * index) || task.truncated()) + prefix + (tile ? 20 : 8);
    const end = start + uint(start - 4);
    return end > bytes.length ? task.truncated() : bytes.subarray(start, end);
  };
}

function* decodeBands(bytes: Bytes, task: Task): Steps<Panorama> {
  const part = readHeader(bytes, task);
  const { channels, data, display } = part;
  task.checkShape(display.width, display.height);
  const [rows, codec] = COMPRESSIONS[part.compression]
    ?? task.fail('UNSUPPORTED', `its compression (number ${part.compression}, HTJ2K or later) is not read. Save it with ZIP, PIZ or DWAA`);
  const [blockWidth, blockHeight] = part.tile ?? [data.width, rows];
  check(Math.min(data.width, data.height, blockWidth, blockHeight) > 0, 'its data window or its tiles are empty');
  const pixelSize = channels.reduce((sum, { size }) => sum + size, 0);
  if (data.width * Math.min(blockHeight, data.height) * pixelSize > MAX_BAND_BYTES) {
    task.fail('TOO_LARGE', `one band of its rows unpacks to more than ${MAX_BAND_BYTES} bytes. Save only R, G and B, in scan lines`);
  }
  const across = Math.ceil(data.width / blockWidth);
  const findBlock = blockFinder(bytes, part, task);
  // A file that was cut short is told at once, not after seconds of decoding.
  for (const index of [0, across * Math.ceil(data.height / blockHeight) - 1]) findBlock(index);

  function* decodeBand(band: number): Steps<Plane[][]> {
    const blocks: Plane[][] = [];
    for (let i = 0; i < across; i++) {
      const width = Math.min(blockWidth, data.width - i * blockWidth);
      const height = Math.min(blockHeight, data.height - band * blockHeight);
      const block = { width, height, channels, size: width * height * pixelSize };
      const packed = findBlock(band * across + i);
      // What packing would not shrink is stored as it is.
      if (packed.length >= block.size) blocks.push(planesIn(packed, block));
      else {
        check(codec, 'a block is too short');
        blocks.push(yield* codec(packed, block));
      }
      yield;
    }
    return blocks;
  }

  const { line, add, finish } = createBuilder(display.width, display.height);
  const convert = converterFrom(part.chromaticities);
  let band = -1;
  let blocks: Plane[][] = [];
  for (let row = 0; row < display.height; row++) {
    const y = row + display.top - data.top;
    line.fill(0);
    if (y >= 0 && y < data.height) {
      if (band !== Math.floor(y / blockHeight)) blocks = yield* decodeBand(band = Math.floor(y / blockHeight));
      blocks.forEach((planes, i) => {
        const left = data.left - display.left + i * blockWidth;
        const from = Math.max(0, -left);
        const count = Math.min(blockWidth, data.width - i * blockWidth, display.width - left) - from;
        part.rgb.forEach((channel, c) => copySamples(planes[channel], y % blockHeight, from, count, line, 3 * (left + from) + c));
      });
      convert(line);
    }
    yield add();
  }
  return yield* finish();
}

export const decode = (bytes: Bytes, task: Task): Promise<Panorama> => task.run(decodeBands(bytes, task));
