import { DracoLoader } from '@loaders.gl/draco';
import type { GLTF_KHR_draco_mesh_compression, GLTFMeshPrimitive } from '@loaders.gl/gltf';
import createDecoder, { wasm } from 'virtual:draco';
import { type Accessors, toFloats, type Values } from '../accessors.js';
import type { Floats } from '../attributes.js';
import { type Document, isSize } from '../document.js';
import { type Bytes, decodeDataUri, type Numbers } from '../read.js';
import type { Indices } from '../topology.js';

export interface DracoMesh {
  readonly attributes: Record<string, Values | undefined>;
  readonly indices: Uint32Array | null;
}

// Without a module of ours, loaders.gl would fetch one from a CDN.
const draco3d = { createDecoderModule: (): Promise<object> => createDecoder({ wasmBinary: decodeDataUri(wasm) }) };

/** `ids` gives each attribute's number in the stream: Draco's own names cannot tell one UV set from another. */
async function decodeDraco(bytes: Bytes, ids: Record<string, number>): Promise<DracoMesh> {
  const options = { modules: { draco3d }, draco: { extraAttributes: ids } };
  const { attributes, indices, loaderData } = await DracoLoader.parse(bytes.slice().buffer, options);
  const byId = (id: number): Values | undefined => {
    const attribute = attributes[loaderData.attributes[id]?.name ?? ''];
    return attribute && { array: attribute.value as Numbers, size: attribute.size };
  };
  return {
    attributes: Object.fromEntries(Object.entries(ids).map(([name, id]) => [name, byId(id)])),
    indices: (indices?.value as Uint32Array | undefined) ?? null,
  };
}

interface Decoded {
  readonly attributes: Record<string, Floats | undefined>;
  readonly indices: Indices | null;
}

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
  const mesh = await task.inTurn(() => document.decoded(`Draco data of ${user}`, decodeDraco(bytes, ids)));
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
