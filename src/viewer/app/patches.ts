import type { ImageSource, Light, Scene, ShadowBias, Vec3 } from 'shadecast';
import type { Demo, ManualBias } from '../scenes/index.js';
import type { Patch } from '../state/overlay.js';
import { splitLightKey, type State } from '../state/parameters.js';
import { type LightList, locate } from './light-list.js';

/** One slider sizes every light: a sun looks as large as a lamp of that radius would from this many metres. */
const SUN_DISTANCE = 10;

export function sizeOf(light: Light): number {
  return light.type === 'directional' ? SUN_DISTANCE * Math.tan((light.angularDiameter * Math.PI) / 360) : light.radius;
}

export function hemisphere(ambient: Scene['ambient']): { sky: Vec3; ground: Vec3 } {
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

function singleLights(state: State, lights: LightList, gobos: ReadonlyMap<string, ImageSource>): Patch[] {
  return Object.entries(state).flatMap(([key, value]): Patch[] => {
    const { id = '', property } = splitLightKey(key) ?? {};
    const light = lights.get(id);
    if (!light || !property || property === 'type') return [];
    if (!lights.present.has(id)) return [[light, 'visible', false]];
    const [target, name] = locate(light, property);
    if (!(name in target)) return [];
    return [[target, name, property === 'gobo' && typeof value === 'string' ? gobos.get(value) ?? null : value]];
  });
}

/** What the state changes in the scene. An edit to one light comes after, and so beats, a setting for all. */
export function patchesFor(
  state: State, demo: Demo, lights: LightList, gobos: ReadonlyMap<string, ImageSource>, ownAmbient: Scene['ambient'],
): Patch[] {
  const { scene, camera } = demo;
  const own = hemisphere(ownAmbient);
  const { ambientSky, ambientGround } = state;
  const patches: Patch[] = [
    [scene, 'haze', state.haze],
    [scene, 'background', state.background],
    [scene, 'ambient', (ambientSky ?? ambientGround) && { sky: ambientSky ?? own.sky, ground: ambientGround ?? own.ground }],
    [camera, 'near', state.cameraNear],
    [camera, 'far', state.cameraFar],
    ...[...lights.present.values()].flatMap((light) => everyLight(state, demo, light)),
    ...singleLights(state, lights, gobos),
  ];
  return patches.filter(([, , value]) => value !== undefined);
}
