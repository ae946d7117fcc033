import { ShadecastError } from '../errors.js';
import { boxOfPoints, createBox } from '../maths/box.js';
import { oneOf } from './checks.js';
import { applyOptions, type Extras, Tracked } from './tracked.js';

/** Offsets from the base shape, three numbers a vertex. Each needs the geometry's array of the same name. */
export interface MorphTarget {
  readonly positions?: ArrayLike<number>;
  readonly normals?: ArrayLike<number>;
  readonly tangents?: ArrayLike<number>;
  /** Four numbers a vertex. A morphed colour is kept within 0 and 1. */
  readonly colors?: ArrayLike<number>;
}

export interface GeometryData {
  /** x, y, z for each vertex. */
  readonly positions: ArrayLike<number>;
  /** Without them, triangles are shaded flat, and lines and points are unlit. */
  readonly normals?: ArrayLike<number> | null;
  /** x, y, z and handedness. Without them, normal maps use screen-space derivatives. */
  readonly tangents?: ArrayLike<number> | null;
  readonly uvs?: ArrayLike<number> | null;
  readonly uvs2?: ArrayLike<number> | null;
  /** Linear r, g, b, a. */
  readonly colors?: ArrayLike<number> | null;
  /** Indices into the skin's joints and their weights: the same number for every vertex, usually four. */
  readonly joints?: ArrayLike<number> | null;
  readonly weights?: ArrayLike<number> | null;
  readonly indices?: ArrayLike<number> | null;
  readonly morphTargets?: readonly MorphTarget[];
  /** Lines and points have no area, and cast no shadow. */
  readonly mode?: 'triangles' | 'lines' | 'points';
}

/** @internal The attributes that reach the GPU, with their sizes, in the order of their shader locations. */
export const ATTRIBUTES = [['positions', 3], ['normals', 3], ['tangents', 4], ['uvs', 2], ['uvs2', 2], ['colors', 4]] as const;

/** @internal */
export type PackedGeometry = Record<(typeof ATTRIBUTES)[number][0] | 'joints' | 'weights', Float32Array | null> & {
  positions: Float32Array;
  indices: Uint16Array | Uint32Array | null;
  morphTargets: Partial<Record<keyof MorphTarget, Float32Array>>[];
  mode: NonNullable<GeometryData['mode']>;
};

function invalid(problem: string): never {
  throw new ShadecastError('INVALID_GEOMETRY', `Geometry ${problem}.`);
}

function packFloats(name: string, list: ArrayLike<number>, length: number): Float32Array {
  if (list.length !== length) invalid(`${name} holds ${list.length} numbers, but its vertices need ${length}`);
  const packed = list instanceof Float32Array ? list : Float32Array.from(list);
  for (let i = 0; i < length; i++) if (packed[i] * 0 !== 0) invalid(`${name}[${i}] is ${list[i]}; every value must be finite`);
  return packed;
}

function packIndices(list: ArrayLike<number>, vertexCount: number): Uint16Array | Uint32Array {
  if (!Number.isInteger(list.length)) invalid('indices must be a list of numbers');
  for (let i = 0; i < list.length; i++) {
    const index = list[i];
    if (index >>> 0 !== index || index >= vertexCount) invalid(`indices[${i}] is ${index}, but there are ${vertexCount} vertices`);
  }
  // Index 65535 restarts the primitive in 16 bits.
  if (list instanceof Uint32Array) return list;
  if (vertexCount > 0xffff) return Uint32Array.from(list);
  return list instanceof Uint16Array ? list : Uint16Array.from(list);
}

function pack(data: GeometryData): PackedGeometry {
  const vertexCount = data.positions?.length / 3;
  if (!Number.isInteger(vertexCount)) invalid('needs positions, with three numbers for each vertex');
  const packed = { joints: null, weights: null } as PackedGeometry;
  for (const [name, size] of ATTRIBUTES) {
    const list = data[name];
    packed[name] = (list ? packFloats(name, list, vertexCount * size) : null) as Float32Array;
  }
  if (data.joints || data.weights) {
    const length = Math.max(1, Math.round((data.joints?.length ?? 0) / vertexCount) || 0) * vertexCount;
    packed.joints = packFloats('joints', data.joints ?? [], length);
    packed.weights = packFloats('weights', data.weights ?? [], length);
  }
  packed.indices = data.indices ? packIndices(data.indices, vertexCount) : null;
  if (data.morphTargets && !Array.isArray(data.morphTargets)) invalid('morphTargets must be a list');
  packed.morphTargets = (data.morphTargets ?? []).map((target, i) => Object.fromEntries(
    Object.entries(applyOptions({ positions: null, normals: null, tangents: null, colors: null }, target, `morphTargets[${i}]`))
      .filter(([, list]) => list)
      .map(([name, list]) => [name, packFloats(`morphTargets[${i}].${name}`, list!, vertexCount * (name === 'colors' ? 4 : 3))]),
  ));
  packed.mode = oneOf('triangles', 'lines', 'points')(data.mode ?? 'triangles', 'geometry.mode');
  return packed;
}

/** Vertices that any number of meshes can share. Typed arrays are kept, not copied: after writing to one, pass it to `set`. */
export class Geometry extends Tracked {
  name = '';
  extras: Extras = {};
  /** @internal */
  packed: PackedGeometry;
  /** @internal The version at which each array was last given, so that only those are uploaded again. */
  readonly arrayVersions: Partial<Record<keyof GeometryData, number>> = {};
  private readonly box = createBox();
  private boxVersion = -1;

  constructor(data: GeometryData) {
    super();
    this.packed = { mode: 'triangles' } as PackedGeometry;
    this.set(data);
  }

  get data(): GeometryData {
    return this.packed;
  }

  /** Replaces the given arrays and keeps the rest. Everything is checked before anything changes. */
  set(data: Partial<GeometryData>): this {
    this.packed = pack(applyOptions({ ...pack({ positions: [] }), ...this.packed }, data ?? {}, 'Geometry'));
    this.changed();
    for (const name of Object.keys(data ?? {})) this.arrayVersions[name as keyof GeometryData] = this.version;
    return this;
  }

  /** @internal The number of indices, or of vertices if there are none. */
  get elementCount(): number {
    return this.packed.indices?.length ?? this.packed.positions.length / 3;
  }

  /** @internal */
  localBox(): Float64Array {
    if (this.boxVersion !== this.version) boxOfPoints(this.box, this.packed.positions);
    this.boxVersion = this.version;
    return this.box;
  }
}
