import { BasisLoader } from '@loaders.gl/textures';
import createTranscoder, { wasm } from 'virtual:basis';
import type { Pixels } from '../../scene/texture.js';
import { type Bytes, decodeDataUri } from '../read.js';

let transcoder: Promise<object> | undefined;

async function start(): Promise<object> {
  const module = await createTranscoder({ wasmBinary: decodeDataUri(wasm) });
  module.initializeBasis();
  return { KTX2File: module.KTX2File };
}

/** To RGBA bytes, since a model belongs to no one device and so cannot know which compressed formats it may use. */
export async function decodeKtx2(bytes: Bytes): Promise<Pixels> {
  // loaders.gl reads KTX2 with its encoder, from a CDN. The transcoder has the same class, at a third of the size.
  const modules = { basisEncoder: await (transcoder ??= start()) };
  const [[{ width, height, data }]] = await BasisLoader.parse(bytes.slice().buffer, { modules, basis: { format: 'rgba32' } });
  return { width, height, data };
}
