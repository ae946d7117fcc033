import type { GLTFMaterial } from '@loaders.gl/gltf';
import type { Color, Quat } from '../maths/types.js';
import { type Material, PbrMaterial, type PbrMaterialOptions, UnlitMaterial } from '../scene/material.js';
import type { Texture } from '../scene/texture.js';
import { type Document, label, once } from './document.js';
import { convertSpecularGlossiness } from './specular-glossiness.js';
import { type TextureInfo, type Textures, uvSetOf } from './textures.js';

const ALPHA_MODES = new Map<unknown, Material['alphaMode']>([['MASK', 'mask'], ['BLEND', 'blend']]);

export class Materials {
  private readonly document: Document;
  private readonly textures: Textures;
  private readonly cache = new Map<number | undefined, Promise<Material>>();
  private readonly converted = new Map<string, Promise<PbrMaterialOptions>>();

  constructor(document: Document, textures: Textures) {
    this.document = document;
    this.textures = textures;
  }

  /** The two of the file's UV sets that the material's maps are given, the most important maps choosing first. */
  uvSets(index: number | undefined, user: string): number[] {
    const { pbrMetallicRoughness: pbr, normalTexture, emissiveTexture, occlusionTexture, extensions } = this.describe(index, user);
    const glossy = extensions?.KHR_materials_pbrSpecularGlossiness;
    const surface = glossy
      ? [glossy.diffuseTexture, glossy.specularGlossinessTexture]
      : [pbr?.baseColorTexture, pbr?.metallicRoughnessTexture];
    const used = [...surface, normalTexture, emissiveTexture, occlusionTexture].filter(Boolean).map(uvSetOf);
    return [...new Set([...used, 0, 1])].slice(0, 2).sort((a, b) => a - b);
  }

  get(index: number | undefined, user: string): Promise<Material> {
    return once(this.cache, index, () => {
      const material = this.describe(index, user);
      return this.create(material, this.uvSets(index, user), label('material', index ?? 0, material));
    });
  }

  private describe(index: number | undefined, user: string): GLTFMaterial {
    return index === undefined ? {} : this.document.item('materials', index, user);
  }

  private async create(material: GLTFMaterial, uvSets: number[], name: string): Promise<Material> {
    const { task } = this.document;
    const { pbrMetallicRoughness: pbr = {}, normalTexture, occlusionTexture, emissiveTexture, extensions } = material;
    const map = (info?: TextureInfo): Promise<Texture | null> => this.textures.get(info, uvSets, name);
    const fraction = (value: unknown, key: string): number => task.number(value, 1, `${key} of ${name}`, 0, 1);
    const base = async (factor: unknown, info?: TextureInfo): Promise<{ color: Color; opacity: number; colorMap: Texture | null }> => {
      const [red, green, blue, opacity] = task.numbers<Quat>(factor, [1, 1, 1, 1], `the colour of ${name}`, 0, 1);
      return { color: [red, green, blue], opacity, colorMap: await map(info) };
    };
    const common = {
      name: String(material.name ?? ''),
      alphaMode: ALPHA_MODES.get(material.alphaMode) ?? 'opaque',
      alphaCutoff: task.number(material.alphaCutoff, 0.5, `alphaCutoff of ${name}`),
      doubleSided: Boolean(material.doubleSided),
    };
    if (extensions?.KHR_materials_unlit) return new UnlitMaterial({ ...common, ...await base(pbr.baseColorFactor, pbr.baseColorTexture) });

    const metallicRoughness = async (): Promise<PbrMaterialOptions> => {
      const [colors, metallicRoughnessMap] = await Promise.all([
        base(pbr.baseColorFactor, pbr.baseColorTexture), map(pbr.metallicRoughnessTexture),
      ]);
      // A factor that was meant to scale a lost map would turn the whole surface to metal or, below, make it all glow.
      const metallic = pbr.metallicRoughnessTexture && !metallicRoughnessMap ? 0 : fraction(pbr.metallicFactor, 'metallicFactor');
      return { ...colors, metallicRoughnessMap, metallic, roughness: fraction(pbr.roughnessFactor, 'roughnessFactor') };
    };
    const specularGlossiness = async (glossy: Record<string, never>): Promise<PbrMaterialOptions> => {
      const [diffuse, specularMap] = await Promise.all([
        base(glossy.diffuseFactor, glossy.diffuseTexture), map(glossy.specularGlossinessTexture),
      ]);
      const lost = glossy.specularGlossinessTexture && !specularMap;
      const specular: Color = lost ? [0, 0, 0] : task.numbers<Color>(glossy.specularFactor, [1, 1, 1], `specularFactor of ${name}`, 0, 1);
      const glossiness = lost ? 0 : fraction(glossy.glossinessFactor, 'glossinessFactor');
      return task.inTurn(() => convertSpecularGlossiness(task, { ...diffuse, specular, glossiness, specularMap }));
    };
    const glossy = extensions?.KHR_materials_pbrSpecularGlossiness;
    const [surface, normalMap, occlusionMap, emissiveMap] = await Promise.all([
      glossy ? once(this.converted, JSON.stringify([glossy, uvSets]), () => specularGlossiness(glossy)) : metallicRoughness(),
      map(normalTexture), map(occlusionTexture), map(emissiveTexture),
    ]);
    const strength = task.number(extensions?.KHR_materials_emissive_strength?.emissiveStrength, 1, `emissiveStrength of ${name}`);
    const [red, green, blue] = task.numbers<Color>(material.emissiveFactor, [0, 0, 0], `emissiveFactor of ${name}`);
    return new PbrMaterial({
      ...common, ...surface, normalMap, occlusionMap, emissiveMap,
      emissive: emissiveTexture && !emissiveMap ? [0, 0, 0] : [red * strength, green * strength, blue * strength],
      normalScale: task.number(normalTexture?.scale, 1, `the normal scale of ${name}`, -Infinity),
      occlusionStrength: fraction(occlusionTexture?.strength, 'the occlusion strength'),
    });
  }
}
