/** An equirectangular picture of the light from every direction. */
export interface Panorama {
  readonly width: number;
  readonly height: number;
  /** RGB9_E5, linear Rec. 709, top row first. */
  readonly texels: Uint32Array;
  /** Multiplies the texels, so that a sun beyond their range and a very dim file both keep their precision. */
  readonly scale: number;
}

/** The largest value that a texel holds. */
export const MAX_RGB9E5 = 65408;

/** What one step of a mantissa is worth, for each exponent. */
const STEPS = /* @__PURE__ */ Float64Array.from({ length: 32 }, (_, exponent) => 2 ** (exponent - 24));

const clamp = (value: number): number => (value > 0 ? (value < MAX_RGB9E5 ? value : MAX_RGB9E5) : 0);

/** The nearest texel, laid out as UNSIGNED_INT_5_9_9_9_REV. NaN and negative values become 0, and large ones `MAX_RGB9E5`. */
export function packRgb9e5(r: number, g: number, b: number): number {
  r = clamp(r);
  g = clamp(g);
  b = clamp(b);
  const largest = Math.max(r, g, b);
  let exponent = 32 - Math.clz32(largest * 32768);
  // The largest mantissa may round up to 512, which needs a tenth bit.
  if (largest >= 511.5 * STEPS[exponent]) exponent++;
  const perStep = 1 / STEPS[exponent];
  return (r * perStep + 0.5 | (g * perStep + 0.5) << 9 | (b * perStep + 0.5) << 18 | exponent << 27) >>> 0;
}

/** Writes red, green and blue to `out`, from index `at`. */
export function unpackRgb9e5(texel: number, out: { [index: number]: number }, at = 0): void {
  const step = STEPS[texel >>> 27];
  out[at] = (texel & 511) * step;
  out[at + 1] = (texel >>> 9 & 511) * step;
  out[at + 2] = (texel >>> 18 & 511) * step;
}
