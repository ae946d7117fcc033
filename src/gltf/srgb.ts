export const SRGB_STEPS = 4095;

function linearFromSrgb(value: number): number {
  return value < 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

function srgbFromLinear(value: number): number {
  return value < 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}

export const linearFromByte = Float32Array.from({ length: 256 }, (_, i) => linearFromSrgb(i / 255));
/** By a linear value times `SRGB_STEPS`. */
export const byteFromLinear = Uint8ClampedArray.from({ length: SRGB_STEPS + 1 }, (_, i) => 255 * srgbFromLinear(i / SRGB_STEPS));
