import { ShadecastError } from '../errors.js';
import { instanceOf, satisfying } from '../scene/checks.js';
import { applyOptions } from '../scene/tracked.js';
import { Accessors } from './accessors.js';
import type { Parts } from './clone.js';
import { parseContainer } from './container.js';
import { Document } from './document.js';
import { valueAt } from './factors.js';
import { Images } from './images.js';
import { labelsOf } from './labels.js';
import { Materials } from './materials.js';
import { Meshes } from './meshes.js';
import { createModel, type Family, type GltfModel } from './model.js';
import { buildTree } from './nodes.js';
import { outlineScene } from './outline.js';
import { repairJson, VARIANTS } from './schema.js';
import { type GltfSource, openSource } from './source.js';
import { type GltfProgress, messageOf, Task } from './task.js';
import { Textures } from './textures.js';

export interface GltfOptions {
  /** Cancels the load, which then rejects with the signal's reason, as `fetch` does. */
  signal?: AbortSignal;
  onProgress?: (progress: GltfProgress) => void;
  /** A scene's index or name. The default is the file's own. */
  scene?: number | string;
}

/** A variant is chosen by name, so each needs one of its own. */
function nameVariants({ task, json }: Document): string[] {
  const names = new Set<string>();
  for (const [index, { name }] of (valueAt<{ name?: string }[]>(json, VARIANTS) ?? []).entries()) {
    let unique = name || `Variant ${index + 1}`;
    while (names.has(unique)) unique += ` (${index + 1})`;
    if (unique !== name) task.warn('GLTF_REPAIRED', `variant ${index} has no name of its own; "${unique}" is used instead`);
    names.add(unique);
  }
  return [...names];
}

function readFacts(document: Document): Family['facts'] {
  const { json, task: { warnings } } = document;
  const { asset = {} as typeof json.asset, scenes = [] } = json;
  return {
    scenes: Object.freeze(scenes.map(({ name = '' }) => name)),
    variants: Object.freeze(nameVariants(document)),
    asset: { copyright: asset.copyright ?? '', generator: asset.generator ?? '', extras: asset.extras ?? {} },
    extras: labelsOf(json).extras,
    warnings,
  };
}

async function build(task: Task, source: GltfSource, scene: GltfOptions['scene'], bitmaps: ImageBitmap[]): Promise<GltfModel> {
  const { bytes, readLinked } = await openSource(task, source);
  try {
    const document = new Document(task, await parseContainer(task, bytes), readLinked);
    repairJson(task, document.json);
    const outline = outlineScene(document, scene);
    const accessors = new Accessors(document);
    const textures = new Textures(document, new Images(document, bitmaps));
    const materials = new Materials(document, textures);
    const meshes = new Meshes(document, accessors, materials);
    const { animations, skins } = document.json;
    const [motion] = await Promise.all([
      animations?.length || skins?.length ? task.codeFor('clips and skins', import('./motion.js')) : undefined,
      meshes.load(outline.placements.map(({ index }) => index)),
    ]);
    const tree = await buildTree(document, meshes, outline);
    await motion?.attachSkins(document, accessors, tree, outline);
    const parts: Parts = {
      root: tree.root,
      lights: tree.lights.map(([, , light]) => light),
      cameras: tree.cameras.map(([, , camera]) => camera),
      animations: await motion?.buildAnimations(document, accessors, materials, tree) ?? [],
      nodes: new Map(),
      varied: meshes.varied,
      textures: [],
    };
    tree.root.traverse((node) => parts.nodes.set(node, tree.contents.get(node)));
    await materials.settled();
    return createModel(parts, { facts: readFacts(document), textures: textures.all, bitmaps, motion, living: 0 });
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
