import { MAX_RGB9E5, type Panorama, packRgb9e5, unpackRgb9e5 } from '../panorama.js';

const MAX_SIZE = 4096;
/** Some 600 times the sun in cd/m². A larger value is a marker or damage, and would take all the precision for itself. */
const HUGE = 1e12;

/** How a file's lines lie in the picture. By default they are rows, from the top down and from left to right. */
export interface Orientation {
  readonly flipX?: boolean;
  readonly flipY?: boolean;
  readonly columns?: boolean;
}

export interface Builder {
  /** The red, green and blue of each pixel of one line, to fill before each `add`. */
  readonly line: Float32Array;
  add(): void;
  /** Pauses after each line. */
  finish(): Generator<void, Panorama>;
}

/** The power of two that brings `peak` to the top of a texel's range. */
const powerFor = (peak: number): number => Math.ceil(Math.log2(Math.max(peak, 1e-30) / MAX_RGB9E5));

/** Gives NaN and infinity the value before them, so that a stray one vanishes and an overflowed sun keeps the level of its rim. */
function mend(line: Float32Array): void {
  for (let i = 0; i < line.length; i++) {
    if (line[i] < 0) line[i] = 0;
    else if (!(line[i] < HUGE)) line[i] = i < 3 ? 0 : line[i - 3];
  }
}

/** Adds `line` to the shorter `sum`, each pixel in proportion to the part of each of `sum`'s that it covers. */
function accumulate(sum: Float32Array, line: Float32Array, weight: number): void {
  const step = sum.length / line.length;
  for (let i = 0, to = 0, room = 1; i < line.length; i += 3) {
    const inside = Math.min(room, step);
    for (let c = 0; c < 3; c++) sum[to + c] += line[i + c] * inside * weight;
    room -= step;
    if (room < 1e-9 && (to += 3) < sum.length) {
      if (room < -1e-9) for (let c = 0; c < 3; c++) sum[to + c] -= line[i + c] * room * weight;
      room++;
    }
  }
}

/** Packs a picture line by line, so that it is never held as floats. Each line has its own scale until the brightest is known. */
export function createBuilder(fileWidth: number, fileHeight: number, { flipX, flipY, columns }: Orientation = {}): Builder {
  const shrink = Math.min(1, MAX_SIZE / Math.max(fileWidth, fileHeight));
  const [width, height] = [fileWidth, fileHeight].map((size) => Math.round(size * shrink) || 1);
  const across = [fileWidth, width, flipX ? -1 : 1];
  const down = [fileHeight, height, flipY ? -width : width];
  const [[fileLength, length, stride], [fileLines, lines, lineStride]] = columns ? [down, across] : [across, down];
  const origin = (flipX ? width - 1 : 0) + (flipY ? (height - 1) * width : 0);
  const texels = new Uint32Array(width * height);
  const line = new Float32Array(fileLength * 3);
  const sum = new Float32Array(length * 3);
  const powers: number[] = [];
  let filled = 0;

  function pack(rgb: Float32Array): void {
    let peak = 0;
    for (let i = 0; i < rgb.length; i++) if (rgb[i] > peak) peak = rgb[i];
    const power = powerFor(peak);
    const gain = 2 ** -power;
    for (let i = 0, at = origin + powers.length * lineStride; i < rgb.length; i += 3, at += stride) {
      texels[at] = packRgb9e5(rgb[i] * gain, rgb[i + 1] * gain, rgb[i + 2] * gain);
    }
    powers.push(power);
  }

  function dim(index: number, stops: number): void {
    const gain = 2 ** -stops;
    for (let i = 0, at = origin + index * lineStride; i < length; i++, at += stride) {
      if (texels[at] >>> 27 >= stops) texels[at] -= stops << 27 >>> 0;
      else {
        unpackRgb9e5(texels[at], sum);
        texels[at] = packRgb9e5(sum[0] * gain, sum[1] * gain, sum[2] * gain);
      }
    }
  }

  return {
    line,
    add(): void {
      mend(line);
      if (shrink === 1) return pack(line);
      // In whole units: a line of the file is `lines` thick, and one of the result `fileLines`.
      const over = (filled += lines) - fileLines;
      accumulate(sum, line, (lines - Math.max(over, 0)) / fileLines);
      if (over < 0) return;
      pack(sum);
      sum.fill(0);
      if ((filled = over)) accumulate(sum, line, over / fileLines);
    },
    * finish(): Generator<void, Panorama> {
      const power = Math.max(...powers);
      for (let i = 0; i < lines; i++) yield dim(i, power - powers[i]);
      return { width, height, texels, scale: 2 ** power };
    },
  };
}
