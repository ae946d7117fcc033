import type { Light, Scene, ShadowBias, Vec3 } from 'shadecast';
import type { Demo, ManualBias } from '../scenes/index.js';
import type { Overlay, Patch } from '../state/overlay.js';
import { splitLightKey, type State } from '../state/parameters.js';
import { type LightList, locate } from './light-list.js';
import { toLocal } from './pose.js';
import type { Resources } from './resources.js';

interface World {
  demo: Demo;
  lights: LightList;
  overlay: Overlay;
  resources: Resources;
}

/** One slider sizes every light: a sun looks as large as a lamp of that radius would from this many metres. */
const SUN_DISTANCE = 10;

export function sizeOf(light: Light): number {
  return light.type === 'directional' ? SUN_DISTANCE * Math.tan((light.angularDiameter * Math.PI) / 360) : light.radius;
}

export function hemisphere(ambient: Scene['ambient']): Exclude<Scene['ambient'], Vec3> {
  return 'sky' in ambient ? ambient : { sky: ambient, ground: ambient };
}

export function manualBias(state: State, { constant = 0, slope = 0, polygonOffset = [0, 0] }: ManualBias): Required<ManualBias> {
  return {
    constant: state.biasConstant ?? constant,
    slope: state.biasSlope ?? slope,
    polygonOffset: [state.biasFactor ?? polygonOffset[0], state.biasUnits ?? polygonOffset[1]],
  };
}

/** Giving any of its numbers implies manual bias. */
export function biasMode(state: State): State['bias'] {
  const number = state.biasConstant ?? state.biasSlope ?? state.biasFactor ?? state.biasUnits;
  return state.bias ?? (number === undefined ? undefined : 'manual');
}

function everyLight(state: State, demo: Demo, light: Light): Patch[] {
  const mode = biasMode(state);
  const bias: ShadowBias | undefined = mode === 'manual' ? manualBias(state, demo.manualBias) : mode;
  const { lightSize } = state;
  const size: Patch = light.type === 'directional'
    ? [light, 'angularDiameter', lightSize && (Math.atan(lightSize / SUN_DISTANCE) * 360) / Math.PI]
    : [light, 'radius', lightSize];
  return [[light.shadow, 'bias', bias], [light.shadow, 'mapSize', state.mapSize], size];
}

function singleLights(state: State, { lights, resources }: World): Patch[] {
  return Object.entries(state).flatMap(([key, value]): Patch[] => {
    const { id = '', property } = splitLightKey(key) ?? {};
    const light = lights.get(id);
    if (!light || !property || property === 'type') return [];
    if (!lights.present.has(id)) return [[light, 'visible', false]];
    const [target, name] = locate(light, property);
    if (!(name in target)) return [];
    if (property === 'position' || property === 'rotation') return [[light, property, toLocal(light, property, value as number[])]];
    return [[target, name, resources.get(key, value)]];
  });
}

function skyPatches(state: State, { demo: { scene }, overlay, resources }: World): Patch[] {
  const chosen = resources.get('environment', state.environment);
  const environment = chosen === undefined ? (overlay.original(scene, 'environment') as Scene['environment']) : chosen;
  const backdrop = state.backdrop === 'environment' ? environment : resources.get('backdrop', state.backdrop);
  const patches: Patch[] = [[scene, 'environment', chosen], [scene, 'backdrop', backdrop], [scene, 'backdropBlur', state.backdropBlur]];
  if (backdrop && backdrop !== environment) {
    patches.push([backdrop, 'intensity', state.backdropIntensity], [backdrop, 'rotation', state.backdropRotation]);
  }
  if (!environment) return patches;
  return [
    ...patches,
    [environment, 'intensity', state.environmentIntensity],
    [environment, 'rotation', state.environmentRotation],
    [environment, 'castShadow', state.environmentShadows],
  ];
}

/** What the state changes in the scene. An edit to one light comes after, and so beats, a setting for all. */
export function patchesFor(state: State, world: World): Patch[] {
  const { demo, lights, overlay } = world;
  const { scene, camera } = demo;
  const own = hemisphere(overlay.original(scene, 'ambient') as Scene['ambient']);
  const { ambientSky: sky, ambientGround: ground, ambientUp: up, ambientReflected: reflected } = state;
  const ambient = Object.entries({ sky, ground, up, reflected }).filter(([, value]) => value !== undefined);
  const patches: Patch[] = [
    [scene, 'haze', state.haze],
    [scene, 'fog', state.fog],
    [scene, 'background', state.background],
    [scene, 'toneMapBackground', state.toneMapBackground],
    ...skyPatches(state, world),
    [scene, 'ambient', ambient.length ? { ...own, ...Object.fromEntries(ambient) } : undefined],
    [camera, 'near', state.cameraNear],
    [camera, 'far', state.cameraFar],
    ...[...lights.present.values()].flatMap((light) => everyLight(state, demo, light)),
    ...singleLights(state, world),
  ];
  return patches.filter(([, , value]) => value !== undefined);
}
