// Automatic bias has three parts.
// 1. The lookup compares each texel with the depth of the receiver's own plane there (filters.glsl), which is exact
//    for a flat surface at any angle, under any kernel.
// 2. Each caster is pushed back by its own slope as it is drawn. That clears what a plane cannot know of: the other
//    wall of a crease, and the next facet of a curve. A floor at a grazing angle pushes only itself, so the shadows
//    on it stay attached.
// 3. A small constant covers rounding (light-table.ts).
import type { LightState } from './light-state.js';

/** The steepest slope by which a caster in a cube is pushed back. */
export const MAX_CASTER_TANGENT = 16;
/** A fudge factor, in texels: vertices snap to the rasteriser's grid, which may be as coarse as a sixteenth of one. */
export const CONSTANT_BIAS_TEXELS = 0.125;
/** Four steps of a 24-bit depth buffer: it rounds, and so does each of the two transforms compared. */
export const DEPTH_ROUNDING = 2 ** -22;

/** Sets the shadow pass's bias, and makes the maps stale if it changed. */
export function chooseCasterBias(state: LightState, filterTexels: number): void {
  const { bias } = state.light.shadow;
  let factor = 0;
  let units = 0;
  if (bias === 'auto') {
    // The inner texels of a filter lie up to a texel from the point; a wider one needs more, by measurement.
    factor = filterTexels === 1 ? 0.5 : Math.max(filterTexels / 4, 1);
  } else if (bias !== 'off') {
    factor = bias.polygonOffset![0];
    units = bias.polygonOffset![1];
  }
  if (factor !== state.slopeFactor || units !== state.depthUnits) state.invalidate();
  state.slopeFactor = factor;
  state.depthUnits = units;
}
