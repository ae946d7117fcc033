import type { Material } from '../scene/material.js';
import { type ImageSource, isVideo, type Texture } from '../scene/texture.js';
import type { MapDefines } from './surface.js';

/** The texture units that a material's maps share. */
export const MAP_SLOTS = 5;

/** Every kind of map, in the order in which they claim slots, and what is read from it. Alpha is linear in any texture. */
const MAPS = Object.entries({
  colorMap: 'srgb',
  opacityMap: 'linear',
  emissiveMap: 'srgb',
  normalMap: 'linear',
  transmissionMap: 'linear',
  metallicRoughnessMap: 'linear',
  roughnessMap: 'linear',
  metallicMap: 'linear',
  bumpMap: 'linear',
  lightMap: 'srgb',
  occlusionMap: 'linear',
  thicknessMap: 'linear',
  specularMap: 'linear',
  specularColorMap: 'srgb',
  specularIntensityMap: 'alpha',
  clearcoatMap: 'linear',
  clearcoatRoughnessMap: 'linear',
  clearcoatNormalMap: 'linear',
  sheenColorMap: 'srgb',
  sheenRoughnessMap: 'alpha',
});

export type Sampling = Pick<Texture, 'wrapU' | 'wrapV' | 'filter' | 'mipmaps'>;

/** A texture as it was when its material was last read. */
export interface MapSlot extends Sampling {
  readonly source: ImageSource;
  /** Whether the GPU's copy is in an sRGB format. */
  readonly srgb: boolean;
  /** Equal for slots that can share a sampler. */
  readonly samplerKey: string;
  /** Two rows, with the UV set at the end of the first. */
  readonly uvTransform: readonly number[];
}

export interface MaterialMaps {
  readonly textures: readonly Texture[];
  readonly slots: readonly MapSlot[];
  readonly defines: MapDefines;
  /** The names of the maps for which no slot was left. */
  readonly dropped: readonly string[];
}

/** @carriedBy Texture */
function slotOf({ source, wrapU, wrapV, filter, mipmaps, pictureFromUv, uvSet }: Texture, srgb: boolean): MapSlot {
  // A video reaches the GPU without a copy only as plain bytes, and making its mipmaps in every frame is slow.
  const still = !isVideo(source);
  const sampling = { wrapU, wrapV, filter, mipmaps: mipmaps && still };
  const uvTransform = [...pictureFromUv.slice(0, 3), uvSet, ...pictureFromUv.slice(3), 0];
  return { ...sampling, source, srgb: srgb && still, samplerKey: Object.values(sampling).join(), uvTransform };
}

/** A map of a layer that is switched off takes no slot. @carriedBy Texture */
function hasLayerFor(material: Material, name: string): boolean {
  if (name === 'bumpMap') return !Reflect.get(material, 'normalMap');
  if (material.type !== 'pbr') return true;
  if (name === 'transmissionMap' || name === 'thicknessMap') return material.transmission > 0;
  return name.startsWith('clearcoat') ? material.clearcoat > 0 : !name.startsWith('sheen') || Math.max(...material.sheenColor) > 0;
}

/** LIGHT_MAP names a column of the light table. @carriedBy Texture */
function defineFor(name: string): string {
  return name === 'lightMap' ? 'BAKED_MAP' : name.replace(/[A-Z]/g, '_$&').toUpperCase();
}

/** Shares out the slots. Maps that are channels of one picture, as glTF's often are, take one between them. */
export function assignMaps(material: Material): MaterialMaps {
  const textures: Texture[] = [];
  const slots: MapSlot[] = [];
  const defines: Record<string, string> = {};
  const dropped: string[] = [];
  for (const [name, content] of MAPS) {
    const texture: Texture | null | undefined = Reflect.get(material, name);
    if (!texture || !hasLayerFor(material, name)) continue;
    textures.push(texture);
    const encoded = (texture.colorSpace === 'auto' ? content : texture.colorSpace) === 'srgb';
    const wanted = slotOf(texture, encoded);
    let slot = slots.findIndex(({ source, srgb, samplerKey, uvTransform }) => source === wanted.source && samplerKey === wanted.samplerKey
      && (srgb === wanted.srgb || content === 'alpha') && `${uvTransform}` === `${wanted.uvTransform}`);
    if (slot < 0 && slots.length < MAP_SLOTS) slot = slots.push(wanted) - 1;
    if (slot < 0) dropped.push(name);
    else defines[defineFor(name)] = `map${slot},${slot},${encoded && !wanted.srgb}`;
  }
  return { textures, slots, defines, dropped };
}
