import { Mesh } from '../scene/mesh.js';
import { SceneNode } from '../scene/node.js';
import { createCamera } from './cameras.js';
import { type Document, once } from './document.js';
import { type GltfContents, type GltfLabels, labelsOf } from './labels.js';
import { createLight, lightsOf } from './lights.js';
import type { Meshes } from './meshes.js';
import type { Outline, Placement } from './outline.js';
import { label } from './task.js';
import { applyTransform } from './transforms.js';
import type { Tree } from './tree.js';

/** Makes the nodes, once their meshes are loaded. Skins are left to be attached. */
export async function buildTree(document: Document, allMeshes: Meshes, outline: Outline): Promise<Tree> {
  const { task, json } = document;
  const { nodes: sources = [], skins = [] } = json;

  // A name borrowed from a scene, mesh, light or camera must not hide a node's own from `find`, nor a mesh's the others.
  const taken = new Set(sources.map(({ name }) => name));
  const unlessTaken = (name: string): string => (taken.has(name) ? '' : name);
  const lent = new Set([...lightsOf(document), ...json.cameras ?? []].map(({ name }) => name));
  const root = new SceneNode({ ...outline.scene, name: unlessTaken(outline.scene.name) });
  const tree: Tree = { root, nodes: new Map(), lights: [], cameras: [], contents: new Map() };
  const made = new Map<Placement | null, SceneNode>([[null, root]]);
  for (const placement of outline.placements) {
    await task.breathe();
    const { index } = placement;
    const source = sources[index];
    const name = label('node', index, source);
    const parts = await allMeshes.create(source, name);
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
    const standsApart = allMeshes.origin || source.extensions?.EXT_mesh_gpu_instancing;
    const node = items.length === 1 && !(meshes.length && standsApart) ? items[0] : new SceneNode();
    applyTransform(task, node, source, name);
    node.name = source.name || node.name || meshName;
    node.extras = source.extras ?? node.extras;
    node.visible = source.extensions?.KHR_node_visibility?.visible !== false;
    // A menu of cameras needs a name for each. `find` meets the node first.
    if (camera) camera.name ||= node.name;
    made.get(placement.parent)!.add(node);
    for (const item of items) if (item !== node) node.add(item);
    for (const item of [node, light, camera]) if (item && items.length) tree.contents.set(item, contents);
    const withPrimitive = new Map<GltfLabels, GltfContents>();
    for (const [mesh, primitive] of parts) tree.contents.set(mesh, once(withPrimitive, primitive, () => ({ ...contents, primitive })));
    made.set(placement, node);
    once(tree.nodes, index, () => []).push({ node, meshes });
  }
  for (const list of [tree.lights, tree.cameras]) list.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return tree;
}
