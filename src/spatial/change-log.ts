import { copyBox } from '../maths/box.js';

/** The shadows in this box have changed. */
export const SHADOW_CHANGED = 1;
/** The set of still casters in this box has changed, which matters only to views that keep those in a layer. */
export const STILL_CHANGED = 2;

export const LOG_CAPACITY = 4096;

/** The boxes in which casters last changed. Each renderer reads on from where it stopped, so several can share a scene. */
export class ChangeLog {
  readonly boxes = new Float64Array(LOG_CAPACITY * 6);
  readonly kinds = new Uint8Array(LOG_CAPACITY);
  /** How many entries were ever written. Entry n is at n modulo the capacity. */
  total = 0;

  add(box: Float64Array, at: number, kind: number): void {
    const entry = this.total++ % LOG_CAPACITY;
    copyBox(this.boxes, entry * 6, box, at);
    this.kinds[entry] = kind;
  }
}
