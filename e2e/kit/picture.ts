const LINEAR = Array.from({ length: 256 }, (_, byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4));

/** One number for each pixel, top row first. */
export class Field {
  constructor(readonly width: number, readonly height: number, readonly values: Float32Array) {}

  /** Bilinear, with pixel centres at halves. NaN outside the picture, so that no comparison with it can pass. */
  at([x, y]: readonly number[]) {
    if (!(x >= 0.5 && y >= 0.5 && x < this.width - 0.5 && y < this.height - 0.5)) return NaN;
    const [left, top, u, v] = [Math.floor(x - 0.5), Math.floor(y - 0.5), (x - 0.5) % 1, (y - 0.5) % 1];
    const row = (i: number) => this.values[i] * (1 - u) + this.values[i + 1] * u;
    return row(top * this.width + left) * (1 - v) + row((top + 1) * this.width + left) * v;
  }

  /** The share of the pixels that have a value for which `test` holds. */
  share(test: (value: number) => boolean) {
    const known = this.values.filter((value) => !Number.isNaN(value));
    return known.filter(test).length / known.length;
  }

  get sum() {
    return this.values.reduce((sum, value) => sum + value, 0);
  }

  get mean() {
    return this.sum / this.values.length;
  }

  get max() {
    return this.values.reduce((max, value) => Math.max(max, value), -Infinity);
  }
}

/** A copy of what a canvas shows. */
export class Picture {
  constructor(readonly width: number, readonly height: number, readonly data: Uint8ClampedArray<ArrayBuffer>) {}

  /** Goes through a 2D canvas, which leaves the renderer's GL state alone. */
  static of(source: HTMLCanvasElement | OffscreenCanvas | HTMLVideoElement) {
    const [width, height] = 'videoWidth' in source ? [source.videoWidth, source.videoHeight] : [source.width, source.height];
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
    context.drawImage(source, 0, 0);
    return new Picture(width, height, context.getImageData(0, 0, width, height).data);
  }

  private field(value: (offset: number) => number) {
    const values = new Float32Array(this.width * this.height);
    for (let i = 0; i < values.length; i++) values[i] = value(i * 4);
    return new Field(this.width, this.height, values);
  }

  /** One channel in linear light; green by default. */
  linear(channel = 1) {
    return this.field((offset) => LINEAR[this.data[offset + channel]]);
  }

  /** Each pixel's largest difference in a channel, from 0 to 255. */
  difference(other: Picture) {
    if (other.width !== this.width || other.height !== this.height) throw new Error('The pictures differ in size.');
    const gap = (i: number) => Math.abs(this.data[i] - other.data[i]);
    return this.field((offset) => Math.max(gap(offset), gap(offset + 1), gap(offset + 2)));
  }

  /** The share of the light that arrives, given the same picture without shadows. NaN where that is too dark to tell. */
  over(unshadowed: Picture) {
    return this.field((offset) => {
      const full = LINEAR[unshadowed.data[offset + 1]];
      return full < 0.02 ? NaN : LINEAR[this.data[offset + 1]] / full;
    });
  }

  mirrored() {
    const pixels = new Uint32Array(this.data.slice().buffer);
    for (let y = 0; y < this.height; y++) pixels.subarray(y * this.width, (y + 1) * this.width).reverse();
    return new Picture(this.width, this.height, new Uint8ClampedArray(pixels.buffer));
  }
}
