import { RADIANS_PER_DEGREE, type Vec2 } from '../maths/types.js';
import { type Check, finite, flag, numbers, oneOf, satisfying } from './checks.js';
import { applyOptions, track, Tracked } from './tracked.js';

/** RGBA bytes, top row first, as in `ImageData`. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

/** A canvas is read again in every frame, a video whenever it has a new one, and the others once; but see `Texture.refresh`. */
export type ImageSource = ImageBitmap | HTMLImageElement | HTMLCanvasElement | OffscreenCanvas | HTMLVideoElement | Pixels;
export type TextureWrap = 'repeat' | 'clamp' | 'mirror';
export type TextureOptions = Partial<Pick<Texture,
  'wrapU' | 'wrapV' | 'filter' | 'mipmaps' | 'colorSpace' | 'flipY' | 'uvSet' | 'matrix' | 'offset' | 'rotation' | 'scale'>>;

/** @internal */
export function isVideo(source: ImageSource): source is HTMLVideoElement {
  return 'videoWidth' in source;
}

const videoFrames = new WeakMap<HTMLVideoElement, number>();
const refreshes = new WeakMap<ImageSource, number>();

function countFrames(video: HTMLVideoElement): void {
  const count = (): unknown => videoFrames.set(video, (videoFrames.get(video) ?? 0) + 1);
  const follow = (): unknown => count() && video.requestVideoFrameCallback(follow);
  follow();
  // A page may draw in these events, before the frame is announced.
  for (const type of ['loadeddata', 'seeked']) video.addEventListener(type, count, { capture: true });
}

function videoStamp(video: HTMLVideoElement): number {
  if (video.readyState < 2) return -1;
  if (!video.requestVideoFrameCallback) return video.currentTime;
  if (!videoFrames.has(video)) countFrames(video);
  return videoFrames.get(video)!;
}

/** @internal Differs from its last value whenever the pixels may have. Nothing tells of a canvas's repaint, so that gives NaN. */
export function sourceStamp(source: ImageSource): string | number | null {
  if ('getContext' in source) return refreshes.get(source) ?? NaN;
  if (isVideo(source)) return videoStamp(source);
  if ('naturalWidth' in source) return source.complete ? source.currentSrc : '';
  return refreshes.get(source) ?? null;
}

const SOURCE_KINDS = 'an image, bitmap, canvas, video or { width, height, data } of RGBA bytes';
const DRAWABLE_TAG = /(ImageBitmap|OffscreenCanvas|HTML(Canvas|Image|Video)Element)]/;

/** @internal */
export const imageSource: Check<ImageSource> = satisfying(SOURCE_KINDS, (value) => {
  if (typeof value !== 'object' || !value) return false;
  // A compressed picture, which reading its data would expand.
  if ('uploadTo' in value) return true;
  if (!('data' in value)) return DRAWABLE_TAG.test(Object.prototype.toString.call(value));
  const { width, height, data } = value as Pixels;
  return Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0 && data?.length === width * height * 4;
});

/** A picture and how to sample it. UV (0, 0) is its top left. */
export class Texture extends Tracked {
  declare source: ImageSource;
  declare wrapU: TextureWrap;
  declare wrapV: TextureWrap;
  declare filter: 'linear' | 'nearest';
  declare mipmaps: boolean;
  /** With 'auto', maps of colours are sRGB and the others linear. */
  declare colorSpace: 'auto' | 'srgb' | 'linear';
  /** True puts UV (0, 0) at the bottom left. */
  declare flipY: boolean;
  /** 0 for the geometry's `uvs`, 1 for its `uvs2`. */
  declare uvSet: 0 | 1;
  /** Any transform of the UVs, before those below: u becomes m[0] u + m[1] v + m[2], and v likewise by the other three. */
  declare matrix: readonly number[];
  /** As in KHR_texture_transform, but with the rotation in degrees. */
  declare offset: Vec2;
  declare rotation: number;
  declare scale: Vec2;

  static {
    const wrap = oneOf('repeat', 'clamp', 'mirror');
    track(this.prototype, 'texture', {
      source: [{ width: 1, height: 1, data: [255, 255, 255, 255] }, imageSource],
      wrapU: ['repeat', wrap],
      wrapV: ['repeat', wrap],
      filter: ['linear', oneOf('linear', 'nearest')],
      mipmaps: [true, flag],
      colorSpace: ['auto', oneOf('auto', 'srgb', 'linear')],
      flipY: [false, flag],
      uvSet: [0, oneOf(0, 1)],
      matrix: [[1, 0, 0, 0, 1, 0], numbers(6)],
      offset: [[0, 0], numbers(2)],
      rotation: [0, finite],
      scale: [[1, 1], numbers(2)],
    });
  }

  constructor(source: ImageSource, options: TextureOptions = {}) {
    super();
    this.source = source;
    applyOptions(this, options, 'Texture');
  }

  /** `matrix`, `scale`, `rotation`, `offset` and `flipY` in one, laid out as `matrix` is: from a UV to a place in the picture. */
  get pictureFromUv(): number[] {
    const { matrix, offset, scale } = this;
    const [sin, cos] = [Math.sin(this.rotation * RADIANS_PER_DEGREE), Math.cos(this.rotation * RADIANS_PER_DEGREE)];
    const row = (u: number, v: number, shift: number): number[] =>
      [0, 1, 2].map((i) => u * scale[0] * matrix[i] + v * scale[1] * matrix[i + 3] + (i > 1 ? shift : 0));
    return [...row(cos, sin, offset[0]), ...this.flipY ? row(sin, -cos, 1 - offset[1]) : row(-sin, cos, offset[1])];
  }

  /** Has pixels that were changed in place read again. A canvas is from then on read only after such a call, not in every frame. */
  refresh(): void {
    this.changed();
    refreshes.set(this.source, this.version);
  }
}
