import { ShadecastError } from '../errors.js';
import type { Animation } from '../scene/animation.js';
import type { Camera } from '../scene/camera.js';
import { instanceOf, satisfying } from '../scene/checks.js';
import type { Light } from '../scene/light.js';
import type { SceneNode } from '../scene/node.js';
import type { Texture } from '../scene/texture.js';
import { applyOptions } from '../scene/tracked.js';
import { Accessors } from './accessors.js';
import { buildAnimations } from './animations.js';
import { parseContainer } from './container.js';
import { Document } from './document.js';
import { Images } from './images.js';
import { Materials } from './materials.js';
import { Meshes } from './meshes.js';
import { buildTree } from './nodes.js';
import { outlineScene } from './outline.js';
import { type GltfSource, openSource } from './source.js';
import { type GltfProgress, type GltfWarning, messageOf, Task } from './task.js';
import { Textures } from './textures.js';

export interface GltfOptions {
  /** Cancels the load, which then rejects with the signal's reason, as `fetch` does. */
  signal?: AbortSignal;
  onProgress?: (progress: GltfProgress) => void;
  /** A scene's index or name. The default is the file's own. */
  scene?: number | string;
}

export interface GltfModel {
  readonly root: SceneNode;
  /** These three are in the file's order. */
  readonly lights: Light[];
  readonly cameras: Camera[];
  readonly animations: Animation[];
  /** What was ignored, repaired or missing. */
  readonly warnings: GltfWarning[];
  /** Takes the model out of its scene and frees its images. Renderers free their copies in their next frame. */
  dispose(): void;
}

/** Apart from `build`, so that `dispose` does not keep the file's bytes alive. */
function createModel(parts: Omit<GltfModel, 'dispose'>, textures: Texture[], bitmaps: ImageBitmap[]): GltfModel {
  const nodes: SceneNode[] = [];
  parts.root.traverse((node) => nodes.push(node));
  return {
    ...parts,
    dispose(): void {
      for (const node of nodes.splice(0).reverse()) node.parent?.remove(node);
      for (const animation of parts.animations) animation.release();
      // A material that the app has borrowed turns plain, instead of failing to upload a closed bitmap.
      for (const texture of textures.splice(0)) texture.source = { width: 1, height: 1, data: new Uint8Array(4).fill(255) };
      for (const bitmap of bitmaps.splice(0)) bitmap.close();
    },
  };
}

async function build(task: Task, source: GltfSource, scene: GltfOptions['scene'], bitmaps: ImageBitmap[]): Promise<GltfModel> {
  const { bytes, readLinked } = await openSource(task, source);
  try {
    const document = new Document(task, parseContainer(task, bytes), readLinked);
    const outline = outlineScene(document, scene);
    const accessors = new Accessors(document);
    const textures = new Textures(document, new Images(document, bitmaps));
    const tree = await buildTree(document, accessors, new Meshes(document, accessors, new Materials(document, textures)), outline);
    const animations = await buildAnimations(document, accessors, tree);
    const { root, lights, cameras } = tree;
    return createModel({ root, lights, cameras, animations, warnings: task.warnings }, textures.all(), bitmaps);
  } catch (error) {
    if (error instanceof ShadecastError && error.code.startsWith('GLTF_')) throw error;
    return task.fail('INVALID', `it is not valid glTF (${messageOf(error)}). Check it with the Khronos glTF Validator`, error);
  }
}

/** Loads a .glb, a .gltf with its files, or a zip of either. Nothing is changed or left behind if it fails. */
export async function loadGltf(source: GltfSource, options: GltfOptions = {}): Promise<GltfModel> {
  const checked: GltfOptions = { signal: undefined, onProgress: undefined, scene: undefined };
  applyOptions(checked, options ?? {}, 'loadGltf');
  const { signal, onProgress, scene } = checked;
  if (onProgress) satisfying('a function', (value) => typeof value === 'function')(onProgress, 'onProgress');
  if (signal) instanceOf(AbortSignal, 'signal from an AbortController')(signal, 'signal').throwIfAborted();

  let stop!: (reason: unknown) => void;
  const stopped = new Promise<never>((_, reject) => (stop = reject));
  const task = new Task((progress) => {
    try {
      onProgress?.(progress);
    } catch (error) {
      stop(error);
    }
  });
  const cancel = (): void => stop(signal!.reason);
  signal?.addEventListener('abort', cancel);
  const bitmaps: ImageBitmap[] = [];
  try {
    return await Promise.race([stopped, build(task, source, scene, bitmaps)]);
  } catch (error) {
    task.controller.abort();
    for (const bitmap of bitmaps) bitmap.close();
    throw error;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
