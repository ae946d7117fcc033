export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];
/** A rotation as x, y, z, w. */
export type Quat = readonly [number, number, number, number];
/** Linear red, green and blue; values above 1 are allowed. */
export type Color = Vec3;
/** Wherever a colour is set it may also be a CSS colour, which is converted from sRGB. It reads back as a `Color`. */
export type ColorInput = Color | string;

export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

export const RADIANS_PER_DEGREE = Math.PI / 180;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** An identity matrix in doubles: gl-matrix's own float32 moves in 8 mm steps at 100 km. */
export function createMatrix(): Float64Array {
  return Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
}

/** Whether a transform turns a triangle's winding round. */
export function isMirrored(m: Float64Array): boolean {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]) < 0;
}

/** Rounds up to a power of 2^(1/steps), so that a fit changes rarely while its inputs change smoothly. */
export function ceilToLadder(value: number, steps: number): number {
  return 2 ** (Math.ceil(Math.log2(value) * steps - 1e-6) / steps);
}

export function floorToLadder(value: number, steps: number): number {
  return 2 ** (Math.floor(Math.log2(value) * steps + 1e-6) / steps);
}
