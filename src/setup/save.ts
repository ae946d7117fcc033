import type { Renderer } from '../renderer/renderer.js';
import type { Camera } from '../scene/camera.js';
import type { Light } from '../scene/light.js';
import type { Scene } from '../scene/scene.js';
import type { ImageSource } from '../scene/texture.js';
import { CAMERA_KEYS, type Fields, FORMAT, INFINITE, LIGHT_KEYS, RENDERER_KEYS, SCENE_KEYS, SHADOW_KEYS, VERSION } from './format.js';
import { encodeGobo } from './gobos.js';
import { lightsIn } from './lights.js';
import { worldPose } from './pose.js';

export interface SaveSetupOptions {
  /** Gives the ambient light, background and haze, and by default the lights. */
  scene?: Scene;
  camera?: Camera;
  renderer?: Renderer;
  /** The lights to save, if not all of the scene's. */
  lights?: readonly Light[];
  /** Any JSON of your own; `loadSetup` hands it back. */
  extras?: unknown;
}

function pick(object: object, keys: readonly string[]): Fields {
  return Object.fromEntries(keys.map((key) => [key, (object as Fields)[key] === Infinity ? INFINITE : (object as Fields)[key]]));
}

/** The lights, camera and settings as the JSON text of a set-up file. Models are not part of it. */
export async function saveSetup({ scene, camera, renderer, lights = scene && lightsIn(scene), extras }: SaveSetupOptions): Promise<string> {
  const sources: ImageSource[] = [];
  const gobos: Promise<string>[] = [];
  const goboIndex = (light: Light): number | undefined => {
    if (light.type !== 'spot' || !light.gobo) return undefined;
    if (!sources.includes(light.gobo)) gobos[sources.push(light.gobo) - 1] = encodeGobo(light.gobo, light.name);
    return sources.indexOf(light.gobo);
  };
  // All is read before the first await, so that a moving scene is saved as it was at the call.
  const file = {
    format: FORMAT,
    version: VERSION,
    renderer: renderer && pick(renderer, RENDERER_KEYS),
    scene: scene && pick(scene, SCENE_KEYS),
    camera: camera && { type: camera.type, ...worldPose(camera), ...pick(camera, CAMERA_KEYS[camera.type]) },
    lights: lights?.map((light) => ({
      type: light.type,
      name: light.name,
      visible: light.shown(),
      ...worldPose(light),
      ...pick(light, LIGHT_KEYS[light.type]),
      gobo: goboIndex(light),
      shadow: pick(light.shadow, SHADOW_KEYS),
    })),
    extras,
  };
  const text = JSON.stringify({ ...file, gobos: gobos.length ? await Promise.all(gobos) : undefined }, null, 2);
  // A vector reads best on one line. No string can match, as JSON escapes their line breaks.
  return `${text.replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;
}
