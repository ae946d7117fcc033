import { type Document, isSize } from './document.js';
import { type GltfLabels, labelsOf } from './labels.js';
import { label } from './task.js';

/** One of the file's nodes in one place. A node with two parents has two. */
export interface Placement {
  readonly index: number;
  readonly parent: Placement | null;
}

/** Which of the file's nodes make up the model. */
export interface Outline {
  readonly scene: GltfLabels;
  /** Parents before their children. */
  readonly placements: readonly Placement[];
  /** Each node's first parent, in any scene. */
  readonly parents: ReadonlyMap<number, number>;
}

/** Refuses a cycle below `shown`, which no viewer can draw, and cuts any other. Returns each node's first parent. */
function findParents({ task, json: { nodes = [] } }: Document, shown: Iterable<number>): Map<number, number> {
  const name = (index: number): string => label('node', index, nodes[index]);
  const parents = new Map<number, number>();
  const heights = new Map<number, number>();
  const measure = (index: number, depth: number, isShown: boolean): number => {
    task.limit('levels of nested nodes', depth);
    if (heights.has(index)) return heights.get(index)!;
    heights.set(index, 0);
    const node = nodes[index];
    const children = new Set(node.children);
    if (children.size < (node.children?.length ?? 0)) task.warn('GLTF_REPAIRED', `${name(index)} lists a child twice; it is used once`);
    let height = 1;
    for (const child of children) {
      if (heights.get(child) === 0) {
        if (isShown) task.fail('NODE_CYCLE', `${name(child)} is its own ancestor`);
        task.warn('GLTF_REPAIRED', `${name(child)} is its own ancestor; it is no longer a child of ${name(index)}`);
        children.delete(child);
        continue;
      }
      if (!parents.has(child)) parents.set(child, index);
      height = Math.max(height, 1 + measure(child, depth + 1, isShown));
    }
    node.children &&= [...children];
    heights.set(index, height);
    task.limit('levels of nested nodes', height);
    return height;
  };
  for (const index of shown) measure(index, 1, true);
  for (const index of nodes.keys()) measure(index, 1, false);
  return parents;
}

function chooseScene({ task, json }: Document, wanted: number | string | undefined): { name?: string; nodes?: number[] } | undefined {
  const { scenes = [], scene = 0 } = json;
  if (wanted === undefined) return scenes[scene];
  const choices = scenes.map((item, index) => (item.name ? `${index} ("${item.name}")` : index)).join(', ') || 'none';
  return (typeof wanted === 'string' ? scenes.find(({ name }) => name === wanted) : scenes[wanted])
    ?? task.fail('NO_SUCH_SCENE', `it has no scene ${JSON.stringify(wanted)}; its scenes are: ${choices}`);
}

function countVertices({ task, json }: Document, nodes: Iterable<number>): void {
  const meshes = new Set(Array.from(nodes, (index) => json.meshes?.[json.nodes![index].mesh!]));
  const parts = [...meshes].flatMap((mesh) => mesh?.primitives ?? []);
  for (const accessor of new Set(parts.map(({ attributes }) => json.accessors?.[attributes.POSITION]))) {
    if (isSize(accessor?.count)) task.spend('vertices', accessor.count);
  }
}

/** Checks all that can be checked from the JSON alone, so that a bad file fails before anything more is fetched. */
export function outlineScene(document: Document, wanted: number | string | undefined): Outline {
  const { task, json: { nodes = [] } } = document;
  const name = (index: number): string => label('node', index, nodes[index]);
  const scene = chooseScene(document, wanted);
  const listed = new Set(scene ? scene.nodes : nodes.keys());
  const parents = findParents(document, listed);
  const inside = new Set<number>();
  for (const index of listed) for (const child of nodes[index].children ?? []) inside.add(child);
  // A set's loop also visits what is added during it.
  for (const index of inside) for (const child of nodes[index].children ?? []) inside.add(child);

  const placements: Placement[] = [];
  const placed = new Set<number>();
  const place = (index: number, parent: Placement | null, withinCopy: boolean): void => {
    const isCopy = placed.has(index);
    if (isCopy && !withinCopy) task.warn('GLTF_REPAIRED', `${name(index)} has two parents, which glTF forbids; each is given its own`);
    const placement = { index, parent };
    task.spend('nodes and instances', 1);
    placements.push(placement);
    placed.add(index);
    for (const child of nodes[index].children ?? []) place(child, placement, isCopy);
  };
  for (const index of listed) {
    if (!inside.has(index)) place(index, null, false);
    else if (scene) task.warn('GLTF_REPAIRED', `${name(index)} is both a root of the scene and a child; it is used as a child`);
  }
  if (!placed.size) task.warn('GLTF_IGNORED', 'its scene has no nodes, so there is nothing to show');
  countVertices(document, placed);
  return { scene: labelsOf(scene ?? {}), placements, parents };
}
