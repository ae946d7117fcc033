import type { Pixels } from 'shadecast';
import type { Texture } from 'three';

/** Rows in the order in which the image holds them, with any number of channels. */
export interface Texels {
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array | Uint16Array | Uint8Array | Uint8ClampedArray;
}

type Drawable = CanvasImageSource & Partial<Pick<HTMLImageElement & HTMLVideoElement, 'naturalWidth' | 'naturalHeight' | 'videoWidth'
  | 'videoHeight' | 'width' | 'height'>>;
export type Image = Texels | Drawable;

export function createCanvas(width: number, height: number): OffscreenCanvas {
  if (typeof OffscreenCanvas !== 'undefined') return new OffscreenCanvas(width, height);
  return Object.assign(document.createElement('canvas'), { width, height }) as unknown as OffscreenCanvas;
}

/** Null until it has loaded. KTX2Loader gives plain bytes as the first level of a compressed texture. */
export function imageOf(texture: Texture): Image | null {
  const image = ('isCompressedTexture' in texture ? texture.mipmaps[0] : texture.image) as Image | undefined;
  return texture.version && image && (image as Texels).data !== null ? image : null;
}

/** Whether v = 0 is the image's last row. WebGL never flips a bitmap. */
export const isFlipped = ({ flipY, image }: Texture): boolean => flipY && !(image && 'close' in (image as object));

export const isSrgb = ({ colorSpace }: Texture): boolean => colorSpace === 'srgb' || `${colorSpace}` === 'display-p3';

export const fromSrgb = (value: number): number => (value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  return (bits >> 15 ? -1 : 1) * ((bits & 1023) / 1024 + +(exponent > 0)) * 2 ** ((exponent || 1) - 15);
}

/** Null if it has no size yet, or comes from another origin. A picture wider than `maxWidth` is scaled down. */
export function texelsOf(image: Image | null, maxWidth = Infinity): Texels | null {
  if (!image || 'data' in image) return image;
  const fullWidth = image.videoWidth ?? image.naturalWidth ?? image.width!;
  const width = Math.min(fullWidth, maxWidth);
  const height = Math.ceil(((image.videoHeight ?? image.naturalHeight ?? image.height!) * width) / fullWidth);
  try {
    const context = createCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
    context.drawImage(image, 0, 0, width, height);
    return context.getImageData(0, 0, width, height);
  } catch {
    return null;
  }
}

/** Reads one channel of one texel, as WebGL would. */
export function readerOf({ width, height, data }: Texels, srgb: boolean): (x: number, y: number, channel: number) => number {
  const channels = Math.floor(data.length / width / height);
  const bytes = Float32Array.from({ length: 256 }, (_, byte) => (srgb ? fromSrgb(byte / 255) : byte / 255));
  const size = data.BYTES_PER_ELEMENT;
  return (x, y, channel) => {
    if (channel >= channels) return +(channel > 2);
    const value = data[(y * width + x) * channels + channel];
    return size > 2 ? value : size > 1 ? fromHalf(value) : channel > 2 ? value / 255 : bytes[value];
  };
}

export function paint(width: number, height: number, read: (x: number, y: number, channel: number) => number): Pixels {
  const data = new Uint8ClampedArray(width * height * 4);
  for (let at = 0; at < data.length; at++) data[at] = 255 * read((at >> 2) % width, Math.floor((at >> 2) / width), at & 3);
  return { width, height, data };
}
