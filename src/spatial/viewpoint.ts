import { ShadecastError } from '../errors.js';
import { BOTTOM, FAR, Frustum, LEFT, NEAR, readPose, RIGHT, TOP } from '../maths/frustum.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import type { Camera } from '../scene/camera.js';

export function assertDepthRange(camera: Camera): void {
  if (camera.far > camera.near) return;
  throw new ShadecastError('INVALID_VALUE', `camera.far (${camera.far}) must be greater than camera.near (${camera.near}).`);
}

/** The camera's frustum in this frame. */
export class Viewpoint extends Frustum {
  /** Rises whenever the frustum changes. */
  version = 0;
  /** How far the view's cross-section reaches along each world axis; in perspective, at unit depth. */
  readonly halfSection = new Float64Array(3);
  /** The distance from the eye for each unit of depth, at the view's corners; 1 if orthographic. */
  cornerStretch = 1;
  /** In pixels. */
  height = 1;

  follow(camera: Camera, width: number, height: number): void {
    const { axes, extent } = this;
    this.height = height;
    readPose(this.origin, axes, camera.world());
    this.perspective = camera.type === 'perspective';
    extent[TOP] = camera.type === 'perspective' ? Math.tan((camera.fov / 2) * RADIANS_PER_DEGREE) : camera.height / 2;
    extent[RIGHT] = (extent[TOP] * width) / height;
    extent[BOTTOM] = -extent[TOP];
    extent[LEFT] = -extent[RIGHT];
    extent[NEAR] = camera.near;
    // A depth buffer cannot tell this from infinity, and the corners stay finite.
    extent[FAR] = this.perspective ? Math.min(camera.far, camera.near * 1e12) : camera.far;
    if (!this.update()) return;
    this.version++;
    for (let i = 0; i < 3; i++) this.halfSection[i] = Math.abs(axes[i]) * extent[RIGHT] + Math.abs(axes[3 + i]) * extent[TOP];
    this.cornerStretch = this.perspective ? Math.sqrt(1 + extent[RIGHT] ** 2 + extent[TOP] ** 2) : 1;
  }
}
