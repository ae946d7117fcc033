import type { Geometry } from '../scene/geometry.js';
import type { Material } from '../scene/material.js';
import { assignMaps, MAP_SLOTS, type MaterialMaps } from './material-maps.js';
import { SURFACE, Surface } from './surface.js';

/** Where each vec4 lies in `Look.uniforms`; each becomes a #define. Every slot has two for its UV transform. */
export const MATERIAL_LAYOUT = {
  MATERIAL_EMISSIVE_CUTOFF: 0,
  MATERIAL_FINISH: 1,
  /** Phong's ambient factor, or what a non-metal reflects head-on. */
  MATERIAL_REFLECTS: 2,
  MATERIAL_STRENGTHS: 3,
  MATERIAL_PATTERN_COLOR: 4,
  MATERIAL_PATTERN_SHAPE: 5,
  MATERIAL_CLEARCOAT: 6,
  MATERIAL_SHEEN: 7,
  MATERIAL_UV_TRANSFORMS: 8,
  MATERIAL_SIZE: 8 + MAP_SLOTS * 2,
} as const;

/** A snapshot of all of a material but its colour and opacity, which travel with each instance. */
export interface Look {
  /** Equal for looks that can share a draw. */
  readonly key: string;
  /** Equal for looks that cut the same holes in a shadow. */
  readonly cutoutKey: string;
  readonly bits: number;
  readonly maps: MaterialMaps;
  readonly uniforms: Float32Array;
  readonly doubleSided: boolean;
  /** With `SURFACE.COVERAGE`: the least alpha in the colour map, from 0 to 255, that is not a hole. */
  readonly solidAlpha: number;
}

function uniformsOf(material: Material, { slots }: MaterialMaps): Float32Array {
  const uniforms = new Float32Array(MATERIAL_LAYOUT.MATERIAL_SIZE * 4);
  // Float32 turns anything larger into infinity, and that into NaN once multiplied by 0.
  const put = (vector: number, values: readonly number[]): void => uniforms.set(values.map((value) => Math.min(value, 1e30)), vector * 4);
  const lit = material.type === 'unlit' ? null : material;
  put(MATERIAL_LAYOUT.MATERIAL_EMISSIVE_CUTOFF, [...(lit?.emissive ?? [0, 0, 0]), cutoffOf(material)]);
  if (lit) put(MATERIAL_LAYOUT.MATERIAL_STRENGTHS, [lit.normalScale, lit.occlusionStrength]);
  if (material.type === 'pbr') {
    const { metallic, roughness, specularIntensity, specularColor, ior } = material;
    put(MATERIAL_LAYOUT.MATERIAL_FINISH, [metallic, roughness, specularIntensity, ior]);
    put(MATERIAL_LAYOUT.MATERIAL_REFLECTS, specularColor.map((tint) => tint * ((ior - 1) / (ior + 1)) ** 2));
    put(MATERIAL_LAYOUT.MATERIAL_CLEARCOAT, [material.clearcoat, material.clearcoatRoughness, material.clearcoatNormalScale]);
    put(MATERIAL_LAYOUT.MATERIAL_SHEEN, [...material.sheenColor, material.sheenRoughness]);
  } else if (material.edgeFade !== undefined) {
    put(MATERIAL_LAYOUT.MATERIAL_FINISH, [material.edgeFade]);
  } else if (material.type === 'phong') {
    put(MATERIAL_LAYOUT.MATERIAL_FINISH, [...material.specular, material.shininess]);
    put(MATERIAL_LAYOUT.MATERIAL_REFLECTS, material.ambient);
  }
  if (material.pattern) {
    const { color, cellSize, lineWidth, fadeDistance } = material.pattern;
    put(MATERIAL_LAYOUT.MATERIAL_PATTERN_COLOR, color);
    put(MATERIAL_LAYOUT.MATERIAL_PATTERN_SHAPE, [1 / cellSize, lineWidth! / cellSize, 1 / fadeDistance!]);
  }
  slots.forEach(({ uvTransform }, slot) => put(MATERIAL_LAYOUT.MATERIAL_UV_TRANSFORMS + slot * 2, uvTransform));
  return uniforms;
}

export function createLook(material: Material): Look {
  const { type, pattern, alphaMode, doubleSided, colorMap } = material;
  const maps = assignMaps(material);
  const uniforms = uniformsOf(material, maps);
  const cutoff = cutoffOf(material);
  let bits = type === 'phong' ? SURFACE.PHONG : type === 'unlit' ? SURFACE.UNLIT : 0;
  if (alphaMode !== 'opaque') bits |= alphaMode === 'mask' ? SURFACE.MASK : SURFACE.BLEND;
  if (pattern) bits |= pattern.type === 'grid' ? SURFACE.GRID : SURFACE.CHECKER;
  if (material.type === 'pbr') {
    bits |= (material.clearcoat ? SURFACE.CLEARCOAT : 0) | (Math.max(...material.sheenColor) ? SURFACE.SHEEN : 0);
  }
  if (material.edgeFade !== undefined) bits = SURFACE.CATCHER | SURFACE.BLEND;
  else if (cutoff && colorMap && maps.slots[0].mipmaps) bits |= SURFACE.COVERAGE;
  const solidAlpha = bits & SURFACE.COVERAGE ? Math.min(Math.ceil((255 * cutoff) / material.opacity), 256) : 0;
  const mapKeys = maps.textures.map((map) => `${map.serial}.${map.version}`);
  const key = `${doubleSided} ${solidAlpha} ${mapKeys} ${uniforms.subarray(0, MATERIAL_LAYOUT.MATERIAL_UV_TRANSFORMS * 4).join()}`;
  const cutoutKey = `${colorMap && mapKeys[0]} ${cutoff} ${solidAlpha}`;
  return { key: `${Surface.of(bits, maps.defines).id} ${key}`, cutoutKey, bits, maps, uniforms, doubleSided, solidAlpha };
}

/** The alpha from which a surface casts. A wholly clear one never does. */
export function cutoffOf(material: Material): number {
  return material.alphaMode === 'opaque' ? 0 : Math.max(material.alphaCutoff, material.alphaMode === 'blend' ? 1e-3 : 0);
}

/** Changes whenever the material or one of its textures does. */
export function materialVersion(material: Material, { maps: { textures } }: Look): number {
  let { version } = material;
  for (let i = 0; i < textures.length; i++) version = Math.max(version, textures[i].version);
  return version;
}

/** The shader that shows a mesh to the camera. `posed` holds the bits for skinning and morphing. */
export function surfaceOf(look: Look, { packed }: Geometry, posed: number): Surface {
  const { NORMAL_MAP, CLEARCOAT_NORMAL_MAP } = look.maps.defines;
  let bits = look.bits | posed | (packed.colors ? SURFACE.VERTEX_COLORS : 0);
  if (!(bits & SURFACE.MASK)) bits &= ~SURFACE.COVERAGE;
  if (!packed.normals && packed.mode !== 'triangles') bits |= SURFACE.UNLIT;
  if (packed.normals && !(bits & SURFACE.UNLIT)) bits |= SURFACE.NORMALS;
  if (packed.tangents && bits & SURFACE.NORMALS && (NORMAL_MAP || CLEARCOAT_NORMAL_MAP)) bits |= SURFACE.TANGENTS;
  return Surface.of(bits, look.maps.defines);
}

/** The shader that draws a mesh into shadow maps. */
export function casterSurfaceOf(material: Material, look: Look, { packed }: Geometry, posed: number): Surface {
  const { COLOR_MAP } = look.maps.defines;
  if (!cutoffOf(material) || !(COLOR_MAP || packed.colors)) return Surface.of(posed);
  const bits = SURFACE.MASK | posed | (look.bits & SURFACE.COVERAGE) | (packed.colors ? SURFACE.VERTEX_COLORS : 0);
  return Surface.of(bits, COLOR_MAP ? { COLOR_MAP } : {});
}
