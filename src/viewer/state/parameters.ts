// Every parameter of a link. People keep links, so none of these may be renamed, removed or given another meaning.
// Where a parameter sets a property of the library, it has that property's name.
import type { Quat, SceneEnvironment } from 'shadecast';
import { GOBO_NAMES } from '../scenes/gobos.js';
import { PROFILE_NAMES } from '../scenes/profiles.js';
import { SKIES } from '../scenes/skies.js';
import { bias, choice, type Codec, color, flag, fog, isAddress, list, named, number, orWord, text, vector } from './codecs.js';

const distance = number(1e-6, 1e9);
const auto = <T>(codec: Codec<T>): Codec<T | 'auto'> => orWord('auto', 'auto', codec);

const skyNames = choice('none', ...Object.keys(SKIES));
const daylightTerms = list<number[]>(number(-1e9, 1e9), '', (terms) =>
  terms.length === 7 && terms.slice(0, 3).some(Boolean) && terms[3] <= 1 && terms.slice(3).every((value) => value >= 0));
const sky = named<SceneEnvironment>(`${skyNames.expected}, daylight:x,y,z,cloud,r,g,b or the URL of a panorama`, (value) => {
  const isDaylight = value.startsWith('daylight:') && daylightTerms.parse(value.slice('daylight:'.length), () => {});
  return isDaylight || isAddress(value) ? value : skyNames.parse(value, () => {});
});

export const RENDERER_PARAMETERS = {
  shadowFilter: choice('off', '2x2', '3x3', '5x5'),
  shadowCullFace: choice('none', 'front', 'back'),
  shadowMemory: auto(number(0, 2 ** 32)),
  shadowCubes: number(0, 4, true),
  frustumCulling: flag,
  toneMapping: choice('aces', 'reinhard', 'neutral', 'agx', 'cineon', 'none'),
  exposure: number(0, 1000),
  bloom: flag,
  bloomStrength: number(0, 10),
  bloomThreshold: number(0, 1000),
  antialias: orWord('fxaa', 'fxaa', flag),
  anisotropy: auto(number(1, 16, true)),
  alpha: flag,
  blendSpace: choice('linear', 'display'),
  outputSpace: choice('srgb', 'linear'),
  pixelRatio: auto(number(0.1, 4)),
  maxPixelRatio: number(0.1, 4),
  targetFrameRate: orWord('off', null, number(1, 240)),
};

const PICTURE_PARAMETERS = {
  ...RENDERER_PARAMETERS,
  quality: choice('low', 'phone', 'desktop', 'high'),
  bias: choice('auto', 'off', 'manual'),
  biasConstant: number(0, 1),
  biasSlope: number(0, 1),
  biasFactor: number(0, 1000),
  biasUnits: number(0, 1e6),
  mapSize: number(16, 16384, true),
  lightSize: number(0, 2),
  haze: number(0, 10),
  fog,
  background: orWord('none', null, color),
  toneMapBackground: flag,
  ambientSky: color,
  ambientGround: color,
  ambientUp: list(number(-1e9, 1e9), 'a direction, as in 0,0,1', (way) => way.length === 3 && way.some(Boolean)),
  ambientReflected: flag,
  environmentIntensity: number(0, 1e9),
  environmentRotation: number(-1e9, 1e9),
  environmentShadows: flag,
  backdropIntensity: number(0, 1e9),
  backdropRotation: number(-1e9, 1e9),
  backdropBlur: number(0, 1),
};

export interface Comparison {
  key: keyof typeof PICTURE_PARAMETERS;
  value: unknown;
}

const comparison: Codec<Comparison> = {
  expected: 'a setting and a value for it, as in shadowFilter:off',
  parse(pair: string, onClamp: () => void): Comparison | undefined {
    const [, key = '', given = ''] = /^(\w+):(.+)$/.exec(pair) ?? [];
    const value = codecIn(PICTURE_PARAMETERS, key)?.parse(given, onClamp);
    return value === undefined ? undefined : { key: key as Comparison['key'], value };
  },
  format: ({ key, value }: Comparison): string => `${key}:${codecIn(PICTURE_PARAMETERS, key)!.format(value)}`,
};

export const PARAMETERS = {
  scene: choice('stage', 'tutorial', 'point-lights', 'gobo', 'cascades', 'house', 'studio', 'chapel'),
  t: number(0, 1e6),
  ui: flag,
  ...PICTURE_PARAMETERS,
  environment: sky,
  backdrop: orWord('environment', 'environment', sky),
  modelView: orWord('inside', 'inside', orWord('outside', 'outside', number(1, 1e6, true))),
  clip: number(1, 1e6, true),
  variant: text,
  camera: vector,
  target: vector,
  fov: number(1, 170),
  cameraNear: distance,
  cameraFar: orWord('infinite', Infinity, distance),
  navigation: choice('orbit', 'fly'),
  select: text,
  view: choice('lit', 'shadows', 'cascades', 'texel-density', 'redraws'),
  inspectSky: flag,
  showMap: flag,
  showFrusta: flag,
  compare: comparison,
  wipe: number(0, 1),
};

const falloffTerms = list(number(0, 1e6), 'three terms, not all 0', (terms) => terms.length === 3 && terms.some(Boolean));
const goboNames = choice('none', ...GOBO_NAMES);
const gobo = named(`${goboNames.expected}, or six of the pictures for a point`, (value) => {
  const names = value.split(',').map((name) => goboNames.parse(name, () => {}));
  if (names.length === 1) return names[0];
  return names.length === 6 && names.every((name) => name && name !== 'none') ? names.join() : undefined;
});
const profileNames = choice('none', ...PROFILE_NAMES);
const profile = named(`${profileNames.expected} or the URL of an IES file`, (value) =>
  (isAddress(value) ? value : profileNames.parse(value, () => {})));

/** Each is written `light.<id>.<name>`. */
export const LIGHT_PARAMETERS = {
  type: choice('directional', 'spot', 'point'),
  removed: flag,
  name: text,
  visible: flag,
  position: vector,
  rotation: list<Quat>(number(-1, 1), 'a quaternion, as in 0,0,0,1', (q) => q.length === 4 && Math.hypot(...q) > 1e-6),
  color,
  intensity: number(0, 1e9),
  castShadow: flag,
  range: orWord('infinite', Infinity, distance),
  falloff: orWord('inverse-square', 'inverse-square', falloffTerms),
  decay: orWord('none', null, number(0, 16)),
  radius: number(0, 1e6),
  beam: number(0, 1000),
  angularDiameter: number(0, 30),
  innerAngle: number(0, 90),
  outerAngle: number(0.01, 90),
  profile,
  gobo,
  goboFit: choice('cover', 'contain', 'stretch'),
  goboRotation: number(-1e9, 1e9),
  goboBlur: number(0, 1),
  'shadow.mapSize': number(16, 16384, true),
  'shadow.bias': bias,
  'shadow.near': auto(distance),
  'shadow.far': auto(distance),
  'shadow.cascades': number(1, 4, true),
  'shadow.splits': auto(list<number[]>(distance, '1 to 4 rising distances', (ends) =>
    ends.length <= 4 && ends.every((end, i) => end > (ends[i - 1] ?? 0)))),
  'shadow.distance': auto(distance),
  'shadow.extent': auto(distance),
};

export type LightProperty = keyof typeof LIGHT_PARAMETERS;
export type Settings = { [K in keyof typeof PARAMETERS]?: (typeof PARAMETERS)[K] extends Codec<infer T> ? T : never };
/** What differs from the scene as it was made. `scene.<key>` is one of the scene's own sliders. */
export type State = Readonly<Settings & { [key: `light.${string}`]: unknown; [key: `scene.${string}`]: number | undefined }>;

export const DEFAULTS = {
  scene: 'stage', ui: true, navigation: 'orbit', view: 'lit', inspectSky: false, showMap: false, showFrusta: false, wipe: 0.5,
} as const;

function codecIn(table: object, name: string): Codec<unknown> | undefined {
  return Object.hasOwn(table, name) ? (table as Record<string, Codec<unknown>>)[name] : undefined;
}

export function lightKey(id: string, property: LightProperty): `light.${string}` {
  return `light.${id}.${property}`;
}

export function splitLightKey(key: string): { id: string; property: LightProperty } | undefined {
  const [, id, property] = /^light\.([a-z0-9-]{1,60})\.(.+)$/.exec(key) ?? [];
  return id && codecIn(LIGHT_PARAMETERS, property) ? { id, property: property as LightProperty } : undefined;
}

export function codecFor(key: string): Codec<unknown> | undefined {
  if (/^scene\.[\w-]+$/.test(key)) return number(-1e9, 1e9);
  const light = splitLightKey(key);
  return light ? codecIn(LIGHT_PARAMETERS, light.property) : codecIn(PARAMETERS, key);
}

/** A new state, in which each change that is undefined has removed its parameter. */
export function merge(state: State, changes: State): State {
  return Object.fromEntries(Object.entries({ ...state, ...changes }).filter(([, value]) => value !== undefined)) as State;
}

/** The changes that remove every parameter that passes the test. */
export function clearing(state: State, test: (key: string) => boolean): State {
  return Object.fromEntries(Object.keys(state).filter(test).map((key) => [key, undefined]));
}
