import { ShadecastError } from '../errors.js';
import { type RendererOptions, RendererSettings } from '../renderer/settings.js';
import { type Camera, OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { DirectionalLight, type Light, PointLight, SpotLight } from '../scene/light.js';
import { Scene, type SceneOptions } from '../scene/scene.js';
import {
  CAMERA_KEYS, type Fields, FORMAT, INFINITE, invalid, isFields, LIGHT_KEYS, RENDERER_KEYS, SCENE_KEYS, SHADOW_KEYS, VERSION,
} from './format.js';
import { decodeGobo } from './gobos.js';

export interface ParsedSetup {
  renderer: RendererOptions;
  scene: SceneOptions;
  camera: Camera | null;
  lights: Light[] | null;
  extras: unknown;
}

const SECTIONS = ['format', 'version', 'renderer', 'scene', 'camera', 'lights', 'gobos', 'extras'];
const LIGHTS = { directional: DirectionalLight, point: PointLight, spot: SpotLight };
const CAMERAS = { perspective: PerspectiveCamera, orthographic: OrthographicCamera };

class ScratchSettings extends RendererSettings {}

function fieldsAt(value: unknown, path: string): Fields {
  return isFields(value) ? value : invalid(`${path} must be an object.`);
}

function listAt(value: unknown, path: string): unknown[] {
  return Array.isArray(value) ? value : invalid(`${path} must be a list.`);
}

function checkKeys(fields: Fields, keys: readonly string[], path: string): void {
  const unknown = Object.keys(fields).find((key) => !keys.includes(key));
  if (unknown !== undefined) invalid(`${path} has no field "${unknown}". Its fields are ${keys.join(', ')}.`);
}

/** Sets the fields on a new object, whose own setters are the judges of each value. Returns what they stored. */
function fill(target: object, value: unknown, keys: readonly string[], path: string): Fields {
  const fields = fieldsAt(value, path);
  const stored: Fields = {};
  checkKeys(fields, keys, path);
  for (const [key, given] of Object.entries(fields)) {
    if (given === undefined) continue;
    try {
      (target as Fields)[key] = given === INFINITE ? Infinity : given;
    } catch (error) {
      invalid(`${path}.${(error as Error).message.replace(/^\w+\.(shadow\.)?/, '')}`);
    }
    stored[key] = (target as Fields)[key];
  }
  return stored;
}

function typeAt<T extends string>(type: unknown, kinds: Record<T, unknown>, path: string): T {
  if (typeof type === 'string' && Object.hasOwn(kinds, type)) return type as T;
  return invalid(`${path}.type must be one of ${Object.keys(kinds).join(', ')}, but is ${JSON.stringify(type)}.`);
}

function parseCamera(value: unknown): Camera {
  const { type, ...fields } = fieldsAt(value, 'camera');
  const camera = new CAMERAS[typeAt(type, CAMERAS, 'camera')]();
  fill(camera, fields, ['type', 'position', 'rotation', ...CAMERA_KEYS[camera.type]], 'camera');
  if (camera.far <= camera.near) invalid(`camera.far (${camera.far}) must be beyond camera.near (${camera.near}).`);
  return camera;
}

function parseLight(value: unknown, gobos: ImageBitmap[], path: string): Light {
  const { type, name = '', shadow = {}, gobo = null, ...fields } = fieldsAt(value, path);
  const light = new LIGHTS[typeAt(type, LIGHTS, path)]();
  light.name = typeof name === 'string' ? name : invalid(`${path}.name must be text.`);
  fill(light, fields, ['type', 'name', 'visible', 'position', 'rotation', ...LIGHT_KEYS[light.type], 'shadow'], path);
  fill(light.shadow, shadow, SHADOW_KEYS, `${path}.shadow`);
  if (gobo === null) return light;
  if (light.type !== 'spot') invalid(`${path} has a gobo, which only a spot can have.`);
  light.gobo = (typeof gobo === 'number' && gobos[gobo]) || invalid(`${path}.gobo must be the index of one of the ${gobos.length} gobos.`);
  return light;
}

function checkHeader(file: unknown): asserts file is Fields {
  if (!isFields(file) || file.format !== FORMAT) {
    const hint = isFields(file) && 'asset' in file ? ' It looks like a glTF model: use loadGltf.' : '';
    throw new ShadecastError('SETUP_NOT_A_SETUP', `it is not a set-up file, which begins { "format": "${FORMAT}" }.${hint}`);
  }
  const { version } = file;
  if (typeof version === 'number' && version > VERSION) {
    const message = `it has format version ${version}, and this Shadecast reads up to version ${VERSION}. Update Shadecast to open it.`;
    throw new ShadecastError('SETUP_NEWER_VERSION', message);
  }
  if (version !== VERSION) invalid(`version must be ${VERSION}, but is ${JSON.stringify(version)}.`);
  checkKeys(file, SECTIONS, 'the file');
}

/** Checks the whole file, and builds what it describes without touching anything of the caller's. */
export async function parseSetup(file: unknown): Promise<ParsedSetup> {
  checkHeader(file);
  const renderer = fill(new ScratchSettings(), file.renderer ?? {}, RENDERER_KEYS, 'renderer');
  const scene = fill(new Scene(), file.scene ?? {}, SCENE_KEYS, 'scene');
  const camera = file.camera === undefined ? null : parseCamera(file.camera);
  const gobos = await Promise.all(listAt(file.gobos ?? [], 'gobos').map((url, i) => decodeGobo(url, `gobos[${i}]`)));
  const lights = file.lights === undefined ? null : listAt(file.lights, 'lights').map((item, i) => parseLight(item, gobos, `lights[${i}]`));
  return { renderer, scene, camera, lights, extras: file.extras };
}
