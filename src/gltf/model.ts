import { ShadecastError } from '../errors.js';
import type { Animation } from '../scene/animation.js';
import type { Camera } from '../scene/camera.js';
import { oneOf } from '../scene/checks.js';
import type { Light } from '../scene/light.js';
import type { SceneNode } from '../scene/node.js';
import type { Texture } from '../scene/texture.js';
import type { Extras } from '../scene/tracked.js';
import { cloneParts, type Motion, type Parts } from './clone.js';
import type { GltfContents } from './labels.js';
import type { GltfWarning } from './task.js';

export interface GltfModel {
  /** It has the name and extras of the file's scene. */
  readonly root: SceneNode;
  /** These three are in the file's order. */
  readonly lights: Light[];
  readonly cameras: Camera[];
  readonly animations: Animation[];
  /** The names of the file's scenes, for the `scene` option. */
  readonly scenes: readonly string[];
  /** The names of its material variants, each one different. */
  readonly variants: readonly string[];
  /** One of `variants`, or null for the default materials. */
  variant: string | null;
  readonly asset: { readonly copyright: string; readonly generator: string; readonly extras: Extras };
  /** Those of the file as a whole. */
  readonly extras: Extras;
  /** What was ignored, repaired or missing. */
  readonly warnings: GltfWarning[];
  /** The names and extras of the mesh, primitive, skin, light or camera that one of the model's nodes holds. */
  contentsOf(node: SceneNode): GltfContents;
  /** Updates every clip, which for a blend is quicker than updating each. */
  update(deltaSeconds: number): void;
  /** A copy as it stands now, with its clips paused at 0. It shares geometry, images, and the materials that no clip drives. */
  clone(): GltfModel;
  /** Takes the model out of its scene, and frees its images once no clone needs them. Renderers free theirs in their next frame. */
  dispose(): void;
}

/** @internal What a model and all its clones have in common. */
export interface Family {
  readonly facts: Pick<GltfModel, 'scenes' | 'variants' | 'asset' | 'extras' | 'warnings'>;
  readonly textures: Texture[];
  readonly bitmaps: ImageBitmap[];
  /** There if the file has clips or skins. */
  readonly motion?: Motion;
  /** How many of them have not been disposed of. */
  living: number;
}

/** A material that the app has borrowed turns plain, instead of failing to upload a closed bitmap. */
function blank(textures: Texture[]): void {
  for (const texture of textures.splice(0)) texture.source = { width: 1, height: 1, data: new Uint8Array(4).fill(255) };
}

/** @internal Nothing here may keep the file's JSON or bytes alive. */
export function createModel(parts: Parts, family: Family, variant: string | null = null): GltfModel {
  const { root, lights, cameras, animations, nodes, varied } = parts;
  const { variants } = family.facts;
  family.living++;
  return {
    root, lights, cameras, animations, ...family.facts,
    get variant(): string | null {
      return variant;
    },
    set variant(name: string | null) {
      variant = oneOf(null, ...variants)(name, 'model.variant');
      const index = variants.indexOf(name!);
      for (const [mesh, finishes] of varied) [mesh.geometry, mesh.material] = finishes.get(index) ?? finishes.get(-1)!;
    },
    contentsOf: (node): GltfContents => nodes.get(node) ?? {},
    update(deltaSeconds): void {
      for (let i = 0; i < animations.length; i++) animations[i].advance(deltaSeconds);
      for (let i = 0; i < animations.length; i++) animations[i].write();
    },
    clone(): GltfModel {
      if (!nodes.size) throw new ShadecastError('DISPOSED', 'This model has been disposed of. Clone it before that, or load it again.');
      return createModel(cloneParts(parts, family.motion), family, variant);
    },
    dispose(): void {
      if (!nodes.size) return;
      for (const node of [...nodes.keys()].reverse()) node.parent?.remove(node);
      for (const animation of animations) animation.release();
      nodes.clear();
      varied.clear();
      blank(parts.textures);
      if (--family.living) return;
      blank(family.textures);
      for (const bitmap of family.bitmaps.splice(0)) bitmap.close();
    },
  };
}
