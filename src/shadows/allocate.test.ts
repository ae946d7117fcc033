import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocate } from './allocate.js';

const MIB = 2 ** 20;
const sun = (size) => ({ kind: 'sun', size, viewCount: 4 });
const spot = (size) => ({ kind: 'spot', size, viewCount: 1 });
const cube = (size) => ({ kind: 'cube', size, viewCount: 6 });
const device = { maxAtlasSize: 4096, maxCubeSize: 2048 };

test('any requests fit the device and the budget, with no tiles overlapping', () => {
  const size = fc.oneof(fc.integer({ min: 16, max: 9000 }), fc.constantFrom(256, 512, 1024, 2048));
  const request = fc.tuple(fc.constantFrom(sun, spot, cube), size).map(([make, texels]) => make(texels));
  fc.assert(fc.property(fc.array(request, { maxLength: 28, size: 'max' }), fc.nat(300 * MIB), (requests, budget) => {
    const result = allocate(requests, { ...device, budget });
    expect(result.bytes).toBeLessThanOrEqual(budget);
    expect(Math.max(result.atlasWidth, result.atlasHeight)).toBeLessThanOrEqual(4096);
    expect(result.sizes.some((given, i) => given !== requests[i].size)).toBe(result.limitedByBudget || result.limitedByDevice);
    const tiles = result.corners.flatMap((corners, i) => corners.map(([x, y]) => [x, y, x + result.sizes[i], y + result.sizes[i]]));
    expect(tiles.every((tile) => tile[2] <= result.atlasWidth && tile[3] <= result.atlasHeight)).toBe(true);
    expect(tiles.some((a, i) => tiles.slice(0, i).some((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]))).toBe(false);
  }), { seed: 3, numRuns: 100 });
});

test('a spot takes only its own map, and a cube its faces and a depth buffer', () => {
  expect(allocate([spot(1024)], { ...device, budget: Infinity }).bytes).toBe(4 * MIB);
  expect(allocate([cube(512), cube(512)], { ...device, budget: Infinity }).bytes).toBe(13 * MIB);
});

test('the dearest maps shrink first', () => {
  const result = allocate([sun(2048), spot(1024), cube(512)], { ...device, maxAtlasSize: 8192, budget: 64 * MIB });
  expect(result).toMatchObject({ sizes: [1024, 1024, 512], limitedByBudget: true, limitedByDevice: false });
});

test('8192 asked of a 4096 device gets 4096', () => {
  expect(allocate([spot(8192)], { ...device, budget: Infinity })).toMatchObject({ sizes: [4096], limitedByDevice: true });
});
