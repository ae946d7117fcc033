import { Texture, type TextureOptions, type TextureWrap } from '../scene/texture.js';
import { type Document, once } from './document.js';
import { applyFactors, TEXTURE_FACTORS } from './factors.js';
import type { Images, Picture } from './images.js';
import { IMAGE_EXTENSIONS } from './schema.js';

export interface TextureInfo {
  readonly index: number;
  readonly texCoord?: number;
  readonly extensions?: { KHR_texture_transform?: { texCoord?: number } };
}

const WRAPS = new Map<unknown, TextureWrap>([[33071, 'clamp'], [33648, 'mirror']]);
const [NEAREST, LINEAR] = [9728, 9729];

export function uvSetOf(info: TextureInfo): number {
  return info.extensions?.KHR_texture_transform?.texCoord ?? info.texCoord ?? 0;
}

export class Textures {
  /** Each texture that holds one of the file's images. */
  readonly all: Texture[] = [];
  private readonly document: Document;
  private readonly images: Images;
  private readonly cache = new Map<Picture, Map<string, Texture>>();

  constructor(document: Document, images: Images) {
    this.document = document;
    this.images = images;
  }

  /** Null if the texture or its image cannot be had. */
  async get(info: TextureInfo, uvSets: readonly number[], user: string): Promise<Texture | null> {
    const { document } = this;
    const { task } = document;
    const texture = await task.attempt(`a map of ${user}`, () => document.item('textures', info.index, 'it'));
    if (!texture) return null;
    const name = `texture ${info.index}`;
    const uvSet = uvSets.indexOf(uvSetOf(info));
    if (uvSet < 0) {
      task.warn('GLTF_IGNORED', `${user} uses more than two UV sets, so ${name} is left out`);
      return null;
    }
    const sources = [...IMAGE_EXTENSIONS.map((extension) => texture.extensions?.[extension]?.source as number | undefined), texture.source]
      .filter((source) => source !== undefined);
    if (!sources.length) task.warn('GLTF_MISSING_TEXTURE', `${name} is left out: it has no image in a known format`);
    let picture: Picture | null = null;
    for (const source of sources) picture ??= await this.images.get(source);
    if (!picture) return null;

    const { wrapS, wrapT, magFilter, minFilter } = texture.sampler === undefined ? {} : document.item('samplers', texture.sampler, name);
    const options: TextureOptions = {
      wrapU: WRAPS.get(wrapS) ?? 'repeat',
      wrapV: WRAPS.get(wrapT) ?? 'repeat',
      filter: (magFilter ?? minFilter) === NEAREST ? 'nearest' : 'linear',
      mipmaps: minFilter !== NEAREST && minFilter !== LINEAR,
      uvSet: uvSet as 0 | 1,
    };
    const key = JSON.stringify([options, applyFactors({ offset: 0, rotation: 0, scale: 0 }, TEXTURE_FACTORS, info)]);
    return once(once(this.cache, picture, () => new Map()), key, () => {
      const made = applyFactors(new Texture(picture, options), TEXTURE_FACTORS, info);
      this.all.push(made);
      return made;
    });
  }
}
