import { AnimatedProperty, type Driver } from '../scene/animation-property.js';
import type { Mesh } from '../scene/mesh.js';
import type { SceneNode } from '../scene/node.js';
import type { Texture } from '../scene/texture.js';
import type { KeyFormat } from './channels.js';
import { type Document, once } from './document.js';
import {
  CAMERA_FACTORS, type Factors, LIGHT_FACTORS, MATERIAL_FACTORS, MATERIAL_MAPS, numbersAt, TEXTURE_FACTORS, valueAt,
} from './factors.js';
import { lightsOf } from './lights.js';
import { counts, type Materials } from './materials.js';
import type { Ranked, Tree } from './tree.js';

/** What a pointer drives. It has no properties if that is not in this scene. */
export interface Aim extends KeyFormat {
  /** Each with the place of its numbers within a key. */
  readonly properties: readonly (readonly [AnimatedProperty, offset: number])[];
}

interface NodeDriver extends Driver<SceneNode> {
  readonly kind?: KeyFormat['kind'];
  read(node: SceneNode): readonly number[];
}

const NOWHERE: Aim = { width: 0, properties: [] };

/** The node's own setters check their values, which takes longer than sampling does, and allocates. */
function transform(name: 'position' | 'rotation' | 'scale'): NodeDriver {
  return {
    kind: name === 'rotation' ? name : undefined,
    isRotation: name === 'rotation',
    read: (node): readonly number[] => node[name],
    write: (node, value): void => node.drive(name, value),
  };
}

const NODE_DRIVERS = new Map<string, NodeDriver>([
  ['translation', transform('position')],
  ['rotation', transform('rotation')],
  ['scale', transform('scale')],
  ['extensions/KHR_node_visibility/visible', {
    kind: 'flag', read: (node): readonly number[] => [+node.visible], write: (node, value): void => void (node.visible = value[0] >= 0.5),
  }],
]);
const ALL_WEIGHTS: Driver<Mesh> = { write: (mesh, value): void => void (mesh.morphWeights = Array.from(value)) };

function oneWeight(at: number, length: number): Driver<Mesh> {
  return {
    write(mesh, value): void {
      mesh.morphWeights = Array.from({ length }, (_, i) => (i === at ? value[0] : mesh.morphWeights[i] ?? 0));
    },
  };
}

/** Finds what the file's channels drive. Channels that drive the same thing are given the same property. */
export class Pointers {
  private readonly aims = new Map<string, Promise<Aim>>();
  private readonly weights = new Map<number, AnimatedProperty[]>();
  private readonly textures = new Map<string, Texture[]>();

  /** With `singleWeights`, each morph weight is a property by itself, since some channel drives one alone. */
  constructor(
    private readonly document: Document, private readonly tree: Tree, private readonly materials: Materials,
    private readonly singleWeights: boolean,
  ) {}

  resolve(pointer: string): Promise<Aim> {
    return once(this.aims, pointer, async () => {
      const { document, tree } = this;
      const [, list, digits, path] = /^\/(nodes|meshes|materials|cameras|extensions\/KHR_lights_punctual\/lights)\/(0|-?[1-9]\d*)\/(.+)/
        .exec(pointer) ?? this.refuse();
      const index = Number(digits);
      const using = <T>(all: Ranked<T>[]): T[] => all.filter(([definition]) => definition === index).map(([, , item]) => item);
      if (list === 'materials') return this.material(index, path);
      if (list === 'cameras') {
        const [source, cameras] = [document.item(list, index, 'it'), using(tree.cameras)];
        return cameras.length ? this.factor(cameras, CAMERA_FACTORS[cameras[0].type], source, path) : NOWHERE;
      }
      if (list !== 'nodes' && list !== 'meshes') {
        return this.factor(using(tree.lights), LIGHT_FACTORS, document.pick(lightsOf(document), 'lights', index, 'it'), path);
      }
      document.item(list, index, 'it');
      const weights = /^weights(?:\/(\d+))?$/.exec(path);
      if (!weights) return list === 'nodes' ? this.node(index, path) : this.refuse();
      const sources = document.json.nodes!;
      const nodes = list === 'nodes' ? [index] : [...tree.nodes.keys()].filter((at) => sources[at].mesh === index && !sources[at].weights);
      return this.morph(nodes, weights[1] ? Number(weights[1]) : null);
    });
  }

  private refuse(): never {
    return this.document.task.defect('INVALID', 'its target is nothing that can be animated here');
  }

  private node(index: number, path: string): Aim {
    const driver = NODE_DRIVERS.get(path) ?? this.refuse();
    const nodes = this.tree.nodes.get(index)?.map(({ node }) => node);
    if (!nodes) return NOWHERE;
    const rest = Float64Array.from(driver.read(nodes[0]));
    return { width: rest.length, kind: driver.kind, properties: [[new AnimatedProperty(nodes, driver, rest), 0]] };
  }

  /** `only` is one weight's index, or null for them all. */
  private morph(nodes: number[], only: number | null): Aim {
    let length = 0;
    const properties = nodes.flatMap((index): Aim['properties'] => {
      const meshes = this.tree.nodes.get(index)?.flatMap((built) => built.meshes);
      if (!meshes?.length) return meshes && this.document.json.nodes![index].mesh === undefined ? this.refuse() : [];
      length = meshes.reduce((most, { geometry }) => Math.max(most, geometry.packed.morphTargets.length), 0);
      if (length <= (only ?? 0)) this.refuse();
      const rest = Float64Array.from({ length }, (_, i) => meshes[0].morphWeights[i] ?? 0);
      const all = once(this.weights, index, () => (this.singleWeights
        ? Array.from(rest, (weight, i) => new AnimatedProperty(meshes, oneWeight(i, length), Float64Array.of(weight)))
        : [new AnimatedProperty(meshes, ALL_WEIGHTS, rest)]));
      return only === null ? all.map((property, i) => [property, i]) : [[all[only], 0]];
    });
    return only === null ? { width: length, kind: 'weights', properties } : { width: 1, properties };
  }

  private async material(index: number, path: string): Promise<Aim> {
    const source = this.document.item('materials', index, 'it');
    const made = await this.materials.madeFrom(index);
    if (!counts(source, path)) return path === 'alphaCutoff' ? NOWHERE : this.refuse();
    const map = Object.keys(MATERIAL_MAPS).find((start) => path.startsWith(`${start}/extensions/`));
    if (!map) return this.factor(made, MATERIAL_FACTORS, source, path);
    const info = valueAt<object>(source, map) ?? this.refuse();
    const textures = once(this.textures, `${index}/${map}`, () => this.materials.unshare(made, MATERIAL_MAPS[map]));
    return this.factor(textures, TEXTURE_FACTORS, info, path.slice(map.length + 1));
  }

  private factor(targets: object[], factors: Factors, source: object, path: string): Aim {
    const factor = Object.hasOwn(factors, path) ? factors[path] : this.refuse();
    if (!targets.length) return NOWHERE;
    if (!(factor.property in targets[0])) this.refuse();
    const rest = Float64Array.from(numbersAt(source, path, factor));
    return { width: rest.length, properties: [[new AnimatedProperty(targets, factor, rest), 0]] };
  }
}
