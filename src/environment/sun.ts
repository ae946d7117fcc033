import { vec3 } from 'gl-matrix';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import type { Grid } from './grid.js';

export interface Sun {
  readonly toward: vec3;
  /** In lux, for each channel. */
  readonly light: vec3;
}

/** A sun is what stands out within this angle of the brightest texel, above the ring that reaches as far again. */
const REACH = 4 * RADIANS_PER_DEGREE;
/** It must hold this share of all the light, and be this compact, as a root mean square. Anything wider casts soft shadows. */
const MIN_SHARE = 0.06;
const MAX_RADIUS = 1.2 * RADIANS_PER_DEGREE;

/** Takes a small, strong source out of a picture, since cascades shadow it far more sharply than the sky's maps can. */
export function peelSun(grid: Grid): Sun | null {
  const { width, height, rgb } = grid;
  let peak = 0;
  for (let texel = 1; texel < width * height; texel++) if (grid.luminance(texel) > grid.luminance(peak)) peak = texel;
  const [middle, direction, toward, light, around] = Array.from({ length: 5 }, (): vec3 => [0, 0, 0]);
  grid.direction(middle, peak);
  const disc: number[] = [];
  const reach = Math.ceil((2 * REACH * height) / Math.PI) + 1;
  const row = Math.floor(peak / width);
  let ringArea = 0;
  for (let texel = Math.max(row - reach, 0) * width; texel < Math.min(row + reach + 1, height) * width; texel++) {
    grid.direction(direction, texel);
    const cos = vec3.dot(direction, middle);
    if (cos > Math.cos(REACH)) disc.push(texel);
    if (cos > Math.cos(REACH) || cos < Math.cos(2 * REACH)) continue;
    vec3.scaleAndAdd(around, around, rgb.subarray(texel * 3), grid.solidAngle(texel));
    ringArea += grid.solidAngle(texel);
  }
  vec3.scale(around, around, 1 / ringArea);
  let power = 0;
  for (const texel of disc) {
    const excess = [0, 1, 2].map((i) => Math.max(rgb[texel * 3 + i] - around[i], 0) * grid.solidAngle(texel));
    const weight = vec3.dot(excess, [0.2126, 0.7152, 0.0722]);
    grid.direction(direction, texel);
    vec3.scaleAndAdd(toward, toward, direction, weight);
    vec3.add(light, light, excess);
    power += weight;
  }
  if (!(power > MIN_SHARE * grid.power() && vec3.length(toward) > power * Math.cos(MAX_RADIUS))) return null;
  for (const texel of disc) for (let i = 0; i < 3; i++) rgb[texel * 3 + i] = Math.min(rgb[texel * 3 + i], around[i]);
  return { toward: vec3.normalize(toward, toward), light };
}
