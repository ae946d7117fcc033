import type { Color, Vec3 } from '../maths/types.js';
import { between, color, finite, flag, fraction, nonNegative, numbers, numberWhere, oneOf, or, positiveOrInfinite } from './checks.js';
import { type NodeOptions, SceneNode } from './node.js';
import { type ShadowOptions, ShadowSettings } from './shadow-settings.js';
import { imageSource, type ImageSource } from './texture.js';
import { applyOptions, track } from './tracked.js';

/** glTF's inverse square, or the constant, linear and quadratic terms of 1 / (c + l d + q d²). */
export type Falloff = 'inverse-square' | Vec3;
export type Light = DirectionalLight | SpotLight | PointLight;

type LightOptions = NodeOptions & Partial<Pick<LightNode, 'color' | 'intensity' | 'castShadow'>> & { shadow?: ShadowOptions };
export type DirectionalLightOptions = LightOptions & Partial<Pick<DirectionalLight, 'angularDiameter'>>;
export type PointLightOptions = LightOptions & Partial<Pick<Lamp, 'range' | 'falloff' | 'radius' | 'beam'>>;
export type SpotLightOptions = PointLightOptions
  & Partial<Pick<SpotLight, 'innerAngle' | 'outerAngle' | 'gobo' | 'goboFit' | 'goboRotation' | 'goboBlur'>>;

export abstract class LightNode extends SceneNode {
  declare color: Color;
  /** glTF's units: lux for suns, candela for spots and points. A sun of π lights a white surface to 1. */
  declare intensity: number;
  declare castShadow: boolean;
  private readonly shadowSettings = new ShadowSettings(this);

  static {
    track(this.prototype, 'light', { color: [[1, 1, 1], color], intensity: [1, nonNegative], castShadow: [true, flag] });
  }

  protected constructor(owner: string, mapSize: number, options: LightOptions) {
    super();
    this.shadow.mapSize = mapSize;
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
    track(this.prototype, 'light', { angularDiameter: [0, between(0, 30)] });
  }

  constructor(options: DirectionalLightOptions = {}) {
    super('DirectionalLight', 2048, options);
  }
}

/** A light that has a position. */
export abstract class Lamp extends LightNode {
  /** The light fades to nothing at this distance. A finite range lets farther pixels and casters be skipped. */
  declare range: number;
  declare falloff: Falloff;
  /** The size of the source. Above 0, shadows harden towards contact. */
  declare radius: number;
  /** How strongly the light shows in `scene.haze`; 0 for no beam. */
  declare beam: number;

  static {
    const terms = numbers<Vec3>(3, 'three terms, none negative and not all 0', (list) => Math.min(...list) >= 0 && Math.max(...list) > 0);
    track(this.prototype, 'light', {
      range: [Infinity, positiveOrInfinite],
      falloff: ['inverse-square', or('inverse-square', terms)],
      radius: [0, nonNegative],
      beam: [1, nonNegative],
    });
  }
}

export class PointLight extends Lamp {
  readonly type = 'point';

  constructor(options: PointLightOptions = {}) {
    super('PointLight', 512, options);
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
    super('SpotLight', 1024, options);
  }
}
