import { TONE_MAPPINGS, type ToneMapping } from '../passes/tone-mappings.js';
import { between, flag, integer, nonNegative, oneOf, or, positive } from '../scene/checks.js';
import { track, Tracked } from '../scene/tracked.js';
import { MAX_CUBES, type ShadowFilter } from '../shadows/limits.js';

export type RendererOptions = Partial<Omit<RendererSettings, keyof Tracked>>;

/** The renderer's options. Each is a property of the renderer, and can change at any time. */
export abstract class RendererSettings extends Tracked {
  declare toneMapping: ToneMapping;
  /** 'linear' leaves out the sRGB encoding, for a picture that is to be processed further. */
  declare outputSpace: 'srgb' | 'linear';
  declare exposure: number;
  /** Whether the page shows through where a scene's `background` is null. */
  declare alpha: boolean;
  /** 'display' blends, fogs and anti-aliases after tone mapping, as a page does. Bloom and haze need 'linear', and overrule it. */
  declare blendSpace: 'linear' | 'display';
  declare bloom: boolean;
  declare bloomStrength: number;
  declare bloomThreshold: number;
  /**
   * True multisamples, or uses FXAA where the device cannot. 'fxaa' needs a fraction of the memory, and is what a phone gets if this
   * is not set.
   */
  declare antialias: boolean | 'fxaa';
  /** The drawing buffer is the canvas's CSS size times this. 'auto' is the device's ratio, up to `maxPixelRatio`. */
  declare pixelRatio: number | 'auto';
  declare maxPixelRatio: number;
  /** False leaves the canvas's `width` and `height` to the program; the pixel ratio then only sizes points. */
  declare autoResize: boolean;
  /** A frame rate to hold by lowering the resolution, to half at the least; null to keep the resolution. */
  declare targetFrameRate: number | null;
  /** The most samples for a texture seen at a slant; 1 for none. 'auto' is 4, or 1 on software GL, where they are very slow. */
  declare anisotropy: number | 'auto';
  declare shadowFilter: ShadowFilter;
  /** Which faces the shadow passes leave out. */
  declare shadowCullFace: 'none' | 'front' | 'back';
  /** Bytes for shadow maps, which shrink to fit. 'auto' is 64 MiB on phones and tablets, and 256 MiB elsewhere. */
  declare shadowMemory: number | 'auto';
  /** How many point lights, the most important first, have a float cube. The rest go into the depth atlas. */
  declare shadowCubes: number;
  /** False draws every mesh in every view: the same picture, for more work. */
  declare frustumCulling: boolean;

  static {
    track(this.prototype, 'renderer', {
      toneMapping: ['aces', oneOf(...TONE_MAPPINGS)],
      outputSpace: ['srgb', oneOf('srgb', 'linear')],
      exposure: [1, nonNegative],
      alpha: [false, flag],
      blendSpace: ['linear', oneOf('linear', 'display')],
      bloom: [true, flag],
      bloomStrength: [0.04, nonNegative],
      bloomThreshold: [1, nonNegative],
      antialias: [true, oneOf<boolean | 'fxaa'>(true, false, 'fxaa')],
      pixelRatio: ['auto', or('auto', positive)],
      maxPixelRatio: [2, positive],
      autoResize: [true, flag],
      targetFrameRate: [null, or(null, between(1, 240))],
      anisotropy: ['auto', or('auto', integer(1, 16))],
      shadowFilter: ['3x3', oneOf('off', '2x2', '3x3', '5x5')],
      shadowCullFace: ['none', oneOf('none', 'front', 'back')],
      shadowMemory: ['auto', or('auto', nonNegative)],
      shadowCubes: [MAX_CUBES, integer(0, MAX_CUBES)],
      frustumCulling: [true, flag],
    });
  }
}

const MIB = 2 ** 20;

/** Sets of options for `new Renderer(canvas, qualityPresets.phone)`, or for `Object.assign` onto a renderer. */
export const qualityPresets: Readonly<Record<'low' | 'phone' | 'desktop' | 'high', Readonly<RendererOptions>>> = {
  low: { maxPixelRatio: 1, antialias: false, bloom: false, shadowFilter: '2x2', shadowMemory: 24 * MIB },
  phone: { maxPixelRatio: 1.5, antialias: 'fxaa', bloom: true, shadowFilter: '3x3', shadowMemory: 64 * MIB },
  desktop: { maxPixelRatio: 2, antialias: true, bloom: true, shadowFilter: '3x3', shadowMemory: 256 * MIB },
  high: { maxPixelRatio: 3, antialias: true, bloom: true, shadowFilter: '5x5', shadowMemory: 512 * MIB },
};
