// The boxes that the sky's maps cover. The first holds all that stands in the scene. In a large scene, one or two smaller ones follow
// the camera, each for the casters near a point, while the box around it answers for those farther off.
import { createBox, nearestDistance } from '../maths/box.js';
import { NEAR, TOP } from '../maths/frustum.js';
import { ceilToLadder, clamp } from '../maths/types.js';
import { UPRIGHT } from '../spatial/box-tree.js';
import type { Viewpoint } from '../spatial/viewpoint.js';

export const MAX_LEVELS = 3;
/** The near plane hints at the scene's scale: little is looked at from closer than this many times its distance. */
const NEAREST_SEEN = 30;
/** One box is enough while its half-width is at most this many times the distance to what is looked at. */
const ENOUGH = 3;
/** Each box is this many times narrower than the last, at the least and at the most. */
const [MIN_RATIO, MAX_RATIO] = [3, 12];

export class Level {
  /** All that its maps must hold. */
  readonly box = createBox();
  /** The middle and half-width of the cube whose part within the scene that is. */
  readonly cube = new Float64Array(4);
  /** Rises whenever the box changes. */
  version = 0;

  setSide(side: number, value: number): void {
    if (this.box[side] !== value) this.version++;
    this.box[side] = value;
  }
}

/** Rounds outwards, so that a mesh that moves seldom changes it. */
function fitRoot(root: Level, bounds: Float64Array): void {
  const at = UPRIGHT * 6;
  const size = Math.max(bounds[at + 3] - bounds[at], bounds[at + 4] - bounds[at + 1], bounds[at + 5] - bounds[at + 2], 1e-9);
  root.cube[3] = 0;
  for (let i = 0; i < 3; i++) {
    const step = ceilToLadder(Math.max(bounds[at + i + 3] - bounds[at + i], size / 16), 1) / 32;
    root.setSide(i, (Math.ceil(bounds[at + i] / step) - 1) * step);
    root.setSide(i + 3, (Math.floor(bounds[at + i + 3] / step) + 1) * step);
    root.cube[i] = (root.box[i] + root.box[i + 3]) / 2;
    root.cube[3] = Math.max(root.cube[3], root.box[i + 3] - root.cube[i]);
  }
}

/** Places a level, whose half-width is set, where the view first meets the scene. */
function follow(level: Level, { box }: Level, { origin, axes, perspective }: Viewpoint): void {
  const { cube } = level;
  let enter = perspective ? 0 : -Infinity;
  let leave = Infinity;
  for (let i = 0; i < 3; i++) {
    const a = (box[i] - origin[i]) / (axes[6 + i] || 1e-30);
    const b = (box[i + 3] - origin[i]) / (axes[6 + i] || 1e-30);
    enter = Math.max(enter, Math.min(a, b));
    leave = Math.min(leave, Math.max(a, b));
  }
  const along = enter > leave ? nearestDistance(box, 0, origin) + 0.6 * cube[3]
    : perspective ? Math.min(enter, nearestDistance(box, 0, origin) + cube[3]) + 0.6 * cube[3] : (enter + leave) / 2;
  const step = cube[3] / 3;
  for (let i = 0; i < 3; i++) {
    const half = Math.min(cube[3], (box[i + 3] - box[i]) / 2);
    const middle = clamp(Math.round((origin[i] + along * axes[6 + i]) / step) * step, box[i] + half, box[i + 3] - half);
    level.setSide(i, middle - half);
    level.setSide(i + 3, middle + half);
    // Where it has come up against the scene's edge, the cube reaches on past that, so that nothing there fades to coarser maps.
    cube[i] = middle + (half < cube[3] ? 0 : middle - half <= box[i] ? -step / 2 : middle + half >= box[i + 3] ? step / 2 : 0);
  }
}

/** Returns how many levels are in use. They depend on the present scene and camera alone. */
export function fitLevels(levels: readonly Level[], bounds: Float64Array, eye: Viewpoint, most: number): number {
  const root = levels[0];
  fitRoot(root, bounds);
  const distance = eye.perspective ? Math.max(nearestDistance(root.box, 0, eye.origin), eye.extent[NEAR] * NEAREST_SEEN) : eye.extent[TOP];
  const excess = root.cube[3] / (ENOUGH * distance);
  const count = Math.min(excess <= 1 ? 1 : excess <= MIN_RATIO ? 2 : MAX_LEVELS, most);
  const ratio = clamp(ceilToLadder((excess / 3) ** (1 / (count - 1)), 1), MIN_RATIO, MAX_RATIO);
  for (let i = 1; i < count; i++) {
    levels[i].cube[3] = levels[i - 1].cube[3] / ratio;
    follow(levels[i], root, eye);
  }
  return count;
}
