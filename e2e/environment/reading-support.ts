import { readFileSync } from 'node:fs';
import { type Panorama, unpackRgb9e5 } from '../../src/environment/panorama.js';

export const exrFile = (name: string) => readFileSync(new URL(`reading-files/${name}.exr`, import.meta.url));

/** Red, green and blue of every pixel. */
export function lightOf({ texels, scale }: Panorama) {
  const light = new Float64Array(3 * texels.length);
  texels.forEach((texel, i) => unpackRgb9e5(texel, light, 3 * i));
  return light.map((value) => value * scale);
}

/** The largest difference, as a share of the brightest channel of its pixel. */
export function worstError(actual: ArrayLike<number>, expected: ArrayLike<number>) {
  let worst = actual.length === expected.length ? 0 : Infinity;
  for (let i = 0; i < expected.length; i++) {
    const first = i - i % 3;
    const brightest = Math.max(expected[first], expected[first + 1], expected[first + 2], 1e-30);
    worst = Math.max(worst, Math.abs(actual[i] - expected[i]) / brightest);
  }
  return worst;
}

export type Paint = (x: number, y: number) => number[];

export const painted = (width: number, height: number, paint: Paint) =>
  Array.from({ length: width * height }, (_, i) => paint(i % width, Math.floor(i / width))).flat();

function toRgbe(rgb: number[]) {
  const exponent = Math.floor(Math.log2(Math.max(...rgb))) + 1;
  return Number.isFinite(exponent) ? [...rgb.map((value) => Math.floor(value * 2 ** (8 - exponent))), exponent + 128] : [0, 0, 0, 0];
}

/** The lengths of the runs of equal values, each at most `longest`. */
function runsOf<T>(values: T[], longest: number) {
  const runs: [T, number][] = [];
  for (const value of values) {
    const last = runs.at(-1);
    if (last && String(last[0]) === String(value) && last[1] < longest) last[1]++;
    else runs.push([value, 1]);
  }
  return runs;
}

const PACKINGS = {
  flat: (pixels: number[][]) => pixels.flat(),
  old: (pixels: number[][]) => runsOf(pixels, 65535).flatMap(([pixel, count]) =>
    [...pixel, ...count > 1 ? [1, 1, 1, count - 1 & 255] : [], ...count > 256 ? [1, 1, 1, count - 1 >> 8] : []]),
  runs: (pixels: number[][]) => [2, 2, pixels.length >> 8, pixels.length & 255, ...[0, 1, 2, 3].flatMap((c) =>
    runsOf(pixels.map((pixel) => pixel[c]), 127).flatMap(([value, count]) => (count > 2 ? [128 + count, value] : [count, value, value]
      .slice(0, count + 1))))],
  mixed: (pixels: number[][], line: number): number[] => PACKINGS[line % 2 ? 'flat' : 'runs'](pixels),
};

/** A Radiance file. */
export function hdrFile(width: number, height: number, paint: Paint, {
  header = '#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n', axes = '-Y +X', end = '\n', packing = 'runs' as keyof typeof PACKINGS,
} = {}) {
  const [outer, inner] = axes.split(' ');
  const size = (axis: string) => (axis[1] === 'X' ? width : height);
  const place = (axis: string, i: number) => ({ [axis[1]]: axis === '-Y' || axis === '+X' ? i : size(axis) - 1 - i });
  const pixelsOf = (line: number) => Array.from({ length: size(inner) }, (_, i) => {
    const { X, Y } = { ...place(outer, line), ...place(inner, i) };
    return toRgbe(paint(X, Y));
  });
  const lines = Array.from({ length: size(outer) }, (_, line) => Buffer.from(PACKINGS[packing](pixelsOf(line), line)));
  return Buffer.concat([Buffer.from(`${header}${outer} ${size(outer)} ${inner} ${size(inner)}${end}`), ...lines]);
}
