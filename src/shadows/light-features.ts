import type { LightState } from './light-state.js';

/** What the lighting shader must handle; each becomes a #define. */
export const LIGHTING = {
  SUNS: 1 << 0,
  /** Lamps that have no cube; among them spots; and those with one view, or six, in the atlas. */
  LAMPS: 1 << 1,
  CONES: 1 << 2,
  ATLAS_SPOTS: 1 << 3,
  ATLAS_FACES: 1 << 4,
  CUBE_0: 1 << 5,
  CUBE_1: 1 << 6,
  CUBE_2: 1 << 7,
  CUBE_3: 1 << 8,
  CUBE_CONES: 1 << 9,
  GOBOS: 1 << 10,
  CUSTOM_FALLOFF: 1 << 11,
  MANUAL_BIAS: 1 << 12,
} as const;

export const ALL_LIGHTING = 2 * LIGHTING.MANUAL_BIAS - 1;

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
    if (slot >= 0) bits |= (LIGHTING.CUBE_0 << slot) | (light.type === 'spot' ? LIGHTING.CUBE_CONES : 0);
    else bits |= LIGHTING.LAMPS | (light.type === 'spot' ? LIGHTING.CONES : 0);
    if (slot < 0 && size) bits |= kind === 'spot' ? LIGHTING.ATLAS_SPOTS : LIGHTING.ATLAS_FACES;
    if (light.falloff !== 'inverse-square' || light.decay !== null) bits |= LIGHTING.CUSTOM_FALLOFF;
    if (light.gobo || light.profile) bits |= LIGHTING.GOBOS;
  }
  return bits;
}

/** Hidden lights count, so that switching one changes no program. */
export function anySoft(states: readonly LightState[]): boolean {
  for (let i = 0; i < states.length; i++) if (states[i].soft) return true;
  return false;
}
