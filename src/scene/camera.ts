import { finite, numberWhere, positive, positiveOrInfinite } from './checks.js';
import { type NodeOptions, SceneNode } from './node.js';
import { applyOptions, track } from './tracked.js';

export type PerspectiveCameraOptions = NodeOptions & Partial<Pick<PerspectiveCamera, 'fov' | 'near' | 'far'>>;
export type OrthographicCameraOptions = NodeOptions & Partial<Pick<OrthographicCamera, 'height' | 'near' | 'far'>>;

/** Cameras take their aspect ratio from the canvas, ignore scale, and need not be in the scene. */
export type Camera = PerspectiveCamera | OrthographicCamera;

export class PerspectiveCamera extends SceneNode {
  readonly type = 'perspective';
  /** Vertical field of view, in degrees. */
  declare fov: number;
  declare near: number;
  /** May be Infinity. */
  declare far: number;

  static {
    track(this.prototype, 'camera', {
      fov: [50, numberWhere('above 0 and below 180 degrees', (n) => n > 0 && n < 180)],
      near: [0.1, positive],
      far: [1000, positiveOrInfinite],
    });
  }

  constructor(options: PerspectiveCameraOptions = {}) {
    super();
    applyOptions(this, options, 'PerspectiveCamera');
  }
}

export class OrthographicCamera extends SceneNode {
  readonly type = 'orthographic';
  /** The height of the view, in world units. */
  declare height: number;
  declare near: number;
  declare far: number;

  static {
    track(this.prototype, 'camera', { height: [10, positive], near: [0.1, finite], far: [1000, finite] });
  }

  constructor(options: OrthographicCameraOptions = {}) {
    super();
    applyOptions(this, options, 'OrthographicCamera');
  }
}
