import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_RGB9E5, packRgb9e5, unpackRgb9e5 } from '../panorama.js';

function roundTrip(r: number, g: number, b: number) {
  const out = [0, 0, 0];
  unpackRgb9e5(packRgb9e5(r, g, b), out, 0);
  return out;
}

it('lays a texel out as GL does', () => {
  expect(packRgb9e5(1, 0.5, 0.25)).toBe((16 << 27 | 64 << 18 | 128 << 9 | 256) >>> 0);
  expect(packRgb9e5(MAX_RGB9E5, MAX_RGB9E5, MAX_RGB9E5)).toBe(0xffffffff);
  expect(packRgb9e5(2 ** -24, 0, 0)).toBe(1);
  expect(roundTrip(0.9999, 0, 0)).toEqual([1, 0, 0]);
});

it('is within half a step of the largest channel', () => {
  const channel = fc.double({ min: -26, max: 15.99, noNaN: true }).map((power) => 2 ** power);
  fc.assert(fc.property(channel, channel, channel, (...rgb) => {
    const allowed = Math.max(Math.max(...rgb) / 511, 2 ** -25);
    return roundTrip(...rgb).every((value, i) => Math.abs(value - rgb[i]) <= allowed);
  }), { seed: 1, numRuns: 2000 });
});

it('clamps what it cannot hold', () => {
  expect(roundTrip(NaN, -1, 2)).toEqual([0, 0, 2]);
  expect(roundTrip(Infinity, 1e9, -Infinity)).toEqual([MAX_RGB9E5, MAX_RGB9E5, 0]);
});
