// Step 4 of planning: which parts of a map are out of date.
import { createBox } from '../maths/box.js';
import { boxOutside, type Frustum, FRUSTUM_PLANES } from '../maths/frustum.js';
import { clamp } from '../maths/types.js';
import { Rect } from './rect.js';

/** Each rectangle draws again the casters that touch it, so more would cost more than they save. */
export const MAX_STALE_RECTS = 4;

const projected = createBox();
const joined = new Rect();

/** Sets `out` to the texels that a box can cover in a map of this size, and returns whether there are any. */
export function texelsUnder(out: Rect, view: Frustum, size: number, boxes: Float64Array, at: number): boolean {
  if (boxOutside(view.planes, FRUSTUM_PLANES, boxes, at) || !view.project(projected, boxes, at)) return false;
  const { extent } = view;
  const scaleX = size / (extent[3] - extent[0]);
  const scaleY = size / (extent[4] - extent[1]);
  // One texel more on each side covers the rasteriser's rounding.
  out.set(
    clamp(Math.floor((projected[0] - extent[0]) * scaleX) - 1, 0, size) | 0,
    clamp(Math.floor((projected[1] - extent[1]) * scaleY) - 1, 0, size) | 0,
    clamp(Math.ceil((projected[3] - extent[0]) * scaleX) + 1, 0, size) | 0,
    clamp(Math.ceil((projected[4] - extent[1]) * scaleY) + 1, 0, size) | 0,
  );
  return !out.empty;
}

/** A few rectangles that between them cover all that was added. Far-apart changes stay apart. */
export class StaleRects {
  readonly rects: Rect[] = [];
  count = 0;

  clear(): void {
    this.count = 0;
  }

  add(rect: Rect): void {
    const { rects } = this;
    if (rect.empty) return;
    (rects[this.count++] ??= new Rect()).copy(rect);
    // The new one, which is last, swallows any that it is as cheap to draw with, or the nearest if there are too many.
    for (;;) {
      const last = rects[this.count - 1];
      let nearest = -1;
      let leastWaste = this.count > MAX_STALE_RECTS ? 2 ** 30 - 1 : 1;
      for (let i = 0; i < this.count - 1; i++) {
        joined.copy(last).include(rects[i]);
        const waste = joined.area - 2 * (last.area + rects[i].area);
        if (waste >= leastWaste) continue;
        leastWaste = waste;
        nearest = i;
      }
      if (nearest < 0) return;
      last.include(rects[nearest]);
      rects[nearest].copy(rects[this.count - 2]);
      rects[--this.count - 1].copy(last);
    }
  }
}
