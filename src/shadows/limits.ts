/** Lights that can have shadows at once. Cubes are bound by texture units; the others by the light table. */
export const MAX_SHADOWED_SUNS = 4;
export const MAX_SHADOWED_SPOTS = 16;
export const MAX_CUBES = 8;
/** Suns drawn, with or without shadows. */
export const MAX_SUNS = 8;
/** Spots and points drawn without shadows, beside those with. */
export const MAX_PLAIN_LAMPS = 64;

/** A wider spot, in degrees of half-angle, would spend its map on its rim, so it takes a cube instead. */
export const MAX_FLAT_SPOT_ANGLE = 70;

/** One unfiltered tap, one hardware-filtered tap, or the mean of 3x3 or 5x5 of those. */
export type ShadowFilter = 'off' | '2x2' | '3x3' | '5x5';

/** How many texels a side each filter reads. It reaches half as far from the point looked up. */
export const FILTER_TEXELS: Readonly<Record<ShadowFilter, number>> = { 'off': 1, '2x2': 2, '3x3': 4, '5x5': 6 };

/** What the shadow planner needs of the renderer's options. */
export interface ShadowPolicy {
  filterTexels: number;
  cullFace: 'none' | 'front' | 'back';
  frustumCulling: boolean;
  /** False makes every view of every light whole, in sight or not. */
  skipUnseen: boolean;
  budget: number;
  maxAtlasSize: number;
  maxCubeSize: number;
  /** Rises when any of the above changes. */
  version: number;
}
