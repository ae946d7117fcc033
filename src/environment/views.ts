import { vec3 } from 'gl-matrix';
import type { Color, Vec3 } from '../maths/types.js';
import { DIRECTION_FLOATS } from './directions.js';
import { type Level, MAX_LEVELS } from './levels.js';

/** The Sky block of sky-views.glsl, in vec4s; each entry becomes a #define. A layer of the maps holds one level's tiles. */
export const SKY_LAYOUT = { SKY_TILES: 8, SKY_DIRECTIONS: 64, SKY_VIEW: 4 + MAX_LEVELS } as const;
export const HEADER_FLOATS = 4 * (3 + MAX_LEVELS);
export const BLOCK_FLOATS = HEADER_FLOATS + 4 * SKY_LAYOUT.SKY_VIEW * SKY_LAYOUT.SKY_DIRECTIONS;
/** Texels left empty around each tile, for the filter and for the snap to the grid. */
const MARGIN = 3;

const [toward, right, up, offset] = [0, 1, 2, 3].map(() => new Float64Array(3));
const ORIGIN = new Float64Array(3);

/** One orthographic view for each direction and level, relative to the middle of the first level. `turn` is in radians. */
export function writeViews(
  block: Float32Array, directions: Float32Array, turn: number, levels: readonly Level[], levelCount: number, size: number,
): void {
  const { SKY_VIEW } = SKY_LAYOUT;
  for (let view = 0; view * DIRECTION_FLOATS < directions.length; view++) {
    const at = HEADER_FLOATS + view * SKY_VIEW * 4;
    for (let i = 0; i < 3; i++) toward[i] = directions[view * DIRECTION_FLOATS + i];
    vec3.rotateY(toward, toward, ORIGIN, turn);
    // Level, so that a wide, low scene fills its maps from any side.
    vec3.normalize(right, vec3.set(right, toward[2], 0, 1e-12 - toward[0]));
    vec3.cross(up, toward, right);
    for (let i = 0; i < 3; i++) {
      block[at + i] = toward[i];
      block[at + 4 + i] = directions[view * DIRECTION_FLOATS + 3 + i];
      block[at + 8 + i] = right[i];
      block[at + 12 + i] = up[i];
    }
    block[at + 3] = directions[view * DIRECTION_FLOATS + 6];
    for (let level = 0; level < levelCount; level++) {
      const { box } = levels[level];
      for (let i = 0; i < 3; i++) offset[i] = (box[i] + box[i + 3]) / 2 - levels[0].cube[i];
      if (level) block[at + 7 + 4 * level] = vec3.dot(offset, toward);
      for (let a = 0; a < 2; a++) {
        const axis = a ? up : right;
        let width = 0;
        for (let i = 0; i < 3; i++) width += Math.abs(axis[i]) * (box[i + 3] - box[i]);
        const texel = width / (size - 2 * MARGIN);
        block[at + 16 + level * 4 + a] = 2 / (size * texel);
        // Whole texels, so that the grid stays fixed in the world as a level follows the camera; and a part of one that sets
        // apart the grids of directions that lie close together.
        const phase = (directions[view * DIRECTION_FLOATS + a] * 7919 + view * (a ? 0.5698403 : 0.7548777)) % 1;
        block[at + 18 + level * 4 + a] = (-2 * (Math.round(vec3.dot(offset, axis) / texel) + phase)) / size;
      }
    }
  }
}

export function readDirection(block: Float32Array, view: number): [toward: Vec3, light: Color] {
  const [x, y, z, , red, green, blue] = block.subarray(HEADER_FLOATS + view * SKY_LAYOUT.SKY_VIEW * 4);
  return [[x, y, z], [red, green, blue]];
}
