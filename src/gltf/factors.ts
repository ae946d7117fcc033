import { clamp, type Color, RADIANS_PER_DEGREE } from '../maths/types.js';
import type { Driver } from '../scene/animation-property.js';
import type { Camera } from '../scene/camera.js';
import type { LitMaterial, Material } from '../scene/material.js';
import { HUGE } from './limits.js';

/**
 * A number or list of numbers in a file, and the property that it sets. One row of a table is all that is needed for it
 * to be checked, applied and animated.
 */
export interface Factor extends Driver<object> {
  /** An object without this property goes without the factor. */
  readonly property: string;
  readonly initial: number | readonly number[];
  readonly low: number;
  readonly high: number;
  /** What a 0 in the file stands for. */
  readonly zero?: number;
}

/** By their path within the file's material, light, camera or texture reference. */
export type Factors = Readonly<Record<string, Factor>>;

interface Special<T> {
  readonly zero?: number;
  /** Takes the place of plain assignment. */
  set?(target: T, value: never): void;
}

const TINY = 1e-9;
/** Rounded to float32, it is a little over. */
const RIGHT_ANGLE = Math.PI / 2 + 1e-6;

function factor<T>(property: string, initial: Factor['initial'], low = 0, high = HUGE, { zero, set }: Special<T> = {}): Factor {
  const isList = typeof initial !== 'number';
  const bounded = [initial].flat();
  return {
    property, initial, low, high, zero,
    write(target, value): void {
      // Splines overshoot, and keys are not checked as factors are.
      for (let i = 0; i < bounded.length; i++) {
        const given = value[i] || (zero ?? 0);
        bounded[i] = given === Infinity ? given : clamp(given, low, high);
      }
      if (set) set(target as T, (isList ? bounded : bounded[0]) as never);
      else (target as Record<string, unknown>)[property] = isList ? bounded : bounded[0];
    },
  };
}

function angle(property: string, initial: number, low: number, high: number, mostDegrees = Infinity): Factor {
  return factor(property, initial, low, high, {
    set: (target: Record<string, number>, radians: number) => (target[property] = Math.min(radians / RADIANS_PER_DEGREE, mostDegrees)),
  });
}

/** The terms of those properties of a material that are products, so that each term can be animated alone. */
export interface Terms {
  /** An instance's colour. */
  readonly tint?: readonly number[];
  readonly glow?: Color;
  readonly strength?: number;
}
export const terms = new WeakMap<object, Terms>();

function setColor(material: Material, color: number[]): void {
  const tint = terms.get(material)?.tint;
  const [red, green, blue, opacity] = tint ? color.map((value, i) => value * tint[i]) : color;
  material.color = [red, green, blue];
  material.opacity = opacity;
}

function setEmissive(material: LitMaterial, changed: Terms): void {
  const all = { ...terms.get(material), ...changed };
  const { glow: [red, green, blue] = [0, 0, 0], strength = 1 } = all;
  terms.set(material, all);
  material.emissive = [red * strength, green * strength, blue * strength];
}

const [CLEARCOAT, SHEEN, TRANSMISSION, VOLUME] =
  ['clearcoat', 'sheen', 'transmission', 'volume'].map((name) => `extensions/KHR_materials_${name}`);

export const MATERIAL_FACTORS: Factors = {
  'pbrMetallicRoughness/baseColorFactor': factor('color', [1, 1, 1, 1], 0, 1, { set: setColor }),
  'pbrMetallicRoughness/metallicFactor': factor('metallic', 1, 0, 1),
  'pbrMetallicRoughness/roughnessFactor': factor('roughness', 1, 0, 1),
  'alphaCutoff': factor('alphaCutoff', 0.5),
  'normalTexture/scale': factor('normalScale', 1, -HUGE),
  'occlusionTexture/strength': factor('occlusionStrength', 1, 0, 1),
  'emissiveFactor': factor('emissive', [0, 0, 0], 0, HUGE, {
    set: (material: LitMaterial, glow: Color) => setEmissive(material, { glow: [...glow] }),
  }),
  'extensions/KHR_materials_emissive_strength/emissiveStrength': factor('emissive', 1, 0, HUGE, {
    set: (material: LitMaterial, strength: number) => setEmissive(material, { strength }),
  }),
  'extensions/KHR_materials_ior/ior': factor('ior', 1.5, 1, 1000, { zero: 1000 }),
  'extensions/KHR_materials_specular/specularFactor': factor('specularIntensity', 1, 0, 1),
  'extensions/KHR_materials_specular/specularColorFactor': factor('specularColor', [1, 1, 1]),
  [`${CLEARCOAT}/clearcoatFactor`]: factor('clearcoat', 0, 0, 1),
  [`${CLEARCOAT}/clearcoatRoughnessFactor`]: factor('clearcoatRoughness', 0, 0, 1),
  [`${CLEARCOAT}/clearcoatNormalTexture/scale`]: factor('clearcoatNormalScale', 1, -HUGE),
  [`${SHEEN}/sheenColorFactor`]: factor('sheenColor', [0, 0, 0], 0, 1),
  [`${SHEEN}/sheenRoughnessFactor`]: factor('sheenRoughness', 0, 0, 1),
  [`${TRANSMISSION}/transmissionFactor`]: factor('transmission', 0, 0, 1),
  [`${VOLUME}/thicknessFactor`]: factor('thickness', 0),
  [`${VOLUME}/attenuationColor`]: factor('attenuationColor', [1, 1, 1], 0, 1),
  [`${VOLUME}/attenuationDistance`]: factor('attenuationDistance', Infinity, TINY, HUGE, { zero: Infinity }),
};

export const GLOSSY = 'extensions/KHR_materials_pbrSpecularGlossiness';

/** Each map's path within a material, and its property. The earlier a map is, the sooner it gets its UV set. */
export const MATERIAL_MAPS: Readonly<Record<string, string>> = {
  'pbrMetallicRoughness/baseColorTexture': 'colorMap',
  'pbrMetallicRoughness/metallicRoughnessTexture': 'metallicRoughnessMap',
  [`${GLOSSY}/diffuseTexture`]: 'colorMap',
  [`${GLOSSY}/specularGlossinessTexture`]: 'metallicRoughnessMap',
  'normalTexture': 'normalMap',
  'emissiveTexture': 'emissiveMap',
  'occlusionTexture': 'occlusionMap',
  'extensions/KHR_materials_specular/specularTexture': 'specularIntensityMap',
  'extensions/KHR_materials_specular/specularColorTexture': 'specularColorMap',
  [`${TRANSMISSION}/transmissionTexture`]: 'transmissionMap',
  [`${VOLUME}/thicknessTexture`]: 'thicknessMap',
  [`${CLEARCOAT}/clearcoatTexture`]: 'clearcoatMap',
  [`${CLEARCOAT}/clearcoatRoughnessTexture`]: 'clearcoatRoughnessMap',
  [`${CLEARCOAT}/clearcoatNormalTexture`]: 'clearcoatNormalMap',
  [`${SHEEN}/sheenColorTexture`]: 'sheenColorMap',
  [`${SHEEN}/sheenRoughnessTexture`]: 'sheenRoughnessMap',
};

export const TEXTURE_FACTORS: Factors = {
  'extensions/KHR_texture_transform/offset': factor('offset', [0, 0], -HUGE),
  'extensions/KHR_texture_transform/rotation': angle('rotation', 0, -HUGE, HUGE),
  'extensions/KHR_texture_transform/scale': factor('scale', [1, 1], -HUGE),
};

export const LIGHT_FACTORS: Factors = {
  'color': factor('color', [1, 1, 1]),
  'intensity': factor('intensity', 1),
  // Some exporters write 0 for no limit.
  'range': factor('range', Infinity, TINY, HUGE, { zero: Infinity }),
  'spot/innerConeAngle': angle('innerAngle', 0, 0, RIGHT_ANGLE, 90),
  'spot/outerConeAngle': angle('outerAngle', Math.PI / 4, 1e-3, RIGHT_ANGLE, 90),
};

// A renderer refuses planes that have crossed, so the one that is set moves the other out of its way.
function setNear(camera: Camera, near: number): void {
  camera.near = near;
  if (camera.far <= near) camera.far = near + (Math.abs(near) || 1);
}

function setFar(camera: Camera, far: number): void {
  camera.far = far;
  if (camera.near >= far) camera.near = far - (Math.abs(far) / 2 || 1);
}

export const CAMERA_FACTORS: Readonly<Record<Camera['type'], Factors>> = {
  perspective: {
    'perspective/yfov': angle('fov', 0.8, 1e-5, 3.14),
    'perspective/znear': factor('near', 0.1, TINY, HUGE, { set: setNear }),
    'perspective/zfar': factor('far', Infinity, TINY, HUGE, { set: setFar }),
  },
  orthographic: {
    'orthographic/ymag': factor('height', 1, -HUGE, HUGE, {
      set: (camera: { height: number }, half: number) => (camera.height = 2 * Math.max(Math.abs(half), TINY)),
    }),
    'orthographic/znear': factor('near', 0, -HUGE, HUGE, { set: setNear }),
    'orthographic/zfar': factor('far', 1000, -HUGE, HUGE, { set: setFar }),
  },
};

export function valueAt<T>(source: object, path: string): T | undefined {
  return path.split('/').reduce((value: unknown, key) => (value as Record<string, unknown> | undefined)?.[key], source) as T | undefined;
}

/** A factor's numbers as the file has them, or its default. */
export function numbersAt(source: object, path: string, { initial }: Factor): number[] {
  return [valueAt<Factor['initial']>(source, path) ?? initial].flat();
}

export function applyFactors<T extends object>(target: T, factors: Factors, source: object): T {
  for (const [path, row] of Object.entries(factors)) if (row.property in target) row.write(target, numbersAt(source, path, row));
  return target;
}
