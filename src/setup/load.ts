import { ShadecastError } from '../errors.js';
import type { Renderer } from '../renderer/renderer.js';
import { type RendererOptions, RendererSettings } from '../renderer/settings.js';
import { type Camera, OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { reject } from '../scene/checks.js';
import type { Light } from '../scene/light.js';
import { Scene } from '../scene/scene.js';
import { CAMERA_KEYS } from './format.js';
import { lightsIn } from './lights.js';
import { type ParsedSetup, parseSetup } from './parse.js';
import { poseUnder } from './pose.js';
import { addressOf, nameOf, readSource, type SetupSource } from './read.js';

export interface LoadSetupOptions {
  /** Takes the file's ambient light, environment, background, fog and haze, and the file's lights in place of its own. */
  scene?: Scene;
  /** Takes the pose and lens of the file's camera; of one of the other type, only the pose. */
  camera?: Camera;
  renderer?: Renderer;
  /** False refuses a file whose environment is at a URL, so that opening a stranger's file makes no request. */
  requests?: boolean;
  signal?: AbortSignal;
}

export interface Setup {
  /** In the file's order. */
  lights: Light[];
  /** The camera that was passed if it is of the file's type, or else a new one. Null if the file has none. */
  camera: Camera | null;
  /** The renderer's settings in the file, also fit for `new Renderer`. */
  options: RendererOptions;
  extras: unknown;
}

function checkTargets({ scene, camera, renderer, ...rest }: Omit<LoadSetupOptions, 'requests' | 'signal'>): void {
  for (const name of Object.keys(rest)) reject('An option of loadSetup', 'scene, camera, renderer, requests or signal', name);
  if (scene && !(scene instanceof Scene)) reject("loadSetup's scene", 'a Scene', scene);
  if (renderer && !(renderer instanceof RendererSettings)) reject("loadSetup's renderer", 'a Renderer', renderer);
  if (camera && !(camera instanceof PerspectiveCamera || camera instanceof OrthographicCamera)) {
    reject("loadSetup's camera", 'a camera', camera);
  }
}

function applyCamera(saved: Camera, camera: Camera): Camera {
  Object.assign(camera, poseUnder(camera.parent, saved));
  if (camera.type !== saved.type) return saved;
  for (const key of CAMERA_KEYS[saved.type]) Reflect.set(camera, key, Reflect.get(saved, key));
  return camera;
}

/** Reads a set-up file and applies it to the scene, camera and renderer given. If it throws, nothing has changed. */
export async function loadSetup(source: SetupSource, options: LoadSetupOptions = {}): Promise<Setup> {
  const { requests = true, signal, ...targets } = options;
  checkTargets(targets);
  let parsed: ParsedSetup;
  try {
    parsed = await parseSetup(await readSource(source, signal), { base: addressOf(source), requests, signal });
  } catch (error) {
    if (!(error instanceof ShadecastError)) throw error;
    throw new ShadecastError(error.code, `${nameOf(source)}: ${error.message}`, { cause: error.cause });
  }
  signal?.throwIfAborted();

  const { scene, camera, renderer } = targets;
  if (renderer) Object.assign(renderer, parsed.renderer);
  if (scene) Object.assign(scene, parsed.scene);
  if (scene && parsed.lights) {
    scene.remove(...lightsIn(scene));
    for (const light of parsed.lights) scene.add(Object.assign(light, poseUnder(scene, light)));
  }
  return {
    lights: parsed.lights ?? [],
    camera: parsed.camera && camera ? applyCamera(parsed.camera, camera) : parsed.camera,
    options: parsed.renderer,
    extras: parsed.extras,
  };
}
