import type { GLTFMeshPrimitive, GLTFNode } from '@loaders.gl/gltf';
import type { Vec3 } from '../maths/types.js';
import type { Geometry } from '../scene/geometry.js';
import type { Material } from '../scene/material.js';
import { Mesh } from '../scene/mesh.js';
import type { Accessors } from './accessors.js';
import { type Document, once } from './document.js';
import { valueAt } from './factors.js';
import { Geometries } from './geometry.js';
import type { Instance } from './instances.js';
import { type GltfLabels, labelsOf } from './labels.js';
import type { Materials } from './materials.js';
import { findFarOrigin } from './origin.js';
import { type Defect, label } from './task.js';

/** A material comes with a geometry, since it decides which UV sets that has. */
export type Finish = readonly [Geometry, Material];
/** A primitive's finish in each variant that changes it, and at -1 its default one. */
export type Finishes = ReadonlyMap<number, Finish>;

interface Part {
  readonly labels: GltfLabels;
  readonly finishes: Finishes;
}

export class Meshes {
  /** Where each mesh stands within its node, if not at its origin. */
  readonly origin: Vec3 | null;
  /** Those that some variant changes. */
  readonly varied = new Map<Mesh, Finishes>();
  private readonly document: Document;
  private readonly accessors: Accessors;
  private readonly materials: Materials;
  private readonly geometries: Geometries;
  private readonly cache = new Map<number, Promise<Part[]>>();
  private readonly labelled = new Set<Geometry>();
  private firstLoss?: Defect;

  constructor(document: Document, accessors: Accessors, materials: Materials) {
    this.document = document;
    this.accessors = accessors;
    this.materials = materials;
    this.origin = findFarOrigin(document);
    this.geometries = new Geometries(document, accessors, this.origin);
  }

  /** Asks for all these nodes' meshes at once, so that downloads and decoding overlap. Fails if defects leave none. */
  async load(nodes: Iterable<number>): Promise<void> {
    const sources = this.document.json.nodes!;
    for (const index of nodes) {
      const source = sources[index];
      if (source.mesh !== undefined) once(this.cache, source.mesh, () => this.readMesh(source.mesh!, label('node', index, source)));
    }
    const all = await Promise.all(this.cache.values());
    if (this.firstLoss && !all.some((parts) => parts.length)) throw this.firstLoss;
  }

  /** A Mesh for each primitive of each of the node's instances, with that primitive's labels. */
  async create(node: GLTFNode, name: string): Promise<[Mesh, GltfLabels][]> {
    const { document } = this;
    const parts = await this.cache.get(node.mesh!);
    if (!parts?.length) return [];
    const source = document.json.meshes![node.mesh!];
    const morphWeights = node.weights ?? source.weights;
    const targetCount = source.primitives.reduce((most, { targets = [] }) => Math.max(most, targets.length), 0);
    if (morphWeights?.length && morphWeights.length !== targetCount) {
      document.task.warn('GLTF_REPAIRED', `${name} has ${morphWeights.length} weights for ${targetCount} morph targets`);
    }
    const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes as Record<string, number> | undefined;
    if (!attributes) document.task.spend('nodes and instances', parts.length - 1);
    const instances: Instance[] = attributes
      ? await (await document.task.codeFor('instances', import('./instances.js')))
        .readInstances(document, this.accessors, attributes, parts.length, name)
      : [{ place: { position: this.origin ?? undefined } }];
    return instances.flatMap(({ place, tint }) => parts.map(({ labels, finishes: plain }): [Mesh, GltfLabels] => {
      const finishes: Finishes = !tint ? plain
        : new Map([...plain].map(([variant, [geometry, material]]) => [variant, [geometry, this.materials.tinted(material, tint)]]));
      const mesh = new Mesh(...finishes.get(-1)!, { ...place, morphWeights });
      if (finishes.size > 1) this.varied.set(mesh, finishes);
      return [mesh, labels];
    }));
  }

  private async readMesh(index: number, user: string): Promise<Part[]> {
    const { document } = this;
    const { task } = document;
    const lose = (defect: Defect): void => void (this.firstLoss ??= defect);
    const mesh = await task.attempt(`the mesh of ${user}`, () => document.item('meshes', index, user), lose);
    if (!mesh) return [];
    const name = label('mesh', index, mesh);
    if (!mesh.primitives.length) task.warn('GLTF_IGNORED', `${name} has no primitives`);
    const parts = await Promise.all(mesh.primitives.map(async (primitive, i) => {
      const part = mesh.primitives.length > 1 ? `primitive ${i} of ${name}` : name;
      if (primitive.attributes.POSITION === undefined) return task.warn('GLTF_IGNORED', `${part} is left out: it has no positions`);
      const finishes = await task.attempt(part, () => this.readFinishes(primitive, part), lose);
      for (const [geometry] of finishes?.values() ?? []) this.label(geometry, labelsOf(mesh));
      return finishes && { finishes, labels: labelsOf(primitive) };
    }));
    return parts.filter((part) => !!part);
  }

  private async readFinishes(primitive: GLTFMeshPrimitive, name: string): Promise<Finishes> {
    const mappings = valueAt<{ material?: number; variants: number[] }[]>(primitive, 'extensions/KHR_materials_variants/mappings') ?? [];
    const materials = new Map([[-1, primitive.material]]);
    for (const { material, variants } of mappings) {
      for (const variant of material === undefined ? [] : variants) {
        if (!materials.has(variant)) materials.set(variant, material);
        else this.document.task.warn('GLTF_IGNORED', `${name} has variant ${variant} twice; the second is left out`);
      }
    }
    const finishes = await Promise.all([...materials.values()].map((material) => this.readFinish(primitive, material, name)));
    return new Map([...materials.keys()].map((variant, i) => [variant, finishes[i]]));
  }

  private async readFinish(primitive: GLTFMeshPrimitive, index: number | undefined, name: string): Promise<Finish> {
    const { given, used } = this.materials.uvSets(index);
    const sets = given.map((set) => (used.includes(set) && !(`TEXCOORD_${set}` in primitive.attributes) ? 0 : set));
    const finish = await Promise.all([this.geometries.get(primitive, sets, name), this.materials.get(index)]);
    const { uvs, uvs2, positions } = finish[0].packed;
    if (!positions.length) this.document.task.warn('GLTF_IGNORED', `${name} has nothing to draw`);
    [uvs, uvs2].forEach((array, slot) => {
      if (!used.includes(given[slot]) || (array && sets[slot] === given[slot])) return;
      const cure = array ? 'TEXCOORD_0 is used instead' : 'its maps show one texel';
      this.document.task.warn('GLTF_REPAIRED', `${name} lacks the TEXCOORD_${given[slot]} that its material reads; ${cure}`);
    });
    return finish;
  }

  /** Meshes that are made of the same accessors share a geometry, which then bears only what they agree on. */
  private label(geometry: Geometry, labels: GltfLabels): void {
    if (!this.labelled.has(geometry)) Object.assign(geometry, labels);
    this.labelled.add(geometry);
    if (geometry.name !== labels.name) geometry.name = '';
    if (geometry.extras !== labels.extras && JSON.stringify(geometry.extras) !== JSON.stringify(labels.extras)) geometry.extras = {};
  }
}
