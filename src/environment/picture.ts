import { ceilToLadder, clamp } from '../maths/types.js';
import { type Grid, resample, type Steps } from './grid.js';
import type { Panorama } from './panorama.js';
import { peelSun, type Sun } from './sun.js';

/** Wider than this shows in no reflection, and the directions of the shadows are chosen from one this narrow. */
const LIGHT_WIDTH = 1024;
const COARSE_WIDTH = 128;

/** A panorama, readied to light with. It never changes, so environments and renderers share it. */
export interface Picture {
  /** As given, for the backdrop. */
  readonly panorama: Panorama;
  readonly sun: Sun | null;
  /** The rest of the light as mipmaps, scaled by its mean. */
  readonly mipmaps: readonly Panorama[];
  readonly coarse: Grid;
}

export function* createPicture(panorama: Panorama): Steps<Picture> {
  let grid = yield* resample(panorama, clamp(ceilToLadder(panorama.width, 1), 2 * COARSE_WIDTH, LIGHT_WIDTH));
  const sun = peelSun(grid);
  yield;
  const mean = grid.power() / (4 * Math.PI) || 1;
  const mipmaps: Panorama[] = [];
  let coarse = grid;
  for (; grid.width >= 8; grid = grid.halved()) {
    yield;
    mipmaps.push(grid.pack(mean));
    if (grid.width === COARSE_WIDTH) coarse = grid;
  }
  return { panorama, sun, mipmaps, coarse };
}
