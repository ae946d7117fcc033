import type { Animation } from '../scene/animation.js';
import type { Camera } from '../scene/camera.js';
import type { Light } from '../scene/light.js';
import { BaseMaterial } from '../scene/material.js';
import { Mesh } from '../scene/mesh.js';
import { SceneNode } from '../scene/node.js';
import { Texture } from '../scene/texture.js';
import type { Tracked } from '../scene/tracked.js';
import { copy } from './copy.js';
import { once } from './document.js';
import type { GltfContents } from './labels.js';
import type { Finishes } from './meshes.js';

export type Motion = typeof import('./motion.js');

/** What each copy of a model has to itself. */
export interface Parts {
  readonly root: SceneNode;
  readonly lights: Light[];
  readonly cameras: Camera[];
  readonly animations: Animation[];
  /** The nodes that came from the file, wherever they are now, parents first. */
  readonly nodes: Map<SceneNode, GltfContents | undefined>;
  readonly varied: Map<Mesh, Finishes>;
  /** Copies that a clone made in order to animate them. */
  readonly textures: Texture[];
}

export function cloneParts({ root, lights, cameras, animations, nodes, varied }: Parts, motion?: Motion): Parts {
  const animated = new Set<unknown>(animations.flatMap(({ tracks }) => tracks.flatMap(({ property }) => property.targets)));
  const copies = new Map<Tracked, Tracked>();
  const textures: Texture[] = [];
  /** The clone's counterpart. A clip must not change another copy's looks, so what it drives is not shared. */
  const own = <T>(item: T): T => {
    if (item instanceof SceneNode) return (copies.get(item) ?? item) as T;
    if (!(item instanceof BaseMaterial || item instanceof Texture)) return item;
    return once(copies, item, () => {
      if (![item, ...Object.values(item.values)].some((part) => animated.has(part))) return item;
      const made = copy(item, own);
      if (made instanceof Texture) textures.push(made);
      return made;
    }) as T;
  };

  const copyTree = (node: SceneNode): void => {
    if (copies.has(node)) return;
    copies.set(node, copy(node, own));
    node.children.forEach(copyTree);
  };
  // A node that the program has taken out of the model is copied too, with no parent, so that every list stays whole.
  for (const node of nodes.keys()) copyTree(node);
  for (const [node, made] of copies) {
    if (!(node instanceof SceneNode)) continue;
    for (const child of node.children) if (child !== root) (made as SceneNode).add(own(child));
    if (node instanceof Mesh && node.skin) (made as Mesh).skin = { ...node.skin, joints: node.skin.joints.map(own) };
  }

  return {
    root: own(root),
    lights: lights.map(own),
    cameras: cameras.map(own),
    animations: motion?.cloneAnimations(animations, own) ?? [],
    nodes: new Map(Array.from(nodes, ([node, contents]) => [own(node), contents])),
    varied: new Map(Array.from(varied, ([mesh, finishes]) =>
      [own(mesh), new Map(Array.from(finishes, ([variant, [geometry, material]]) => [variant, [geometry, own(material)]]))])),
    textures,
  };
}
