import { RADIANS_PER_DEGREE, type Vec2 } from '../maths/types.js';
import { Texture, type TextureOptions, type TextureWrap } from '../scene/texture.js';
import { type Document, once } from './document.js';
import type { Images, Picture } from './images.js';

export interface TextureInfo {
  readonly index: number;
  readonly texCoord?: number;
  readonly extensions?: { KHR_texture_transform?: { offset?: number[]; rotation?: number; scale?: number[]; texCoord?: number } };
}

/** In order of preference: the browser's own decoders cost no download. */
export const IMAGE_EXTENSIONS = ['EXT_texture_webp', 'EXT_texture_avif', 'KHR_texture_basisu'];
const WRAPS = new Map<unknown, TextureWrap>([[33071, 'clamp'], [33648, 'mirror']]);
const [NEAREST, LINEAR] = [9728, 9729];

export function uvSetOf(info: TextureInfo): number {
  return info.extensions?.KHR_texture_transform?.texCoord ?? info.texCoord ?? 0;
}

export class Textures {
  private readonly document: Document;
  private readonly images: Images;
  private readonly cache = new Map<Picture, Map<string, Texture>>();

  constructor(document: Document, images: Images) {
    this.document = document;
    this.images = images;
  }

  /** Null if the slot is empty or its image cannot be had. */
  async get(info: TextureInfo | undefined, uvSets: readonly number[], user: string): Promise<Texture | null> {
    if (!info) return null;
    const { document } = this;
    const { task } = document;
    const texture = document.item('textures', info.index, user);
    const name = `texture ${info.index}`;
    const uvSet = uvSets.indexOf(uvSetOf(info));
    if (uvSet < 0) {
      task.warn('GLTF_IGNORED', `${user} uses more than two UV sets, so ${name} is left out`);
      return null;
    }
    const [webp, avif, ktx2] = IMAGE_EXTENSIONS.map((extension) => texture.extensions?.[extension]?.source as number | undefined);
    // KTX2 is expanded to RGBA anyway, so a PNG or JPEG beside it is the better picture.
    const sources = [webp, avif, texture.source, ktx2].filter((source) => source !== undefined);
    if (!sources.length) task.warn('GLTF_MISSING_TEXTURE', `${name} is left out: it has no image in a known format`);
    let picture: Picture | null = null;
    for (const source of sources) picture ??= await this.images.get(source, name);
    if (!picture) return null;

    const { wrapS, wrapT, magFilter, minFilter } = texture.sampler === undefined ? {} : document.item('samplers', texture.sampler, name);
    const { offset, rotation, scale } = info.extensions?.KHR_texture_transform ?? {};
    const options: TextureOptions = {
      wrapU: WRAPS.get(wrapS) ?? 'repeat',
      wrapV: WRAPS.get(wrapT) ?? 'repeat',
      filter: (magFilter ?? minFilter) === NEAREST ? 'nearest' : 'linear',
      mipmaps: minFilter !== NEAREST && minFilter !== LINEAR,
      uvSet: uvSet as 0 | 1,
      offset: task.numbers<Vec2>(offset, [0, 0], `a texture offset of ${user}`, -Infinity),
      rotation: task.number(rotation, 0, `a texture rotation of ${user}`, -Infinity) / RADIANS_PER_DEGREE,
      scale: task.numbers<Vec2>(scale, [1, 1], `a texture scale of ${user}`, -Infinity),
    };
    return once(once(this.cache, picture, () => new Map()), JSON.stringify(options), () => new Texture(picture, options));
  }

  all(): Texture[] {
    return [...this.cache.values()].flatMap((textures) => [...textures.values()]);
  }
}
