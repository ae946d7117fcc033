import type { GLTF_EXT_meshopt_compression } from '@loaders.gl/gltf';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import type { Bytes } from '../read.js';
import type { Decode } from './codec.js';

export type MeshoptJob = Pick<GLTF_EXT_meshopt_compression, 'count' | 'byteStride' | 'mode' | 'filter'> & { readonly bytes: Bytes };

export async function start(): Promise<Decode<MeshoptJob, Bytes>> {
  await MeshoptDecoder.ready;
  return ({ bytes, count, byteStride, mode, filter }) => {
    const decoded = new Uint8Array(count * byteStride);
    MeshoptDecoder.decodeGltfBuffer(decoded, count, byteStride, bytes, mode, filter);
    return decoded;
  };
}
