import type { Vec2 } from '../maths/types.js';
import { finite, numbers, numberWhere, or, positive, positiveOrInfinite } from './checks.js';
import { type NodeOptions, SceneNode } from './node.js';
import { applyOptions, track } from './tracked.js';

export type PerspectiveCameraOptions = NodeOptions & Partial<Pick<PerspectiveCamera, 'fov' | 'near' | 'far' | 'aspect' | 'shift'>>;
export type OrthographicCameraOptions = NodeOptions & Partial<Pick<OrthographicCamera, 'height' | 'near' | 'far' | 'aspect' | 'shift'>>;

/** Cameras ignore scale, and need not be in the scene. */
export type Camera = PerspectiveCamera | OrthographicCamera;

export abstract class CameraNode extends SceneNode {
  /** The view's width over its height; 'auto' is the canvas's. Any other is stretched to fill the canvas. */
  declare aspect: number | 'auto';
  /** Slides the view right and up without turning it, in its own widths and heights: for tiles, and for a subject off the middle. */
  declare shift: Vec2;

  static {
    track(this.prototype, 'camera', { aspect: ['auto', or('auto', positive)], shift: [[0, 0], numbers(2)] });
  }
}

export class PerspectiveCamera extends CameraNode {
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

export class OrthographicCamera extends CameraNode {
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
