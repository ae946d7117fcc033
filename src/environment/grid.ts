import { type Panorama, packRgb9e5, unpackRgb9e5 } from './panorama.js';

/** Work that may be paused wherever it yields. */
export type Steps<T> = Generator<void, T>;

/** Where the texels of a panorama lie that is twice as wide as it is high. */
export class Layout {
  readonly height: number;

  constructor(readonly width: number) {
    this.height = width / 2;
  }

  /** Where a texel's middle looks. The top row is the zenith, and the middle column +X. Twin: panoramaUv in panorama.glsl. */
  direction(out: { [axis: number]: number }, texel: number): void {
    const azimuth = (((texel % this.width) + 0.5) / this.width - 0.5) * 2 * Math.PI;
    const polar = this.polar(texel);
    out[0] = Math.sin(polar) * Math.cos(azimuth);
    out[1] = Math.cos(polar);
    out[2] = Math.sin(polar) * Math.sin(azimuth);
  }

  solidAngle(texel: number): number {
    return (Math.sin(this.polar(texel)) * Math.sin(Math.PI / this.width) * 4 * Math.PI) / this.width;
  }

  private polar(texel: number): number {
    return ((Math.floor(texel / this.width) + 0.5) / this.height) * Math.PI;
  }
}

/** A panorama as floats. */
export class Grid extends Layout {
  readonly rgb = new Float32Array(this.width * this.height * 3);

  luminance(texel: number): number {
    return 0.2126 * this.rgb[texel * 3] + 0.7152 * this.rgb[texel * 3 + 1] + 0.0722 * this.rgb[texel * 3 + 2];
  }

  /** The luminance, summed over the sphere. */
  power(): number {
    let sum = 0;
    for (let row = 0; row < this.height; row++) {
      const area = this.solidAngle(row * this.width);
      for (let texel = row * this.width; texel < (row + 1) * this.width; texel++) sum += this.luminance(texel) * area;
    }
    return sum;
  }

  halved(): Grid {
    const { width, rgb } = this;
    const half = new Grid(width / 2);
    for (let y = 0, out = 0; y < half.height; y++) {
      const [above, below] = [this.solidAngle(2 * y * width), this.solidAngle((2 * y + 1) * width)];
      for (let i = 0; i < half.width * 3; i++) {
        const at = 6 * y * width + 2 * i - (i % 3);
        half.rgb[out++] =
          (above * (rgb[at] + rgb[at + 3]) + below * (rgb[at + 3 * width] + rgb[at + 3 * width + 3])) / (2 * (above + below));
      }
    }
    return half;
  }

  /** The texels hold the light divided by `scale`. */
  pack(scale: number): Panorama {
    const { width, height, rgb } = this;
    const texels = new Uint32Array(width * height);
    for (let i = 0; i < texels.length; i++) texels[i] = packRgb9e5(rgb[i * 3] / scale, rgb[i * 3 + 1] / scale, rgb[i * 3 + 2] / scale);
    return { width, height, texels, scale };
  }
}

/** Each new texel is the mean of the old ones, weighted by how much of it they cover, so that a small sun keeps its power. */
export function* resample({ width, height, texels, scale }: Panorama, newWidth: number): Steps<Grid> {
  const grid = new Grid(newWidth);
  const [across, down] = [width / grid.width, height / grid.height];
  const color = new Float64Array(3);
  for (let y = 0; y < grid.height; y++) {
    for (let row = Math.floor(y * down); row < Math.min((y + 1) * down, height); row++) {
      const rowShare = ((Math.min(row + 1, (y + 1) * down) - Math.max(row, y * down)) * scale) / (across * down);
      for (let x = 0, out = y * grid.width * 3; x < grid.width; x++, out += 3) {
        for (let column = Math.floor(x * across); column < Math.min((x + 1) * across, width); column++) {
          const share = rowShare * (Math.min(column + 1, (x + 1) * across) - Math.max(column, x * across));
          unpackRgb9e5(texels[row * width + column], color);
          for (let i = 0; i < 3; i++) grid.rgb[out + i] += color[i] * share;
        }
      }
    }
    yield;
  }
  return grid;
}

export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
