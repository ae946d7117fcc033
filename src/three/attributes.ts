import type { BufferAttribute, InterleavedBufferAttribute } from 'three';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;

const GETTERS = ['getX', 'getY', 'getZ', 'getW'] as const;

/** Rises with `needsUpdate`. */
export function versionOf(attribute: Attribute | null | undefined): number {
  return attribute ? (attribute as BufferAttribute).version ?? (attribute as InterleavedBufferAttribute).data.version : -1;
}

/** `size` floats for each of a run of vertices, not copied if they are that already. A fourth that is missing is 1, and others 0. */
export function floatsOf(attribute: Attribute, size: number, first: number, count: number): Float32Array {
  const { array, itemSize } = attribute;
  if (array instanceof Float32Array && itemSize === size && !('data' in attribute) && first + count <= attribute.count) {
    return array.subarray(first * size, (first + count) * size);
  }
  const floats = new Float32Array(count * size);
  for (let part = 0; part < size; part++) {
    for (let i = 0; i < count; i++) floats[i * size + part] = part < itemSize ? attribute[GETTERS[part]](first + i) : +(part > 2);
  }
  return floats;
}

/** One bad normal or UV is no reason to lose a mesh. */
export function mended(floats: Float32Array): Float32Array {
  for (let i = 0; i < floats.length; i++) if (floats[i] * 0 !== 0) return floats.map((value) => (value * 0 === 0 ? value : 0));
  return floats;
}
