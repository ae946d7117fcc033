import { PerspectiveCamera, type Vec3 } from 'shadecast';
import { project as projectOn } from 'shadecast/controls';
import { expect, it } from 'vitest';
import { fromHex, toHex } from '../panel/colors.js';
import { along, between, dragOffset, fitFov, slideOnSphere, type View, viewOfBox } from './view.js';

const view: View = { position: [0, 1, 10], target: [0, 1, 0] };
const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 6));

/** In the picture's heights, right of and below its centre. */
function project({ position, target }: View, fov: number, point: Vec3) {
  const { x, y, depth } = projectOn(point, new PerspectiveCamera({ position, fov }).lookAt(target), { width: 1, height: 1 });
  return { x: x - 0.5, y: y - 0.5, depth };
}

it('looks at a box from a little above, and from as far as links have always had it', () => {
  const { position, target } = viewOfBox(view, { min: [0, 0, 0], max: [2, 4, 4] }, 60);
  expect([...target, ...between(target, position)]).toEqual(near([1, 2, 2, 0, 8.7 * Math.sin(Math.PI / 15), 8.7 * Math.cos(Math.PI / 15)]));
});

it('keeps a dragged point under the pointer', () => {
  expect(project(view, 90, [5, 6, 0])).toEqual({ x: expect.closeTo(0.25), y: expect.closeTo(-0.25), depth: expect.closeTo(10) });
  const tilted: View = { ...view, position: [7, 6, 4] };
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
