import type { LightState } from './light-state.js';
import { MAX_CUBES } from './limits.js';

/** What the lighting shader must handle; each becomes a #define. Above these bits is one more for each cube. */
export const LIGHTING = {
  SUNS: 1 << 0,
  SPOTS: 1 << 1,
  PLAIN_LAMPS: 1 << 2,
  GOBOS: 1 << 3,
  CUBE_CONES: 1 << 4,
  CUSTOM_FALLOFF: 1 << 5,
  MANUAL_BIAS: 1 << 6,
} as const;

export const CUBE_BITS_SHIFT = 7;
export const ALL_LIGHTING = (1 << (CUBE_BITS_SHIFT + MAX_CUBES)) - 1;

/** What these lights need, in sight or not, so that the answer holds while the camera moves. */
export function lightingOf(states: readonly LightState[]): number {
  let bits = 0;
  for (let i = 0; i < states.length; i++) {
    const { light, kind, size, slot, on } = states[i];
    if (!on) continue;
    if (light.shadow.bias !== 'auto') bits |= LIGHTING.MANUAL_BIAS;
    if (light.type === 'directional') {
      bits |= LIGHTING.SUNS;
      continue;
    }
    if (!size) bits |= LIGHTING.PLAIN_LAMPS;
    else if (kind === 'spot') bits |= LIGHTING.SPOTS;
    else bits |= (((2 << slot) - 1) << CUBE_BITS_SHIFT) | (light.type === 'spot' ? LIGHTING.CUBE_CONES : 0);
    if (light.falloff !== 'inverse-square') bits |= LIGHTING.CUSTOM_FALLOFF;
    if (light.type === 'spot' && light.gobo) bits |= LIGHTING.GOBOS;
  }
  return bits;
}

/** Hidden lights count, so that switching one links nothing. */
export function anySoft(states: readonly LightState[]): boolean {
  for (let i = 0; i < states.length; i++) if (states[i].soft) return true;
  return false;
}
