import { vec3 } from 'gl-matrix';
import { expect, test } from '../support/test.js';

// What geometry says of the bench in inspect-bench.page.ts.
const SLAB = [[-1, 1.8, -1], [1, 2, 1]];
const LAMPS = { point: [1, 4, 2], spot: [-1, 6, -1] };
const SUN = [-6, 4, 0];
const TOWARDS_SUN = vec3.normalize([], SUN);
const EVERYWHERE = { plain: 'lit', below: 'facing-away', distant: 'out-of-range', averted: 'outside-cone', hidden: 'off' };

/** Where a ray from the light to a point first meets the slab, if it does so before the point. */
function blocker(from, to) {
  const spans = [0, 1, 2].map((axis) => SLAB.map((corner) => (corner[axis] - from[axis]) / (to[axis] - from[axis])));
  const enter = Math.max(...spans.map((span) => Math.min(...span)));
  return enter < Math.min(0.99, ...spans.map((span) => Math.max(...span))) ? vec3.lerp([], from, to, enter) : null;
}

function predict(name, point) {
  if (name in EVERYWHERE) return { verdict: EVERYWHERE[name] };
  const [x, y, z] = point;
  const from = LAMPS[name] ?? vec3.scaleAndAdd([], point, TOWARDS_SUN, 20);
  if (name === 'point' && vec3.distance(from, point) > 9) return { verdict: 'out-of-range' };
  if (name === 'spot' && Math.hypot(x + 1, z + 1) > 6 - y) return { verdict: 'outside-cone' };
  if (name === 'spot' && x < -1) return { verdict: 'masked-by-gobo' };
  const depthOf = {
    sun: (at) => vec3.dot(vec3.sub([], SUN, at), TOWARDS_SUN), point: (at) => vec3.distance(from, at), spot: (at) => 6 - at[1],
  }[name];
  const hit = blocker(from, point);
  return { verdict: hit ? 'shadowed' : 'lit', receiverDepth: depthOf(point), mapDepth: depthOf(hit ?? point) };
}

/** What is wrong with a light's finding. `exact` is the finding at the same point with the bias off. */
function faultOf(found, exact, expected) {
  if (found.verdict !== expected.verdict) return 'verdict';
  if (!(Math.abs(found.visibility - +(expected.verdict === 'lit')) < 1e-3)) return 'visibility';
  if (!('mapDepth' in expected)) return 'mapDepth' in found ? 'needless depths' : null;
  if (!(Math.abs(exact.receiverDepth - expected.receiverDepth) < 1e-3)) return 'receiver depth';
  // A texel holds the depth at its centre, which on these slopes is up to 0.1 m from that of a point in it.
  if (!(Math.abs(exact.mapDepth - expected.mapDepth) < 0.1)) return 'map depth';
  // With automatic bias, maps are cropped to the casters, so a lit point may have no depths.
  return found.receiverDepth > found.mapDepth === (expected.verdict === 'shadowed') ? null : 'comparison';
}

function expectGeometry({ probes, unbiased }) {
  const seen = new Set();
  const faults = [];
  for (const [i, { x, z, position, lights }] of probes.entries()) {
    if (!(vec3.distance(position, [x, Math.abs(x) < 1 && Math.abs(z) < 1 ? 2 : 0, z]) < 0.09)) faults.push({ x, z, position });
    // Within a filter's width of an edge, either verdict is right.
    const around = [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(([u, v]) => vec3.scaleAndAdd([], position, [u, 0, v], 0.3));
    for (const name of ['sun', 'point', 'spot', ...Object.keys(EVERYWHERE)]) {
      const [found, exact, expected] = [lights[name], unbiased[i].lights[name], predict(name, position)];
      if (around.some((point) => predict(name, point).verdict !== expected.verdict)) continue;
      if (!(name in EVERYWHERE)) seen.add(`${name} ${found.verdict}`);
      const fault = faultOf(found, exact, expected);
      if (fault) faults.push({ fault, name, x, z, found, exact, expected });
    }
  }
  expect(faults).toEqual([]);
  expect([...seen].sort()).toEqual([
    'point lit', 'point out-of-range', 'point shadowed', 'spot lit', 'spot masked-by-gobo', 'spot outside-cone', 'spot shadowed',
    'sun lit', 'sun shadowed',
  ]);
}

/** The name in docs/inspector.md of the colour nearest in hue. */
function named(color) {
  const hues = {
    red: [1, 0.35, 0.3], green: [0.35, 0.85, 0.42], blue: [0.35, 0.6, 1], yellow: [1, 0.84, 0.25], violet: [0.85, 0.45, 1],
    cyan: [0.3, 0.92, 0.92], grey: [1, 1, 1],
  };
  return Object.keys(hues).sort((a, b) => vec3.angle(color, hues[a]) - vec3.angle(color, hues[b]))[0];
}

test('the probe gives the verdicts and depths that geometry does', async ({ lab }) => {
  expectGeometry(await lab.evaluate(async () => {
    const { sharedBench, survey } = await load('inspect-bench');
    return survey(sharedBench());
  }));
});

test('across a penumbra, the probe, the shadow view and the picture agree', async ({ lab }) => {
  const rows = await lab.evaluate(async () => {
    const bench = (await load('inspect-bench')).sharedBench();
    const { lights, scene } = bench;
    const xs = Array.from({ length: 40 }, (_, i) => 1 + i / 8);
    const others = Object.values(lights).filter((light) => light !== lights.sun);
    scene.remove(...others);
    bench.draw();
    const probed = xs.map((x) => ({ lit: bench.colorAt(x, 0)[0] / 255, visibility: bench.probeAt(x, 0).lights.sun.visibility }));
    scene.add(...others);
    bench.draw({ view: 'shadows', light: lights.sun });
    return probed.map((row, i) => ({ ...row, grey: bench.colorAt(xs[i], 0)[0] / 255 }));
  });
  const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  expect(rows.filter(({ visibility }) => visibility > 0.05 && visibility < 0.95).length).toBeGreaterThan(2);
  for (const { lit, grey, visibility } of rows) {
    expect(Math.abs(grey - visibility)).toBeLessThan(0.01);
    expect(Math.abs(linear(lit) / linear(rows[0].lit) - visibility)).toBeLessThan(0.02);
  }
});

test('cascades and cube faces are tinted where they lie, and texels by their size', async ({ lab }) => {
  const { cascades, faces, density } = await lab.evaluate(async () => {
    const bench = (await load('inspect-bench')).sharedBench();
    const { sun, point } = bench.lights;
    bench.draw({ view: 'cascades', light: point });
    const faces = [[6, 2], [-5, 2], [2, 3], [1, 7], [2, -4]].map(([x, z]) => bench.colorAt(x, z));
    // The floor is 20 m from the camera, and the slab 18 m.
    const cascades = [[25, 30], [19.5, 30], [5, 10, 25, 30], [5, 10, 12, 30], [5, 10]].map((splits) => {
      Object.assign(sun.shadow, { extent: 'auto', splits });
      bench.draw({ light: null });
      return bench.colorAt(-4, 4);
    });
    // A pixel is 1/8 m, and the sun's slant stretches a texel's area 1.8 times: these make it 1/4, 1, 4 and 16 pixels wide.
    const density = [3, 12, 48, 192].map((extent) => {
      Object.assign(sun.shadow, { extent, splits: 'auto' });
      bench.draw({ view: 'texel-density', light: sun });
      return bench.colorAt(-2, 2);
    });
    sun.shadow.extent = 12;
    return { cascades, faces, density };
  });
  expect(faces.map(named)).toEqual(['red', 'green', 'yellow', 'violet', 'cyan']);
  expect(cascades.map(named)).toEqual(['red', 'green', 'blue', 'yellow', 'grey']);
  expect(density.map(named)).toEqual(['blue', 'green', 'yellow', 'red']);
});

test('redrawn views are listed and tinted', async ({ lab }) => {
  const [still, slabMoved, lampMoved] = await lab.evaluate(async () => {
    const bench = (await load('inspect-bench')).sharedBench();
    const { spot } = bench.lights;
    // Given planes keep the views from being fitted afresh.
    Object.assign(spot.shadow, { bias: { constant: 0.01 }, near: 1, far: 10 });
    bench.draw({ view: 'redraws' });
    const steps = [() => {}, () => (bench.slab.position = [0.01, 1.9, 0]), () => (spot.position = [-1, 6.1, -1])].map((change) => {
      change();
      bench.draw({ view: 'redraws', light: spot });
      return { views: bench.redrawn(), count: bench.renderer.stats.shadowViewsDrawn, colors: [bench.colorAt(0, 0), bench.colorAt(1, -5)] };
    });
    bench.slab.position = [0, 1.9, 0];
    spot.position = [-1, 6, -1];
    Object.assign(spot.shadow, { bias: 'auto', near: 'auto', far: 'auto' });
    return steps;
  });
  expect([still.views, still.colors.map(named)]).toEqual([[], ['green', 'green']]);
  expect(slabMoved.views).toEqual(expect.arrayContaining(['sun 0 patch', 'spot 0 patch', 'point 3 patch']));
  expect([slabMoved.views.length, slabMoved.colors.map(named)]).toEqual([slabMoved.count, ['yellow', 'green']]);
  expect([lampMoved.views, lampMoved.colors.map(named)]).toEqual([['spot 0 whole'], ['red', 'red']]);
});

test('maps show the slab where each light sees it, and frusta lie where they should', async ({ lab }) => {
  const { spot, cube, lines, draws, restored } = await lab.evaluate(async () => {
    const bench = (await load('inspect-bench')).sharedBench();
    const { lights, picture, renderer } = bench;
    const before = picture.join();
    // Maps start 3 pixels from the left and 12 from the bottom. Places run from -1 to 1 across a cell, rightwards and upwards.
    const greyAt = (cell, column, row, [u, v]) =>
      bench.pixel(Math.floor(3 + cell * (column + (u + 1) / 2)), 127 - Math.floor(12 + cell * (row + (v + 1) / 2)))[1];
    // Without automatic bias, the spot's map covers its whole cone.
    lights.spot.shadow.bias = 'off';
    bench.draw({ light: lights.spot, showMap: true });
    const spot = [[0.25, -0.25], [-0.25, -0.25], [0.25, 0.25]].map((place) => greyAt(51, 0, 0, place));
    bench.draw({ light: lights.point });
    const cube = [[-0.5, 0.7], [0.5, 0.7], [-0.5, -0.7]].map((place) => greyAt(20, 1, 0, place));
    const draws = [renderer.stats.draws];
    lights.spot.shadow.far = 4;
    bench.draw({ light: lights.spot, showMap: false, showFrusta: true });
    // The far plane, 4 m below the lamp, reaches just over 4 m to each side.
    const lines = [[3.1, -2], [-5.1, -2], [-2, 3.1], [3.8, -2]].map(([x, z]) => bench.colorAt(x, z));
    Object.assign(lights.spot.shadow, { far: 'auto', bias: 'auto' });
    for (let i = 0; i < 2; i++) bench.draw({ showFrusta: false });
    return { spot, cube, lines, draws: [...draws, renderer.stats.draws], restored: picture.join() === before };
  });
  for (const [slab, ...floor] of [spot, cube]) expect(slab - Math.max(...floor)).toBeGreaterThan(20);
  expect(lines.map(named)).toEqual(['red', 'red', 'red', 'grey']);
  expect(draws[0]).toBe(draws[1]);
  expect(restored).toBe(true);
});

test('bad input gets a coded error, and a probe of nothing gets null', async ({ lab }) => {
  const { nothing, codes, leaked } = await lab.evaluate(async () => {
    const { sharedBench, disposeSharedBench } = await load('inspect-bench');
    const { inspector, renderer, scene, camera, draw } = sharedBench();
    const Inspector = inspector.constructor;
    const { gpuBytes } = renderer.stats;
    const nothing = [[1, 1], [-1, 60], [60, 128]].map(([x, y]) => inspector.probe(x, y));
    draw();
    const leaked = renderer.stats.gpuBytes - gpuBytes;
    const codes = [
      () => (inspector.view = 'depth'), () => (inspector.light = scene), () => inspector.probe(NaN, 0), () => new Inspector(camera),
      () => new Inspector(renderer), () => inspector.dispose(), () => inspector.probe(60, 60), () => new Inspector(renderer),
    ].map((attempt) => {
      try {
        attempt();
        return 'fine';
      } catch (error) {
        return error.code;
      }
    });
    disposeSharedBench();
    return { nothing, codes, leaked };
  });
  expect(nothing).toEqual([null, null, null]);
  expect(codes).toEqual([...Array(5).fill('INVALID_VALUE'), 'fine', 'DISPOSED', 'fine']);
  expect(leaked).toBe(0);
});

test('it works with no float targets, 100 km from the origin, after a lost context', async ({ lab }) => {
  const { beforeDrawing, whileLost, fallbacks, same, surveyed } = await lab.evaluate(async () => {
    const { createBench, survey } = await load('inspect-bench');
    const bench = createBench({ withoutFloats: true, origin: [100_000, 0, -100_000] });
    const beforeDrawing = bench.probeAt(0, 0);
    bench.draw({ view: 'shadows', light: bench.lights.point, showMap: true, showFrusta: true });
    const picture = bench.picture.join();
    await bench.loseContext();
    const whileLost = [bench.probeAt(0, 0), bench.redrawn()];
    await bench.restoreContext();
    const surveyed = survey(bench);
    bench.draw();
    const fallbacks = bench.renderer.stats.degradations.map(({ code }) => code);
    bench.renderer.dispose();
    return { beforeDrawing, whileLost, fallbacks, same: picture === bench.picture.join(), surveyed };
  });
  expect([beforeDrawing, whileLost, same]).toEqual([null, [null, []], true]);
  expect(fallbacks).toContain('POINT_SHADOW_FORMAT');
  expectGeometry(surveyed);
});
