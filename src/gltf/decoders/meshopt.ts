import type { GLTF_EXT_meshopt_compression } from '@loaders.gl/gltf';
import script from 'virtual:worker/meshopt';
import type { Bytes } from '../read.js';
import type { Task } from '../task.js';
import { Decoder } from './decoder.js';
import { start } from './meshopt-codec.js';

/** Decoded bytes. Fewer take less time than starting a worker does. */
const WORTH_A_WORKER = 2 ** 23;

const decoder = new Decoder(script, async () => ({ start }));

export function decodeMeshopt(task: Task, bytes: Bytes, { count, byteStride, mode, filter }: GLTF_EXT_meshopt_compression): Promise<Bytes> {
  const job = { bytes, count, byteStride, mode, filter };
  return count * byteStride < WORTH_A_WORKER ? decoder.runHere(task, job) : decoder.run(task, job);
}
