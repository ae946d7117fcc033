import type { GLTFAccessor } from '@loaders.gl/gltf';
import { type Document, once } from './document.js';
import { HUGE } from './limits.js';
import type { Bytes, Numbers } from './read.js';
import { show } from './task.js';

interface NumbersType {
  new (length: number): Numbers;
  new (buffer: ArrayBuffer, byteOffset?: number, length?: number): Numbers;
  readonly BYTES_PER_ELEMENT: number;
}

export interface Values<T extends Numbers = Numbers> {
  readonly array: T;
  /** Numbers for each element. */
  readonly size: number;
}

/** Each component type's array, and the integer that stands for 1 when normalised. */
const COMPONENT_TYPES = new Map<number, [NumbersType, number]>([
  [5120, [Int8Array, 127]], [5121, [Uint8Array, 255]], [5122, [Int16Array, 32767]], [5123, [Uint16Array, 65535]],
  [5124, [Int32Array, 2 ** 31 - 1]], [5125, [Uint32Array, 2 ** 32 - 1]], [5126, [Float32Array, 1]],
]);
const FLOAT = 5126;
const SIZES = new Map([['SCALAR', 1], ['VEC2', 2], ['VEC3', 3], ['VEC4', 4], ['MAT4', 16]]);

export function toFloats(array: Numbers, { normalized, componentType }: GLTFAccessor): Float32Array {
  if (array instanceof Float32Array) return array;
  const floats = new Float32Array(array);
  const one = COMPONENT_TYPES.get(componentType)?.[1] ?? 1;
  if (normalized) for (let i = 0; i < floats.length; i++) floats[i] = Math.max(floats[i] / one, -1);
  return floats;
}

/** False for NaN, and for infinite or absurd values. */
export function isUsable(value: number): boolean {
  return Math.abs(value) < HUGE;
}

export function allUsable(array: Float32Array, from = 0, to = array.length): boolean {
  for (let i = from; i < to; i++) if (!isUsable(array[i])) return false;
  return true;
}

/** postProcessGLTF would do this too, but it allocates a buffer for every element of any view that has a stride. */
function gather(bytes: Bytes, Type: NumbersType, count: number, size: number, byteStride: number): Numbers {
  const width = Type.BYTES_PER_ELEMENT;
  if (byteStride === size * width) return new Type(bytes.slice().buffer);
  if (byteStride % width) return new Type(gather(bytes, Uint8Array, count, size * width, byteStride).buffer as ArrayBuffer);
  const aligned = bytes.byteOffset % width ? bytes.slice() : bytes;
  const source = new Type(aligned.buffer, aligned.byteOffset, aligned.length / width);
  const array = new Type(count * size);
  const stride = byteStride / width;
  for (let to = 0, from = 0; to < array.length; to += size, from += stride) {
    for (let i = 0; i < size; i++) array[to + i] = source[from + i];
  }
  return array;
}

/** Reads accessors into tightly packed arrays of their own, so that the file's bytes can be let go. */
export class Accessors {
  private readonly document: Document;
  private readonly floatCache = new Map<number, Promise<Values<Float32Array>>>();

  constructor(document: Document) {
    this.document = document;
  }

  /** Checks an accessor's description, and counts it against the limits. */
  describe(index: number, user: string): { accessor: GLTFAccessor; Type: NumbersType; size: number } {
    const { document } = this;
    const accessor = document.item('accessors', index, user);
    const { count, byteOffset = 0, type, componentType } = accessor;
    const Type = COMPONENT_TYPES.get(componentType)?.[0];
    const size = SIZES.get(type);
    if (!Type || !size) return document.task.defect('INVALID', `accessor ${index} has the type ${show(type)} of ${show(componentType)}`);
    document.assertSizes(`accessor ${index}`, { count, byteOffset });
    document.task.spend('bytes of decoded geometry and animation', count * size * 4);
    return { accessor, Type, size };
  }

  async raw(index: number, user: string): Promise<Values> {
    const { document } = this;
    const { accessor, Type, size } = this.describe(index, user);
    const { bufferView, count, byteOffset = 0 } = accessor;
    const name = `accessor ${index}`;
    let array: Numbers;
    if (bufferView === undefined || !count) {
      array = new Type(count * size);
    } else {
      const bytes = await document.view(bufferView, name);
      const width = Type.BYTES_PER_ELEMENT;
      const { byteStride = 0 } = document.item('bufferViews', bufferView, name);
      document.assertSizes(`buffer view ${bufferView}`, { byteStride });
      const stride = byteStride || size * width;
      if (stride < size * width) document.task.defect('INVALID', `${name} does not fit its byteStride of ${stride}`);
      const end = byteOffset + (count - 1) * stride + size * width;
      if (end > bytes.length) document.task.defect('OUT_OF_RANGE', `${name} ends at byte ${end}, but its buffer view has ${bytes.length}`);
      array = await document.task.inTurn(() => gather(bytes.subarray(byteOffset, end), Type, count, size, stride));
    }
    if (!accessor.sparse) return { array, size };
    const { applySparse } = await document.task.codeFor('sparse accessors', import('./sparse.js'));
    return { array: await applySparse(document, array, accessor, name), size };
  }

  /** The values as floats, normalised if the file says so. The array is shared by all who ask. Without `sizes`, any will do. */
  async floats(index: number, user: string, ...sizes: number[]): Promise<Values<Float32Array>> {
    const values = await once(this.floatCache, index, async () => {
      const { array, size } = await this.raw(index, user);
      return { array: toFloats(array, this.document.item('accessors', index, user)), size };
    });
    if (!sizes.length || sizes.includes(values.size)) return values;
    const needed = sizes.join(' or ');
    return this.document.task.defect('INVALID', `${user} needs ${needed} numbers at a time, but accessor ${index} has ${values.size}`);
  }

  /** Where glTF leaves no choice of whether whole numbers stand for fractions, overrules an accessor that says otherwise. */
  expectFractions(index: number, expected: boolean, user: string): void {
    const accessor = this.document.json.accessors?.[index];
    if (!accessor || accessor.componentType === FLOAT || !accessor.normalized !== expected) return;
    accessor.normalized = expected;
    this.document.task.warn('GLTF_REPAIRED', `${user} should ${expected ? '' : 'not '}be marked as normalized, and is read so`);
  }
}
