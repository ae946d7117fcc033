import { type Light, qualityPresets } from 'shadecast';
import { biasMode, manualBias, sizeOf } from '../app/patches.js';
import type { Viewer } from '../app/viewer.js';
import { clearing, codecFor, DEFAULTS, type LightProperty, type Settings, splitLightKey, type State } from '../state/parameters.js';
import type { Choices, Range } from './bindings.js';

export type Key = keyof Settings;
type Widget = { choices: Choices } | { range: Range } | { toggle: true };

const sizes: Choices = [128, 256, 512, 1024, 2048, 4096].map((size) => [String(size), size]);

/** How each setting appears in the panel. */
export const WIDGETS = {
  quality: { label: 'Quality', choices: [['Low', 'low'], ['Phone', 'phone'], ['Desktop', 'desktop'], ['High', 'high']] },
  shadowFilter: { label: 'PCF', choices: [['Off', 'off'], ['Hardware 2×2', '2x2'], ['3×3', '3x3'], ['5×5', '5x5']] },
  bias: { label: 'Bias', choices: [['Auto', 'auto'], ['Off', 'off'], ['Manual', 'manual']] },
  biasConstant: { label: 'Constant', range: [0, 0.05, 0.0001] },
  biasSlope: { label: 'Slope', range: [0, 0.05, 0.0001] },
  biasFactor: { label: 'Offset factor', range: [0, 40, 0.1] },
  biasUnits: { label: 'Offset units', range: [0, 200_000, 1] },
  lightSize: { label: 'Light size', range: [0, 1, 0.01] },
  haze: { label: 'Haze', range: [0, 0.1, 0.001] },
  environmentRotation: { label: 'Sky rotation', range: [-180, 180, 1] },
  environmentShadows: { label: 'Sky shadows', toggle: true },
  backdropBlur: { label: 'Sky blur', range: [0, 1, 0.01] },
  shadowCubes: { label: 'Float cubes', choices: [0, 1, 2, 3, 4].map((count) => [String(count), count] as const) },
  mapSize: { label: 'Map size', choices: sizes },
  shadowCullFace: { label: 'Face culling', choices: [['None', 'none'], ['Front', 'front'], ['Back', 'back']] },
  frustumCulling: { label: 'Frustum culling', toggle: true },
  toneMapping: {
    label: 'Tone mapping',
    choices: [['ACES', 'aces'], ['Reinhard', 'reinhard'], ['Neutral', 'neutral'], ['AgX', 'agx'], ['Cineon', 'cineon'], ['None', 'none']],
  },
  bloom: { label: 'Bloom', toggle: true },
  bloomStrength: { label: 'Bloom strength', range: [0, 0.5, 0.005] },
  bloomThreshold: { label: 'Bloom threshold', range: [0, 4, 0.05] },
  antialias: { label: 'Anti-aliasing', choices: [['Off', false], ['FXAA', 'fxaa'], ['Multisample', true]] },
  targetFrameRate: { label: 'Governor', choices: [['Off', null], ['Hold 30 fps', 30], ['Hold 60 fps', 60]] },
  navigation: { label: 'Navigation', choices: [['Orbit', 'orbit'], ['Fly', 'fly']] },
  fov: { label: 'Field of view', range: [15, 100, 1] },
  view: {
    label: 'View',
    choices: [
      ['Lit', 'lit'], ['Shadows only', 'shadows'], ['Cascades', 'cascades'], ['Texel density', 'texel-density'], ['Redraws', 'redraws'],
    ],
  },
  inspectSky: { label: 'Of the sky', toggle: true },
  showMap: { label: 'Show map', toggle: true },
  showFrusta: { label: 'Show frusta', toggle: true },
} satisfies Partial<Record<Key, { label: string } & Widget>>;

export type WidgetKey = keyof typeof WIDGETS;

/** The edits to single lights that a setting for all of them replaces. */
const REPLACES: Partial<Record<Key, LightProperty[]>> = {
  bias: ['shadow.bias'], mapSize: ['shadow.mapSize'], lightSize: ['radius', 'angularDiameter'],
};

function amongLights(viewer: Viewer, read: (light: Light) => unknown): unknown {
  const values = new Set([...viewer.world!.lights.present.values()].map(read));
  return values.size > 1 ? 'Mixed' : [...values][0] ?? 'No lights';
}

/** The value in force, whether the user, the preset or the scene chose it. */
export function settingOf(viewer: Viewer, key: Key): unknown {
  const { state, world } = viewer;
  const { scene, manualBias: sceneBias } = world!.demo;
  const { constant, slope, polygonOffset } = manualBias(state, sceneBias);
  const values: Partial<Record<Key, unknown>> = {
    ...DEFAULTS,
    ...viewer.optionsFor(state),
    quality: viewer.quality,
    bias: biasMode(state) ?? amongLights(viewer, ({ shadow: { bias } }) => (typeof bias === 'string' ? bias : 'manual')),
    biasConstant: constant,
    biasSlope: slope,
    biasFactor: polygonOffset[0],
    biasUnits: polygonOffset[1],
    mapSize: amongLights(viewer, (light) => light.shadow.mapSize),
    lightSize: Math.max(0, ...[...world!.lights.present.values()].map(sizeOf)),
    haze: scene.haze,
    environmentIntensity: scene.environment?.intensity ?? 1,
    environmentRotation: scene.environment?.rotation ?? 0,
    environmentShadows: scene.environment?.castShadow ?? true,
    backdropBlur: scene.backdropBlur,
    fov: world!.fovFor(state),
    ...state,
  };
  return values[key];
}

export function changeSetting(viewer: Viewer, key: Key, value: unknown): void {
  const replaced = (each: string): boolean => key === 'quality'
    ? each in qualityPresets.desktop
    : !!REPLACES[key]?.some((property) => property === splitLightKey(each)?.property);
  viewer.update({ ...clearing(viewer.state, replaced), [key]: value } as State);
}

export function describeSetting(key: Key, value: unknown): string {
  const widget = (WIDGETS as Partial<Record<Key, { label: string; choices?: Choices }>>)[key];
  const known = (widget?.choices ?? [['On', true], ['Off', false]]).find(([, each]) => each === value)?.[0];
  return `${widget?.label ?? key}: ${known ?? (value === undefined ? 'as in the scene' : codecFor(key)!.format(value))}`;
}
