import type { GLTF_KHR_draco_mesh_compression, GLTFMeshPrimitive } from '@loaders.gl/gltf';
import packedWasm from 'virtual:wasm/draco';
import script from 'virtual:worker/draco';
import { type Accessors, toFloats } from '../accessors.js';
import type { Floats } from '../attributes.js';
import { type Document, isSize } from '../document.js';
import type { Indices } from '../topology.js';
import { Decoder } from './decoder.js';

interface Decoded {
  readonly attributes: Record<string, Floats | undefined>;
  readonly indices: Indices | null;
}

const decoder = new Decoder(script, () => import('./draco-codec.js'), packedWasm);

export async function readDraco(document: Document, accessors: Accessors, primitive: GLTFMeshPrimitive, user: string): Promise<Decoded> {
  const { task } = document;
  const packed = primitive.extensions?.KHR_draco_mesh_compression as GLTF_KHR_draco_mesh_compression;
  const { attributes } = primitive;
  const indices = document.json.accessors?.[primitive.indices!]?.count;
  if (isSize(indices)) task.spend('bytes of decoded geometry and animation', indices * 4);
  const ids: Record<string, number> = {};
  for (const name of Object.keys(packed.attributes)) {
    const describe = (): void => {
      accessors.describe(attributes[name], `${name} of ${user}`);
      document.assertSizes(`${name} of ${user}`, { 'Draco number': packed.attributes[name] });
      ids[name] = packed.attributes[name];
    };
    if (name === 'POSITION') describe();
    else if (name in attributes) await task.attempt(`${name} of ${user}`, describe);
  }
  const bytes = await document.view(packed.bufferView, user);
  const mesh = await document.decoded(`Draco data of ${user}`, decoder.run(task, { bytes, ids }));
  const unpacked: Decoded['attributes'] = {};
  for (const name of Object.keys(attributes)) {
    const values = name in ids ? mesh.attributes[name] : undefined;
    const accessor = document.json.accessors?.[attributes[name]];
    // Only the accessor knows whether whole numbers are normalised.
    if (values) unpacked[name] = { array: toFloats(values.array, accessor!), size: values.size };
    if (values || accessor?.bufferView !== undefined) continue;
    if (name === 'POSITION') task.defect('DECODE_FAILED', `the Draco data of ${user} lacks the POSITION that it declares`);
    unpacked[name] = { array: new Float32Array(), size: 4 };
  }
  return { attributes: unpacked, indices: mesh.indices };
}
