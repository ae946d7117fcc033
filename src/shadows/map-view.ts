import { createBox } from '../maths/box.js';
import { boxOutside, Frustum, FRUSTUM_PLANES } from '../maths/frustum.js';
import { clamp } from '../maths/types.js';
import { SHADOW_CHANGED, STILL_CHANGED } from '../spatial/change-log.js';
import { Rect } from './rect.js';

const projected = createBox();
const touched = new Rect();

/** One cascade, spot map or cube face, and what is out of date in it. */
export class MapView<Owner extends { readonly size: number }> extends Frustum {
  /** Its corner in the atlas; 0 for cube faces. */
  x = 0;
  y = 0;
  /** False if no caster can fall in it, so that it is neither drawn nor read. */
  used = false;
  /** Whether the ground is left out, as it has nothing behind it here. */
  skipsGround = false;
  /** False if it must be drawn whole. */
  valid = false;
  /** Whether casters were left out because their shadows missed the camera's view, and which view that was; else -1. */
  partialFor = -1;
  /** What to draw again, in the map and in its still layer. */
  readonly stale = new Rect();
  readonly staleStill = new Rect();
  /** Whether a copy of its still casters is kept, and the frame in which that last saved work. */
  layered = false;
  layerUsedAt = 0;

  constructor(readonly owner: Owner, readonly index: number) {
    super();
  }

  /** Call after setting the frustum. */
  commit(): void {
    if (this.update()) this.valid = false;
  }

  /** Takes in one entry of the scene's change log. */
  noteChange(boxes: Float64Array, at: number, kind: number): void {
    if (boxOutside(this.planes, FRUSTUM_PLANES, boxes, at) || !this.project(projected, boxes, at)) return;
    const { extent } = this;
    const { size } = this.owner;
    const scaleX = size / (extent[3] - extent[0]);
    const scaleY = size / (extent[4] - extent[1]);
    // One texel more on each side covers the rasteriser's rounding.
    touched.set(
      clamp(Math.floor((projected[0] - extent[0]) * scaleX) - 1, 0, size) | 0,
      clamp(Math.floor((projected[1] - extent[1]) * scaleY) - 1, 0, size) | 0,
      clamp(Math.ceil((projected[3] - extent[0]) * scaleX) + 1, 0, size) | 0,
      clamp(Math.ceil((projected[4] - extent[1]) * scaleY) + 1, 0, size) | 0,
    );
    if (kind & SHADOW_CHANGED) this.stale.include(touched);
    if (kind & STILL_CHANGED) this.staleStill.include(touched);
  }

  /** The planes around the casters that can touch a part of the map. */
  writeRectPlanes(out: Float64Array, rect: Rect): void {
    const { extent } = this;
    const texelX = (extent[3] - extent[0]) / this.owner.size;
    const texelY = (extent[4] - extent[1]) / this.owner.size;
    projected.set(extent);
    projected[0] = extent[0] + rect.x0 * texelX;
    projected[1] = extent[1] + rect.y0 * texelY;
    projected[3] = extent[0] + rect.x1 * texelX;
    projected[4] = extent[1] + rect.y1 * texelY;
    this.writePlanes(out, projected);
  }
}
