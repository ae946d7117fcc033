import type { MapLimits } from './size.js';

/** Suns drawn, and those of them with shadows. */
export const MAX_SUNS = 8;
export const MAX_SHADOWED_SUNS = 4;
/** Spots and points drawn. All can have shadows. */
export const MAX_LAMPS = 256;
/** Each float cube takes a texture unit. */
export const MAX_CUBES = 4;

/** A wider spot, in degrees of half-angle, would spend its map on its rim, so it takes six faces instead. */
export const MAX_FLAT_SPOT_ANGLE = 70;

/** One unfiltered tap, one hardware-filtered tap, or the mean of 3x3 or 5x5 of those. */
export type ShadowFilter = 'off' | '2x2' | '3x3' | '5x5';

/** How many texels a side each filter reads. It reaches half as far from the point looked up. */
export const FILTER_TEXELS: Readonly<Record<ShadowFilter, number>> = { 'off': 1, '2x2': 2, '3x3': 4, '5x5': 6 };

/** What the shadow planner needs of the renderer's options. A change makes a new one. */
export interface ShadowPolicy extends MapLimits {
  readonly filterTexels: number;
  readonly cullFace: 'none' | 'front' | 'back';
  readonly frustumCulling: boolean;
  /** False makes every view of every light whole, in sight or not. */
  readonly skipUnseen: boolean;
  /** How many point lights have float cubes. */
  readonly cubes: number;
  /** The part of the budget that a crowd of lamps may take. */
  readonly crowdBudget: number;
  /** How many times a sun's `mapSize` is halved where the program has not set it. */
  readonly mapHalvings: number;
}
