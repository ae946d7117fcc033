import { ShadecastError } from '../errors.js';
import { type RendererOptions, RendererSettings } from '../renderer/settings.js';
import { type Camera, OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { DirectionalLight, type Light, type LightProfile, PointLight, SpotLight } from '../scene/light.js';
import { Scene, type SceneOptions } from '../scene/scene.js';
import type { Fetching } from './environments.js';
import { checkKeys, fieldsAt, fill, itemAt, listAt, typeAt } from './fields.js';
import {
  CAMERA_KEYS, type Fields, FORMAT, invalid, isFields, LIGHT_KEYS, RENDERER_KEYS, SCENE_KEYS, SHADOW_KEYS, VERSION,
} from './format.js';
import { decodePicture } from './pictures.js';

export interface ParsedSetup {
  renderer: RendererOptions;
  scene: SceneOptions;
  camera: Camera | null;
  lights: Light[] | null;
  extras: unknown;
}

/** What the file's lights refer to. */
interface Shared {
  version: unknown;
  gobos: ImageBitmap[];
  profiles: LightProfile[];
}

/** One to light with, and one to show. */
const MAX_ENVIRONMENTS = 2;
const SECTIONS = ['format', 'version', 'renderer', 'scene', 'camera', 'lights', 'gobos', 'profiles', 'environments', 'extras'];
const LIGHTS = { directional: DirectionalLight, point: PointLight, spot: SpotLight };
const CAMERAS = { perspective: PerspectiveCamera, orthographic: OrthographicCamera };

class ScratchSettings extends RendererSettings {}

function parseCamera(value: unknown): Camera {
  const { type, ...fields } = fieldsAt(value, 'camera');
  const camera = new CAMERAS[typeAt(type, CAMERAS, 'camera')]();
  fill(camera, fields, ['type', 'position', 'rotation', ...CAMERA_KEYS[camera.type]], 'camera');
  if (camera.far <= camera.near) invalid(`camera.far (${camera.far}) must be beyond camera.near (${camera.near}).`);
  return camera;
}

async function parseProfile(value: unknown, path: string): Promise<LightProfile> {
  const fields = fieldsAt(value, path);
  const { peak, shape } = fields;
  checkKeys(fields, ['peak', 'shape'], path);
  if (typeof peak !== 'number' || !(peak >= 0 && peak < Infinity)) invalid(`${path}.peak must be a number, 0 or more.`);
  return { peak, shape: await decodePicture(shape, `${path}.shape`) };
}

function parseLight(value: unknown, { version, gobos, profiles }: Shared, path: string): Light {
  const { type, name = '', shadow = {}, gobo = null, profile = null, ...fields } = fieldsAt(value, path);
  const light = new LIGHTS[typeAt(type, LIGHTS, path)]();
  light.name = typeof name === 'string' ? name : invalid(`${path}.name must be text.`);
  fill(light, fields, ['type', 'name', 'visible', 'position', 'rotation', ...LIGHT_KEYS[light.type], 'shadow'], path);
  fill(light.shadow, shadow, SHADOW_KEYS, `${path}.shadow`);
  if (gobo === null && profile === null) return light;
  if (light.type === 'directional') invalid(`${path} has a ${gobo === null ? 'profile' : 'gobo'}, which only a spot or a point can have.`);
  if (profile !== null) light.profile = itemAt(profile, profiles, 'profiles', `${path}.profile`);
  if (gobo === null) return light;
  if (light.type === 'point' && Array.isArray(gobo)) {
    if (gobo.length !== 6) invalid(`${path}.gobo must list six faces, but lists ${gobo.length}.`);
    light.gobo = gobo.map((face, i) => itemAt(face, gobos, 'gobos', `${path}.gobo[${i}]`));
    return light;
  }
  const { width, height } = (light.gobo = itemAt(gobo, gobos, 'gobos', `${path}.gobo`));
  // Version 1 had no choice of fit.
  if (light.type === 'spot' && version === 1 && width !== height && !fields.goboFit) light.goboFit = 'stretch';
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
  if (version !== 1 && version !== VERSION) invalid(`version must be 1 or ${VERSION}, but is ${JSON.stringify(version)}.`);
  checkKeys(file, SECTIONS, 'the file');
}

async function parseScene(file: Fields, fetching: Fetching): Promise<SceneOptions> {
  const fields = { ...fieldsAt(file.scene ?? {}, 'scene') };
  const list = listAt(file.environments ?? [], 'environments');
  if (list.length > MAX_ENVIRONMENTS) invalid(`environments has ${list.length} items, but a scene can use only ${MAX_ENVIRONMENTS}.`);
  const environments = list.length ? await (await import('./environments.js')).parseEnvironments(list, fetching) : [];
  for (const key of ['environment', 'backdrop']) {
    if (fields[key] !== undefined && fields[key] !== null) fields[key] = itemAt(fields[key], environments, 'environments', `scene.${key}`);
  }
  return fill(new Scene(), fields, SCENE_KEYS, 'scene');
}

/** Checks the whole file, and builds what it describes without touching anything of the caller's. */
export async function parseSetup(file: unknown, fetching: Fetching): Promise<ParsedSetup> {
  checkHeader(file);
  const renderer = fill(new ScratchSettings(), file.renderer ?? {}, RENDERER_KEYS, 'renderer');
  const camera = file.camera === undefined ? null : parseCamera(file.camera);
  const gobos = await Promise.all(listAt(file.gobos ?? [], 'gobos').map((url, i) => decodePicture(url, `gobos[${i}]`)));
  const profiles = await Promise.all(listAt(file.profiles ?? [], 'profiles').map((item, i) => parseProfile(item, `profiles[${i}]`)));
  const shared = { version: file.version, gobos, profiles };
  const lights = file.lights === undefined ? null
    : listAt(file.lights, 'lights').map((item, i) => parseLight(item, shared, `lights[${i}]`));
  return { renderer, scene: await parseScene(file, fetching), camera, lights, extras: file.extras };
}
