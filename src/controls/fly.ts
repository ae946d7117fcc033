import type { Bounds, Camera, Vec2, Vec3 } from 'shadecast';
import { Controls, type ControlsOptions } from './controls.js';
import { advance, along, anglesOf, heightAt, ORIGIN, place, poseOf, RADIANS } from './pose.js';

export type FlyControlsOptions = ControlsOptions & Partial<Pick<FlyControls, 'speed' | 'maxPitch' | 'bounds'>>;

/** By position on the keyboard, so that they are a cluster on every layout. Right, up and ahead. */
const FLIGHT: Record<string, Vec3 | undefined> = {
  KeyW: [0, 0, 1], KeyS: [0, 0, -1], KeyA: [-1, 0, 0], KeyD: [1, 0, 0],
  KeyE: [0, 1, 0], Space: [0, 1, 0], KeyQ: [0, -1, 0], ShiftLeft: [0, -1, 0], ShiftRight: [0, -1, 0],
};
/** Degrees for a drag across the element's height. */
const TURN_RATE = 1.8 / RADIANS;
/** Panning and zooming act as if on something this many seconds' flight ahead. */
const REACH = 2;

/** Looks around and flies, with +Y up. Pending motion is azimuth, polar angle, the logarithm of the zoom, and x, y and z. */
export class FlyControls extends Controls {
  /** World units a second. */
  speed = 3;
  /** How many degrees the camera may look above or below the horizon. */
  maxPitch = 90;
  /** The camera is not flown out of this box. */
  bounds: Bounds | null = null;
  readonly #held = new Set<string>();

  constructor(camera: Camera, element: HTMLElement, options?: FlyControlsOptions) {
    super(camera, element, false);
    this.start(options);
    const page = element.ownerDocument;
    this.listen(element, 'pointermove', ({ movementX, movementY }) => {
      if (this.enabled && page.pointerLockElement) this.gesture([movementX / element.clientHeight, movementY / element.clientHeight]);
    });
    // Captured, as a panel may keep its key events to itself. The last step makes even the briefest press count.
    this.listen(page, 'keyup', ({ code, key }) => {
      if (this.#held.has(code)) this.update();
      this.#held.delete(code);
      // On a Mac, keys that are let go while Command is down send nothing.
      if (key === 'Meta') this.#held.clear();
    }, true);
    this.listen(page.defaultView ?? page, 'blur', () => this.#held.clear());
  }

  /** @internal */
  protected override press(event: KeyboardEvent): boolean {
    if (!FLIGHT[event.code]) return super.press(event);
    if (!this.#held.has(event.code)) this.update();
    this.#held.add(event.code);
    this.wake();
    return true;
  }

  /** @internal */
  protected arrow(way: Vec2): boolean {
    this.gesture(way);
    return this.enableRotate;
  }

  /** @internal */
  protected turn([dx, dy]: Vec2): void {
    const { back, right } = poseOf(this.camera);
    const goal = anglesOf(back, right)[1] + this.pending[1];
    const pitch = Math.min(this.maxPitch, 90);
    this.push(-dx * TURN_RATE, advance(goal, -dy * TURN_RATE, 90 - pitch, 90 + pitch) - goal);
  }

  /** @internal */
  protected pan([dx, dy]: Vec2): void {
    const { right, up } = poseOf(this.camera);
    const height = heightAt(this.camera, REACH * this.speed);
    this.push(0, 0, 0, ...along(along(ORIGIN, right, -dx * height), up, dy * height));
  }

  /** @internal Going ahead would change nothing in an orthographic picture. */
  protected zoom(factor: number): void {
    if (this.camera.type === 'orthographic') this.push(0, 0, Math.log(factor));
    else this.push(0, 0, 0, ...along(ORIGIN, poseOf(this.camera).back, Math.log(factor) * REACH * this.speed));
  }

  /** @internal */
  protected drive(seconds: number): boolean {
    if (!this.enabled) this.#held.clear();
    const [toRight, upwards, ahead] = [...this.#held].reduce((sum, code) => along(sum, FLIGHT[code]!, 1), ORIGIN);
    if (toRight || upwards || ahead) {
      const { right, back } = poseOf(this.camera);
      const way = along(along([0, upwards, 0], right, toRight), back, -ahead);
      this.push(0, 0, 0, ...along(ORIGIN, way, seconds * this.speed / Math.hypot(toRight, upwards, ahead)));
      this.gesture(null);
    }
    return this.#held.size > 0;
  }

  /** @internal */
  protected move([turn, tilt, zoom, ...shift]: number[]): void {
    const { camera, bounds } = this;
    const { eye, right, back } = poseOf(camera);
    const [azimuth, polar] = anglesOf(back, right);
    const next = eye.map((from, axis) => advance(from, shift[axis], bounds?.min[axis] ?? -Infinity, bounds?.max[axis] ?? Infinity));
    place(camera, next as unknown as Vec3, azimuth + turn, advance(polar, tilt, 0, 180));
    if (camera.type === 'orthographic') camera.height = advance(camera.height, camera.height * Math.expm1(zoom), 1e-6, 1e12);
  }
}
