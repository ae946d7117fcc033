import type { GLTFMaterial } from '@loaders.gl/gltf';
import { type Material, PbrMaterial, type PbrMaterialOptions, UnlitMaterial } from '../scene/material.js';
import type { Texture } from '../scene/texture.js';
import { copy } from './copy.js';
import { type Document, once } from './document.js';
import { applyFactors, GLOSSY, MATERIAL_FACTORS, MATERIAL_MAPS, terms, valueAt } from './factors.js';
import { labelsOf } from './labels.js';
import type { Glossy } from './specular-glossiness.js';
import { label } from './task.js';
import { type TextureInfo, type Textures, uvSetOf } from './textures.js';

/** By property. Null for a map that the file names, but which cannot be had. */
type Maps = Record<string, Texture | null | undefined>;

const isUnlit = (source: GLTFMaterial): boolean => Boolean(source.extensions?.KHR_materials_unlit);
const glossyOf = (source: GLTFMaterial): Glossy | undefined => (isUnlit(source) ? undefined : valueAt(source, GLOSSY));

/** Whether a factor or map counts in this material, and is not one that it keeps for viewers that know less. */
export function counts(source: GLTFMaterial, path: string): boolean {
  // On a blended material a cutoff that is set would make the shadow a hard cut-out.
  if (path === 'alphaCutoff') return source.alphaMode === 'MASK';
  if (isUnlit(source)) return path.includes('baseColor');
  return !glossyOf(source) || !path.startsWith('pbrMetallicRoughness');
}

function mapsOf(source: GLTFMaterial): [property: string, info: TextureInfo][] {
  return Object.entries(MATERIAL_MAPS).flatMap(([path, property]) => {
    const info = counts(source, path) && valueAt<TextureInfo>(source, path);
    return info ? [[property, info]] : [];
  });
}

export class Materials {
  private readonly document: Document;
  private readonly textures: Textures;
  private readonly cache = new Map<number | undefined, Promise<Material>>();
  private readonly converted = new Map<string, Promise<PbrMaterialOptions>>();
  private readonly tints = new Map<Material, Map<string, Material>>();

  constructor(document: Document, textures: Textures) {
    this.document = document;
    this.textures = textures;
  }

  /** `given` is the two of the file's UV sets that the maps get, the most important choosing first; `used`, those they read. */
  uvSets(index: number | undefined): { given: number[]; used: number[] } {
    const used = mapsOf(this.describe(index)).map(([, info]) => uvSetOf(info));
    return { used, given: [...new Set([...used, 0, 1])].slice(0, 2).sort((a, b) => a - b) };
  }

  get(index: number | undefined): Promise<Material> {
    return once(this.cache, index, () => {
      const source = this.describe(index);
      return this.create(source, this.uvSets(index).given, label('material', index ?? 0, source));
    });
  }

  /** Waits even for those whose mesh has been lost meanwhile, so that no image or warning arrives after the load. */
  async settled(): Promise<void> {
    await Promise.all(this.cache.values());
  }

  /** A copy for instances of one colour. Materials that differ in nothing else still share a draw. */
  tinted(material: Material, tint: readonly number[]): Material {
    return once(once(this.tints, material, () => new Map()), String(tint), () => {
      const made = copy(material);
      terms.set(made, { ...terms.get(material), tint });
      MATERIAL_FACTORS['pbrMetallicRoughness/baseColorFactor'].write(made, [...material.color, material.opacity]);
      return made;
    });
  }

  /** All that was made from one of the file's materials. */
  async madeFrom(index: number): Promise<Material[]> {
    const material = await this.cache.get(index);
    return material ? [material, ...this.tints.get(material)?.values() ?? []] : [];
  }

  /** Gives these materials a texture of their own for one map, so that animating it moves no other. */
  unshare(materials: Material[], property: string): Texture[] {
    const shared = materials.length ? Reflect.get(materials[0], property) as Texture | null : null;
    if (!shared) return [];
    const own = copy(shared);
    this.textures.all.push(own);
    for (const material of materials) Reflect.set(material, property, own);
    return [own];
  }

  private describe(index: number | undefined): GLTFMaterial {
    return index === undefined ? {} : this.document.json.materials![index];
  }

  private async create(source: GLTFMaterial, uvSets: number[], name: string): Promise<Material> {
    const maps: Maps = Object.fromEntries(await Promise.all(mapsOf(source).map(async ([property, info]) =>
      [property, await this.textures.get(info, uvSets, name)])));
    const options = {
      ...labelsOf(source), ...maps, doubleSided: source.doubleSided, alphaMode: source.alphaMode?.toLowerCase() as Material['alphaMode'],
    };
    const factors = Object.fromEntries(Object.entries(MATERIAL_FACTORS).filter(([path]) => counts(source, path)));
    if (isUnlit(source)) return applyFactors(new UnlitMaterial(options), factors, source);
    const material = applyFactors(new PbrMaterial(options), factors, source);
    // A factor that was meant to scale a lost map would turn the whole surface to metal, or make it all glow.
    if (maps.metallicRoughnessMap === null) material.metallic = 0;
    if (maps.emissiveMap === null) MATERIAL_FACTORS.emissiveFactor.write(material, [0, 0, 0]);
    const glossy = glossyOf(source);
    if (!glossy) return material;
    const { task } = this.document;
    const converted = await once(this.converted, JSON.stringify([glossy, uvSets]), async () => {
      const { convertGlossy } = await task.codeFor('specular-glossiness', import('./specular-glossiness.js'));
      return convertGlossy(task, glossy, maps.colorMap, maps.metallicRoughnessMap);
    });
    return Object.assign(material, { color: [1, 1, 1], metallicRoughnessMap: null }, converted);
  }
}
