import { ceilToLadder, clamp } from '../maths/types.js';
import type { SceneEnvironment } from '../scene/environment.js';
import { resample, type Steps } from './grid.js';
import type { Panorama } from './panorama.js';
import { peelSun, type Sun } from './sun.js';

/** The width of the picture that lights. More would show in no reflection. */
const [MIN_WIDTH, MAX_WIDTH] = [256, 1024];

/** A panorama, readied to light with. It never changes, so environments and renderers share it. */
export interface Picture {
  /** As given, for the backdrop. */
  readonly panorama: Panorama;
  readonly sun: Sun | null;
  /** The rest of the light as mipmaps, scaled by its mean. */
  readonly mipmaps: readonly Panorama[];
  /** How to make it again, as a set-up file says it. One without is saved by its pixels. */
  readonly origin?: { readonly type: 'studio' | 'daylight' | 'panorama'; readonly [option: string]: unknown };
}

export type PicturedEnvironment = SceneEnvironment & { readonly picture: Picture };

export function* createPicture(panorama: Panorama): Steps<Picture> {
  let grid = yield* resample(panorama, clamp(ceilToLadder(panorama.width, 1), MIN_WIDTH, MAX_WIDTH));
  const sun = peelSun(grid);
  yield;
  const mean = grid.power() / (4 * Math.PI) || 1;
  const mipmaps: Panorama[] = [];
  for (; grid.width >= 8; grid = grid.halved()) {
    yield;
    mipmaps.push(grid.pack(mean));
  }
  return { panorama, sun, mipmaps };
}
