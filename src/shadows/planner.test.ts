import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Frustum } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import { chooseLights, TAKEOVER_RATIO } from './choose.js';
import { atlasFor, placeTiles } from './place.js';
import { Rect } from './rect.js';
import { BYTES_PER_TEXEL, followScreen, MIN_SIZE, sizeMaps, tilesOf } from './size.js';
import { MAX_STALE_RECTS, StaleRects, texelsUnder } from './stale.js';

const check = (numRuns, ...args) => fc.assert(fc.property(...args), { seed: 7, numRuns });
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);
const many = (item, maxLength) => fc.array(item, { maxLength, size: 'max' });
const sum = (values) => values.reduce((a, b) => a + b, 0);
const cellOf = (size) => 2 ** Math.ceil(Math.log2(size));
const mapSize = fc.oneof(fc.integer({ min: 4, max: 12 }).map((level) => 2 ** level), fc.integer({ min: 16, max: 3000 }));

describe('choosing', () => {
  const listOf = (items) => Object.assign(new List(), { items, length: items.length });

  test('the places go to the highest, a holder counting half as much again, and asking twice changes nothing', () => {
    const light = fc.record({ score: fc.oneof(fc.nat(20), between(-30, 30).map((power) => 10 ** power)), held: fc.boolean() });
    check(300, many(light, 60), fc.nat(40), (lights, capacity) => {
      const holders = new Set([{ score: 1e35 }, ...lights.filter(({ held }) => held)]);
      chooseLights(listOf(lights), 'score', capacity, holders);
      const worth = ({ score, held }) => score * (held ? TAKEOVER_RATIO : 1);
      const [chosen, others] = [true, false].map((holds) => lights.filter((one) => holders.has(one) === holds));
      expect([holders.size, chosen.length]).toEqual(Array(2).fill(Math.min(capacity, lights.length)));
      expect(Math.min(...chosen.map(worth)) * (1 + 1e-6)).toBeGreaterThanOrEqual(Math.max(...others.map(worth)));
      chooseLights(listOf(lights), 'score', capacity, holders);
      expect(chosen.every((one) => holders.has(one))).toBe(true);
    });
  });

  test('scores that waver by a fifth never move a place', () => {
    check(50, many(between(1, 3), 30), fc.nat(20), fc.infiniteStream(between(0.82, 1.2)), (scores, capacity, noise) => {
      const [lights, holders] = [scores.map((score) => ({ score })), new Set()];
      chooseLights(listOf(lights), 'score', capacity, holders);
      const first = [...holders];
      for (let frame = 0; frame < 10; frame++) {
        lights.forEach((light, i) => (light.score = scores[i] * noise.next().value));
        chooseLights(listOf(lights), 'score', capacity, holders);
        expect(first.every((light) => holders.has(light))).toBe(true);
      }
    });
  });
});

describe('sizing', () => {
  const shape = fc.constantFrom([1, false], [4, false], [6, false], [6, true]);
  const lamp = fc.tuple(shape, mapSize, between(0, 14), fc.nat(1), fc.constantFrom(0, 32, 128, 1024))
    .map(([[viewCount, inCube], mapSize, screenLevel, score, wish]) => ({ viewCount, inCube, mapSize, screenLevel, score, wish }));
  const budget = between(14, 28).map((power) => Math.floor(2 ** power));
  const bytesAt = ({ viewCount, inCube }, size) => size && BYTES_PER_TEXEL * (inCube ? 7 * size ** 2 : viewCount * cellOf(size) ** 2);

  test('wishes fit the budget, and none is refused while any could be smaller', () => {
    check(300, many(lamp, 256), budget, (given, budget) => {
      const lamps = given.map((one) => ({ ...one }));
      followScreen(lamps, lamps.length, budget);
      expect(sum(lamps.map((one) => bytesAt(one, one.wish)))).toBeLessThanOrEqual(budget);
      expect(lamps.filter(({ wish, mapSize }) => wish > mapSize || (wish && wish < Math.min(MIN_SIZE, mapSize)))).toEqual([]);
      const refused = lamps.findIndex(({ wish }) => !wish);
      expect(refused >= 0).toBe(sum(lamps.map((one) => bytesAt(one, Math.min(MIN_SIZE, one.mapSize)))) > budget);
      if (refused >= 0) expect(lamps.filter(({ wish }, i) => wish > (i < refused ? MIN_SIZE : 0))).toEqual([]);
    });
  });

  test('a still view keeps the sizes of its first frame', () => {
    check(300, many(lamp, 256), budget, (given, budget) => {
      const lamps = given.map((one) => ({ ...one }));
      const next = () => [followScreen(lamps, lamps.length, budget), ...lamps.map(({ wish }) => wish)].join();
      expect(next()).toBe(next());
    });
  });

  test('a camera that trembles changes sizes once at most', () => {
    check(100, many(lamp, 128), budget, (given, budget) => {
      const lamps = given.map((one) => ({ ...one, wish: 0 }));
      const frames = Array.from({ length: 12 }, (_, frame) => {
        lamps.forEach((one, i) => (one.screenLevel = given[i].screenLevel + 0.05 * Math.sin(frame * 2 + i)));
        followScreen(lamps, lamps.length, budget);
        return lamps.map(({ wish }) => wish);
      });
      expect(lamps.filter((_, i) => frames.filter((sizes, frame) => frame && sizes[i] !== frames[frame - 1][i]).length > 1)).toEqual([]);
    });
  });

  test('with memory to spare, a size is the power of two nearest to what the screen can use', () => {
    check(200, lamp, (given) => {
      const one = { ...given, wish: 0 };
      expect(followScreen([one], 1, 2 ** 30)).toBe(false);
      const level = Math.min(one.screenLevel, Math.log2(one.mapSize));
      expect(one.wish).toBe(Math.min(Math.max(2 ** Math.round(level), MIN_SIZE), one.mapSize));
    });
  });

  test('maps fit the device and the budget, and are refused only when all are at their smallest', () => {
    const request = fc.tuple(shape, mapSize).map(([[viewCount, inCube], wish]) => ({ viewCount, inCube, wish }));
    check(100, many(request, 24), budget, fc.constantFrom(2048, 4096, 16384), (requests, budget, maxSize) => {
      const { sizes, cubeBytes, limitedByBudget, limitedByDevice } =
        sizeMaps(requests, { budget, maxAtlasSize: maxSize, maxCubeSize: 2048 });
      const [width, height] = atlasFor(tilesOf(requests, sizes), maxSize);
      expect(Math.max(width, height)).toBeLessThanOrEqual(maxSize);
      expect(cubeBytes + width * height * BYTES_PER_TEXEL).toBeLessThanOrEqual(budget);
      const cubes = sizes.filter((_, i) => requests[i].inCube);
      expect(cubeBytes).toBe(BYTES_PER_TEXEL * sum([...cubes.map((size) => 6 * size ** 2),
        ...[...new Set(cubes)].map((size) => size ** 2)]));
      expect(sizes.every((size, i) => size <= Math.min(requests[i].wish, requests[i].inCube ? 2048 : maxSize))).toBe(true);
      expect(limitedByBudget || limitedByDevice).toBe(sizes.some((size, i) => size < requests[i].wish));
      if (sizes.includes(0)) expect(Math.max(...sizes)).toBeLessThanOrEqual(MIN_SIZE);
    });
  });
});

describe('placing', () => {
  const unplaced = (size) => ({ size, x: -1, y: -1 });
  const tileSize = fc.oneof(fc.integer({ min: 4, max: 9 }).map((level) => 2 ** level), fc.integer({ min: 16, max: 700 }));

  function expectApart(tiles, width, height) {
    expect(tiles.filter(({ x, y, size }) => x < 0 || y < 0 || x + size > width || y + size > height)).toEqual([]);
    const overlap = (a, b) => a.x < b.x + b.size && b.x < a.x + a.size && a.y < b.y + b.size && b.y < a.y + a.size;
    expect(tiles.filter((a, i) => tiles.some((b, k) => k < i && overlap(a, b)))).toEqual([]);
  }

  test('any tiles fit the atlas that is chosen for them, which wastes little', () => {
    check(200, many(tileSize, 120), fc.constantFrom(4096, 16384), (sizes, maxSize) => {
      const [width, height] = atlasFor(sizes, maxSize);
      const area = sum(sizes.map((size) => cellOf(size) ** 2));
      expect(height > maxSize).toBe(area > maxSize ** 2);
      if (height > maxSize) return;
      const placed = placeTiles(sizes.map(unplaced), width, height);
      expect(placed.map(({ size }) => size)).toEqual(sizes);
      expectApart(placed, width, height);
      expect(width * height).toBeLessThanOrEqual(area + maxSize * Math.max(0, ...sizes.map(cellOf)));
    });
  });

  test('tiles that have a place keep it as others come and go, and one that is given up can be taken again', () => {
    const change = fc.tuple(many(fc.nat(), 10), many(tileSize, 12));
    check(100, many(change, 8), fc.constantFrom([2048, 2048], [2048, 1664], [1152, 3072]), (changes, [width, height]) => {
      let tiles = [];
      for (const [gone, added] of changes) {
        const kept = tiles.filter((_, i) => !gone.some((at) => at % tiles.length === i));
        const returning = tiles.filter((tile) => !kept.includes(tile)).map(({ size }) => unplaced(size));
        expect(placeTiles([...kept, ...returning], width, height)).not.toBe(null);
        tiles = placeTiles([...kept, ...added.map(unplaced)], width, height) ?? kept;
        expect(tiles.slice(0, kept.length)).toEqual(kept);
        expectApart(tiles, width, height);
      }
    });
  });
});

describe('finding what is stale', () => {
  function rectOf([x, y, width, height]) {
    const rect = new Rect();
    rect.set(x, y, x + width, y + height);
    return rect;
  }
  const holds = (outer, { x0, y0, x1, y1 }) => outer.x0 <= x0 && outer.y0 <= y0 && outer.x1 >= x1 && outer.y1 >= y1;

  test('a few rectangles cover every change, and no more than the box around them all', () => {
    const side = fc.oneof(fc.nat(40), fc.nat(8000));
    check(300, many(fc.tuple(fc.nat(8000), fc.nat(8000), side, side).map(rectOf), 30), (changes) => {
      const [stale, all] = [new StaleRects(), new Rect()];
      stale.add(rectOf([0, 0, 16384, 16384]));
      stale.clear();
      for (const change of changes) {
        stale.add(change);
        all.include(change);
      }
      const rects = stale.rects.slice(0, stale.count);
      expect(stale.count).toBeLessThanOrEqual(MAX_STALE_RECTS);
      expect(changes.filter((change) => !change.empty && !rects.some((rect) => holds(rect, change)))).toEqual([]);
      expect(rects.filter((rect) => rect.empty || !holds(all, rect))).toEqual([]);
    });
  });

  test('changes in the four corners stay apart', () => {
    const stale = new StaleRects();
    for (const shift of [0, 5]) for (const x of [0, 900]) for (const y of [0, 900]) stale.add(rectOf([x + shift, y, 20, 20]));
    expect(stale.rects.slice(0, stale.count).map(({ area }) => area)).toEqual([500, 500, 500, 500]);
  });

  test('every point of a box that a view sees falls on the texels under that box', () => {
    const triple = (min, max) => fc.tuple(between(min, max), between(min, max), between(min, max));
    let seen = 0;
    const inside = many(triple(0, 1), 20);
    check(400, fc.boolean(), between(0, 7), triple(-6, 3), triple(0, 8), inside, (perspective, angle, low, sides, shares) => {
      const view = Object.assign(new Frustum(), { perspective });
      view.axes.set([Math.cos(angle), 0, Math.sin(angle), 0, 1, 0, Math.sin(angle), 0, -Math.cos(angle)]);
      view.extent.set(perspective ? [-1, -0.5, 0.1, 0.7, 1, 9] : [-4, -2, 0, 3, 4, 9]);
      view.update();
      const [rect, { axes, extent }] = [new Rect(), view];
      const any = texelsUnder(rect, view, 512, Float64Array.of(0, ...low, ...low.map((value, i) => value + sides[i])), 1);
      for (const share of shares) {
        const [x, y, depth] = [0, 3, 6].map((axis) => sum(share.map((part, i) => (low[i] + part * sides[i]) * axes[axis + i])));
        const [u, v] = [x, y].map((value, i) => (512 * (value / (perspective ? depth : 1) - extent[i])) / (extent[i + 3] - extent[i]));
        if (depth < extent[2] || depth > extent[5] || Math.min(u, v) < 0 || Math.max(u, v) > 512) continue;
        seen++;
        expect(any && holds(rect, { x0: u, y0: v, x1: u, y1: v })).toBe(true);
      }
    });
    expect(seen).toBeGreaterThan(300);
  });
});
