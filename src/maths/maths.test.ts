import fc from 'fast-check';
import { mat4, quat, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createBox } from './box.js';
import { boxOutside, Frustum, readPose } from './frustum.js';
import { KeySorter } from './sort.js';
import { ceilToLadder, floorToLadder } from './types.js';

const runs = { seed: 1, numRuns: 300 };
const number = (low, high) => fc.integer({ min: low * 1000, max: high * 1000 }).map((n) => n / 1000);
const point = (reach) => fc.tuple(number(-reach, reach), number(-reach, reach), number(-reach, reach));
const frustumParts = fc.tuple(point(5), point(180), fc.boolean(), number(-0.9, -0.1), number(0.1, 2));
const frustum = frustumParts.map(([at, turn, perspective, low, high]) => {
  const view = new Frustum();
  readPose(view.origin, view.axes, mat4.fromRotationTranslationScale([], quat.fromEuler([], ...turn), at, [2, 3, 4]));
  view.perspective = perspective;
  view.extent.set([low, -high, 0.5, high, -low, 12]);
  view.update();
  return view;
});
const toClip = (view, p) => vec3.transformMat4([], vec3.sub([], p, view.origin), view.clipFromLocal);
const holds = (view, p) => !boxOutside(view.planes, 6, Float64Array.from([...p, ...p]), 0);
const pointIn = (view, [u, v, w]) => {
  const { extent: e, axes } = view;
  const z = e[2] + (e[5] - e[2]) * w;
  const k = view.perspective ? z : 1;
  const [x, y] = [(e[0] + (e[3] - e[0]) * u) * k, (e[1] + (e[4] - e[1]) * v) * k];
  return [0, 1, 2].map((i) => view.origin[i] + x * axes[i] + y * axes[3 + i] + z * axes[6 + i]);
};
const shares = (low, high) => fc.tuple(number(low, high), number(low, high), number(Math.max(low, 0.001), high));

test("a frustum's planes hold just the points that its matrix keeps", () => {
  fc.assert(fc.property(frustum, shares(-0.5, 1.5), (view, share) => {
    const p = pointIn(view, share);
    const worst = Math.max(...toClip(view, p).map(Math.abs));
    fc.pre(Math.abs(worst - 1) > 1e-6);
    expect(holds(view, p)).toBe(worst < 1);
    expect(toClip(view, p)[0]).toBeCloseTo(share[0] * 2 - 1, 6);
  }), runs);
});

test('a projected box covers every point of it that is in view', () => {
  fc.assert(fc.property(frustum, shares(0, 1), shares(0, 4), shares(0, 4), (view, share, below, above) => {
    const p = pointIn(view, share);
    const out = createBox();
    expect(view.project(out, Float64Array.from([...vec3.sub([], p, below), ...vec3.add([], p, above)]), 0)).toBe(true);
    for (const axis of [0, 1]) {
      const place = view.extent[axis] + (view.extent[axis + 3] - view.extent[axis]) * share[axis];
      expect(out[axis]).toBeLessThanOrEqual(place + 1e-9);
      expect(out[axis + 3]).toBeGreaterThanOrEqual(place - 1e-9);
    }
  }), runs);
});

test('frusta that share a point may meet, and some others are told apart', () => {
  let apart = 0;
  fc.assert(fc.property(frustum, frustum, shares(0.01, 0.99), (a, b, share) => {
    if (holds(b, pointIn(a, share))) expect(a.mayMeet(b, 12)).toBe(true);
    apart += !a.mayMeet(b, 12);
  }), runs);
  expect(apart).toBeGreaterThan(50);
});

test('a zero scale gives the default pose, not NaN', () => {
  const axes = new Float64Array(9);
  readPose(new Float64Array(3), axes, mat4.fromScaling([], [0, 0, 0]));
  expect([...axes]).toEqual([1, 0, 0, 0, 1, 0, 0, 0, -1]);
});

test('the key sorter is a stable sort', () => {
  const sorter = new KeySorter();
  fc.assert(fc.property(fc.array(fc.oneof(fc.float({ noNaN: true }).map((key) => key || 0), fc.constant(3))), (keys) => {
    sorter.reserve(keys.length);
    sorter.floatKeys.set(keys);
    const order = [...sorter.sortFloats(keys.length).subarray(0, keys.length)];
    expect(order).toEqual([...keys.keys()].sort((a, b) => keys[a] - keys[b] || a - b));
  }), runs);
});

test('ladders round to their rungs and leave rungs alone', () => {
  expect([ceilToLadder(5, 1), ceilToLadder(8, 1), floorToLadder(5, 1), floorToLadder(0, 2)]).toEqual([8, 8, 4, 0]);
  expect(ceilToLadder(4.1, 2)).toBeCloseTo(4 * Math.SQRT2);
});
