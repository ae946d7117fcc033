import { DirectionalLight, PointLight, SpotLight } from 'shadecast';
import { describe, expect, test } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, range, sceneOf, seeded } from '../../e2e/kit/props.js';
import { FADE_FRAMES } from './light-roster.js';
import { MIN_SIZE } from './size.js';

const MB = 1e6;

/** Lamps 5 m apart over a floor, a box under each. `spots` is the share of them that are spots. */
function field(count, spots, suns = 0) {
  const [side, random] = [Math.ceil(Math.sqrt(count)), seeded(count)];
  const places = range(count).map((i) => [5 * (i % side - side / 2), 2.5, 5 * (Math.floor(i / side) - side / 2)]);
  const lamps = places.map((position) => (random() < spots
    ? new SpotLight({ position, range: 6, outerAngle: 50 }).lookAt([position[0], 0, position[2]])
    : new PointLight({ position, range: 6 })));
  const sunlights = range(suns).map((i) => new DirectionalLight({ position: [i - 1, 3, 1] }).lookAt([0, 0, 0]));
  const scene = sceneOf(floor(6 * side), ...places.map(([x, , z]) => box([1, 1, 1], [x + 1, 0.5, z])), ...lamps, ...sunlights);
  return { scene, lamps, side, above: camera([0, 7 * side, 1]) };
}

const unshadowed = ({ frame }) => frame.lights.all.filter(({ score, size }) => score && !size).length;

/** Checks that the maps lie apart, inside an atlas that the device can hold. */
function expectSound({ frame: { lights: { allocation: { holders, atlasWidth, atlasHeight } } } }, maxSize) {
  expect(Math.max(atlasWidth, atlasHeight)).toBeLessThanOrEqual(maxSize);
  const taken = new Uint8Array(atlasWidth * atlasHeight / MIN_SIZE ** 2);
  let faults = 0;
  for (const { x, y, owner: { size } } of holders.flatMap(({ inCube, views }) => (inCube ? [] : views))) {
    faults += x < 0 || y < 0 || x + size > atlasWidth || y + size > atlasHeight;
    for (let v = y; v < y + size; v += MIN_SIZE) {
      for (let u = x; u < x + size; u += MIN_SIZE) faults += taken[(v * atlasWidth / MIN_SIZE + u) / MIN_SIZE]++;
    }
  }
  expect(faults).toBe(0);
}

/** Down an aisle at a walking pace, looking from side to side. Yields before each frame. */
function* walk({ camera: eye }, side, frames) {
  for (const i of range(frames)) {
    eye.position = [2.5, 1.7, 2 * side - i / 20];
    eye.lookAt([2.5 + Math.sin(i / 50), 1.5, eye.position[2] - 1]);
    yield i;
  }
}

describe.each([2048, 4096, 16384])('with targets of at most %d', (maxSize) => {
  test.each([128, 256])('4 suns and %d lamps in any mix all have shadows in 64 MB, from above and from among them', (count) => {
    for (const spots of [0, 0.5, 1]) {
      const { scene, above, side } = field(count, spots, 4);
      const planner = new Planner(scene, above, { shadowMemory: 64 * MB }, maxSize).step();
      expect(planner.frame.lights.drawn.length).toBe(count + 4);
      expect(planner.frame.lights.all.filter(({ inCube }) => inCube).length).toBe(spots < 1 ? 4 : 0);
      for (const i of walk(planner, side, 4)) {
        expect(unshadowed(planner), `${spots} spots, frame ${i}`).toBe(0);
        expect(planner.frame.lights.allocation.bytes).toBeLessThanOrEqual(64 * MB);
        expectSound(planner, maxSize);
        planner.step();
      }
    }
  });
});

test('resolution falls, the suns\' too, before any lamp loses its shadow, and then the least important go first', () => {
  const { scene, above } = field(200, 0, 2);
  const planner = new Planner(scene, above);
  const losses = [64, 16, 8, 6.5, 3, 1, 0].map((megabytes) => {
    planner.settings.shadowMemory = megabytes * MB;
    const { all, allocation } = planner.step().frame.lights;
    const [kept, lost] = [true, false].map((has) => all.filter(({ size, kind }) => kind !== 'sun' && !!size === has));
    expect(allocation.bytes).toBeLessThanOrEqual(megabytes * MB);
    if (lost.length) expect(Math.max(...all.map(({ size }) => size)), `${megabytes} MB`).toBeLessThanOrEqual(MIN_SIZE);
    expect(Math.max(...lost.map(({ rank }) => rank))).toBeLessThanOrEqual(1.5 * Math.min(...kept.map(({ rank }) => rank)));
    return lost.length;
  });
  // A point's six smallest faces take 24,576 bytes.
  expect(losses.slice(0, 4)).toEqual([0, 0, 0, 0]);
  expect(losses[4]).toBeGreaterThan(70);
  expect(losses[4]).toBeLessThan(110);
  expect(losses[6]).toBe(200);
});

test.each([6, Infinity])('with a range of %d, the lamps near the camera get larger maps than those far off', (range) => {
  const { scene, lamps, side } = field(144, 0);
  for (const lamp of lamps) lamp.range = range;
  const planner = new Planner(scene, camera([0, 1.7, 2.5 * side], [0, 1.7, 0])).step();
  const [far, near] = [lamps[side / 2], lamps.at(-side / 2)].map((lamp) => planner.stateOf(lamp).size);
  expect(near).toBeGreaterThanOrEqual(256);
  expect(far).toBeLessThanOrEqual(near / 4);
});

test('a few lamps keep their maps wherever the camera goes, and a still view of a crowd draws nothing', () => {
  const few = field(4, 0.5);
  const planner = new Planner(few.scene, few.above).step();
  const { allocation } = planner.frame.lights;
  for (const i of walk(planner, few.side, 100)) expect(planner.step().frame.lights.allocation, `frame ${i}`).toBe(allocation);
  const crowd = field(150, 0.3, 1);
  const still = new Planner(crowd.scene, camera([2, 1.7, 20]), { shadowMemory: 32 * MB }).step();
  expect(range(30).map(() => still.step().frame.shadows.viewsDrawn)).toEqual(Array(30).fill(0));
});

test.each([
  ['100 points', 100, 0, 'auto'], ['200 lamps in little memory', 200, 0.5, 16 * MB], ['too many lamps for the memory', 100, 0, 2 * MB],
  ['7 points', 7, 0, 'auto'],
])('on a walk among %s, each change of map fades, and no lamp changes to and fro', (_, count, spots, shadowMemory) => {
  const { scene, side } = field(count, spots);
  const planner = new Planner(scene, camera([0, 0, 1]), { shadowMemory });
  const seen = new Map();
  const tally = { changes: 0, pops: 0, reversals: 0, wrongSums: 0, newLayouts: 0 };
  for (const frame of walk(planner, side, 500)) {
    const { lights: { all, drawn }, shadows } = planner.step().frame;
    if (frame && shadows.viewsDrawn > 100) tally.newLayouts++;
    for (const state of all) {
      const parts = drawn.items.slice(0, drawn.length).filter(({ light }) => light === state.light);
      const shares = new Map();
      for (const { size, share } of parts) shares.set(size, (shares.get(size) ?? 0) + share);
      const before = seen.get(state) ?? { shares: new Map(), changedAt: -Infinity };
      const now = { ...before, shares, size: state.size };
      tally.wrongSums += parts.length && Math.abs(parts.reduce((sum, { share }) => sum + share, 0) - 1) > 1e-9;
      if (parts.length && before.shares.size) {
        tally.pops += [...shares].some(([size, share]) => share - (before.shares.get(size) ?? 0) > 1.01 / FADE_FRAMES);
        if (state.size !== before.size) {
          tally.changes++;
          tally.reversals += state.size === before.earlier && frame - before.changedAt < 2 * FADE_FRAMES;
          Object.assign(now, { changedAt: frame, earlier: before.size });
        }
      }
      seen.set(state, now);
    }
  }
  expect(tally).toMatchObject({ pops: 0, wrongSums: 0 });
  // Without memory for all, a shadow goes and comes back as other lamps pass through the view.
  expect(tally.reversals).toBeLessThanOrEqual(shadowMemory < 3 * MB ? tally.changes / 5 : 0);
  expect(tally.newLayouts).toBeLessThan(10);
  expect(tally.changes > 0).toBe(count > 8);
});

test('what the program asks for shows at once', () => {
  const { scene, lamps, above } = field(30, 0);
  const planner = new Planner(scene, above).step();
  lamps[3].castShadow = false;
  lamps[4].shadow.mapSize = planner.stateOf(lamps[4]).size / 2;
  const { fading } = planner.step().frame.lights;
  expect(fading).toEqual([]);
  expect([3, 4].map((i) => planner.stateOf(lamps[i]).size)).toEqual([0, lamps[4].shadow.mapSize]);
});
