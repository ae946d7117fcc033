import type { GLTFMeshPrimitive } from '@loaders.gl/gltf';
import type { Vec3 } from '../maths/types.js';
import { Geometry, type GeometryData, type MorphTarget } from '../scene/geometry.js';
import { type Accessors, allUsable, isUsable } from './accessors.js';
import { arrange, type Floats, interleave, type Layout, layOut } from './attributes.js';
import { type Document, isSize, once } from './document.js';
import { show } from './task.js';
import { type Indices, MODES } from './topology.js';

type Semantics = Record<string, number>;

/** The numbers that a vertex is given, the fewest that will do, and what stands for those that are missing. */
type Format = readonly [size: number, fewest: number, filler: number];
const FORMATS: Record<string, Format> = {
  NORMAL: [3, 3, 0], TANGENT: [4, 3, 1], TEXCOORD: [2, 2, 0], COLOR: [4, 3, 1], JOINTS: [4, 1, 0], WEIGHTS: [4, 1, 0],
};
const MORPHED = new Map<string, keyof MorphTarget>([
  ['POSITION', 'positions'], ['NORMAL', 'normals'], ['TANGENT', 'tangents'], ['COLOR_0', 'colors'],
]);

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
      return this.document.task.inTurn(() => new Geometry(data));
    });
  }

  private async read(primitive: GLTFMeshPrimitive, uvSets: readonly number[], user: string): Promise<GeometryData> {
    const { document, accessors, origin } = this;
    const { task } = document;
    const { attributes, mode = 4, targets = [] } = primitive;
    if (!Number.isInteger(mode) || !MODES[mode]) task.defect('INVALID', `${user} has the unknown mode ${show(mode)}`);
    for (const [name, index] of Object.entries(attributes)) {
      if (/^(NORMAL|TANGENT|COLOR|WEIGHTS|JOINTS)/.test(name)) accessors.expectFractions(index, name[0] !== 'J', `${name} of ${user}`);
    }
    const decoded = primitive.extensions?.KHR_draco_mesh_compression
      ? await (await document.decoder('Draco', import('./decoders/draco.js'))).readDraco(document, accessors, primitive, user)
      : null;
    const points = decoded?.attributes.POSITION ?? await accessors.floats(attributes.POSITION, `POSITION of ${user}`, 3, 2, 4);
    if (points.size !== 3) task.warn('GLTF_REPAIRED', `POSITION of ${user} has ${points.size} numbers for each vertex, not 3`);
    const given = decoded ? decoded.indices : await this.readIndices(primitive.indices, user);
    // Draco gives a list even for a strip.
    const layout = await task.inTurn(() => layOut(task, decoded?.indices && mode > 4 ? 4 : mode, given, points, user));
    const positions = arrange(task, points, layout, 3, 0);
    if (origin) task.spend('bytes of decoded geometry and animation', positions.byteLength);

    const unread = new Set(Object.keys(attributes));
    const read = (name: string): Promise<Float32Array | undefined> => {
      unread.delete(name);
      return this.readAttribute(attributes[name], decoded?.attributes[name], layout, FORMATS[name.split('_')[0]], `${name} of ${user}`);
    };
    const [joints, weights]: Float32Array[][] = [[], []];
    for (let i = 0; `JOINTS_${i}` in attributes || `WEIGHTS_${i}` in attributes; i++) {
      const [which, shares] = [await read(`JOINTS_${i}`), await read(`WEIGHTS_${i}`)];
      if (which && shares) weights[joints.push(which) - 1] = shares;
      else task.warn('GLTF_IGNORED', `${user} lacks JOINTS_${i} or WEIGHTS_${i}, so the other is left out`);
    }
    const normals = await read('NORMAL');
    const data = {
      mode: MODES[mode],
      indices: layout.indices,
      positions: origin ? positions.map((value, i) => value - origin[i % 3]) : positions,
      normals,
      tangents: normals && await read('TANGENT'),
      uvs: await read(`TEXCOORD_${uvSets[0]}`),
      uvs2: await read(`TEXCOORD_${uvSets[1]}`),
      colors: await read('COLOR_0'),
      joints: interleave(joints),
      weights: interleave(weights),
    };
    for (const name of decoded ? [] : unread) {
      await task.attempt(`${name} of ${user}`, () => {
        const { count } = document.item('accessors', attributes[name], 'it');
        if (count !== layout.vertexCount) task.defect('INVALID', `it has ${show(count)} values for ${layout.vertexCount} vertices`);
      });
    }
    const morphTargets = targets.map((target, i) => this.readTarget(target, data, layout, `morph target ${i} of ${user}`));
    return { ...data, morphTargets: await Promise.all(morphTargets) };
  }

  private async readTarget(target: Semantics, base: GeometryData, layout: Layout, user: string): Promise<MorphTarget> {
    const offsets: Partial<Record<keyof MorphTarget, Float32Array>> = {};
    for (const [name, index] of Object.entries(target)) {
      const [key, part] = [MORPHED.get(name), `${name} of ${user}`];
      if (key && base[key]) offsets[key] = await this.readAttribute(index, undefined, layout, [key === 'colors' ? 4 : 3, 3, 0], part);
      else this.document.task.warn('GLTF_IGNORED', `${part} is left out: ${key ? 'the mesh has none to change' : 'it cannot be morphed'}`);
    }
    return offsets;
  }

  /** Any attribute but the positions; a mesh can be drawn without it. */
  private async readAttribute(
    index: number | undefined, unpacked: Floats | undefined, layout: Layout, [size, fewest, filler]: Format, name: string,
  ): Promise<Float32Array | undefined> {
    const { task } = this.document;
    return index === undefined ? undefined : task.attempt(name, async () => {
      const values = unpacked ?? await this.accessors.floats(index, 'it');
      const count = values.array.length / values.size;
      const fit = (wrong: boolean, hopeless: boolean, problem: string): void => {
        if (hopeless) task.defect('INVALID', `it has ${problem}`);
        if (wrong) task.warn('GLTF_REPAIRED', `${name} has ${problem}; what is needed is used`);
      };
      fit(count !== layout.vertexCount, count < layout.reach, `${count} values for ${layout.vertexCount} vertices`);
      const isRgb = values.size === 3 && name.startsWith('COLOR');
      fit(values.size !== size && !isRgb, values.size < fewest || values.size > 4, `${values.size} numbers for each vertex, not ${size}`);
      const array = arrange(task, values, layout, size, filler);
      if (allUsable(array)) return array;
      task.warn('GLTF_REPAIRED', `${name} has values that are NaN or infinite; 0 is used instead`);
      return array.map((value) => (isUsable(value) ? value : 0));
    });
  }

  private async readIndices(index: number | undefined, user: string): Promise<Indices | null> {
    if (index === undefined) return null;
    const { array, size } = await this.accessors.raw(index, `the indices of ${user}`);
    if (size === 1 && (array instanceof Uint32Array || array instanceof Uint16Array || array instanceof Uint8Array)) return array;
    const problem = `the indices of ${user} are not single unsigned whole numbers`;
    if (!array.every(isSize)) this.document.task.defect('INVALID', problem);
    this.document.task.warn('GLTF_REPAIRED', `${problem}, but are read as such`);
    return Uint32Array.from(array);
  }
}
