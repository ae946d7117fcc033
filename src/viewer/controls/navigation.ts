import { PerspectiveCamera } from 'shadecast';
import { FlyControls, OrbitControls } from 'shadecast/controls';
import { directionOf } from '../app/pose.js';
import type { Viewer } from '../app/viewer.js';
import { clamp } from '../state/codecs.js';
import { along, between, RADIANS } from './view.js';

/** Nearer to vertical, `lookAt` changes its up vector and the picture would spin. */
const MAX_PITCH = 84;
const FLOOR_CLEARANCE = 0.1;
/** Each of these may have steered the camera. */
const INPUT = ['pointermove', 'wheel', 'keydown'];

/**
 * Joins the library's controls to the state. The state alone places the scene's camera, so that a link holds what was drawn: the
 * controls steer a stand-in, which follows the state and is written back to it.
 */
export class Navigation {
  private readonly viewer: Viewer;
  private readonly camera = new PerspectiveCamera();
  private readonly orbit: OrbitControls;
  private readonly fly: FlyControls;
  /** To the point looked at, which keeps its distance in flight. */
  private distance = 1;
  private metre = 0;

  constructor(viewer: Viewer) {
    const { canvas } = viewer.screen;
    // With no damping, a link copied just after a drag is already the view that stays.
    const shared = { enabled: false, damping: 0, keyboard: window, onChange: (byUser: boolean): unknown => byUser && this.save() };
    this.viewer = viewer;
    this.orbit = new OrbitControls(this.camera, canvas, { ...shared, minPolar: 90 - MAX_PITCH });
    this.fly = new FlyControls(this.camera, canvas, { ...shared, maxPitch: MAX_PITCH });
    for (const event of ['state', 'drawn'] as const) viewer.on(event, () => this.follow());
    // Left to their own next frame, the controls would put the picture one frame later.
    for (const type of INPUT) addEventListener(type, () => (this.flying ? this.fly : this.orbit).update());
  }

  get flying(): boolean {
    return this.viewer.state.navigation === 'fly';
  }

  reset(): void {
    this.viewer.update({ camera: undefined, target: undefined, fov: undefined, navigation: undefined });
  }

  private follow(): void {
    const { viewer, camera, orbit, fly, flying } = this;
    if (!viewer.world) return;
    const { position, target } = viewer.view;
    if (!(flying ? fly : orbit).enabled) [orbit.enabled, fly.enabled] = [!flying, flying];
    // A model that is lit by its own lights keeps its own units.
    const metre = viewer.world.staging?.isLit ? viewer.world.subject.size / 8 : 1;
    if (metre !== this.metre) {
      Object.assign(orbit, { minDistance: 0, maxDistance: 400 * metre });
      orbit.minDistance = 0.2 * (this.metre = metre);
    }
    camera.fov = viewer.world.demo.camera.fov;
    camera.position = position;
    orbit.target = target;
    this.distance = Math.hypot(...between(position, target)) || 1;
    orbit.maxPolar = Math.min(90 + MAX_PITCH, Math.acos(clamp((FLOOR_CLEARANCE * metre - target[1]) / this.distance, -1, 1)) / RADIANS);
    fly.speed = Math.max(2 * metre, this.distance / 2);
  }

  private save(): void {
    const { position } = this.camera;
    this.viewer.view = { position, target: this.flying ? along(position, directionOf(this.camera), this.distance) : this.orbit.target };
  }
}
