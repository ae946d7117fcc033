import type { GLTF_EXT_meshopt_compression } from '@loaders.gl/gltf';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import type { Bytes } from '../read.js';

export async function decodeMeshopt(bytes: Bytes, { count, byteStride, mode, filter }: GLTF_EXT_meshopt_compression): Promise<Bytes> {
  await MeshoptDecoder.ready;
  const decoded = new Uint8Array(count * byteStride);
  MeshoptDecoder.decodeGltfBuffer(decoded, count, byteStride, bytes, mode, filter);
  return decoded;
}
