import type { Camera } from '../scene/camera.js';
import type { Geometry } from '../scene/geometry.js';
import type { Light } from '../scene/light.js';
import { Mesh } from '../scene/mesh.js';
import { SceneNode } from '../scene/node.js';
import type { Skin } from '../scene/skin.js';
import type { Accessors } from './accessors.js';
import { createCamera } from './cameras.js';
import { pointerOf } from './channels.js';
import { type Document, once } from './document.js';
import { type GltfContents, type GltfLabels, labelsOf } from './labels.js';
import { createLight, lightsOf } from './lights.js';
import type { Meshes } from './meshes.js';
import type { Outline, Placement } from './outline.js';
import { checkSkinned, isFlattened, JointPlacedMesh, readSkin } from './skins.js';
import { label } from './task.js';
import { applyTransform } from './transforms.js';

/** What one of the file's nodes became. */
export interface Built {
  readonly node: SceneNode;
  readonly meshes: readonly Mesh[];
}

/** A light or camera, with the indices of its definition and its node. */
export type Ranked<T> = readonly [definition: number, node: number, item: T];

export interface Tree {
  readonly root: SceneNode;
  readonly lights: Ranked<Light>[];
  readonly cameras: Ranked<Camera>[];
  /** By the node's index: one for each of its parents. */
  readonly nodes: Map<number, Built[]>;
  readonly contents: Map<SceneNode, GltfContents>;
}

async function attachSkins(document: Document, accessors: Accessors, tree: Tree, { parents }: Outline): Promise<void> {
  const sources = document.json.nodes!;
  // Some exporters leave the skeleton out of the scene. It joins the model, bare, so that it moves with it.
  const joint = (index: number): SceneNode => (index < 0 ? tree.root : once(tree.nodes, index, () => {
    const node = new SceneNode(labelsOf(sources[index]));
    applyTransform(document.task, node, sources[index], label('node', index, sources[index]));
    joint(parents.get(index) ?? -1).add(node);
    return [{ node, meshes: [] }];
  })[0].node);
  const skins = new Map<number, Promise<Skin>>();
  const checks = new Map<number, Set<Geometry>>();
  for (const [index, copies] of [...tree.nodes]) {
    const at = sources[index].skin;
    if (at === undefined || !copies[0].meshes.length) continue;
    const skin = await once(skins, at, () => readSkin(document, accessors, at, joint));
    const checked = once(checks, at, () => new Set());
    for (const mesh of copies.flatMap(({ meshes }) => meshes)) {
      if (!checked.has(mesh.geometry)) checkSkinned(document, mesh, skin, label('node', index, sources[index]));
      checked.add(mesh.geometry);
      mesh.skin = skin;
    }
  }
}

export async function buildTree(document: Document, accessors: Accessors, allMeshes: Meshes, outline: Outline): Promise<Tree> {
  const { task, json } = document;
  const { nodes: sources = [], animations = [], skins = [] } = json;
  await allMeshes.load(outline.placements.map(({ index }) => index));

  // A name borrowed from a scene, mesh, light or camera must not hide a node's own from `find`, nor a mesh's the others.
  const taken = new Set(sources.map(({ name }) => name));
  const unlessTaken = (name: string): string => (taken.has(name) ? '' : name);
  const lent = new Set([...lightsOf(document), ...json.cameras ?? []].map(({ name }) => name));
  const animated = new Set(animations.flatMap(({ channels }) => channels.map(pointerOf)));
  const joints = new Set(skins.flatMap((skin) => skin.joints));
  const root = new SceneNode({ ...outline.scene, name: unlessTaken(outline.scene.name) });
  const tree: Tree = { root, nodes: new Map(), lights: [], cameras: [], contents: new Map() };
  const made = new Map<Placement | null, { node: SceneNode; mayFlatten: boolean }>([[null, { node: root, mayFlatten: false }]]);
  for (const placement of outline.placements) {
    await task.breathe();
    const { index } = placement;
    const source = sources[index];
    const name = label('node', index, source);
    const parent = made.get(placement.parent)!;
    const mayFlatten = skins.length > 0 && (parent.mayFlatten || isFlattened(source) || animated.has(`/nodes/${index}/scale`));
    const jointPlaced = mayFlatten && source.skin !== undefined;
    const parts = await allMeshes.create(source, name, jointPlaced ? JointPlacedMesh : Mesh);
    const meshes = parts.map(([mesh]) => mesh);
    const lightIndex = source.extensions?.KHR_lights_punctual?.light;
    const light = lightIndex === undefined ? null : createLight(document, lightIndex);
    const camera = source.camera === undefined ? null : createCamera(document, source.camera);
    if (light) tree.lights.push([lightIndex, index, light]);
    if (camera) tree.cameras.push([source.camera!, index, camera]);
    const contents: GltfContents = {
      ...meshes.length && { mesh: labelsOf(json.meshes![source.mesh!]) },
      ...source.skin !== undefined && { skin: labelsOf(skins[source.skin]) },
      ...light && { light: labelsOf(lightsOf(document)[lightIndex]) },
      ...camera && { camera: labelsOf(json.cameras![source.camera!]) },
    };

    const items = [...meshes, light, camera].filter((item) => item !== null);
    const meshName = contents.mesh && !lent.has(contents.mesh.name) ? unlessTaken(contents.mesh.name) : '';
    for (const item of items) item.name = item instanceof Mesh ? meshName : unlessTaken(item.name);
    const standsApart = allMeshes.origin || source.extensions?.EXT_mesh_gpu_instancing
      || (jointPlaced && (source.children?.length || joints.has(index)));
    const node = items.length === 1 && !(meshes.length && standsApart) ? items[0] : new SceneNode();
    applyTransform(task, node, source, name);
    node.name = source.name || node.name || meshName;
    node.extras = source.extras ?? node.extras;
    node.visible = source.extensions?.KHR_node_visibility?.visible !== false;
    // A menu of cameras needs a name for each. `find` meets the node first.
    if (camera) camera.name ||= node.name;
    parent.node.add(node);
    for (const item of items) if (item !== node) node.add(item);
    for (const item of [node, light, camera]) if (item && items.length) tree.contents.set(item, contents);
    const withPrimitive = new Map<GltfLabels, GltfContents>();
    for (const [mesh, primitive] of parts) tree.contents.set(mesh, once(withPrimitive, primitive, () => ({ ...contents, primitive })));
    made.set(placement, { node, mayFlatten });
    once(tree.nodes, index, () => []).push({ node, meshes });
  }
  for (const list of [tree.lights, tree.cameras]) list.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  await attachSkins(document, accessors, tree, outline);
  return tree;
}
