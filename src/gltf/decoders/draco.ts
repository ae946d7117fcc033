import { DracoLoader } from '@loaders.gl/draco';
import createDecoder, { wasm } from 'virtual:draco';
import type { Numbers, Values } from '../accessors.js';
import { type Bytes, decodeDataUri } from '../read.js';

export interface DracoMesh {
  readonly attributes: Record<string, Values | undefined>;
  readonly indices: Uint32Array | null;
}

// Without a module of ours, loaders.gl would fetch one from a CDN.
const draco3d = { createDecoderModule: (): Promise<object> => createDecoder({ wasmBinary: decodeDataUri(wasm) }) };

/** `ids` gives each attribute's number in the stream: Draco's own names cannot tell one UV set from another. */
export async function decodeDraco(bytes: Bytes, ids: Record<string, number>): Promise<DracoMesh> {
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
