import { createBox } from '../maths/box.js';
import type { Frustum } from '../maths/frustum.js';
import type { Item } from './item.js';

/** Beyond this many meshes, the last rectangle grows instead. */
const MAX_RECTS = 128;
const projected = createBox();

/** Decides when glass needs a new copy of the picture behind it: when it covers something blended since the last. */
export class BehindCopies {
  /** The `SURFACE` bit of the glass that reads the copy; 0 if none does. */
  readers = 0;
  /** The most copies in a frame. Past it, the farthest glass shares one. */
  limit = 0;

  private rects: Float64Array | null = null;
  private count = -1;

  reset(): void {
    this.count = -1;
  }

  /** Call it for each blended mesh, in the order of drawing. */
  needsCopy({ batch, box }: Item, eye: Frustum): boolean {
    const reads = batch!.surface.bits & this.readers;
    if (!reads && this.count < 0) return false;
    const rects = (this.rects ??= new Float64Array(MAX_RECTS * 4));
    eye.project(projected, box, 0);
    let stale = this.count < 0;
    for (let at = 0; reads && at < this.count * 4; at += 4) {
      stale ||= projected[0] < rects[at + 2] && projected[3] > rects[at] && projected[1] < rects[at + 3] && projected[4] > rects[at + 1];
    }
    if (stale) this.count = 0;
    const full = this.count === MAX_RECTS;
    const at = 4 * (full ? MAX_RECTS - 1 : this.count++);
    for (let i = 0; i < 2; i++) {
      rects[at + i] = full ? Math.min(rects[at + i], projected[i]) : projected[i];
      rects[at + 2 + i] = full ? Math.max(rects[at + 2 + i], projected[3 + i]) : projected[3 + i];
    }
    return stale;
  }
}
