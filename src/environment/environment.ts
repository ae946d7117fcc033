import { vec3 } from 'gl-matrix';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import { SceneEnvironment } from '../scene/environment.js';
import { DirectionalLight } from '../scene/light.js';
import { applyOptions } from '../scene/tracked.js';
import type { Picture } from './picture.js';
import { Sky } from './sky.js';

export type EnvironmentOptions = Partial<Pick<SceneEnvironment, 'intensity' | 'rotation' | 'castShadow'>>;

/** Light from all round, for `scene.environment` and `scene.backdrop`. */
export class Environment extends SceneEnvironment {
  /** @internal */
  readonly Sky = Sky;
  /** @internal */
  readonly picture: Picture;

  private light: DirectionalLight | null = null;
  private lightVersion = -1;

  /** @internal */
  constructor(picture: Picture, options: EnvironmentOptions) {
    super();
    this.picture = picture;
    applyOptions(this, options, 'Environment');
  }

  /** Another of the same picture, with its own settings. It costs no memory. */
  clone(): Environment {
    return new Environment(this.picture, { intensity: this.intensity, rotation: this.rotation, castShadow: this.castShadow });
  }

  /** @internal */
  sunFor(small: boolean): DirectionalLight | null {
    const { sun } = this.picture;
    if (!sun || this.lightVersion === this.version) return this.light;
    this.lightVersion = this.version;
    // A phone has memory for two cascades beside the sky's own maps.
    const light = (this.light ??= new DirectionalLight({ name: 'Environment sun', shadow: small ? { cascades: 2 } : {} }));
    const brightest = Math.max(...sun.light);
    light.color = [sun.light[0] / brightest, sun.light[1] / brightest, sun.light[2] / brightest];
    light.intensity = Math.min(brightest * this.intensity, 1e30);
    light.castShadow = this.castShadow;
    return light.lookAt(vec3.negate([], vec3.rotateY([], sun.toward, [0, 0, 0], this.rotation * RADIANS_PER_DEGREE)));
  }
}
