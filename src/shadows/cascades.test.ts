import fc from 'fast-check';
import { planeGeometry } from 'shadecast';
import { expect, test } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, light, mesh, range, sceneOf } from '../../e2e/kit/props.js';

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);

function cascadesOf(meshes, eye, edit = (_sun) => {}) {
  const sun = light('directional', [-2, 3, -2]);
  edit(sun);
  const { views, splits, size } = new Planner(sceneOf(...meshes, sun), eye).step().stateOf(sun);
  return views.map(({ used, extent }, i) =>
    ({ used, end: splits[i], texel: Math.max(extent[3] - extent[0], extent[4] - extent[1]) / size }));
}

const VAST = {
  'a road of 10 km': () => [floor(1e5), box([3, 0.04, 1e4], [-2.2, 0, 0])],
  'an island in a sea': () => [box([1e4, 2, 1e4], [0, -1, 0]), mesh(planeGeometry(1e5), [0, -1, 0])],
  'far mountains': () => [floor(1e5), box([5e3, 2e3, 5e3], [4e4, 1e3, -4e4]), box([5e3, 2e3, 5e3], [-4e4, 1e3, 4e4])],
};

test.each(Object.keys(VAST))("beside %s, the sun's texels near the camera are within 3 cm", (name) => {
  const cascades = cascadesOf([...VAST[name](), box([1, 1, 1], [0, 0.5, 0])], camera([0, 5, 3], [0, 0, 0], { far: Infinity }));
  expect(cascades.find(({ end }) => end > 6).texel).toBeLessThan(0.03);
  expect(cascades.at(-1).end).toBeGreaterThan(5e3);
});

test('at any size of scene, the cascades end in order, reach the farthest receiver, and grow no finer with distance', () => {
  fc.assert(fc.property(between(0, 5), between(0.1, 30), fc.integer({ min: 1, max: 4 }), (power, height, count) => {
    const half = 10 ** power;
    const posts = [-1, 1].flatMap((x) => [-1, 1].map((z) => box([1, 2, 1], [x * half, 1, z * half])));
    const eye = camera([0, height, 1], [0, 1, -half], { far: Infinity });
    const used = cascadesOf([floor(2 * half), ...posts], eye, (sun) => sun.shadow.cascades = count).filter(({ used }) => used);
    expect(used.at(-1).end).toBeGreaterThan(Math.hypot(half, half, height));
    for (let i = 1; i < used.length; i++) {
      expect(used[i].end).toBeGreaterThan(used[i - 1].end);
      expect(used[i].texel).toBeGreaterThanOrEqual(used[i - 1].texel);
    }
  }), { seed: 7, numRuns: 60 });
});

test('the first cascade that holds every receiver is the last, unless the program sets the splits', () => {
  const yard = () => [floor(30), ...range(100).map((i) => box([0.5, 1.7, 0.5], [(i % 10 - 4.5) * 1.5, 0.85, (i / 10 - 5) * 1.5]))];
  const eye = camera([0, 8, 15], [0, 0, 1], { far: 60 });
  const used = cascadesOf(yard(), eye).filter(({ used }) => used);
  expect(used.length).toBeLessThan(4);
  expect(used.at(-1).end).toBeGreaterThan(60);
  expect(used.at(-1).texel).toBeLessThan(0.02);
  const byHand = cascadesOf(yard(), eye, (sun) => sun.shadow.splits = [15, 20, 30, 60]);
  expect(byHand.map(({ used, end }) => used && end)).toEqual([15, 20, 30, 60]);
});
