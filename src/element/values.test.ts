import { expect, it } from 'vitest';
import { ANGLE, LENGTH, parseValues } from './values.js';

const ORBIT = [ANGLE, ANGLE, { ...LENGTH, '%': 0.04 }];

it.each([
  ['10deg 75deg 1.5m', [10, 75, 1.5]],
  ['  -1.5708RAD\n+.5deg 250mm ', [-90, 0.5, 0.25]],
  ['0 1 2', [0, 57.296, 2]],
  ['auto 1e1deg 50%', [undefined, 10, 2]],
  ['-Infinity auto 30cm', [undefined, undefined, 0.3]],
  ['45deg', [45, undefined, undefined]],
  ['', [undefined, undefined, undefined]],
  ['calc(30deg - env(window-scroll-y) * 60deg) -5deg calc(1m + 2 * (50cm - 10%) / 4)', [15, -5, 1.05]],
  ['calc(-1.5rad + env(window-scroll-y) * 4rad) calc((1 + 1) * 10deg) calc(1 + 50cm)', [-28.648, 20, 1.5]],
])('reads "%s"', (text, values) => {
  expect(parseValues(text, ORBIT, 0.25)).toEqual(values.map((value) => value && expect.closeTo(value)));
});

it.each(['left', '1m', '1deg 2deg 3deg', '1deg 2deg 3m 4m', '1deg, 2deg', '1.2.3deg', 'calc(1deg', 'calc(1deg / 0)', 'calc()',
  'env(x)', 'deg', '1constructor', '1e999deg', '('.repeat(1e5)])('refuses malformed text %#', (text) => {
  expect(parseValues(text, ORBIT)).toBeNull();
});
