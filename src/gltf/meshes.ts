import type { GLTFNode } from '@loaders.gl/gltf';
import type { Vec3 } from '../maths/types.js';
import type { Geometry } from '../scene/geometry.js';
import type { Material } from '../scene/material.js';
import { Mesh } from '../scene/mesh.js';
import type { NodeOptions } from '../scene/node.js';
import type { Accessors } from './accessors.js';
import { type Document, label, once } from './document.js';
import { Geometries } from './geometry.js';
import type { Materials } from './materials.js';
import { findFarOrigin } from './origin.js';

type Part = readonly [Geometry, Material];

export class Meshes {
  /** Where each mesh stands within its node, if not at its origin. */
  readonly origin: Vec3 | null;
  private readonly document: Document;
  private readonly accessors: Accessors;
  private readonly materials: Materials;
  private readonly geometries: Geometries;
  private readonly cache = new Map<number, Promise<Part[]>>();

  constructor(document: Document, accessors: Accessors, materials: Materials) {
    this.document = document;
    this.accessors = accessors;
    this.materials = materials;
    this.origin = findFarOrigin(document);
    this.geometries = new Geometries(document, accessors, this.origin);
  }

  /** The geometry and material of each of a mesh's primitives. */
  parts(index: number): Promise<Part[]> {
    return once(this.cache, index, async () => {
      const mesh = this.document.item('meshes', index, 'a node');
      const name = label('mesh', index, mesh);
      const drawable = mesh.primitives.filter(({ attributes }) => attributes.POSITION !== undefined);
      if (drawable.length < mesh.primitives.length) {
        this.document.task.warn('GLTF_IGNORED', `a part of ${name} has no positions, and is left out`);
      }
      return Promise.all(drawable.map(async (primitive) => Promise.all([
        this.geometries.get(primitive, this.materials.uvSets(primitive.material, name), name),
        this.materials.get(primitive.material, name),
      ])));
    });
  }

  /** A Mesh for each primitive of each of the node's instances. */
  async create(node: GLTFNode, name: string): Promise<Mesh[]> {
    if (node.mesh === undefined) return [];
    const { task } = this.document;
    const parts = await this.parts(node.mesh);
    const weights = node.weights ?? this.document.item('meshes', node.mesh, name).weights;
    const morphWeights = weights?.map((weight) => task.number(weight, 0, `a morph weight of ${name}`, -Infinity));
    const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes as Record<string, number> | undefined;
    if (!attributes) task.spend('nodes and instances', Math.max(parts.length - 1, 0));
    const places = attributes
      ? await this.instances(attributes, parts.length, `the instancing of ${name}`)
      : [{ position: this.origin ?? undefined }];
    return places.flatMap((place) => parts.map(([geometry, material]) => new Mesh(geometry, material, { ...place, morphWeights })));
  }

  private async instances(attributes: Record<string, number>, partCount: number, name: string): Promise<NodeOptions[]> {
    const { document } = this;
    const counts = Object.values(attributes).map((index) => document.item('accessors', index, name).count);
    const [count = 1] = counts;
    if (counts.some((other) => other !== count)) document.task.fail('INVALID', `${name} has lists of different lengths`);
    document.task.spend('nodes and instances', count * Math.max(partCount, 1));
    const read = async (key: string, size: number): Promise<(i: number) => never> => {
      const values = key in attributes ? (await this.accessors.floats(attributes[key], name, size)).array : undefined;
      return (i) => values?.subarray(i * size, (i + 1) * size) as never;
    };
    const [position, rotation, scale] = await Promise.all([read('TRANSLATION', 3), read('ROTATION', 4), read('SCALE', 3)]);
    return Array.from({ length: count }, (_, i) => ({ position: position(i), rotation: rotation(i), scale: scale(i) }));
  }
}
