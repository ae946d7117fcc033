import { mat3, vec3 } from 'gl-matrix';

/** CIE x and y of red, green, blue and white. */
type Chromaticities = readonly number[];

const REC_709 = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];
export const XYZ = [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3];
/** Bradford's cone responses, in columns. */
const CONES_FROM_XYZ: mat3 = [0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296];

const product = (...matrices: mat3[]): mat3 => matrices.reduce((a, b) => mat3.multiply(mat3.create(), a, b));
const inverse = (matrix: mat3): mat3 => mat3.invert(mat3.create(), matrix) ?? diagonal([NaN, NaN, NaN]);
const diagonal = ([x, y, z]: vec3): mat3 => [x, 0, 0, 0, y, 0, 0, 0, z];
const whiteIn = (matrix: mat3, { 6: x, 7: y }: Chromaticities): vec3 => vec3.transformMat3([], [x / y, 1, (1 - x - y) / y], matrix);

function xyzFrom(space: Chromaticities): mat3 {
  const primaries = [0, 2, 4].flatMap((i) => [space[i], space[i + 1], 1 - space[i] - space[i + 1]]) as mat3;
  return product(primaries, diagonal(whiteIn(inverse(primaries), space)));
}

/** Returns what converts a line of pixels to Rec. 709 in place. Chromaticities that make no sense, such as zeros, count as Rec. 709. */
export function converterFrom(space: Chromaticities = REC_709, keepWhite = true): (line: Float32Array) => void {
  const gains = vec3.divide([], whiteIn(CONES_FROM_XYZ, REC_709), whiteIn(CONES_FROM_XYZ, keepWhite ? space : REC_709));
  const m = product(inverse(xyzFrom(REC_709)), inverse(CONES_FROM_XYZ), diagonal(gains), CONES_FROM_XYZ, xyzFrom(space));
  const gap = Math.max(...Array.from(m, (value, i) => Math.abs(value - (i % 4 ? 0 : 1))));
  return (line) => {
    if (!(gap > 0.002 && gap < 100)) return;
    for (let i = 0; i < line.length; i += 3) {
      const r = line[i];
      const g = line[i + 1];
      const b = line[i + 2];
      for (let c = 0; c < 3; c++) line[i + c] = m[c] * r + m[c + 3] * g + m[c + 6] * b;
    }
  };
}
