import fc from 'fast-check';
import { quat } from 'gl-matrix';
import { expect, test } from 'vitest';
import type { Keys } from './animation-keys.js';
import { AnimatedProperty } from './animation-property.js';
import { Animation } from './animation.js';
import { SceneNode } from './node.js';

const near = (values: ArrayLike<number>, digits = 6) => Array.from(values, (value) => expect.closeTo(value, digits));
const aboutY = (degrees: number) => quat.setAxisAngle([], [0, 1, 0], (degrees * Math.PI) / 180);

/** A node, and a maker of clips that drive one of its properties. */
function rig(name = 'position', rest = name === 'position' ? [0, 0, 0] : [0, 0, 0, 1]) {
  const node = new SceneNode();
  const driver = { isRotation: name === 'rotation', write: (_, value) => (node[name] = value) };
  const property = new AnimatedProperty([node], driver, Float64Array.from(rest));
  const make = (times: number[], values: number[], interpolation: Keys['interpolation'] = 'linear') => {
    const keys = { interpolation, times: new Float32Array(times), values: new Float32Array(values), width: rest.length, offset: 0 };
    return new Animation('clip', [{ property, keys }]);
  };
  return { node, make, hold: (value: ArrayLike<number>) => make([0, 10], [...Array.from(value), ...Array.from(value)]) };
}

function clip(times: number[], values: number[], interpolation?: Keys['interpolation'], property?: string) {
  const { node, make } = rig(property);
  return { node, animation: make(times, values, interpolation) };
}
const walk = () => clip([0, 2], [0, 0, 0, 2, 0, 0]);

test('a cubic spline reproduces a cubic', () => {
  const key = (t: number) => [3 * t * t, 0, 0, t ** 3, 0, 0, 3 * t * t, 0, 0];
  const { node, animation } = clip([1, 3, 3.5], [1, 3, 3.5].flatMap(key), 'cubic');
  for (const t of [0, 1, 1.3, 2.9, 3, 3.2, 3.5]) {
    animation.seek(t);
    expect(node.position[0]).toBeCloseTo(Math.max(t, 1) ** 3, 5);
  }
});

test('rotations turn evenly, the short way round', () => {
  const { node, animation } = clip([0, 1], [0, 0, 0, 1, 0, -Math.SQRT1_2, 0, -Math.SQRT1_2], 'linear', 'rotation');
  animation.seek(0.25);
  expect(node.rotation[1]).toBeCloseTo(Math.sin(Math.PI / 16), 6);
});

test.each([0.001, 5, 16, 17, 90])('and evenly between keys that are %d degrees apart', (degrees) => {
  const { node, animation } = clip([0, 1], [0, 0, 0, 1, ...aboutY(degrees)], 'linear', 'rotation');
  animation.seek(0.2);
  expect(node.rotation).toEqual(near(aboutY(degrees / 5), 7));
});

test('a step is taken at its own time, although that is stored as float32', () => {
  const { node, animation } = clip([0, 0.1], [0, 0, 0, 1, 0, 0], 'step');
  const at = (time: number) => (animation.seek(time), node.position[0]);
  expect([at(0.099), at(0.1)]).toEqual([0, 1]);
});

test('seek takes any absolute time: wrapped when looping, else clamped', () => {
  const { node, animation } = walk();
  const at = (time: number) => (animation.seek(time), node.position[0]);
  expect([2, 4.5, -0.5].map(at)).toEqual([2, 0.5, 1.5]);
  animation.loop = false;
  expect([4.5, -0.5].map(at)).toEqual([2, 0]);
});

test('update advances a playing clip only, at its speed', () => {
  const { node, animation } = walk();
  animation.update(1);
  animation.play();
  animation.speed = 0.5;
  animation.update(1);
  animation.pause();
  animation.update(1);
  expect([animation.time, node.position[0]]).toEqual([0.5, 0.5]);
});

test.each([[1, 2, 0], [-1, 0, 2]])('without a loop, at speed %i, it stops at %i and replays from %i', (speed, end, start) => {
  const { animation } = walk();
  Object.assign(animation, { loop: false, speed, playing: true });
  animation.update(5);
  expect(animation).toMatchObject({ time: end, playing: false });
  animation.play();
  expect(animation).toMatchObject({ time: start, playing: true });
});

test('a clip of one key holds its pose', () => {
  const { node, animation } = clip([0], [1, 2, 3]);
  animation.seek(7);
  expect([animation.time, node.position]).toEqual([0, [1, 2, 3]]);
});

test('NaN is refused, and changes nothing', () => {
  const { animation } = walk();
  animation.seek(1);
  for (const misuse of [
    () => animation.seek(NaN), () => animation.update(NaN), () => (animation.speed = NaN), () => (animation.weight = NaN),
    () => (animation.weight = -1), () => animation.fadeTo(0, NaN), () => animation.crossFadeTo(null!, 1),
    () => animation.crossFadeTo(walk().animation, -1), () => animation.conflictsWith(null!),
  ]) {
    expect(misuse).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
  }
  expect(animation).toMatchObject({ time: 1, speed: 1, weight: 1 });
});

test('the key found does not depend on the time before', () => {
  const times = [0, 0.5, 1, 1, 2, 3.5, 4];
  const { node, animation } = clip(times, times.flatMap((_, i) => [i, 0, 0]), 'step');
  fc.assert(fc.property(fc.integer({ min: 0, max: 16 }), (quarters) => {
    animation.seek(quarters / 4);
    expect(node.position[0]).toBe(times.findLastIndex((time) => time <= quarters / 4));
  }), { seed: 1 });
});

test('of clips that were never given a weight, the last one updated wins', () => {
  const { node, hold } = rig();
  const clips = [1, 2].map((x) => Object.assign(hold([x, 0, 0]), { playing: true }));
  expect([0, 1, 1, 0].map((i) => (clips[i].update(0.1), node.position[0]))).toEqual([1, 2, 2, 1]);
});

test.each([
  [[0.25, 0.75], 17.5], [[1, 1], 15], [[3, 1], 12.5], [[0.25, 0.25], 57.5], [[0, 1], 20], [[0, 0], 100], [[undefined, 0.25], 12],
])('weights %j give %d between 10, 20 and a rest pose of 100, in either order', (weights, expected) => {
  for (const order of [[0, 1], [1, 0]]) {
    const { node, hold } = rig('position', [100, 0, 0]);
    node.position = [100, 0, 0];
    const clips = [10, 20].map((x) => hold([x, 0, 0]));
    for (const i of order) if (weights[i] !== undefined) clips[i].weight = weights[i];
    for (const i of order) clips[i].seek(1);
    expect(node.position[0]).toBeCloseTo(expected, 9);
  }
});

test('a new weight shows at once, and a clip that stops gives way to the others and then to the rest pose', () => {
  const { node, hold } = rig();
  const [a, b] = [4, 8].map((x) => hold([x, 0, 0]));
  const steps = [() => a.seek(1), () => (a.weight = 0.5), () => b.seek(1), () => b.stop(), () => a.stop(), () => (a.weight = 1)];
  expect(steps.map((step) => (step(), node.position[0]))).toEqual(near([4, 2, 20 / 3, 2, 0, 0]));
});

const degreesBetween = (a, b) => (2 * Math.acos(Math.min(Math.abs(quat.dot(a, b)), 1)) * 180) / Math.PI;

test.each([
  [[90], [0.25], 22.5], [[170, -170], [0.5, 0.5], 180], [[0, 360 + 120], [0.75, 0.25], 30], [[40, 80], [0.25, 0.5], 50],
  [[150, 180, -130], [1, 2, 1], 185],
])('turns of %j degrees at weights %j blend to %d', (angles, weights, expected) => {
  const { node, hold } = rig('rotation');
  angles.forEach((angle, i) => Object.assign(hold(aboutY(angle)), { weight: weights[i], time: 1 }));
  expect(degreesBetween(node.rotation, aboutY(expected))).toBeLessThan(1e-3);
});

test('a blend of rotations depends neither on their order nor on their signs', () => {
  const angle = fc.integer({ min: -180, max: 180 });
  const pose = fc.record({ angles: fc.tuple(angle, angle, angle), weight: fc.constantFrom(0.1, 0.25, 0.6, 1), flip: fc.boolean() });
  fc.assert(fc.property(fc.array(pose, { minLength: 2, maxLength: 5 }), (poses) => {
    const blend = (list: typeof poses, flips: boolean) => {
      const { node, hold } = rig('rotation');
      for (const { angles: [x, y, z], weight, flip } of list) {
        // Off the whole degrees, no two are exactly half a turn apart, where either way round would be right.
        const turned = quat.fromEuler([], x + 0.3, y * 0.99, z * 0.98);
        Object.assign(hold(quat.scale([], turned, flips && flip ? -1 : 1)), { weight, time: 1 });
      }
      return node.rotation;
    };
    expect(degreesBetween(blend(poses, false), blend(poses.toReversed(), true))).toBeLessThan(1e-3);
  }), { seed: 2, numRuns: 300, unbiased: true });
});

test('a cross-fade is even, ends exactly, and lets no rest pose through even when it is interrupted', () => {
  const { node, hold } = rig();
  const clips = [10, 20, 40].map((x) => hold([x, 1, 0]));
  const run = (steps: number) => {
    for (let i = 0; i < steps; i++) for (const each of clips) each.update(0.1);
    return node.position;
  };
  clips[0].play();
  clips[1].speed = 3;
  clips[0].crossFadeTo(clips[1], 1);
  expect(run(4)).toEqual(near([14, 1, 0]));
  clips[1].crossFadeTo(clips[2], 2);
  expect(run(10)).toEqual(near([27, 1, 0]));
  expect([run(10), clips.map(({ weight }) => weight)]).toEqual([[40, 1, 0], [0, 0, 1]]);
  clips[2].crossFadeTo(clips[0], 0);
  expect(run(1)).toEqual([10, 1, 0]);
});

test('a clip that has ended still fades, and at no weight it leaves the node alone', () => {
  const { node, animation } = walk();
  Object.assign(animation, { loop: false, playing: true }).update(5);
  animation.fadeTo(0, 1);
  expect([0.25, 0.75].map((step) => (animation.update(step), node.position[0]))).toEqual([1.5, 0]);
  node.position = [7, 0, 0];
  animation.seek(1);
  expect(node.position[0]).toBe(7);
});
