import fc from 'fast-check';
import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';
import { describe, expect, it } from 'vitest';
import { readPanorama, readPanoramaPixels } from '../../src/environment/read/index.js';
import { exrFile, hdrFile, lightOf, type Paint, painted, worstError } from './reading-support.js';

const read = async (bytes: Uint8Array) => lightOf(await readPanorama(bytes));
const bufferOf = (bytes: Uint8Array) => new Uint8Array(bytes).buffer;
/** Half a step of nine bits. */
const PACKING = 0.002;

/** Every value is exact in RGBE. Its first pixel's first byte is a line feed, and its lower half is one long run a row. */
const sky: Paint = (x, y) => (y > 9 ? [0.5, 0.25, 0] : [10 + x % 100, 128 + y, 200].map((value) => value * 2 ** (x % 5 - 8)));
const SKY = painted(40, 20, sky);

describe('Radiance', () => {
  it.each(['runs', 'flat', 'old', 'mixed'] as const)('packed as %s', async (packing) => {
    expect([...await read(hdrFile(40, 20, sky, { packing }))]).toEqual(SKY);
  });

  it('with old runs longer than a byte counts', async () => {
    expect(worstError(await read(hdrFile(300, 150, sky, { packing: 'old' })), painted(300, 150, sky))).toBe(0);
  });

  it.each(['-Y -X', '+Y +X', '+Y -X', '+X -Y', '+X +Y', '-X -Y', '-X +Y'])('stored %s', async (axes) => {
    expect([...await read(hdrFile(40, 20, sky, { axes }))]).toEqual(SKY);
  });

  it.each([
    ['#?RGBE\n\n', '\n', 1],
    ['#?RADIANCE\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n', '\r\n', 1],
    ['\ufeff#?AUTOPANO\n# é -Y 1 +X 2\nFORMAT=32-bit_rle_rgbe \n', ' \n', 1],
    ['FORMAT=32-bit_rle_rgbe\n\n\n', '\n', 1],
    ['#?RADIANCE\n#?RADIANCE\nGAMMA=1\nPRIMARIES=0 0 0 0 0 0 0 0\nEXPOSURE=0\n\n', '\n', 1],
    [`#?RADIANCE\n${'# a long history\n'.repeat(2000)}\n`, '\n', 1],
    ['#?RADIANCE\nEXPOSURE=  2.0e+00\nin.hdr:\n\tEXPOSURE=7\nEXPOSURE=0,125\nCOLORCORR=2 2 2\n\n', '\n', 2],
  ])('with header %#', async (header, end, gain) => {
    expect([...await read(hdrFile(40, 20, sky, { header, end, packing: 'flat' }))]).toEqual(SKY.map((value) => value * gain));
  });

  it.each([
    ['FORMAT=32-bit_rle_xyze', [0.9505, 1, 1.089], [1, 1, 1]],
    ['FORMAT=32-bit_rle_xyze', [0.4124, 0.2126, 0.0193], [1, 0, 0]],
    ['ra_xyze in.hdr\nEXPOSURE=5.5866e-03\nFORMAT=32-bit_rle_xyze', [1, 1, 1], [1, 1, 1]],
    ['PRIMARIES=0.708 0.292 0.17 0.797 0.131 0.046 0.3127 0.329', [0.6274, 0.0691, 0.0164], [1, 0, 0]],
  ])('in the colours of %j', async (lines, stored, rgb) => {
    const light = await read(hdrFile(2, 1, () => stored, { header: `#?RADIANCE\n${lines}\n\n`, packing: 'flat' }));
    expect(worstError(light, [...rgb, ...rgb])).toBeLessThan(0.02);
  });

  it('agrees with three.js, which divides by 255 where the format has 256', async () => {
    const file = hdrFile(40, 20, sky);
    const { data } = new HDRLoader().setDataType(FloatType).parse(bufferOf(file));
    expect(worstError(await read(file), data.filter((_, i) => i % 4 < 3).map((value) => value * 255 / 256))).toBeLessThan(1e-6);
  });
});

describe('OpenEXR', () => {
  function byThree(name: string) {
    const { width, height, data } = new EXRLoader().setDataType(FloatType).parse(bufferOf(exrFile(name)));
    return painted(width, height, (x, y) => [0, 1, 2].map((c) => Math.max(0, data[4 * ((height - 1 - y) * width + x) + c])));
  }
  const plain = byThree('half-zip');
  const plainAt = (x: number, y: number) => plain.slice(3 * (70 * y + x), 3 * (70 * y + x + 1));

  const exact = ['half-rle', 'half-zips', 'half-zip', 'half-piz', 'half-pxr24', 'half-b44a', 'float-pxr24'];
  it.each(exact)('%s agrees with three.js', async (name) => {
    expect(worstError(await read(exrFile(name)), byThree(name))).toBeLessThan(PACKING);
  });

  it('float-piz agrees with three.js', async () => {
    const expected = byThree('float-piz');
    expect(worstError((await read(exrFile('float-piz'))).subarray(0, expected.length), expected)).toBeLessThan(PACKING);
  });

  // A last bit of the logarithmic scale is worth up to 0.9% of the light.
  it.each(['half-dwaa', 'float-dwab', 'layers'])('%s agrees with three.js', async (name) => {
    expect(worstError(await read(exrFile(name)), byThree('half-dwaa'))).toBeLessThan(0.015);
  });

  it.each(Object.entries<Paint>({
    tiles: plainAt,
    parts: plainAt,
    grey: (x, y) => Array(3).fill(plainAt(x, y)[1]),
    cropped: (x, y) => (x >= 21 && x < 51 && y >= 5 && y < 25 ? plainAt(x, y) : [0, 0, 0]),
  }))('%s', async (name, paint) => {
    expect(worstError(await read(exrFile(name)), painted(70, 37, paint))).toBeLessThan(PACKING);
  });

  it('ACES becomes Rec. 709', async () => {
    expect(worstError(await read(exrFile('aces')), plain)).toBeLessThan(2 * PACKING);
  });
});

describe('damage', () => {
  const files = [
    ...['half-rle', 'half-zip', 'half-piz', 'half-pxr24', 'half-b44a', 'half-dwaa', 'tiles', 'parts'].map(exrFile),
    ...(['runs', 'flat', 'old'] as const).map((packing) => hdrFile(40, 20, sky, { packing })),
  ];
  const file = fc.nat(files.length - 1).map((i) => files[i]);

  it('a file cut anywhere is called truncated', async () => {
    await fc.assert(fc.asyncProperty(file, fc.oneof(fc.nat(500), fc.nat(1e6)), async (bytes, at) => {
      await expect(read(bytes.subarray(0, 4 + at % (bytes.length - 4)))).rejects.toMatchObject({ code: 'ENVIRONMENT_TRUNCATED' });
    }), { seed: 5, numRuns: 300 });
  });

  it('a changed byte gives a finite picture or a coded error', async () => {
    await fc.assert(fc.asyncProperty(file, fc.oneof(fc.nat(700), fc.nat(1e6)), fc.nat(255), async (bytes, at, value) => {
      const result = await read(Uint8Array.from(bytes).with(at % bytes.length, value)).catch((error) => error);
      if (result instanceof Error) expect(result).toMatchObject({ code: expect.stringMatching(/^ENVIRONMENT_/) });
      else expect(result.every(Number.isFinite)).toBe(true);
    }), { seed: 5, numRuns: 300 });
  });
});

describe('pixels', () => {
  const fromFloats = (width: number, height: number, paint: Paint) =>
    readPanoramaPixels({ width, height, data: new Float32Array(painted(width, height, paint)) });

  it('may be halves or sRGB bytes, grey or with alpha, and upside down', () => {
    const halves = new Uint16Array([0x3c00, 0x3800, 0xbc00, 0, 0x4000, 0x3400, 0, 0]);
    expect([...lightOf(readPanoramaPixels({ width: 1, height: 2, data: halves, flipY: true }))]).toEqual([2, 0.25, 0, 1, 0.5, 0]);
    const grey = lightOf(readPanoramaPixels({ width: 2, height: 1, data: new Uint8ClampedArray([255, 128]) }));
    expect(worstError(grey, [1, 1, 1, 0.2159, 0.2159, 0.2159])).toBeLessThan(PACKING);
  });

  it.each([1e-20, 1e-6, 1, 1e4])('keep a sun ten million times a sky of %d', (level) => {
    const paint: Paint = (x, y) => [1, 0.7, 0.3].map((value) => value * level * (x === 3 && y === 1 ? 1e7 : 1 + x + y));
    expect(worstError(lightOf(fromFloats(8, 4, paint)), painted(8, 4, paint))).toBeLessThan(PACKING);
  });

  it('fade, and do not wrap, where they are too dim beside the sun', () => {
    expect([...lightOf(fromFloats(1, 3, (_, y) => [[2 ** 30, 0, 0], [2 ** -7, 0, 0], [1e-9, 0, 0]][y]))].filter((_, i) => i % 3 === 0))
      .toEqual([2 ** 30, 2 ** -7, 0]);
  });

  it('that are NaN, infinite or negative do no harm', () => {
    const row = [NaN, 0.5, NaN, Infinity, 3e38, -Infinity, -2, 1];
    expect([...lightOf(fromFloats(8, 1, (x) => [row[x], 1, 0]))].filter((_, i) => i % 3 === 0)).toEqual([0, 0.5, 0.5, 0.5, 0.5, 0, 0, 1]);
  });

  it.each([[8192, 8, 4], [5000, 11, 9], [4097, 3, 3], [12345, 1, 1]])('%i x %i are shrunk with their energy', (width, height, rows) => {
    const paint: Paint = (x, y) => [x === 4000 && y === height >> 1 ? 1e5 : 0, 2, 1 + x / width + y];
    const means = (light: ArrayLike<number>) => [0, 1, 2].map((c) =>
      Array.from(light).reduce((sum, value, i) => sum + (i % 3 === c ? value : 0), 0) * 3 / light.length);
    const panorama = fromFloats(width, height, paint);
    const light = lightOf(panorama);
    expect([panorama.width, panorama.height]).toEqual([4096, rows]);
    means(painted(width, height, paint)).forEach((mean, c) => expect(means(light)[c] / mean).toBeCloseTo(1, 2));
    expect(light.filter((value, i) => i % 3 === 1 && light[i - 1] === 0 && value !== 2)).toHaveLength(0);
    expect(Math.floor(light.findIndex((value) => value > 100) / 3) % 4096).toBe(Math.floor(4000 * 4096 / width));
  });

  it.each([null, { width: 2, height: 1, data: [1, 1] }, { width: 2, height: 2, data: new Float32Array(9) }])('%j are refused', (pixels) => {
    expect(() => readPanoramaPixels(pixels as never)).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
  });
});
