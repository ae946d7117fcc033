import { type ImageSource, Texture } from 'shadecast';
import type * as THREE from 'three';
import { LINEAR_FILTER, NEAREST_FILTER, RGBA_FORMAT, WRAPS } from './constants.js';
import { Cache, type Mirroring } from './mirroring.js';
import { imageOf, isFlipped, isSrgb, paint, readerOf, type Texels } from './pixels.js';
import { Watch } from './watch.js';

/** What three.js shows for a picture that has not loaded. */
export const NOT_LOADED: ImageSource = { width: 1, height: 1, data: [0, 0, 0, 0] };

interface TextureMirror {
  readonly texture: Texture;
  readonly picture: Watch;
  readonly sampling: Watch;
  frame: number;
}

export class Textures {
  readonly cache = new Cache<TextureMirror | undefined>();
  /** Data that had to be made into bytes. Clones of a texture share it. */
  private readonly converted = new WeakMap<object, { version: number; pixels: ImageSource }>();

  constructor(private readonly mirroring: Mirroring) {}

  /** Null if it cannot be drawn. Across a point, three.js's v rises where Shadecast's falls. */
  mirror(source: THREE.Texture, acrossPoint = false): Texture | null {
    const { frame, warnings } = this.mirroring;
    const mirror = (this.cache.of(source)[+acrossPoint] ??=
      { texture: new Texture(NOT_LOADED), picture: new Watch(), sampling: new Watch(), frame: -1 });
    const { texture, picture, sampling } = mirror;
    if (mirror.frame === frame) return texture;
    const isPacked = 'isCompressedTexture' in source && source.format !== RGBA_FORMAT;
    if (isPacked || source.isRenderTargetTexture || 'isDepthTexture' in source || 'isFramebufferTexture' in source) {
      const kind = isPacked ? 'is compressed for the GPU' : 'is a render target';
      warnings.add(isPacked ? 'THREE_TEXTURE' : 'THREE_RENDER_TARGET', `its texture "${source.name}" ${kind}, and is left out.`);
      return null;
    }
    // Shadecast follows a video by itself.
    const isVideo = 'isVideoTexture' in source;
    if (picture.see(source.source).see(isVideo ? source.image : source.source.version).see(isVideo || !source.version).changed()) {
      const before = texture.source;
      try {
        texture.source = isVideo ? source.image as ImageSource : this.pictureOf(source);
      } catch (error) {
        warnings.refused(error, { type: 'Texture', name: source.name });
      }
      if (before === texture.source || 'getContext' in texture.source) texture.refresh();
    }
    if (source.matrixAutoUpdate) source.updateMatrix();
    const { wrapS, wrapT, magFilter, minFilter, channel, matrix: { elements: m } } = source;
    const flipY = isFlipped(source);
    if (sampling.list(m).see(wrapS).see(wrapT).see(magFilter).see(minFilter).see(channel).see(flipY).see(source.colorSpace).changed()) {
      Object.assign(texture, {
        flipY,
        wrapU: WRAPS[wrapS] ?? 'clamp',
        wrapV: WRAPS[wrapT] ?? 'clamp',
        filter: magFilter === NEAREST_FILTER ? 'nearest' : 'linear',
        mipmaps: minFilter !== NEAREST_FILTER && minFilter !== LINEAR_FILTER,
        colorSpace: isSrgb(source) ? 'srgb' : 'linear',
        uvSet: +(channel > 0),
        matrix: (acrossPoint ? [m[0], -m[3], m[6] + m[3], m[1], -m[4], m[7] + m[4]] : [m[0], m[3], m[6], m[1], m[4], m[7]])
          .map((term) => (Number.isFinite(term) ? term : 0)),
      });
    }
    mirror.frame = frame;
    return texture;
  }

  private pictureOf(texture: THREE.Texture): ImageSource {
    const image = imageOf(texture);
    if (!image) return NOT_LOADED;
    const { data, width, height } = image as Texels;
    if (!data || (data.BYTES_PER_ELEMENT === 1 && data.length === width * height * 4)) return image as ImageSource;
    const { version } = texture.source;
    if (this.converted.get(texture.source)?.version !== version) {
      this.converted.set(texture.source, { version, pixels: paint(width, height, readerOf(image as Texels, false)) });
    }
    return this.converted.get(texture.source)!.pixels;
  }
}
