import { RADIANS_PER_DEGREE } from '../maths/types.js';
import type { Geometry } from '../scene/geometry.js';
import type { Material } from '../scene/material.js';
import type { Texture } from '../scene/texture.js';

/**
 * What a surface's shader must handle; each becomes a #define. Draws are sorted by these bits, so that cut-outs
 * and floors, which hide little and are costly to overdraw, come last.
 */
export const SURFACE = {
  COLOR_MAP: 1 << 0,
  EMISSIVE_MAP: 1 << 1,
  NORMAL_MAP: 1 << 2,
  OCCLUSION_MAP: 1 << 3,
  METALLIC_ROUGHNESS_MAP: 1 << 4,
  NORMALS: 1 << 5,
  TANGENTS: 1 << 6,
  VERTEX_COLORS: 1 << 7,
  PHONG: 1 << 8,
  UNLIT: 1 << 9,
  MASK: 1 << 10,
  BLEND: 1 << 11,
  CHECKER: 1 << 12,
  GRID: 1 << 13,
} as const;

/** Maps are in the order of their bits above; the first two hold sRGB. */
export const MAP_COUNT = 5;
export const SRGB_MAP_COUNT = 2;

/** Where each vec4 lies in `Look.uniforms`; each becomes a #define. Every map has two for its UV transform. */
export const MATERIAL_LAYOUT = {
  MATERIAL_EMISSIVE_CUTOFF: 0,
  MATERIAL_FINISH: 1,
  MATERIAL_AMBIENT: 2,
  MATERIAL_STRENGTHS: 3,
  MATERIAL_PATTERN_COLOR: 4,
  MATERIAL_PATTERN_SHAPE: 5,
  MATERIAL_UV_TRANSFORMS: 6,
  MATERIAL_SIZE: 6 + MAP_COUNT * 2,
} as const;

/** A snapshot of all of a material but its colour and opacity, which travel with each instance. */
export interface Look {
  /** Equal for looks that can share a draw. */
  readonly key: string;
  /** Equal for looks that cut the same holes in a shadow. */
  readonly cutoutKey: string;
  readonly surface: number;
  readonly maps: readonly (Texture | null)[];
  readonly uniforms: Float32Array;
  readonly doubleSided: boolean;
}

function mapsOf(material: Material): (Texture | null)[] {
  if (material.type === 'unlit') return [material.colorMap, null, null, null, null];
  const { colorMap, emissiveMap, normalMap, occlusionMap } = material;
  return [colorMap, emissiveMap, normalMap, occlusionMap, material.type === 'pbr' ? material.metallicRoughnessMap : null];
}

function uvTransform({ offset, rotation, scale, uvSet }: Texture): number[] {
  const sin = Math.sin(rotation * RADIANS_PER_DEGREE);
  const cos = Math.cos(rotation * RADIANS_PER_DEGREE);
  return [cos * scale[0], sin * scale[1], offset[0], uvSet, -sin * scale[0], cos * scale[1], offset[1], 0];
}

export function createLook(material: Material): Look {
  const uniforms = new Float32Array(MATERIAL_LAYOUT.MATERIAL_SIZE * 4);
  // Float32 turns anything larger into infinity, and that into NaN once multiplied by 0.
  const put = (vector: number, values: number[]): void => uniforms.set(values.map((value) => Math.min(value, 1e30)), vector * 4);
  const { pattern, alphaMode, doubleSided } = material;
  const lit = material.type === 'unlit' ? null : material;
  const phong = material.type === 'phong' ? material : null;
  const maps = mapsOf(material);
  const cutoff = cutoffOf(material);
  put(MATERIAL_LAYOUT.MATERIAL_EMISSIVE_CUTOFF, [...(lit?.emissive ?? [0, 0, 0]), cutoff]);
  if (material.type === 'pbr') put(MATERIAL_LAYOUT.MATERIAL_FINISH, [material.metallic, material.roughness]);
  if (phong) put(MATERIAL_LAYOUT.MATERIAL_FINISH, [...phong.specular, phong.shininess]);
  if (phong) put(MATERIAL_LAYOUT.MATERIAL_AMBIENT, [...phong.ambient]);
  if (lit) put(MATERIAL_LAYOUT.MATERIAL_STRENGTHS, [lit.normalScale, lit.occlusionStrength]);
  if (pattern) {
    const { color, cellSize, lineWidth, fadeDistance } = pattern;
    put(MATERIAL_LAYOUT.MATERIAL_PATTERN_COLOR, [...color]);
    put(MATERIAL_LAYOUT.MATERIAL_PATTERN_SHAPE, [1 / cellSize, lineWidth! / cellSize, 1 / fadeDistance!]);
  }

  let surface = (phong ? SURFACE.PHONG : 0) | (lit ? 0 : SURFACE.UNLIT);
  if (alphaMode !== 'opaque') surface |= alphaMode === 'mask' ? SURFACE.MASK : SURFACE.BLEND;
  if (pattern) surface |= pattern.type === 'grid' ? SURFACE.GRID : SURFACE.CHECKER;
  maps.forEach((map, slot) => {
    if (!map) return;
    surface |= 1 << slot;
    put(MATERIAL_LAYOUT.MATERIAL_UV_TRANSFORMS + slot * 2, uvTransform(map));
  });
  const mapKeys = maps.map((map) => map && `${map.serial}.${map.version}`);
  const key = `${surface} ${doubleSided} ${mapKeys.join()} ${uniforms.subarray(0, MATERIAL_LAYOUT.MATERIAL_UV_TRANSFORMS * 4).join()}`;
  return { key, cutoutKey: `${mapKeys[0]} ${cutoff}`, surface, maps, uniforms, doubleSided };
}

/** The alpha from which a surface casts. A wholly clear one never does. */
export function cutoffOf(material: Material): number {
  return material.alphaMode === 'opaque' ? 0 : Math.max(material.alphaCutoff, material.alphaMode === 'blend' ? 1e-3 : 0);
}

/** Changes whenever the material or one of its textures does. */
export function materialVersion(material: Material, look: Look): number {
  let { version } = material;
  for (let slot = 0; slot < MAP_COUNT; slot++) version = Math.max(version, look.maps[slot]?.version ?? 0);
  return version;
}

export function surfaceOf(look: Look, { packed }: Geometry): number {
  let surface = look.surface | (packed.colors ? SURFACE.VERTEX_COLORS : 0);
  if (!packed.normals && packed.mode !== 'triangles') surface |= SURFACE.UNLIT;
  if (packed.normals && !(surface & SURFACE.UNLIT)) surface |= SURFACE.NORMALS;
  if (packed.tangents && surface & SURFACE.NORMALS && surface & SURFACE.NORMAL_MAP) surface |= SURFACE.TANGENTS;
  return surface;
}
