import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromHex, toHex } from '../panel/colors.js';
import { along, between, dolly, dragOffset, fitFov, look, orbit, project, slideOnSphere, type View } from './view.js';

const view: View = { position: [0, 1, 10], target: [0, 1, 0] };
const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 6));

it('orbits the target and looks around the camera', () => {
  expect(orbit(view, Math.PI / 2, 0).position).toEqual(near([10, 1, 0]));
  expect(look(view, -Math.PI / 2, 0)).toEqual({ position: view.position, target: near([10, 1, 10]) });
});

it('never orbits under the floor or over the top', () => {
  const turn = fc.tuple(fc.double({ min: -9, max: 9, noNaN: true }), fc.double({ min: -9, max: 9, noNaN: true }));
  fc.assert(fc.property(fc.array(turn), (turns) => {
    const { position, target } = turns.reduce((each, [yaw, pitch]) => orbit(each, yaw, pitch), view);
    expect(Math.hypot(...between(position, target))).toBeCloseTo(10);
    expect(position[1]).toSatisfy((y: number) => y > 0.099 && y < 10.96);
  }), { seed: 1 });
});

it('stops short of the target and of the sky', () => {
  expect([dolly(view, 1e-9).position[2], dolly(view, 1e9).position[2]]).toEqual(near([0.2, 400]));
});

it('keeps a dragged point under the pointer', () => {
  expect(project(view, 90, [5, 6, 0])).toEqual({ x: expect.closeTo(0.25), y: expect.closeTo(-0.25), depth: expect.closeTo(10) });
  const tilted = orbit(view, 1, 0.6);
  const before = project(tilted, 50, [1, 2, 3]);
  const after = project(tilted, 50, along([1, 2, 3], dragOffset(tilted, 50, before.depth, [0.1, -0.2]), 1));
  expect([after.x - before.x, after.y - before.y, after.depth]).toEqual(near([0.1, -0.2, before.depth]));
});

it.each([1, -1])('keeps a handle on a sphere under the pointer, and on its own side (%d)', (side) => {
  const moved = slideOnSphere(view, [0, 1, 0], [0, 1, 3 * side], [1, 2, 0]);
  const { x, y } = project(view, 90, moved);
  expect([x, y, Math.hypot(...between([0, 1, 0], moved)), Math.sign(moved[2])]).toEqual(near([0.05, -0.05, 3, side]));
});

it('keeps the width of the view on an upright screen, up to a limit', () => {
  const width = (aspect: number) => aspect * Math.tan((fitFov(42, aspect) * Math.PI) / 360);
  expect([fitFov(42, 16 / 9), fitFov(42, NaN), fitFov(42, 0.01)]).toEqual([42, 42, 88]);
  expect(width(0.6)).toBeCloseTo(width(1.2));
});

it("turns each of the colour picker's values into linear light and back", () => {
  expect(fromHex('#bc0000')[0]).toBeCloseTo(0.5, 2);
  for (let byte = 0; byte < 256; byte++) {
    const hex = `#${byte.toString(16).padStart(2, '0').repeat(3)}`;
    expect(toHex(fromHex(hex))).toBe(hex);
  }
});
