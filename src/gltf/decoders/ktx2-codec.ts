import createTranscoder from 'virtual:glue/ktx2';
import type { Bytes } from '../read.js';
import { type Decode, instantiate } from './codec.js';
import { RGBA } from './ktx2-formats.js';
import { type Ktx2Header, levelCount, levelSize } from './ktx2-header.js';
import { halve, type Rgba, rebuildNormals } from './texels.js';
import { encodeUastc } from './uastc.js';

export interface Ktx2Job {
  readonly bytes: Bytes;
  readonly header: Ktx2Header;
  readonly target: number;
  /** The levels that are wanted; `end`, which is not among them, is by default that of a full chain. */
  readonly first: number;
  readonly end?: number;
  /** For a normal map of two channels: the one that holds Y. Z is worked out, which only RGBA can hold. */
  readonly normalY?: number;
}

interface Ktx2File {
  isValid(): boolean;
  isHDR(): boolean;
  startTranscoding(): number;
  getImageTranscodedSizeInBytes(level: number, layer: 0, face: 0, target: number): number;
  transcodeImage(into: Bytes, level: number, layer: 0, face: 0, target: number, alphaAsColor: 0, channel0: -1, channel1: -1): number;
  close(): void;
  delete(): void;
}

interface Basis {
  KTX2File: new (bytes: Bytes) => Ktx2File;
  initializeBasis(): void;
  getBytesPerBlockOrPixel(target: number): number;
  transcodeUASTCImage(
    codec: number, target: number, into: Bytes, blocks: number, from: Bytes, columns: number, rows: number, width: number, height: number,
    level: 0, offset: 0, length: number, flags: 0, alpha: boolean, video: false, pitch: 0, outputRows: 0, channel0: -1, channel1: -1,
  ): boolean;
}

const UASTC = 1;

function damaged(): never {
  throw new Error('its KTX2 data is damaged');
}

function compress(basis: Basis, picture: Rgba, target: number, alpha: boolean): Bytes {
  const { width, height } = picture;
  const [columns, rows] = [Math.ceil(width / 4), Math.ceil(height / 4)];
  const blocks = encodeUastc(picture);
  const into = new Uint8Array(columns * rows * basis.getBytesPerBlockOrPixel(target));
  const done = basis.transcodeUASTCImage(
    UASTC, target, into, columns * rows, blocks, columns, rows, width, height, 0, 0, blocks.length, 0, alpha, false, 0, 0, -1, -1,
  );
  return done ? into : damaged();
}

function transcode(basis: Basis, file: Ktx2File, { header, target, first, end = levelCount(header), normalY }: Ktx2Job): Bytes[] {
  if (!file.isValid()) throw new Error('its KTX2 data is damaged, or is not ETC1S or UASTC');
  if (file.isHDR()) throw new Error('it is an HDR picture, which glTF does not allow');
  if (!file.startTranscoding()) damaged();
  const read = (level: number, to: number): Bytes => {
    const into = new Uint8Array(file.getImageTranscodedSizeInBytes(level, 0, 0, to));
    if (!into.length || !file.transcodeImage(into, level, 0, 0, to, 0, -1, -1)) damaged();
    return normalY ? rebuildNormals(into, normalY) : into;
  };
  const levels: Bytes[] = [];
  for (let level = first; level < Math.min(end, header.levels); level++) levels.push(read(level, target));
  if (end <= header.levels) return levels;

  // A GPU cannot make the mipmaps of a compressed texture, so those that the file lacks are made here.
  const last = header.levels - 1;
  const [width, height] = levelSize(header, last);
  let picture: Rgba = { width, height, data: (target === RGBA.target && levels.at(-1)) || read(last, RGBA.target) };
  for (let level = header.levels; level < end; level++) {
    picture = halve(picture, header.srgb);
    if (level >= first) levels.push(target === RGBA.target ? picture.data : compress(basis, picture, target, header.alpha));
  }
  return levels;
}

export async function start(wasm: WebAssembly.Module): Promise<Decode<Ktx2Job, Bytes[]>> {
  const basis = await instantiate(createTranscoder, wasm) as Basis;
  return (job) => {
    // The first call is slow, and the page's own copy seldom gets a job at all.
    basis.initializeBasis();
    const file = new basis.KTX2File(job.bytes);
    try {
      return transcode(basis, file, job);
    } finally {
      file.close();
      file.delete();
    }
  };
}
