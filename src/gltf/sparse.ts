import { type GLTFAccessor, type GLTFWithBuffers, postProcessGLTF } from '@loaders.gl/gltf';
import type { Document } from './document.js';
import type { Numbers } from './read.js';
import { messageOf } from './task.js';

/** Has loaders.gl resolve a document that holds this accessor alone. */
export async function applySparse(document: Document, base: Numbers, accessor: GLTFAccessor, name: string): Promise<Numbers> {
  const { count, indices, values } = accessor.sparse!;
  const user = `the sparse part of ${name}`;
  const views = [base, ...await Promise.all([indices, values].map((part) => document.view(part?.bufferView, user)))];
  for (const { byteOffset = 0 } of [indices, values]) document.assertSizes(user, { count, byteOffset });
  const sparse = { count, indices: { ...indices, bufferView: 1 }, values: { ...values, bufferView: 2 } };
  const json = {
    accessors: [{ ...accessor, bufferView: 0, byteOffset: 0, sparse }],
    bufferViews: views.map(({ byteLength }, buffer) => ({ buffer, byteLength })),
  };
  const buffers = views.map(({ buffer, byteOffset, byteLength }) => ({ arrayBuffer: buffer, byteOffset, byteLength }));
  try {
    return postProcessGLTF({ json, buffers } as GLTFWithBuffers).accessors[0].value as Numbers;
  } catch (error) {
    return document.task.defect('OUT_OF_RANGE', `the sparse values of ${name} do not fit (${messageOf(error)})`);
  }
}
