import { PNG } from 'pngjs';

export type Rgb = readonly [number, number, number];
/** The value at a point, from 0 to 1. x runs right and y up, both from -1 to 1. */
export type Painter = (x: number, y: number) => number | Rgb;

const SUBSAMPLES = 4;

/** A square PNG, anti-aliased; greyscale if the painter gives single numbers. */
export function paint(size: number, painter: Painter): Uint8Array {
  const png = new PNG({ width: size, height: size });
  const coordinate = (pixel: number, sample: number): number => ((pixel + (sample + 0.5) / SUBSAMPLES) / size) * 2 - 1;
  let coloured = false;
  for (let pixel = 0; pixel < size * size; pixel++) {
    const sum = [0, 0, 0];
    for (let sample = 0; sample < SUBSAMPLES ** 2; sample++) {
      const x = coordinate(pixel % size, sample % SUBSAMPLES);
      const value = painter(x, -coordinate(Math.floor(pixel / size), Math.floor(sample / SUBSAMPLES)));
      coloured ||= typeof value !== 'number';
      for (let i = 0; i < 3; i++) sum[i] += typeof value === 'number' ? value : value[i];
    }
    png.data.set([...sum.map((total) => Math.round(255 * Math.min(Math.max(total / SUBSAMPLES ** 2, 0), 1))), 255], pixel * 4);
  }
  return PNG.sync.write(png, { colorType: coloured ? 2 : 0, deflateStrategy: 0 });
}

/** A number from 0 to 1 that depends only on its whole-number arguments. */
export function hash(...keys: number[]): number {
  let state = 0x9e3779b9;
  for (const key of keys) {
    state = Math.imul(state ^ key, 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
    state ^= state >>> 16;
  }
  return (state >>> 0) / 2 ** 32;
}

/** Smooth value noise from 0 to 1, with features one unit across. */
export function noise(x: number, y: number): number {
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const mix = (a: number, b: number, t: number): number => a + (b - a) * t * t * (3 - 2 * t);
  const along = (line: number): number => mix(hash(column, line), hash(column + 1, line), x - column);
  return mix(along(row), along(row + 1), y - row);
}
