import { clamp, type Vec2 } from '../maths/types.js';
import type { Geometry } from '../scene/geometry.js';
import type { Material, PbrMaterial, ShadowMaterial } from '../scene/material.js';
import { assignMaps, MAP_SLOTS, type MaterialMaps } from './material-maps.js';
import { SURFACE, Surface } from './surface.js';

/** Where each vec4 lies in `Look.uniforms`; each becomes a #define. Every slot has two for its UV transform. */
export const MATERIAL_LAYOUT = {
  MATERIAL_EMISSIVE_CUTOFF: 0,
  MATERIAL_FINISH: 1,
  /** Phong's ambient factor, or what a non-metal reflects head-on; and 1 for three.js's conventions. */
  MATERIAL_REFLECTS: 2,
  MATERIAL_STRENGTHS: 3,
  MATERIAL_PATTERN_COLOR: 4,
  MATERIAL_PATTERN_SHAPE: 5,
  MATERIAL_CLEARCOAT: 6,
  MATERIAL_SHEEN: 7,
  /** Transmission, thickness, and 1 if alpha counts; then what a unit of length absorbs. */
  MATERIAL_GLASS: 8,
  MATERIAL_ABSORPTION: 9,
  /** 1 if fogged, 1 if tone mapped, and the factors on a normal map's green and on the environment. */
  MATERIAL_DISPLAY: 10,
  MATERIAL_UV_TRANSFORMS: 11,
  MATERIAL_SIZE: 11 + MAP_SLOTS * 2,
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
  /** Whether its back faces have a draw of their own, before its front faces. */
  readonly backFirst: boolean;
  readonly depthTest: boolean;
  readonly depthWrite: boolean | null;
  readonly depthOffset: Vec2;
  /** A point's width, and 1 if that is in the world. */
  readonly pointSize: Float32Array;
  /** With `SURFACE.COVERAGE`: the least alpha in the colour map, from 0 to 255, that is not a hole. */
  readonly solidAlpha: number;
}

function uniformsOf(material: Material, { slots }: MaterialMaps): Float32Array {
  const uniforms = new Float32Array(MATERIAL_LAYOUT.MATERIAL_SIZE * 4);
  // Float32 turns anything larger into infinity, and that into NaN once multiplied by 0.
  const put = (vector: number, values: readonly number[]): void => uniforms.set(values.map((value) => Math.min(value, 1e30)), vector * 4);
  const lit = material.type === 'unlit' ? null : material;
  put(MATERIAL_LAYOUT.MATERIAL_EMISSIVE_CUTOFF, [...(lit?.emissive ?? [0, 0, 0]), cutoffOf(material)]);
  put(MATERIAL_LAYOUT.MATERIAL_STRENGTHS,
    [lit?.normalScale ?? 1, material.occlusionStrength, lit?.bumpScale ?? 1, material.lightMapIntensity]);
  put(MATERIAL_LAYOUT.MATERIAL_REFLECTS, [0, 0, 0, +(material.conventions === 'three')]);
  put(MATERIAL_LAYOUT.MATERIAL_DISPLAY, [+material.fog, +material.toneMapped, lit?.normalScaleY ?? 1, lit?.environmentIntensity ?? 1]);
  if (material.type === 'pbr') {
    const { metallic, roughness, specularIntensity, specularColor, ior } = material;
    put(MATERIAL_LAYOUT.MATERIAL_FINISH, [metallic, roughness, specularIntensity, ior]);
    put(MATERIAL_LAYOUT.MATERIAL_REFLECTS, specularColor.map((tint) => tint * ((ior - 1) / (ior + 1)) ** 2));
    put(MATERIAL_LAYOUT.MATERIAL_CLEARCOAT, [material.clearcoat, material.clearcoatRoughness, material.clearcoatNormalScale]);
    put(MATERIAL_LAYOUT.MATERIAL_SHEEN, [...material.sheenColor, material.sheenRoughness]);
    put(MATERIAL_LAYOUT.MATERIAL_GLASS, [material.transmission, material.thickness, +(material.alphaMode === 'blend')]);
    const absorption = material.attenuationColor.map((share) => -Math.log(clamp(share, 1e-6, 1)) / material.attenuationDistance);
    put(MATERIAL_LAYOUT.MATERIAL_ABSORPTION, absorption);
  } else if (material.edgeFade !== undefined) {
    const { edgeFade, lightsOnly, frameFade } = material as ShadowMaterial;
    put(MATERIAL_LAYOUT.MATERIAL_FINISH, [edgeFade, +lightsOnly, frameFade]);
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

function glassBits({ transmission, thickness, roughness, metallic, ior }: PbrMaterial, { defines }: MaterialMaps): number {
  const plain = transmission >= 0.9 && !metallic && !defines.TRANSMISSION_MAP && (ior === 1 || (!thickness && roughness < 0.06));
  return transmission && SURFACE.BLEND | SURFACE.GLASS | (plain ? 0 : SURFACE.REFRACTS);
}

function bitsOf(material: Material, maps: MaterialMaps): number {
  const { type, pattern, alphaMode, blending } = material;
  if (material.edgeFade !== undefined) return SURFACE.CATCHER | SURFACE.BLEND;
  let bits = type === 'phong' ? SURFACE.PHONG | (material.normalized ? SURFACE.NORMALIZED : 0) : type === 'unlit' ? SURFACE.UNLIT : 0;
  if (alphaMode !== 'opaque') bits |= alphaMode === 'mask' ? SURFACE.MASK : SURFACE.BLEND;
  if (alphaMode === 'blend' && material.alphaTest) bits |= SURFACE.MASK;
  if (blending !== 'normal') bits |= SURFACE.BLEND | (blending === 'additive' ? SURFACE.ADDITIVE : SURFACE.MULTIPLY);
  if (pattern) bits |= pattern.type === 'grid' ? SURFACE.GRID : SURFACE.CHECKER;
  if (type === 'pbr') {
    bits |= (material.clearcoat ? SURFACE.CLEARCOAT : 0) | (Math.max(...material.sheenColor) ? SURFACE.SHEEN : 0);
    if (blending === 'normal') bits |= glassBits(material, maps);
  }
  const covers = cutoffOf(material) && material.colorMap && !material.opacityMap && maps.slots[0].mipmaps && !(bits & SURFACE.GLASS);
  return bits | (covers ? SURFACE.COVERAGE : 0);
}

export function createLook(material: Material): Look {
  const { doubleSided, depthTest, depthWrite, depthOffset, colorMap, opacityMap } = material;
  const maps = assignMaps(material);
  const uniforms = uniformsOf(material, maps);
  const cutoff = cutoffOf(material);
  const bits = bitsOf(material, maps);
  const pointSize = Float32Array.of(material.pointSize, +material.pointAttenuation);
  const solidAlpha = bits & SURFACE.COVERAGE ? Math.min(Math.ceil((255 * cutoff) / material.opacity), 256) : 0;
  const mapKeys = maps.textures.map((map) => `${map.serial}.${map.version}`);
  const values = uniforms.subarray(0, MATERIAL_LAYOUT.MATERIAL_UV_TRANSFORMS * 4);
  const backFirst = doubleSided && material.conventions === 'three' && (bits & (SURFACE.BLEND | SURFACE.GLASS)) === SURFACE.BLEND;
  const state = { doubleSided, backFirst, depthTest, depthWrite, depthOffset, pointSize, solidAlpha };
  const key = [Surface.of(bits, maps.defines).id, Object.values(state), mapKeys, values].join();
  const cutoutKey = bits & SURFACE.GLASS ? key : `${mapKeys.slice(0, +!!colorMap + +!!opacityMap)} ${cutoff} ${solidAlpha}`;
  return { key, cutoutKey, bits, maps, uniforms, ...state };
}

/** The alpha from which a cut-out casts, and a wholly clear one never does; 0 for what is no cut-out. */
function cutoffOf(material: Material): number {
  const { alphaMode, alphaCutoff } = material;
  if (alphaMode === 'blend') return material.isSet('alphaCutoff') || material.alphaTest ? Math.max(alphaCutoff, 1e-3) : 0;
  return alphaMode === 'mask' ? alphaCutoff : 0;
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
  if (!(bits & SURFACE.MASK) || bits & SURFACE.BLEND) bits &= ~SURFACE.COVERAGE;
  if (!packed.normals && packed.mode !== 'triangles') bits = (bits | SURFACE.UNLIT) & ~(SURFACE.GLASS | SURFACE.REFRACTS);
  if (packed.mode === 'points') bits |= SURFACE.POINTS | (packed.uvs ? 0 : SURFACE.POINT_MAPS);
  if (packed.normals && !(bits & SURFACE.UNLIT)) bits |= SURFACE.NORMALS;
  if (packed.tangents && bits & SURFACE.NORMALS && (NORMAL_MAP || CLEARCOAT_NORMAL_MAP)) bits |= SURFACE.TANGENTS;
  return Surface.of(bits, look.maps.defines);
}

/** The maps that decide how much light passes a surface. */
const ALPHA_MAPS = ['COLOR_MAP', 'OPACITY_MAP'];
const GLASS_MAPS = [...ALPHA_MAPS, 'TRANSMISSION_MAP', 'THICKNESS_MAP', 'METALLIC_ROUGHNESS_MAP', 'METALLIC_MAP'];

/** The shader that draws a mesh into shadow maps; null if all light passes it. */
export function casterSurfaceOf(material: Material, look: Look, { packed }: Geometry, posed: number): Surface | null {
  const { opacity, alphaMode } = material;
  const glass = look.bits & SURFACE.GLASS ? material as PbrMaterial : null;
  const cutoff = cutoffOf(material);
  const blends = alphaMode === 'blend' && (glass || !cutoff);
  if (look.bits & (SURFACE.CATCHER | SURFACE.ADDITIVE | SURFACE.MULTIPLY) || (blends ? !opacity : opacity < cutoff)) return null;
  const maps = Object.fromEntries(Object.entries(look.maps.defines).filter(([name]) => (glass ? GLASS_MAPS : ALPHA_MAPS).includes(name)));
  const varies = Object.keys(maps).length || packed.colors;
  const bits = posed | (packed.colors ? SURFACE.VERTEX_COLORS : 0);
  if (glass) {
    const absorbs = glass.thickness && glass.attenuationDistance < Infinity;
    if (!varies && !absorbs && Math.min(...glass.color) * glass.transmission * (1 - glass.metallic) >= 1) return null;
    const normals = absorbs && packed.normals ? SURFACE.NORMALS : 0;
    return Surface.of(bits | SURFACE.TINT | SURFACE.GLASS | normals | (look.bits & SURFACE.MASK), maps);
  }
  if (blends && (varies || opacity < 1)) return Surface.of(bits | SURFACE.TINT, maps);
  return cutoff && varies ? Surface.of(bits | SURFACE.MASK | (look.bits & SURFACE.COVERAGE), maps) : Surface.of(posed);
}
