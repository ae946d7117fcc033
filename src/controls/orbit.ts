import { vec3 } from 'gl-matrix';
import type { Camera, Vec2, Vec3 } from 'shadecast';
import { applyOptions, check, checkNumbers } from './checks.js';
import { Controls, type ControlsOptions } from './controls.js';
import { advance, along, anglesOf, clamp, direction, heightAt, ORIGIN, place, poseOf, RADIANS, targets } from './pose.js';

/** Where a camera stands around its target. The angles are those of model-viewer's `camera-orbit`. */
export interface Orbit {
  /** Degrees round from the target's +Z side towards its +X. It counts on past a whole turn. */
  readonly azimuth: number;
  /** Degrees down from straight above. */
  readonly polar: number;
  readonly distance: number;
  readonly target: Vec3;
}

type Limit = `${'min' | 'max'}${'Azimuth' | 'Polar' | 'Distance' | 'Height'}`;
export type OrbitControlsOptions = ControlsOptions & Partial<Pick<OrbitControls, Limit | 'target' | 'autoRotate' | 'autoRotateDelay'>>;

/** Degrees for a drag across the element's height. */
const TURN_RATE = 3.5 / RADIANS;

/** The angle that points as `angle` does, and is within half a turn of `near`. */
const nearest = (angle: number, near: number): number => angle + 360 * Math.round((near - angle) / 360);

/** Circles a target, with +Y up. Pending motion is azimuth, polar angle, the logarithm of the zoom, and the target's x, y and z. */
export class OrbitControls extends Controls {
  minAzimuth = -Infinity;
  maxAzimuth = Infinity;
  minPolar = 0;
  maxPolar = 180;
  /** Whatever these say, zooming in stops before the target reaches the near plane. */
  minDistance = 0;
  maxDistance = Infinity;
  /** An orthographic camera zooms by its height. */
  minHeight = 1e-6;
  maxHeight = 1e12;
  /** The seconds for which turning by itself waits after the user has steered. */
  autoRotateDelay = 3;
  #autoRotate = 0;
  #azimuth = 0;
  /** Set by `moveTo`, whose distance is a distance even for an orthographic camera. */
  #dollies = false;

  constructor(camera: Camera, element: HTMLElement, options?: OrbitControlsOptions) {
    super(camera, element, true);
    const { eye, back } = poseOf(camera);
    const known = targets.get(camera);
    // A camera that has been aimed keeps its aim, and circles the framed point or else the origin as nearly as it can.
    const depth = vec3.dot(along(eye, known ?? ORIGIN, -1), back);
    const isAimed = (known || camera.rotation[3] < 1) && depth > 0;
    targets.set(camera, Object.freeze(isAimed ? along(eye, back, -depth) : Math.hypot(...eye) ? ORIGIN : along(eye, back, -1)));
    this.start(options);
    this.moveTo({}).finish();
  }

  /** The point that is circled. Setting it turns the camera to it at once. */
  get target(): Vec3 {
    return targets.get(this.camera)!;
  }
  set target(target: ArrayLike<number>) {
    checkNumbers(target, 3, 'The target');
    targets.set(this.camera, Object.freeze(Array.from(target)) as Vec3);
    this.move(this.pending.fill(0));
    this.push();
    this.finish();
  }

  /** Degrees a second; 0 for none. It does not turn if the system asks for reduced motion. */
  get autoRotate(): number {
    return this.#autoRotate;
  }
  set autoRotate(rate: number) {
    check(Number.isFinite(rate), 'autoRotate', 'degrees a second');
    this.#autoRotate = rate;
    this.wake();
  }

  /** Where the camera is now, however it came there. */
  get orbit(): Orbit {
    const { target } = this;
    const { eye, right, back } = poseOf(this.camera);
    const offset = along(eye, target, -1);
    const distance = Math.hypot(...offset);
    const [azimuth, polar] = anglesOf(distance ? offset : back, right);
    const isFenced = this.maxAzimuth - this.minAzimuth < 360;
    this.#azimuth = nearest(azimuth, isFenced ? (this.minAzimuth + this.maxAzimuth) / 2 : this.#azimuth);
    return { azimuth: this.#azimuth, polar, distance: distance || 1, target };
  }

  /** Glides to an orbit, within the limits and the short way round. What is left out goes on as it was. `finish` makes it a jump. */
  moveTo(orbit: Partial<Orbit>): this {
    const now = this.orbit;
    const [turn, tilt, zoom, ...shift] = this.pending;
    const { azimuth, polar, distance, target } = applyOptions({
      azimuth: now.azimuth + turn,
      polar: now.polar + tilt,
      distance: now.distance * (this.#zoomsByHeight ? 1 : Math.exp(zoom)),
      target: along(now.target, shift as unknown as Vec3, 1),
    }, orbit);
    checkNumbers([azimuth, polar, Math.log(distance), ...target], 6, 'The angles, the distance (above 0) and the target');
    const isFree = this.maxAzimuth - this.minAzimuth === Infinity;
    this.#dollies = true;
    this.pending.fill(0);
    this.push(
      clamp(isFree ? nearest(azimuth, now.azimuth) : azimuth, this.minAzimuth, this.maxAzimuth) - now.azimuth,
      clamp(clamp(polar, this.minPolar, this.maxPolar), 0, 180) - now.polar,
      Math.log(clamp(distance, this.minDistance, this.maxDistance) / now.distance),
      ...along(target, now.target, -1),
    );
    return this;
  }

  get #zoomsByHeight(): boolean {
    return this.camera.type === 'orthographic' && !this.#dollies;
  }

  /** Pushes by so many degrees, as far as the limits allow. */
  #rotate(round: number, down: number): void {
    const { azimuth, polar } = this.orbit;
    const [toAzimuth, toPolar] = [azimuth + this.pending[0], polar + this.pending[1]];
    this.push(
      advance(toAzimuth, round, this.minAzimuth, this.maxAzimuth) - toAzimuth,
      advance(toPolar, down, Math.max(this.minPolar, 0), Math.min(this.maxPolar, 180)) - toPolar,
    );
  }

  /** @internal */
  protected turn([dx, dy]: Vec2): void {
    this.#rotate(-dx * TURN_RATE, -dy * TURN_RATE);
  }

  /** @internal What is as far off as the target stays under the pointer. */
  protected pan([dx, dy]: Vec2): void {
    const { right, up } = poseOf(this.camera);
    const height = heightAt(this.camera, this.orbit.distance * (this.#zoomsByHeight ? 1 : Math.exp(this.pending[2])));
    this.push(0, 0, 0, ...along(along(ORIGIN, right, -dx * height), up, dy * height));
  }

  /** @internal */
  protected zoom(factor: number): void {
    const { camera } = this;
    const isFlat = camera.type === 'orthographic';
    if (isFlat && this.#dollies) this.finish();
    this.#dollies = false;
    const [size, least, most] = isFlat
      ? [camera.height, this.minHeight, this.maxHeight]
      : [this.orbit.distance, Math.max(this.minDistance, 1.5 * camera.near), Math.min(this.maxDistance, 1e12)];
    const goal = size * Math.exp(this.pending[2]);
    this.push(0, 0, Math.log(advance(goal, goal * (factor - 1), least, most) / goal));
  }

  /** @internal An arrow moves the camera its way, which is a drag the other way. */
  protected arrow([x, y]: Vec2, shiftKey: boolean): boolean {
    const drag: Vec2 = [-x, -y];
    this.gesture(shiftKey ? null : drag, shiftKey ? drag : null);
    return shiftKey ? this.enablePan : this.enableRotate;
  }

  /** @internal */
  protected drive(seconds: number, isCalm: boolean): boolean {
    if (!this.#autoRotate || isCalm) return false;
    if (this.pointers.size) this.lastInput = performance.now();
    else if (performance.now() - this.lastInput >= 1000 * this.autoRotateDelay) {
      // Between limits it sways to and fro.
      const goal = this.orbit.azimuth + this.pending[0];
      if (this.#autoRotate > 0 ? goal > this.maxAzimuth - 1e-6 : goal < this.minAzimuth + 1e-6) this.#autoRotate *= -1;
      this.#rotate(this.#autoRotate * seconds, 0);
    }
    return true;
  }

  /** @internal */
  protected move([turn, tilt, zoom, ...shift]: number[]): void {
    const { camera } = this;
    const now = this.orbit;
    const target = Object.freeze(along(now.target, shift as unknown as Vec3, 1));
    const polar = clamp(now.polar + tilt, 0, 180);
    let { distance } = now;
    if (camera.type === 'orthographic' && !this.#dollies) camera.height *= Math.exp(zoom);
    else distance *= Math.exp(zoom);
    this.#azimuth += turn;
    place(camera, along(target, direction(this.#azimuth, polar), distance), this.#azimuth, polar);
    targets.set(camera, target);
  }
}
