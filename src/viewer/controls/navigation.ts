import type { Vec2 } from 'shadecast';
import type { Viewer } from '../app/viewer.js';
import { along, axesOf, between, dolly, dragOffset, look, orbit, translate, type View } from './view.js';

/** Radians for a drag across the height of the picture. */
const ORBIT_RATE = 3.5;
const LOOK_RATE = 1.8;

export function distanceOf({ position, target }: View): number {
  return Math.hypot(...between(position, target));
}

/** What gestures do to the camera. Drags are in screen heights, right and down. */
export class Navigation {
  private readonly viewer: Viewer;

  constructor(viewer: Viewer) {
    this.viewer = viewer;
  }

  get flying(): boolean {
    return this.viewer.state.navigation === 'fly';
  }

  turn([dx, dy]: Vec2): void {
    this.change((view) => (this.flying ? look(view, -dx * LOOK_RATE, -dy * LOOK_RATE) : orbit(view, -dx * ORBIT_RATE, dy * ORBIT_RATE)));
  }

  pan([dx, dy]: Vec2): void {
    this.change((view) => translate(view, dragOffset(view, this.viewer.world!.demo.camera.fov, distanceOf(view), [-dx, -dy])));
  }

  /** Below 1 goes nearer. */
  zoom(factor: number): void {
    if (this.flying) this.fly(0, 0, -Math.log(factor) * 2);
    else this.change((view) => dolly(view, factor));
  }

  /** Each amount is in seconds of flight, whose speed suits the distance to what was last looked at. */
  fly(toRight: number, upwards: number, ahead: number): void {
    this.change((view) => {
      const { right, forward } = axesOf(view);
      const direction = along(along([0, upwards, 0], right, toRight), forward, ahead);
      return translate(view, along([0, 0, 0], direction, Math.max(2, distanceOf(view) / 2)));
    });
  }

  reset(): void {
    this.viewer.update({ camera: undefined, target: undefined, fov: undefined, navigation: undefined });
  }

  private change(move: (view: View) => View): void {
    if (this.viewer.world) this.viewer.view = move(this.viewer.view);
  }
}
