import { cylinderGeometry, planeGeometry, torusGeometry } from 'shadecast';
import { expect, test } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, light, mesh, range, sceneOf, turn } from '../../e2e/kit/props.js';
import { lightsGroundFromAbove } from './ground.js';

const tilted = (node, degrees) => Object.assign(node, { rotation: turn([1, 0, 0.3], degrees) });
const tiles = (make) => range(16).map((i) => make([i % 4 - 1.5, (i >> 2) - 1.5]));
const GROUNDS = {
  'a sheet': (size) => [floor(size)],
  'a slab': (size) => [box([size, 1, size], [0, -0.5, 0])],
  'a block': (size) => [box([size, size, size], [0, -size / 2, 0])],
  'a disc': (size) => [mesh(cylinderGeometry(size / 2, 1, size / 2, 256), [0, -0.5, 0])],
  'a tilted sheet': (size) => [tilted(floor(size), 15)],
  'a tilted slab': (size) => [tilted(box([size, 1, size], [0, -0.5, 0]), 3)],
  'sheets as tiles': (size) => tiles(([x, z]) => mesh(planeGeometry(size / 4), [x * size / 4, 0, z * size / 4])),
  'slabs as tiles': (size) => tiles(([x, z]) => box([size / 4, 1, size / 4], [x * size / 4, -0.5, z * size / 4])),
};

function plan(ground, source) {
  const scene = sceneOf(...ground, box([0.05, 2, 0.05], [0, 1, 0]), box([1, 1, 1], [1.5, 0.5, 0]), source);
  return new Planner(scene, camera([0, 5, 3], [0, 0, 0], { far: Infinity })).step();
}

test.each(Object.keys(GROUNDS).filter((name) =>
  !/block|tilted sheet/.test(name)))("on %s of 100 km, the sun's texels under the camera are within 2 cm", (name) => {
  const [ground, sun] = [GROUNDS[name](1e5), light('directional', [-2, 3, -2])];
  const planner = plan(ground, sun);
  const { views, splits, size } = planner.stateOf(sun);
  const { extent } = views[splits.findIndex((end) => end > 6)];
  expect(ground.every((part) => planner.itemOf(part).ground)).toBe(true);
  expect(Math.max(extent[3] - extent[0], extent[4] - extent[1]) / size).toBeLessThan(0.02);
});

test('what can shade itself or its neighbour is not ground', () => {
  const [ring, main, step] = [mesh(torusGeometry(900, 5)), box([500, 1, 500], [0, -0.5, 0]), box([300, 1, 300], [400, 0, 0])];
  const paver = box([10, 1, 10], [256, -0.5, 300]);
  const planner = plan([ring, main, step, paver], light('directional', [-2, 3, -2]));
  expect([ring, main, step, paver].map((part) => planner.itemOf(part).ground)).toEqual([false, true, false, false]);
});

test('a lamp is on the upper side of a slope, though far below its top', () => {
  for (const name of ['a sheet', 'a block', 'a tilted sheet', 'a tilted slab']) {
    for (const [type, height] of [['point', 6], ['spot', 6], ['point', -6], ['directional', 6], ['directional', -6]]) {
      const source = light(type, [-4, height, -4]);
      const planner = plan(GROUNDS[name](1e5), source);
      expect(lightsGroundFromAbove(planner.stateOf(source).views[0], planner.frame.index), `${name}, ${type}`).toBe(height > 0);
    }
  }
});
