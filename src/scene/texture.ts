import type { Vec2 } from '../maths/types.js';
import { type Check, finite, flag, numbers, oneOf, satisfying } from './checks.js';
import { applyOptions, track, Tracked } from './tracked.js';

/** RGBA bytes, top row first, as in `ImageData`. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

/** A canvas is read again in every frame, a video whenever it has a new one, and the others once. */
export type ImageSource = ImageBitmap | HTMLImageElement | HTMLCanvasElement | OffscreenCanvas | HTMLVideoElement | Pixels;
export type TextureWrap = 'repeat' | 'clamp' | 'mirror';
export type TextureOptions = Partial<Pick<Texture, 'wrapU' | 'wrapV' | 'filter' | 'mipmaps' | 'uvSet' | 'offset' | 'rotation' | 'scale'>>;

/** @internal */
export function isVideo(source: ImageSource): source is HTMLVideoElement {
  return 'videoWidth' in source;
}

const videoFrames = new WeakMap<HTMLVideoElement, number>();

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
  if ('getContext' in source) return NaN;
  if (isVideo(source)) return videoStamp(source);
  if ('naturalWidth' in source) return source.complete ? source.currentSrc : '';
  return null;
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

/** A picture and how to sample it. UV (0, 0) is its top left; the material's slot decides whether it is sRGB. */
export class Texture extends Tracked {
  declare source: ImageSource;
  declare wrapU: TextureWrap;
  declare wrapV: TextureWrap;
  declare filter: 'linear' | 'nearest';
  declare mipmaps: boolean;
  /** 0 for the geometry's `uvs`, 1 for its `uvs2`. */
  declare uvSet: 0 | 1;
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
      uvSet: [0, oneOf(0, 1)],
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
}
