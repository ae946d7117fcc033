/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- only an interface can declare a setter wider than its getter */
import type { Color, ColorInput, Vec3 } from '../maths/types.js';
import {
  between, type Check, color, finite, flag, fraction, nonNegative, numbers, numberWhere, oneOf, or, positiveOrInfinite, reject,
} from './checks.js';
import { type NodeOptions, SceneNode } from './node.js';
import { type ShadowOptions, ShadowSettings, withMapSize } from './shadow-settings.js';
import { imageSource, type ImageSource } from './texture.js';
import { applyOptions, track } from './tracked.js';

const PointShadow = /* @__PURE__ */ withMapSize(512);
const SpotShadow = /* @__PURE__ */ withMapSize(1024);

/** glTF's inverse square, or the constant, linear and quadratic terms of 1 / (c + l d + q d²). */
export type Falloff = 'inverse-square' | Vec3;
export type Light = DirectionalLight | SpotLight | PointLight;

/** How a real luminaire spreads its light. `shadecast/ies` reads one from a manufacturer's file. */
export interface LightProfile {
  /** The strongest intensity, in candela. The shape is relative to it, so give a lamp this `intensity` to match the file. */
  readonly peak: number;
  /** An sRGB picture. Rows run from the lamp's -Z to its +Z, and columns once round from +X through +Y, both ends included. */
  readonly shape: ImageSource;
}

type LightOptions = NodeOptions & Partial<Pick<LightNode, 'intensity' | 'castShadow' | 'beam'>>
  & { color?: ColorInput; shadow?: ShadowOptions };
export type DirectionalLightOptions = LightOptions & Partial<Pick<DirectionalLight, 'angularDiameter'>>;
type LampOptions = LightOptions & Partial<Pick<Lamp, 'range' | 'falloff' | 'decay' | 'radius' | 'profile'>>;
export type PointLightOptions = LampOptions & Partial<Pick<PointLight, 'gobo'>>;
export type SpotLightOptions = LampOptions
  & Partial<Pick<SpotLight, 'innerAngle' | 'outerAngle' | 'gobo' | 'goboFit' | 'goboRotation' | 'goboBlur'>>;

const profile: Check<LightProfile> = (value, label) => {
  const { peak, shape } = (value ?? {}) as LightProfile;
  nonNegative(peak, `${label} peak`);
  imageSource(shape, `${label} shape`);
  return value as LightProfile;
};

const allRound: Check<ImageSource | readonly ImageSource[]> = (value, label) => {
  if (!Array.isArray(value)) return imageSource(value, label);
  if (value.length !== 6) reject(label, 'one panorama or six faces', value.length);
  return Object.freeze(value.map((face) => imageSource(face, label)));
};

export interface LightNode {
  get color(): Color;
  set color(value: ColorInput);
}

export abstract class LightNode extends SceneNode {
  /** glTF's units: lux for suns, candela for spots and points. A sun of π lights a white surface to 1. */
  declare intensity: number;
  declare castShadow: boolean;
  /** How strongly the light shows in `scene.haze`; 0 for no beam, as suns have by default. */
  declare beam: number;
  private readonly shadowSettings: ShadowSettings;

  static {
    track(this.prototype, 'light', { color: [[1, 1, 1], color], intensity: [1, nonNegative], castShadow: [true, flag] });
  }

  protected constructor(owner: string, Settings: typeof ShadowSettings, options: LightOptions) {
    super();
    this.shadowSettings = new Settings(this);
    applyOptions(this, options, owner);
  }

  /** Assigning to it changes the settings given, and keeps the rest. */
  get shadow(): ShadowSettings {
    return this.shadowSettings;
  }
  set shadow(options: ShadowOptions) {
    this.shadowSettings.assign(options);
  }
}

/** A sun, shining along its -Z. */
export class DirectionalLight extends LightNode {
  readonly type = 'directional';
  /** In degrees; the real sun's is 0.53. Above 0, shadows harden towards contact. */
  declare angularDiameter: number;

  static {
    track(this.prototype, 'light', { angularDiameter: [0, between(0, 30)], beam: [0, nonNegative] });
  }

  constructor(options: DirectionalLightOptions = {}) {
    super('DirectionalLight', ShadowSettings, options);
  }
}

/** A light that has a position. */
export abstract class Lamp extends LightNode {
  /** The light fades to nothing at this distance. A finite range lets farther pixels and casters be skipped. */
  declare range: number;
  declare falloff: Falloff;
  /** A number replaces `falloff` with three.js's: 1 / distance to this power, at most 100, with a gentler fade at range and cone. */
  declare decay: number | null;
  /** The size of the source. Above 0, shadows harden towards contact. */
  declare radius: number;
  declare profile: LightProfile | null;

  static {
    const terms = numbers<Vec3>(3, 'three terms, none negative and not all 0', (list) => Math.min(...list) >= 0 && Math.max(...list) > 0);
    track(this.prototype, 'light', {
      range: [Infinity, positiveOrInfinite],
      falloff: ['inverse-square', or('inverse-square', terms)],
      decay: [null, or(null, between(0, 16))],
      radius: [0, nonNegative],
      beam: [1, nonNegative],
      profile: [null, or(null, profile)],
    });
  }
}

export class PointLight extends Lamp {
  readonly type = 'point';
  /**
   * Pictures to project all round, read as linear masks: a panorama, its top towards the light's +Y and its middle towards +X;
   * or the six faces of a cube as seen from the lamp, in the order +X, -X, +Y, -Y, +Z, -Z.
   */
  declare gobo: ImageSource | readonly ImageSource[] | null;

  static {
    track(this.prototype, 'light', { gobo: [null, or(null, allRound)] });
  }

  constructor(options: PointLightOptions = {}) {
    super('PointLight', PointShadow, options);
  }
}

/** A cone of light along its -Z. */
export class SpotLight extends Lamp {
  readonly type = 'spot';
  /** Half-angles in degrees, between which the light fades. An inner angle above the outer acts as equal to it. */
  declare innerAngle: number;
  declare outerAngle: number;
  /** A picture to project, read as a linear mask, its top towards the light's +Y. */
  declare gobo: ImageSource | null;
  /** How a picture that is not square meets the cone's square: cropped to fill it, shown whole, or stretched over it. */
  declare goboFit: 'cover' | 'contain' | 'stretch';
  /** In degrees, anticlockwise as seen from the lamp. */
  declare goboRotation: number;
  /** Defocus, from 0 (sharp) to 1. */
  declare goboBlur: number;

  static {
    track(this.prototype, 'light', {
      innerAngle: [20, between(0, 90)],
      outerAngle: [30, numberWhere('above 0 and at most 90 degrees', (n) => n > 0 && n <= 90)],
      gobo: [null, or(null, imageSource)],
      goboFit: ['cover', oneOf('cover', 'contain', 'stretch')],
      goboRotation: [0, finite],
      goboBlur: [0, fraction],
    });
  }

  constructor(options: SpotLightOptions = {}) {
    super('SpotLight', SpotShadow, options);
  }
}
