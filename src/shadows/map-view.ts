import { createBox } from '../maths/box.js';
import { Frustum } from '../maths/frustum.js';
import { SHADOW_CHANGED, STILL_CHANGED } from '../spatial/change-log.js';
import { Rect } from './rect.js';
import { StaleRects, texelsUnder } from './stale.js';
import type { TintTile } from './tint-tile.js';

const part = createBox();
const touched = new Rect();

/** One cascade, spot map or cube face, and what is out of date in it. */
export class MapView<Owner extends { readonly size: number }> extends Frustum {
  /** Its corner in the atlas, or -1 until it has a place; 0 in a cube. */
  x = -1;
  y = -1;
  /** False if no caster can fall in it, so that it is neither drawn nor read. */
  used = false;
  /** Whether the ground is left out, as it has nothing behind it here. */
  skipsGround = false;
  /** False if it must be drawn whole. */
  valid = false;
  /** Whether casters were left out because their shadows missed the camera's view, and which view that was; else -1. */
  partialFor = -1;
  /** What to draw again, in the map and in its still layer. */
  readonly stale = new StaleRects();
  readonly staleStill = new Rect();
  /** Where moving casters were left out, as their shadows fell out of sight. It is stale once the camera or the scene changes. */
  readonly owed = new Rect();
  /** Whether a copy of its still casters is kept, and the frame in which that last saved work. */
  layered = false;
  layerUsedAt = 0;
  /** Null if no glass falls in it. */
  tint: TintTile | null = null;

  constructor(readonly owner: Owner, readonly index: number) {
    super();
  }

  /** Call after setting the frustum. */
  commit(): void {
    if (this.update()) this.valid = false;
  }

  /** Takes in one entry of the scene's change log. */
  noteChange(boxes: Float64Array, at: number, kind: number): void {
    if (!texelsUnder(touched, this, this.owner.size, boxes, at)) return;
    if (kind & SHADOW_CHANGED) this.stale.add(touched);
    if (kind & STILL_CHANGED) this.staleStill.include(touched);
  }

  owe(box: Float64Array): void {
    if (texelsUnder(touched, this, this.owner.size, box, 0)) this.owed.include(touched);
  }

  /** The planes around the casters that can touch a part of the map. */
  writeRectPlanes(out: Float64Array, rect: Rect): void {
    const { extent } = this;
    const texelX = (extent[3] - extent[0]) / this.owner.size;
    const texelY = (extent[4] - extent[1]) / this.owner.size;
    part.set(extent);
    part[0] = extent[0] + rect.x0 * texelX;
    part[1] = extent[1] + rect.y0 * texelY;
    part[3] = extent[0] + rect.x1 * texelX;
    part[4] = extent[1] + rect.y1 * texelY;
    this.writePlanes(out, part);
  }
}
