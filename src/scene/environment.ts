import { finite, flag, nonNegative } from './checks.js';
import type { DirectionalLight } from './light.js';
import { track, Tracked } from './tracked.js';

/** What the core knows of light from all round. `shadecast/environment` makes one, and brings the code that draws it. */
export abstract class SceneEnvironment extends Tracked {
  /** With 1, a texel of 1 lights a white matt surface to 1. */
  declare intensity: number;
  /** In degrees about +Y, anticlockwise as seen from above. */
  declare rotation: number;
  declare castShadow: boolean;

  static {
    track(this.prototype, 'environment', { intensity: [1, nonNegative], rotation: [0, finite], castShadow: [true, flag] });
  }

  /** @internal Makes the `Sky` of passes/sky.ts. It is the same for every environment. */
  abstract readonly Sky: unknown;

  /** @internal The light that stands for the picture's sun, if it has one. `small` is whether the screen is a phone's. */
  abstract sunFor(small: boolean): DirectionalLight | null;
}
