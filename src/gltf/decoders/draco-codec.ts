import DracoParser from 'virtual:draco-parser';
import createDecoder from 'virtual:glue/draco';
import type { Values } from '../accessors.js';
import type { Bytes, Numbers } from '../read.js';
import { type Decode, instantiate } from './codec.js';

export interface DracoJob {
  readonly bytes: Bytes;
  /** Each attribute's number in the stream: Draco's own names cannot tell one UV set from another. */
  readonly ids: Record<string, number>;
}

export interface DracoMesh {
  readonly attributes: Record<string, Values | undefined>;
  readonly indices: Uint32Array | null;
}

function decode(parser: DracoParser, { bytes, ids }: DracoJob): DracoMesh {
  const { attributes, indices, loaderData } = parser.parseSync(bytes.slice().buffer, { extraAttributes: ids });
  const byId = (id: number): Values | undefined => {
    const attribute = attributes[loaderData.attributes[id]?.name ?? ''];
    return attribute && { array: attribute.value as Numbers, size: attribute.size };
  };
  return {
    attributes: Object.fromEntries(Object.entries(ids).map(([name, id]) => [name, byId(id)])),
    indices: (indices?.value as Uint32Array | undefined) ?? null,
  };
}

export async function start(wasm: WebAssembly.Module): Promise<Decode<DracoJob, DracoMesh>> {
  const draco = await instantiate(createDecoder, wasm);
  return (job) => {
    const parser = new DracoParser(draco);
    try {
      return decode(parser, job);
    } finally {
      parser.destroy();
    }
  };
}
