import { setSamplerParameters, setTextureParameters } from 'twgl.js';
import { type ImageSource, isVideo, sourceStamp } from '../scene/texture.js';
import type { MapSlot } from '../spatial/material-maps.js';
import type { Device } from './device.js';
import { sourceHeight, sourceWidth, uploadable } from './images.js';
import { latest, type PackedPixels } from './packed.js';

const TEXTURE_MAX_ANISOTROPY = 0x84fe;
const WHITE: ImageSource = { width: 1, height: 1, data: [255, 255, 255, 255] };
const BLACK: ImageSource = { width: 1, height: 1, data: [0, 0, 0, 255] };

export interface UploadedImage {
  texture: WebGLTexture | null;
  width: number;
  height: number;
  stamp: unknown;
  checkedAt: number;
  /** Rises with every upload. */
  version: number;
  problem: 'scaled' | 'unreadable' | null;
}

/** The GPU's copies of pictures: one for each source and colour space, however many textures sample it. */
export class TextureStore {
  /** Rises when some picture's `problem` may have changed. */
  problemsVersion = 0;
  /** The longest side that was asked of the GPU. */
  largest = 1;

  private readonly images = [new Map<ImageSource, UploadedImage>(), new Map<ImageSource, UploadedImage>()];
  private readonly samplers = new Map<string, WebGLSampler>();
  private anisotropy = 1;
  private frame = 0;

  constructor(private readonly device: Device, private readonly maxSize: number) {
    latest.context = new WeakRef(device.gl);
  }

  /** Lets canvases and videos be read again. */
  beginFrame(anisotropy: number | 'auto'): void {
    const { software, maxAnisotropy } = this.device.capabilities;
    // In software it makes a textured frame many times slower.
    const wanted = Math.min(anisotropy === 'auto' ? (software ? 1 : 4) : anisotropy, maxAnisotropy);
    if (wanted !== this.anisotropy) this.freeSamplers();
    this.anisotropy = wanted;
    this.frame++;
  }

  /** Binds a picture as it was last uploaded, or another texture that is sampled alike. @carriedBy Texture */
  bind(unit: number, slot: MapSlot, texture: WebGLTexture = this.images[+slot.srgb].get(slot.source)!.texture!): void {
    const { gl, state } = this.device;
    state.bindTexture(unit, gl.TEXTURE_2D, texture, this.sampler(slot));
  }

  /** May rebind unit 0. @carriedBy Lamp Texture */
  upload(source: ImageSource, srgb: boolean): UploadedImage {
    let image = this.images[+srgb].get(source);
    if (!image) {
      image = { texture: null, width: 0, height: 0, stamp: undefined, checkedAt: -1, version: 0, problem: null };
      this.images[+srgb].set(source, image);
    }
    if (image.checkedAt === this.frame) return image;
    image.checkedAt = this.frame;
    const stamp = sourceStamp(source);
    if (stamp === image.stamp) return image;
    const { problem } = image;
    const ready = sourceWidth(source) > 0 && sourceHeight(source) > 0;
    try {
      if (ready) this.write(image, source, srgb);
      // A video shows black until its first frame, and keeps its last while it seeks.
      else if (!isVideo(source) || !image.texture) this.write(image, isVideo(source) ? BLACK : WHITE, srgb);
    } catch (error) {
      // A picture from another origin, loaded without CORS.
      if (!(error instanceof DOMException)) throw error;
      this.write(image, WHITE, srgb);
      image.problem = 'unreadable';
    }
    image.stamp = stamp;
    if (problem !== image.problem) this.problemsVersion++;
    return image;
  }

  has(problem: UploadedImage['problem']): boolean {
    return this.images.some((images) => [...images.values()].some((image) => image.problem === problem));
  }

  /** Frees the copies of all other pictures. `used` holds the linear sources, then the sRGB ones. */
  keepOnly(used: readonly ReadonlySet<ImageSource>[]): void {
    this.images.forEach((images, srgb) => {
      for (const [source, image] of images) {
        if (used[srgb].has(source)) continue;
        this.device.free(image.texture);
        images.delete(source);
        if (image.problem) this.problemsVersion++;
      }
    });
    if (!used.some((sources) => sources.size)) this.freeSamplers();
  }

  private freeSamplers(): void {
    for (const sampler of this.samplers.values()) this.device.free(sampler);
    this.samplers.clear();
  }

  /** @carriedBy Lamp Texture */
  private write(image: UploadedImage, source: ImageSource, srgb: boolean): void {
    if ('uploadTo' in source) Object.assign(image, (source as PackedPixels).uploadTo(this.device, srgb, this.maxSize));
    else this.writePlain(image, source, srgb);
    this.largest = Math.max(this.largest, image.width, image.height);
    image.problem = image.width < sourceWidth(source) || image.height < sourceHeight(source) ? 'scaled' : null;
    image.version++;
  }

  /** @carriedBy Lamp Texture */
  private writePlain(image: UploadedImage, source: ImageSource, srgb: boolean): void {
    const { device } = this;
    const { gl } = device;
    const scale = Math.min(1, this.maxSize / Math.max(sourceWidth(source), sourceHeight(source)));
    const width = Math.max(1, Math.round(sourceWidth(source) * scale));
    const height = Math.max(1, Math.round(sourceHeight(source) * scale));
    const pixels = uploadable(source, width, height) as TexImageSource;
    if (width !== image.width || height !== image.height) {
      device.free(image.texture);
      const format = srgb ? gl.SRGB8_ALPHA8 : gl.RGBA8;
      image.texture = isVideo(source)
        ? this.createForVideo(width, height)
        : device.createTexture({ purpose: 'textures', format, width, height, mipmaps: true, linear: true });
      image.width = width;
      image.height = height;
    }
    device.state.editTexture(0, gl.TEXTURE_2D, image.texture!);
    if (isVideo(source)) {
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    } else {
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      gl.generateMipmap(gl.TEXTURE_2D);
    }
  }

  /** It has no fixed storage: only `texImage2D` takes a frame without a copy through the CPU. @carriedBy Lamp Texture */
  private createForVideo(width: number, height: number): WebGLTexture {
    const { device } = this;
    const { gl } = device;
    const texture = device.create('Texture', 'textures');
    device.state.editTexture(0, gl.TEXTURE_2D, texture);
    setTextureParameters(gl, texture, { minMag: gl.LINEAR, wrap: gl.CLAMP_TO_EDGE });
    device.account(texture, width * height * 4);
    return texture;
  }

  /** @carriedBy Texture */
  private sampler({ samplerKey: key, filter, mipmaps, wrapU, wrapV }: MapSlot): WebGLSampler {
    const linear = filter === 'linear';
    let sampler = this.samplers.get(key);
    if (sampler) return sampler;
    const { gl } = this.device;
    const modes = { repeat: gl.REPEAT, clamp: gl.CLAMP_TO_EDGE, mirror: gl.MIRRORED_REPEAT };
    const mag = linear ? gl.LINEAR : gl.NEAREST;
    const min = !mipmaps ? mag : linear ? gl.LINEAR_MIPMAP_LINEAR : gl.NEAREST_MIPMAP_LINEAR;
    this.samplers.set(key, (sampler = this.device.create('Sampler', 'textures')));
    setSamplerParameters(gl, sampler, { mag, min, wrapS: modes[wrapU], wrapT: modes[wrapV] });
    if (linear && mipmaps && this.anisotropy > 1) gl.samplerParameterf(sampler, TEXTURE_MAX_ANISOTROPY, this.anisotropy);
    return sampler;
  }
}
