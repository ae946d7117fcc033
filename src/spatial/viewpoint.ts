import { ShadecastError } from '../errors.js';
import { FAR, Frustum, NEAR, readPose } from '../maths/frustum.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import type { Camera } from '../scene/camera.js';

const reach = new Float64Array(2);

export function assertDepthRange(camera: Camera): void {
  if (camera.far > camera.near) return;
  throw new ShadecastError('INVALID_VALUE', `camera.far (${camera.far}) must be greater than camera.near (${camera.near}).`);
}

/** The camera's frustum in this frame. */
export class Viewpoint extends Frustum {
  /** Rises whenever the frustum changes. */
  version = 0;
  /** Half the view's width and height, in the units of `extent`, which need not be centred. */
  readonly halfSize = new Float64Array(2);
  /** How far the view's cross-section reaches along each world axis; in perspective, at unit depth. */
  readonly halfSection = new Float64Array(3);
  /** The distance from the eye for each unit of depth, at the view's corners; 1 if orthographic. */
  cornerStretch = 1;
  /** In pixels. */
  height = 1;

  follow(camera: Camera, width: number, height: number): void {
    const { axes, extent, halfSize, origin } = this;
    const { aspect, shift } = camera;
    this.height = height;
    readPose(origin, axes, camera.world());
    this.perspective = camera.type === 'perspective';
    halfSize[1] = camera.type === 'perspective' ? Math.tan((camera.fov / 2) * RADIANS_PER_DEGREE) : camera.height / 2;
    halfSize[0] = aspect === 'auto' ? (halfSize[1] * width) / height : halfSize[1] * aspect;
    for (let side = 0; side < 2; side++) {
      let middle = 2 * shift[side] * halfSize[side];
      // To shift an orthographic view is just to move it.
      for (let i = 0; i < 3 && !this.perspective; i++) origin[i] += middle * axes[side * 3 + i];
      middle *= +this.perspective;
      extent[side] = middle - halfSize[side];
      extent[side + 3] = middle + halfSize[side];
      reach[side] = Math.abs(middle) + halfSize[side];
    }
    extent[NEAR] = camera.near;
    // A depth buffer cannot tell this from infinity, and the corners stay finite.
    extent[FAR] = this.perspective ? Math.min(camera.far, camera.near * 1e12) : camera.far;
    if (!this.update()) return;
    this.version++;
    for (let i = 0; i < 3; i++) this.halfSection[i] = Math.abs(axes[i]) * reach[0] + Math.abs(axes[3 + i]) * reach[1];
    this.cornerStretch = this.perspective ? Math.sqrt(1 + reach[0] ** 2 + reach[1] ** 2) : 1;
  }
}
