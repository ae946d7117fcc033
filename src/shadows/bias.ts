// Automatic bias. A filter compares one receiver depth with texels up to r texels away on each axis, where the same
// surface is nearer by up to r (|dz/dx| + |dz/dy|). Each caster is pushed back by its own slope as it is drawn, so a
// floor at a grazing angle pushes only itself and never detaches the shadows on it, and the walls of a crease clear
// each other. What is left for the lookup is rounding.
import type { LightState } from './light-state.js';

export const TUNE = (globalThis as any).TUNE ?? {};
/** A fudge factor, in texels: surfaces curve between the texels, and vertices snap to the rasteriser's grid. */
export const CONSTANT_BIAS_TEXELS = TUNE.c ?? 0.5;
/** Four steps of a 24-bit depth buffer: it rounds, and so does each of the two transforms compared. */
export const DEPTH_ROUNDING = 2 ** -22;

/** Sets the shadow pass's bias, and makes the maps stale if it changed. */
export function chooseCasterBias(state: LightState, filterTexels: number): void {
  const { bias } = state.light.shadow;
  let factor = 0;
  let units = 0;
  if (bias === 'auto') {
    // A soft filter follows the receiver's plane itself, and needs only the nearest texel's worth.
    const reach = state.soft ? 1 : filterTexels / 2 + 0.1;
    // Cubes add both slopes in their shader; polygonOffset takes the steeper, which may be half the sum.
    factor = state.kind === 'cube' ? (TUNE.k ?? reach) : (TUNE.f ?? 2 * reach);
  } else if (bias !== 'off') {
    factor = bias.polygonOffset![0];
    units = bias.polygonOffset![1];
  }
  if (factor !== state.slopeFactor || units !== state.depthUnits) state.invalidate();
  state.slopeFactor = factor;
  state.depthUnits = units;
}
