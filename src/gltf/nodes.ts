import { createMatrix } from '../maths/types.js';
import type { Camera } from '../scene/camera.js';
import type { Light } from '../scene/light.js';
import type { Mesh } from '../scene/mesh.js';
import { SceneNode } from '../scene/node.js';
import type { Skin } from '../scene/skin.js';
import type { Accessors } from './accessors.js';
import { createCamera } from './cameras.js';
import { type Document, label, once } from './document.js';
import { createLight } from './lights.js';
import type { Meshes } from './meshes.js';
import type { Outline } from './outline.js';
import { applyTransform } from './transforms.js';

export interface Tree {
  readonly root: SceneNode;
  readonly lights: Light[];
  readonly cameras: Camera[];
  /** What each of the file's nodes became, by its index. */
  readonly nodes: Map<number, { node: SceneNode; meshes: Mesh[] }>;
}

type Ranked<T> = [definition: number, node: number, item: T];

function inFileOrder<T>(items: Ranked<T>[]): T[] {
  return items.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map(([, , item]) => item);
}

async function attachSkins(document: Document, accessors: Accessors, tree: Tree, { nodes, parents }: Outline): Promise<void> {
  // Some exporters leave the skeleton out of the scene. It joins the model, bare, so that it moves with it.
  const joint = (index: number, user: string): SceneNode => once(tree.nodes, index, () => {
    const source = document.item('nodes', index, user);
    const node = new SceneNode({ name: String(source.name ?? '') });
    applyTransform(document.task, node, source, label('node', index, source));
    (parents.has(index) ? joint(parents.get(index)!, user) : tree.root).add(node);
    return { node, meshes: [] };
  }).node;
  const skins = new Map<number, Promise<Skin>>();
  for (const index of nodes) {
    const source = document.json.nodes![index];
    if (source.skin === undefined) continue;
    const skin = await once(skins, source.skin, async () => {
      const item = document.item('skins', source.skin, label('node', index, source));
      const name = label('skin', source.skin!, item);
      const joints = item.joints.map((at) => joint(at, name));
      const matrices = item.inverseBindMatrices === undefined
        ? joints.flatMap(() => [...createMatrix()])
        : (await accessors.floats(item.inverseBindMatrices, name, 16)).array;
      if (matrices.length < joints.length * 16) document.task.fail('OUT_OF_RANGE', `${name} has more joints than inverse bind matrices`);
      return { joints, inverseBindMatrices: matrices.slice(0, joints.length * 16) };
    });
    for (const mesh of tree.nodes.get(index)!.meshes) {
      const { joints, weights } = mesh.geometry.packed;
      const stray = joints?.find((at, i) => at >= skin.joints.length && weights![i] > 0);
      if (stray !== undefined) {
        document.task.fail('OUT_OF_RANGE', `${label('node', index, source)} uses joint ${stray}, but its skin has ${skin.joints.length}`);
      }
      mesh.skin = skin;
    }
  }
}

export async function buildTree(document: Document, accessors: Accessors, allMeshes: Meshes, outline: Outline): Promise<Tree> {
  const { task, json: { nodes: sources = [] } } = document;
  task.spend('nodes and instances', outline.nodes.length);
  // Everything is asked for at once, so that downloads and decoding overlap.
  await Promise.all(outline.nodes.map((index) => sources[index].mesh).map((mesh) => mesh !== undefined && allMeshes.parts(mesh)));

  // A name borrowed from a scene, light or camera must not hide a node's own from `find`.
  const taken = new Set(sources.map(({ name }) => name));
  const unlessTaken = (name: string): string => (taken.has(name) ? '' : name);
  const root = new SceneNode({ name: unlessTaken(outline.name) });
  const nodes: Tree['nodes'] = new Map();
  const lights: Ranked<Light>[] = [];
  const cameras: Ranked<Camera>[] = [];
  for (const index of outline.nodes) {
    await task.breathe();
    const source = sources[index];
    const name = label('node', index, source);
    const meshes = await allMeshes.create(source, name);
    const lightIndex = source.extensions?.KHR_lights_punctual?.light;
    const light = lightIndex === undefined ? null : createLight(document, lightIndex, name);
    const camera = source.camera === undefined ? null : createCamera(document, source.camera, name);
    if (light) lights.push([lightIndex, index, light]);
    if (camera) cameras.push([source.camera!, index, camera]);

    const contents = [...meshes, light, camera].filter((item) => item !== null);
    for (const item of contents) item.name = unlessTaken(item.name);
    const placedWithin = meshes.length && (allMeshes.origin || source.extensions?.EXT_mesh_gpu_instancing);
    const node = contents.length === 1 && !placedWithin ? contents.pop()! : new SceneNode();
    if (source.name) node.name = String(source.name);
    node.visible = source.extensions?.KHR_node_visibility?.visible !== false;
    applyTransform(task, node, source, name);
    (nodes.get(outline.parents.get(index)!)?.node ?? root).add(node);
    for (const item of contents) node.add(item);
    nodes.set(index, { node, meshes });
  }
  const tree = { root, nodes, lights: inFileOrder(lights), cameras: inFileOrder(cameras) };
  await attachSkins(document, accessors, tree, outline);
  return tree;
}
