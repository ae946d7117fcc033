import type { GLTF_KHR_draco_mesh_compression, GLTFMeshPrimitive } from '@loaders.gl/gltf';
import type { Vec3 } from '../maths/types.js';
import { Geometry, type GeometryData } from '../scene/geometry.js';
import { type Accessors, toFloats, type Values } from './accessors.js';
import { type Document, once } from './document.js';
import { compact, type Indices, MODES, toList } from './topology.js';

type Floats = Values<Float32Array>;
type Semantics = Record<string, number>;
interface Decoded {
  readonly attributes: Record<string, Floats>;
  readonly indices: Indices | null;
}

function select({ array, size }: Floats, used: readonly number[]): Floats {
  const selected = new Float32Array(used.length * size);
  for (let i = 0; i < selected.length; i++) selected[i] = array[used[Math.floor(i / size)] * size + (i % size)];
  return { array: selected, size };
}

/** Lays several attributes side by side in `size` numbers for each vertex, filling what is left with ones. */
function join(parts: Floats[], size: number): Float32Array | null {
  if (!parts.length) return null;
  if (parts[0].size === size) return parts[0].array;
  const joined = new Float32Array((parts[0].array.length / parts[0].size) * size).fill(1);
  let column = 0;
  for (const part of parts) {
    for (let from = 0, to = column; from < part.array.length; from += part.size, to += size) {
      for (let i = 0; i < part.size; i++) joined[to + i] = part.array[from + i];
    }
    column += part.size;
  }
  return joined;
}

/** Builds one Geometry for each distinct primitive, so that the renderer can instance the meshes that share it. */
export class Geometries {
  private readonly document: Document;
  private readonly accessors: Accessors;
  private readonly origin: Vec3 | null;
  private readonly cache = new Map<string, Promise<Geometry>>();

  /** `origin` is subtracted from every position. */
  constructor(document: Document, accessors: Accessors, origin: Vec3 | null) {
    this.origin = origin;
    this.document = document;
    this.accessors = accessors;
  }

  /** `uvSets` names the file's two sets that become `uvs` and `uvs2`. */
  get(primitive: GLTFMeshPrimitive, uvSets: readonly number[], user: string): Promise<Geometry> {
    const { attributes, indices, mode, targets, extensions } = primitive;
    const key = JSON.stringify([attributes, indices, mode, targets, extensions?.KHR_draco_mesh_compression, uvSets]);
    return once(this.cache, key, async () => {
      const data = await this.read(primitive, uvSets, user);
      return this.document.task.inTurn(() => this.create(data, user));
    });
  }

  private async read(primitive: GLTFMeshPrimitive, uvSets: readonly number[], user: string): Promise<GeometryData> {
    const { document, accessors, origin } = this;
    const { task } = document;
    const { attributes, mode = 4, targets = [] } = primitive;
    if (!Number.isInteger(mode) || !MODES[mode]) task.fail('INVALID', `${user} has the unknown mode ${JSON.stringify(mode)}`);
    const decoded = await this.decompress(primitive, user);
    const positions = decoded?.attributes.POSITION ?? await accessors.floats(attributes.POSITION, `POSITION of ${user}`, 3);
    const vertexCount = Math.floor(positions.array.length / positions.size);
    const given = decoded ? decoded.indices : await this.readIndices(primitive.indices, user);
    for (let i = 0; given && i < given.length; i++) {
      if (given[i] >= vertexCount) task.fail('OUT_OF_RANGE', `${user} has the index ${given[i]}, but only ${vertexCount} vertices`);
    }
    // A strip, fan or loop has up to three times the indices as a list.
    if (mode !== 4) task.spend('bytes of decoded geometry and animation', (given?.length ?? vertexCount) * 12);
    // Draco gives a list even for a strip.
    const listed = toList(decoded?.indices ? 4 : mode, given, vertexCount);
    // CAD exporters give hundreds of primitives one pool of vertices; each would otherwise upload, and be bounded by, them all.
    const subset = listed && listed.length < vertexCount ? compact(listed) : null;

    const read = async (from: Semantics, name: string, ...sizes: number[]): Promise<Floats[]> => {
      if (from[name] === undefined) return [];
      const unpacked = from === attributes ? decoded?.attributes[name] : undefined;
      const values = unpacked ?? await accessors.floats(from[name], `${name} of ${user}`, ...sizes);
      if (!sizes.includes(values.size)) task.fail('INVALID', `${name} of ${user} has ${values.size} numbers for each vertex`);
      const count = values.array.length / values.size;
      if (count !== vertexCount) task.fail('INVALID', `${user} has ${vertexCount} vertices, but ${count} values of ${name}`);
      if (subset) task.spend('bytes of decoded geometry and animation', subset.used.length * values.size * 4);
      return [subset ? select(values, subset.used) : values];
    };
    const plain = async (from: Semantics, name: string, size: number): Promise<Float32Array | undefined> =>
      (await read(from, name, size))[0]?.array;
    const influences = async (kind: string): Promise<Float32Array | null> => {
      const sets: Floats[] = [];
      for (let i = 0; `JOINTS_${i}` in attributes && `WEIGHTS_${i}` in attributes; i++) {
        sets.push(...await read(attributes, `${kind}_${i}`, 4));
      }
      return join(sets, sets.length * 4);
    };
    const points = (await plain(attributes, 'POSITION', 3))!;
    if (origin) task.spend('bytes of decoded geometry and animation', points.byteLength);
    const normals = await plain(attributes, 'NORMAL', 3);
    return {
      mode: MODES[mode],
      indices: subset?.indices ?? listed,
      positions: origin ? points.map((value, i) => value - origin[i % 3]) : points,
      normals,
      tangents: normals && await plain(attributes, 'TANGENT', 4),
      uvs: await plain(attributes, `TEXCOORD_${uvSets[0]}`, 2),
      uvs2: await plain(attributes, `TEXCOORD_${uvSets[1]}`, 2),
      colors: join(await read(attributes, 'COLOR_0', 3, 4), 4),
      joints: await influences('JOINTS'),
      weights: await influences('WEIGHTS'),
      morphTargets: await Promise.all(targets.map(async (target) => ({
        positions: await plain(target, 'POSITION', 3),
        normals: await plain(target, 'NORMAL', 3),
        tangents: await plain(target, 'TANGENT', 3),
      }))),
    };
  }

  private async readIndices(index: number | undefined, user: string): Promise<Indices | null> {
    if (index === undefined) return null;
    const { array, size } = await this.accessors.raw(index, user);
    if (size === 1 && (array instanceof Uint32Array || array instanceof Uint16Array || array instanceof Uint8Array)) return array;
    return this.document.task.fail('INVALID', `the indices of ${user} are not unsigned whole numbers`);
  }

  private async decompress(primitive: GLTFMeshPrimitive, user: string): Promise<Decoded | null> {
    const { document, accessors } = this;
    const packed = primitive.extensions?.KHR_draco_mesh_compression as GLTF_KHR_draco_mesh_compression | undefined;
    if (!packed) return null;
    const described = Object.keys(packed.attributes)
      .filter((name) => name in primitive.attributes)
      .map((name) => ({ name, ...accessors.describe(primitive.attributes[name], user) }));
    if (primitive.indices !== undefined) accessors.describe(primitive.indices, user);
    const [bytes, { decodeDraco }] = await Promise.all([
      document.view(packed.bufferView, user), document.decoder('Draco', import('./decoders/draco.js')),
    ]);
    const mesh = await document.task.inTurn(() => document.decoder(`Draco, in ${user},`, decodeDraco(bytes, packed.attributes)));
    const attributes = described.map(({ name, accessor, size }) => {
      const values = mesh.attributes[name];
      if (values?.size !== size) return document.task.fail('DECODE_FAILED', `the Draco data of ${user} lacks the ${name} that it declares`);
      // Only the accessor knows whether whole numbers are normalised.
      return [name, { array: toFloats(values.array, accessor), size }];
    });
    return { attributes: Object.fromEntries(attributes), indices: mesh.indices };
  }

  private create(data: GeometryData, user: string): Geometry {
    const { task } = this.document;
    try {
      return new Geometry(data);
    } catch {
      // Geometry has just looked at every value, so sound files are spared a second pass.
      if (!(data.positions as Float32Array).every(Number.isFinite)) task.fail('INVALID', `${user} has positions that are NaN or infinite`);
      for (const array of [data, ...data.morphTargets!].flatMap(Object.values)) {
        if (array instanceof Float32Array) array.set(array.map((value) => (Number.isFinite(value) ? value : 0)));
      }
      task.warn('GLTF_REPAIRED', `${user} has vertex values that are NaN or infinite; 0 is used instead`);
      return new Geometry(data);
    }
  }
}
