const STEPS = /* @__PURE__ */ Float32Array.from({ length: 32 }, (_, exponent) => (exponent < 31 ? 2 ** ((exponent || 1) - 25) : Infinity));

/** The value of a 16-bit float's bits. NaN comes out as infinity. */
export function fromHalf(bits: number): number {
  const exponent = bits >> 10 & 31;
  return (bits & 1023 | (exponent ? 1024 : 0)) * STEPS[exponent] * (bits & 0x8000 ? -1 : 1);
}

/** The linear light of each sRGB byte. */
export const FROM_SRGB = /* @__PURE__ */ Float32Array.from({ length: 256 }, (_, byte) =>
  (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4));
