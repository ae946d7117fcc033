import type { Environment } from '../environment/environment.js';
import type { Renderer } from '../renderer/renderer.js';
import type { Camera } from '../scene/camera.js';
import type { Light, LightProfile } from '../scene/light.js';
import type { Scene } from '../scene/scene.js';
import type { ImageSource } from '../scene/texture.js';
import type { Tracked } from '../scene/tracked.js';
import {
  CAMERA_KEYS, ENVIRONMENT_KEYS, type Fields, FORMAT, INFINITE, LIGHT_KEYS, RENDERER_KEYS, SCENE_KEYS, SHADOW_KEYS, VERSION,
} from './format.js';
import { lightsIn } from './lights.js';
import { encodePicture } from './pictures.js';
import { worldPose } from './pose.js';

export interface SaveSetupOptions {
  /** Gives the ambient light, environment, background, fog and haze, and by default the lights. */
  scene?: Scene;
  camera?: Camera;
  renderer?: Renderer;
  /** The lights to save, if not all of the scene's. */
  lights?: readonly Light[];
  /** True stores the pixels of an environment that came from a URL, in place of that URL. */
  embed?: boolean;
  /** Any JSON of your own; `loadSetup` hands it back. */
  extras?: unknown;
}

/** Their defaults suit the device, so they are saved only if the program gave them. */
const BY_DEVICE = ['antialias', 'mapSize'];

function pick(object: Tracked, keys: readonly string[]): Fields {
  const saved = keys.filter((key) => !BY_DEVICE.includes(key) || object.isSet(key));
  return Object.fromEntries(saved.map((key) => [key, Reflect.get(object, key) === Infinity ? INFINITE : Reflect.get(object, key)]));
}

/** One of the file's lists, which holds each thing once however many use it. */
class Section<T, Saved> {
  readonly items: T[] = [];
  readonly saved: Saved[] = [];

  indexOf(item: T, save: () => Saved): number {
    if (!this.items.includes(item)) this.saved[this.items.push(item) - 1] = save();
    return this.items.indexOf(item);
  }
}

async function describeEnvironments({ items, saved }: Section<Environment, Fields>, embed: boolean): Promise<Fields[]> {
  if (!items.length) return [];
  const { describePicture } = await import('./environments.js');
  return items.map((environment, i) => {
    const picture = items.findIndex((other) => other.picture === environment.picture);
    return { ...(picture < i ? { picture } : describePicture(environment, embed)), ...saved[i] };
  });
}

/** The lights, camera and settings as the JSON text of a set-up file. Models are not part of it. */
export async function saveSetup(options: SaveSetupOptions): Promise<string> {
  const { scene, camera, renderer, lights = scene && lightsIn(scene), embed = false, extras } = options;
  const gobos = new Section<ImageSource, Promise<string>>();
  const profiles = new Section<LightProfile, Promise<Fields>>();
  const environments = new Section<Environment, Fields>();
  const picturesOf = ({ name, gobo, profile }: { name: string; gobo?: unknown; profile?: LightProfile | null }): Fields => {
    const index = (source: ImageSource): number => gobos.indexOf(source, () => encodePicture(source, `The gobo of light "${name}"`));
    return {
      gobo: Array.isArray(gobo) ? gobo.map(index) : gobo ? index(gobo as ImageSource) : undefined,
      profile: profile ? profiles.indexOf(profile, async () =>
        ({ peak: profile.peak, shape: await encodePicture(profile.shape, `The profile of light "${name}"`) })) : undefined,
    };
  };
  const skyIndex = (sky: Tracked | null): number | null =>
    sky && environments.indexOf(sky as Environment, () => pick(sky, ENVIRONMENT_KEYS));
  // All is read before the first await, so that a moving scene is saved as it was at the call.
  const file = {
    format: FORMAT,
    version: VERSION,
    renderer: renderer && pick(renderer, RENDERER_KEYS),
    scene: scene && { ...pick(scene, SCENE_KEYS), environment: skyIndex(scene.environment), backdrop: skyIndex(scene.backdrop) },
    camera: camera && { type: camera.type, ...worldPose(camera), ...pick(camera, CAMERA_KEYS[camera.type]) },
    lights: lights?.map((light) => ({
      type: light.type,
      name: light.name,
      visible: light.shown(),
      ...worldPose(light),
      ...pick(light, LIGHT_KEYS[light.type]),
      ...picturesOf(light),
      shadow: pick(light.shadow, SHADOW_KEYS),
    })),
    extras,
  };
  const lists = await Promise.all([Promise.all(gobos.saved), Promise.all(profiles.saved), describeEnvironments(environments, embed)]);
  const [savedGobos, savedProfiles, skies] = lists.map((list) => (list.length ? list : undefined));
  const text = JSON.stringify({ ...file, gobos: savedGobos, profiles: savedProfiles, environments: skies }, null, 2);
  // A vector reads best on one line. No string can match, as JSON escapes their line breaks.
  return `${text.replace(/\[\n[-+\d.e,\s]+\]/g, (list) => list.replace(/\s+/g, '').replaceAll(',', ', '))}\n`;
}
