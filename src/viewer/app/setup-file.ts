// A saved set-up is the library's file, with the viewer's link among its extras. On reopening, the link chooses the
// scene and the moment; then whatever the file says differently, as after an edit by hand, is laid over that.
import { type Camera, type Light, PointLight, Scene, type SceneEnvironment, type SpotLight } from 'shadecast';
import { loadSetup, saveSetup } from 'shadecast/setup';
import { editLight, removeLight } from '../controls/light-edits.js';
import { along, between } from '../controls/view.js';
import { goboName } from '../scenes/gobos.js';
import { profileName } from '../scenes/profiles.js';
import { round, roundAll } from '../state/codecs.js';
import { formatLink, parseLink } from '../state/link.js';
import { RENDERER_KEYS } from '../state/options.js';
import { same } from '../state/overlay.js';
import { clearing, DEFAULTS, LIGHT_PARAMETERS, type LightProperty, merge, type State } from '../state/parameters.js';
import { freeId, readLight } from './light-list.js';
import { hemisphere } from './patches.js';
import { directionOf } from './pose.js';
import { recogniseGobo, recogniseProfile, recogniseSky } from './recognise.js';
import type { Viewer } from './viewer.js';
import type { World } from './world.js';

/** Each gobo, profile and sky of a file, as the state holds it. */
type Names = Map<unknown, unknown>;

export async function saveViewerSetup(viewer: Viewer): Promise<string> {
  const { demo: { scene }, lights, name } = viewer.world!;
  const state = { ...viewer.state, scene: name, t: viewer.state.t ?? round(viewer.time, 3) };
  // An endless aspect ratio gives the field of view as it was composed, not as it was widened for this screen.
  viewer.world!.pose(state, state.t, Infinity);
  const { camera } = viewer.world!;
  const node = viewer.model?.node;
  const model = node && { position: node.position, rotation: node.rotation, scale: node.scale };
  const extras = { viewer: { link: formatLink(state), model } };
  const text = saveSetup({ scene, camera, renderer: viewer.screen.renderer, lights: [...lights.present.values()], extras });
  viewer.redraw();
  return text;
}

function alike(a: unknown, b: unknown): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a === b || Math.abs(a - b) < 1e-9;
  return Array.isArray(a) && Array.isArray(b) ? a.length === b.length && a.every((item, i) => alike(item, b[i])) : same(a, b);
}

function differences(wanted: object, current: object): State {
  const given = Object.entries(wanted).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.filter(([key, value]) => !alike(value, Reflect.get(current, key))));
}

function describeLight(light: Light, names: Names): Partial<Record<LightProperty, unknown>> {
  const values = Object.fromEntries((Object.keys(LIGHT_PARAMETERS) as LightProperty[]).map((key) => [key, readLight(light, key)]));
  if (light.type === 'directional') return values;
  const { gobo, profile } = light as SpotLight;
  return {
    ...values,
    gobo: gobo ? names.get(gobo) ?? [gobo].flat().map(goboName).join() : 'none',
    profile: profile ? names.get(profile) ?? profileName(profile) : 'none',
  };
}

function lightChanges(saved: Light[], names: Names, world: World, state: State): State {
  const unmatched = new Map(world.lights.present);
  const used = new Set<string>();
  const changes = saved.map((light) => {
    const match = [...unmatched].find(([, each]) => each.name === light.name && each.type === light.type);
    const id = match?.[0] ?? freeId(light.name || light.type, (each) => used.has(each) || !!world.lights.get(each));
    unmatched.delete(id);
    used.add(id);
    const base = match?.[1] ?? new (light.constructor as new () => Light)();
    const edits: Partial<Record<LightProperty, unknown>> = differences(describeLight(light, names), describeLight(base, names)) as object;
    // A light that is moved stops following the scene's animation, so it needs all that the animation gave it.
    if (match && (edits.position || edits.rotation)) {
      for (const key of ['position', 'rotation', 'goboRotation'] as const) edits[key] = readLight(light, key);
    }
    return editLight(id, match ? edits : { type: light.type, ...edits });
  });
  return Object.assign({}, ...[...unmatched.keys()].map((id) => removeLight(id, world, state)), ...changes);
}

function cameraChanges(saved: Camera, viewer: Viewer): State {
  const { camera } = viewer.world!;
  const { position, target } = viewer.view;
  const forward = directionOf(saved);
  const moved = !alike(saved.position, position) || Math.hypot(...between(forward, directionOf(camera))) > 1e-6;
  const fov = viewer.state.fov ?? viewer.world!.fovFor(viewer.state);
  const distance = Math.max(Math.hypot(...between(saved.position, target)), 1);
  const lens = saved.type === 'perspective' ? { fov: saved.fov, cameraNear: saved.near, cameraFar: saved.far } : {};
  return {
    ...(moved && { camera: saved.position, target: roundAll(along(saved.position, forward, distance), 6) }),
    ...differences(lens, { fov, cameraNear: camera.near, cameraFar: camera.far }),
  };
}

const AIR = ['ambient', 'background', 'toneMapBackground', 'haze', 'fog', 'environment', 'backdrop', 'backdropBlur'] as const;

/** A scene to load a file into, which notes what the file gives. What it leaves out stays as the scene that its link opens has it. */
function createScratch(): { scratch: Scene; given: Partial<Scene> } {
  const [scratch, given] = [new Scene(), {}];
  for (const key of AIR) Object.defineProperty(scratch, key, { set: (value) => Reflect.set(given, key, value) });
  return { scratch, given };
}

async function describeAir(own: Scene, given: Partial<Scene> = {}): Promise<State> {
  const scene = { ...Object.fromEntries(AIR.map((key) => [key, own[key]])), ...given } as Scene;
  const { ambient, background, toneMapBackground, haze, fog, environment, backdrop, backdropBlur } = scene;
  const { sky: ambientSky, ground: ambientGround, up: ambientUp = [0, 1, 0], reflected: ambientReflected = true } = hemisphere(ambient);
  const ownBackdrop: SceneEnvironment | null = backdrop === environment ? null : backdrop;
  return {
    ambientSky, ambientGround, ambientUp, ambientReflected, background, toneMapBackground, haze, fog, backdropBlur,
    environment: await recogniseSky(environment),
    environmentIntensity: environment?.intensity,
    environmentRotation: environment?.rotation,
    environmentShadows: environment?.castShadow,
    backdrop: backdrop && !ownBackdrop ? 'environment' : await recogniseSky(backdrop),
    backdropIntensity: ownBackdrop?.intensity,
    backdropRotation: ownBackdrop?.rotation,
  };
}

/** Returns warnings. If the file is not a valid set-up, it throws before anything has changed. */
export async function openViewerSetup(viewer: Viewer, file: File, signal: AbortSignal): Promise<string[]> {
  if (!viewer.world) await viewer.open(viewer.state);
  const { scratch, given } = createScratch();
  // It stays in the scratch scene only if the file has no list of lights, and so leaves the present ones alone.
  const marker = new PointLight();
  scratch.add(marker);
  const setup = await loadSetup(file, { scene: scratch, signal });
  const names: Names = new Map();
  for (const { gobo, profile } of setup.lights as SpotLight[]) {
    if (gobo && !names.has(gobo)) names.set(gobo, await recogniseGobo(gobo));
    if (profile && !names.has(profile)) names.set(profile, await recogniseProfile(profile));
  }
  signal.throwIfAborted();

  const link = (setup.extras as { viewer?: { link?: unknown } } | null | undefined)?.viewer?.link;
  const here: State = { ...viewer.state, t: round(viewer.time, 3) };
  const { state, problems } = typeof link === 'string' ? parseLink(link) : { state: here, problems: [] };
  await viewer.open({ ...state, ...(viewer.state.ui === false && { ui: false }) });
  const world = viewer.world!;
  if (world.name !== (state.scene ?? DEFAULTS.scene)) throw new Error('Its scene could not be loaded. Check the connection.');
  const options = Object.fromEntries(RENDERER_KEYS.map((key) => [key, setup.options[key]]));
  const [wanted, current] = [await describeAir(world.demo.scene, given), await describeAir(world.demo.scene)];
  // Another sky comes with settings of its own, so the file's have to be given even where they match the last one's.
  const replaced = (['environment', 'backdrop'] as const).filter((key) => wanted[key] !== current[key]);
  const air = differences(wanted, merge(current, clearing(current, (key) => replaced.some((sky) => key.startsWith(sky)))));
  viewer.update({
    ...differences(options, viewer.screen.renderer),
    ...air,
    ...(setup.camera && cameraChanges(setup.camera, viewer)),
    ...(!marker.parent && lightChanges(setup.lights, names, world, viewer.state)),
  });
  const orthographic = setup.camera?.type === 'orthographic' && world.camera.type !== 'orthographic';
  return orthographic ? [...problems, 'Its camera is orthographic. The viewer shows the same view in perspective.'] : problems;
}
