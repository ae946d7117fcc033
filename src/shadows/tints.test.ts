import fc from 'fast-check';
import { boxGeometry, PbrMaterial, planeGeometry } from 'shadecast';
import { expect, test } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, light, mesh, sceneOf, turn } from '../../e2e/kit/props.js';
import { MIN_TINT_SIZE, packTints, TintTile } from './tint-tile.js';

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const amber = () => new PbrMaterial({ transmission: 1, color: [1, 0.6, 0.2] });

test('tiles never overlap, fit the budget unless all are at their smallest, and stay put when packed again', () => {
  const wishes = fc.array(fc.integer({ min: 5, max: 10 }).map((level) => 2 ** level), { maxLength: 80, size: 'max' });
  fc.assert(fc.property(wishes, fc.integer({ min: 12, max: 22 }), (wishes, power) => {
    const tiles = wishes.map((wish) => Object.assign(new TintTile(), { wish }));
    const [width, height] = packTints(tiles, 2 ** power);
    const apart = (a, b) => a.x + a.size <= b.x || b.x + b.size <= a.x || a.y + a.size <= b.y || b.y + b.size <= a.y;
    expect(tiles.every((a, i) => tiles.slice(0, i).every((b) => apart(a, b)))).toBe(true);
    expect(tiles.every(({ x, y, size, wish }) => x + size <= width && y + size <= height && size <= wish && !((x | y) % size))).toBe(true);
    if (tiles.some(({ size }) => size > MIN_TINT_SIZE)) expect(width * height).toBeLessThanOrEqual(2 ** power);
    if (wishes.reduce((sum, wish) => sum + wish ** 2, 0) <= 2 ** power) expect(tiles.map(({ size }) => size)).toEqual(wishes);
    for (const tile of tiles) tile.stale = false;
    packTints(tiles, 2 ** power);
    expect(tiles.some(({ stale }) => stale)).toBe(false);
  }), { seed: 7, numRuns: 150 });
});

test("a tile's range of distances holds every point of glass that its view sees", () => {
  const place = fc.tuple(between(-3, 3), between(0.5, 3), between(-3, 3));
  const type = fc.constantFrom('directional', 'spot', 'point');
  fc.assert(fc.property(type, place, between(0, 90), between(-6, 6), (type, centre, degrees, aside) => {
    const source = light(type, [aside, 7, 0]);
    const block = Object.assign(mesh(boxGeometry(), centre, amber()), { rotation: turn([1, 2, 3], degrees) });
    const { views } = new Planner(sceneOf(floor(), block, source), camera([0, 5, 9])).step().stateOf(source);
    for (const { tint, origin, axes, extent, perspective } of views.filter(({ used, tint }) => used && tint)) {
      const [x, y, z] = [0, 3, 6].map((axis) => centre.reduce((sum, value, i) => sum + (value - origin[i]) * axes[axis + i], 0));
      if ([x, y].map((at) => (perspective ? at / z : at)).some((at, i) => at < extent[i] || at > extent[i + 3])) continue;
      const away = perspective ? Math.hypot(x, y, z) : z - extent[2];
      expect(tint.range[0]).toBeLessThan(away);
      expect(tint.range[1]).toBeGreaterThan(away);
    }
    expect(views.some(({ tint }) => tint)).toBe(true);
  }), { seed: 7, numRuns: 40 });
});

test('a lake of 2 km leaves the nearest cascade a range of metres', () => {
  const sun = light('directional', [3, 4, 1]);
  const scene = sceneOf(floor(2000), mesh(planeGeometry(1999), [0, 0.3, 0], amber()), box([1, 1, 1], [0, 0.5, 0]), sun);
  const [near, far] = new Planner(scene, camera([0, 3, 4])).step().stateOf(sun).views[0].tint.range;
  expect(far - near).toBeLessThan(60);
});

test('clear glass takes no tile, and only a change of glass redraws one', () => {
  const lamp = light('spot', [0, 6, 0]);
  const [pane, actor] = [mesh(planeGeometry(2), [0, 2, 0], new PbrMaterial({ transmission: 1 })), box([0.2, 0.2, 0.2], [0, 1, 0])];
  const planner = new Planner(sceneOf(floor(), pane, actor, lamp), camera([0, 5, 9]));
  const after = (edit) => {
    edit();
    const { width, jobs } = planner.step().frame.shadows.tints;
    return [width > 0, jobs.length];
  };
  expect(after(() => {})).toEqual([false, 0]);
  expect(after(() => pane.material.color = [1, 0, 0])).toEqual([true, 1]);
  expect(after(() => actor.position = [0.1, 1, 0])).toEqual([true, 0]);
  expect(after(() => pane.position = [0.01, 2, 0])).toEqual([true, 1]);
  expect(after(() => pane.visible = false)).toEqual([false, 0]);
});
