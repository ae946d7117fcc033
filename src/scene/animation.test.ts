import { expect, test } from 'vitest';
import type { AnimationTrack } from './animation-track.js';
import { Animation } from './animation.js';
import { SceneNode } from './node.js';

function clip(times: number[], values: number[], interpolation: AnimationTrack['interpolation'] = 'linear', property = 'position') {
  const node = new SceneNode();
  const size = property === 'rotation' ? 4 : 3;
  const track = { targets: [node], property, interpolation, times: new Float32Array(times), values: new Float32Array(values), size };
  return { node, animation: new Animation('clip', [track as AnimationTrack]) };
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
  for (const misuse of [() => animation.seek(NaN), () => animation.update(NaN), () => (animation.speed = NaN)]) {
    expect(misuse).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
  }
  expect(animation).toMatchObject({ time: 1, speed: 1 });
});
