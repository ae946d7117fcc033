import { type Document, label } from './document.js';
import { IMAGE_EXTENSIONS } from './textures.js';

/** Which of the file's nodes make up the model. */
export interface Outline {
  readonly name: string;
  /** Parents before their children. */
  readonly nodes: readonly number[];
  readonly parents: ReadonlyMap<number, number>;
}

const SUPPORTED_EXTENSIONS = new Set([
  ...IMAGE_EXTENSIONS, 'EXT_mesh_gpu_instancing', 'EXT_meshopt_compression', 'KHR_draco_mesh_compression', 'KHR_lights_punctual',
  'KHR_materials_emissive_strength', 'KHR_materials_pbrSpecularGlossiness', 'KHR_materials_unlit', 'KHR_mesh_quantization',
  'KHR_meshopt_compression', 'KHR_node_visibility', 'KHR_texture_transform',
]);

function checkExtensions({ json, task }: Document): void {
  const unknown = (names: string[] = []): string[] => names.filter((name) => !SUPPORTED_EXTENSIONS.has(name));
  const required = unknown(json.extensionsRequired).join(', ');
  if (required) task.fail('UNSUPPORTED_EXTENSION', `it requires ${required}, which Shadecast does not support. Export it without`);
  for (const name of unknown(json.extensionsUsed)) task.warn('GLTF_IGNORED_EXTENSION', `the unsupported extension ${name} is ignored`);
}

function findParents(document: Document): Map<number, number> {
  const { task, json: { nodes = [] } } = document;
  task.limit('nodes and instances', nodes.length);
  const parents = new Map<number, number>();
  const name = (index: number): string => label('node', index, nodes[index]);
  const failCycle = (index: number): never => task.fail('NODE_CYCLE', `${name(index)} is its own ancestor`);
  let shared: number | undefined;
  nodes.forEach((node, index) => {
    for (const child of node.children ?? []) {
      document.item('nodes', child, name(index));
      if (parents.has(child) && parents.get(child) !== index) shared = child;
      parents.set(child, index);
    }
  });
  const heights = new Map<number, number>();
  const measure = (index: number, depth: number): number => {
    task.limit('levels of nested nodes', depth);
    if (heights.get(index) === 0) failCycle(index);
    if (!heights.has(index)) {
      heights.set(index, 0);
      heights.set(index, 1 + (nodes[index].children ?? []).reduce((most, child) => Math.max(most, measure(child, depth + 1)), 0));
    }
    return heights.get(index)!;
  };
  nodes.forEach((_, index) => task.limit('levels of nested nodes', measure(index, 1)));
  if (shared !== undefined) task.fail('INVALID', `${name(shared)} has two parents, which glTF forbids. Export it again`);
  return parents;
}

function chooseScene(document: Document, wanted: number | string | undefined): { name?: string; nodes?: number[] } | undefined {
  const { task, json: { scenes = [], scene = 0 } } = document;
  if (wanted === undefined) return scenes.length ? document.item('scenes', scene, 'the default scene') : undefined;
  const choices = scenes.map((item, index) => (item.name ? `${index} ("${item.name}")` : index)).join(', ') || 'none';
  return (typeof wanted === 'string' ? scenes.find(({ name }) => name === wanted) : scenes[wanted])
    ?? task.fail('NO_SUCH_SCENE', `it has no scene ${JSON.stringify(wanted)}; its scenes are: ${choices}`);
}

function countVertices(document: Document, nodes: readonly number[]): void {
  const meshes = new Set<number>();
  const positions = new Set<number>();
  for (const index of nodes) {
    const node = document.json.nodes![index];
    if (node.mesh === undefined || meshes.has(node.mesh)) continue;
    meshes.add(node.mesh);
    const mesh = document.item('meshes', node.mesh, label('node', index, node));
    for (const { attributes: { POSITION } } of mesh.primitives) {
      if (POSITION === undefined || positions.has(POSITION)) continue;
      positions.add(POSITION);
      const { count } = document.item('accessors', POSITION, label('mesh', node.mesh, mesh));
      document.assertSizes(`accessor ${POSITION}`, { count });
      document.task.spend('vertices', count);
    }
  }
}

/** Checks all that can be checked from the JSON alone, so that a bad file fails before anything more is fetched. */
export function outlineScene(document: Document, wanted: number | string | undefined): Outline {
  checkExtensions(document);
  const parents = findParents(document);
  const scene = chooseScene(document, wanted);
  const all = document.json.nodes ?? [];
  const nodes = new Set<number>();
  const visit = (index: number): void => {
    const { children = [] } = document.item('nodes', index, 'the scene');
    nodes.add(index);
    children.forEach(visit);
  };
  const listed = new Set(scene ? scene.nodes : all.keys());
  const isInside = (index: number): boolean => parents.has(index) && (listed.has(parents.get(index)!) || isInside(parents.get(index)!));
  for (const index of listed) if (!isInside(index)) visit(index);
  if (!nodes.size) document.task.warn('GLTF_IGNORED', 'its scene has no nodes, so there is nothing to show');
  countVertices(document, [...nodes]);
  return { name: String(scene?.name ?? ''), nodes: [...nodes], parents };
}
