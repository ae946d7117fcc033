import type { Geometry } from '../scene/geometry.js';
import { SceneNode } from '../scene/node.js';
import type { Skin } from '../scene/skin.js';
import type { Accessors } from './accessors.js';
import { type Document, once } from './document.js';
import { labelsOf } from './labels.js';
import type { Outline } from './outline.js';
import { checkSkinned, readSkin } from './skins.js';
import { label } from './task.js';
import { applyTransform } from './transforms.js';
import type { Tree } from './tree.js';

export async function attachSkins(document: Document, accessors: Accessors, tree: Tree, { parents }: Outline): Promise<void> {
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
