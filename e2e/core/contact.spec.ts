import { expect, LIGHT_TYPES, test } from '../support/test.js';

for (const type of LIGHT_TYPES) {
  test.describe(type, () => {
    test('a lone plane, level or tilted, does not shadow itself at any angle, with any filter', async ({ lab }) => {
      const results = await lab.evaluate((type) => [5, 15, 45, 90].flatMap((degrees) => [0, 23].flatMap((tilt) => {
        const source = kit.light(type, [30 * Math.cos(kit.radians(degrees)), 30 * Math.sin(kit.radians(degrees)), 0], [0, 0, 0], 60);
        const camera = kit.camera([3, 8, 24]);
        source.shadow.mapSize = 512;
        const scene = kit.sceneOf(new shadecast.SceneNode({ rotation: kit.turn([1, 2, 3], tilt) }).add(kit.floor(50), source, camera));
        const unshadowed = kit.sharedView(160, 90).drawUnshadowed(scene, camera, source);
        return (['off', '2x2', '3x3', '5x5'] as const).map((shadowFilter) => ({
          label: `${degrees} degrees, tilted by ${tilt}, ${shadowFilter}`,
          light: unshadowed.linear().mean,
          difference: kit.sharedView(160, 90, { shadowFilter }).draw(scene, camera).difference(unshadowed).max,
        }));
      })), type);
      for (const { label, light, difference } of results) {
        expect(light, label).toBeGreaterThan(0.02);
        expect.soft(difference, label).toBeLessThanOrEqual(1);
      }
    });

    test('a wall lit almost edge-on shows no stripes', async ({ lab }) => {
      const results = await lab.evaluate((type) => [1, 2, 4].flatMap((degrees) => {
        const source = kit.light(type, [10, 10 * Math.tan(kit.radians(degrees)), 0], [0, 0, 0], 40);
        source.intensity /= 2 * Math.sin(kit.radians(degrees));
        source.shadow.mapSize = 512;
        const camera = kit.camera([0, 6, 2]);
        const wall = kit.box([16, 0.5, 16], [0, -0.25, 0]);
        const scene = kit.sceneOf(new shadecast.SceneNode({ rotation: kit.turn([1, 2, 3], 23) }).add(wall, source, camera));
        return (['off', '2x2', '3x3', '5x5'] as const).map((shadowFilter) => ({
          label: `${degrees} degrees, ${shadowFilter}`,
          darkened: kit.sharedView(160, 90, { shadowFilter }).visibility(scene, camera, source).share((value) => value < 0.97),
        }));
      }), type);
      for (const { label, darkened } of results) expect.soft(darkened, label).toBe(0);
    });

    test("a cube's shadow starts within two texels of its foot at any range and scale", async ({ lab }) => {
      const gap = (scale: number, range: number) => lab.evaluate(({ type, scale, range }) => {
        const source = kit.light(type, kit.times([0, 3, 3], scale), [0, 0, 0], 30);
        if (source.type !== 'directional') source.range = range * scale;
        const scene = kit.sceneOf(kit.floor(10 * scale), kit.box([scale, scale, scale], [0, scale / 2, 0]), source);
        const lens = { fov: 25, near: 0.1 * scale, far: 50 * scale };
        const camera = kit.camera(kit.times([0, 1.3, -1.6], scale), kit.times([0, 0, -0.7], scale), lens);
        const view = kit.sharedView(128, 256);
        const field = view.visibility(scene, camera, source);
        const behind = kit.steps(0.004, 0.4, 199);
        const seen = behind.map((distance) => field.at(view.project(camera, [0, 0, (-0.5 - distance) * scale])));
        return seen.slice(2).some(Number.isNaN) ? NaN : behind[seen.findLastIndex((value) => value > 0.5)] ?? 0;
      }, { type, scale, range });
      // In metres at the foot, 4.6 m from the lamp. The sun is held to the spot's texel.
      const texel = type === 'point' ? 2 * 3.5 / 512 : 2 * 4.6 * Math.tan(Math.PI / 6) / 1024;
      for (const scale of [1, 0.01, 100]) {
        for (const range of [10, 1000]) expect.soft(await gap(scale, range), `x ${scale}, range ${range}`).toBeLessThanOrEqual(2 * texel);
      }
    });

    test("a board's shadow detaches from its foot at a large bias", async ({ lab }) => {
      const seen = await lab.evaluate((type) => (['auto', { constant: 0.03 }] as const).map((bias) => {
        const source = kit.light(type, [0, 4, 4]);
        Object.assign(source.shadow, { bias, extent: 5, near: 2, far: 14 });
        const [view, camera] = [kit.sharedView(128, 128), kit.floorCamera(4, 0, -1)];
        const field = view.visibility(kit.sceneOf(kit.floor(), kit.box([2, 2, 0.02], [0, 1, 0]), source), camera, source);
        return [-0.1, -1.5].map((z) => field.at(view.project(camera, [0, 0, z])));
      }), type);
      expect(seen).toEqual([[0, 0], [1, 0]]);
    });

    test('no light gets under a thin wall sunk into the floor', async ({ lab }) => {
      const results = await lab.evaluate((type) => ([[0, 3, -4], [3, 1, -4], [-1, 5, -1.5]] as const).flatMap((position) => {
        const source = kit.light(type, position);
        const scene = kit.sceneOf(kit.floor(), kit.box([16, 3, 0.1], [0, 1.3, 0]), source);
        const camera = kit.camera([0, 1.2, 1.5], [0, 0, 0.05], { fov: 20 });
        return (['off', '2x2', '3x3', '5x5'] as const).map((shadowFilter) => {
          const view = kit.sharedView(256, 96, { shadowFilter });
          const brightest = view.draw(scene, camera).linear().max;
          return { label: `${position}, ${shadowFilter}`, brightest, unshadowed: view.drawUnshadowed(scene, camera, source).linear().max };
        });
      }), type);
      for (const { label, brightest, unshadowed } of results) {
        expect(unshadowed, label).toBeGreaterThan(0.1);
        expect.soft(brightest, label).toBeLessThan(0.002);
      }
    });

    test('a shadow lies where geometry puts it', async ({ lab }) => {
      const samples = await lab.evaluate((type) => {
        const source = kit.light(type, [-2, 6, 1.5]);
        const scene = kit.sceneOf(kit.floor(), kit.mesh(shadecast.planeGeometry(2, 1), [0.5, 1.5, -0.25]), source);
        const camera = kit.floorCamera(6, 1, -0.5);
        // Pixels must be finer than the penumbra to show where its middle is.
        const view = kit.sharedView(1200, 1200);
        const field = view.visibility(scene, camera, source);
        const corners = (margin: number) => [-1, 1].flatMap((x) => [-1, 1].map((z) => [x * (1 + margin), z * (0.5 + margin)]));
        const sides = (margin: number) => [-1, 1].flatMap((sign) => [[sign * (1 + margin), 0], [0, sign * (0.5 + margin)]]);
        const under = ([x, z]: number[]) => field.at(view.project(camera, kit.shadowOf([0.5 + x, 1.5, z - 0.25], source)));
        return { inside: corners(-0.06).map(under), edge: sides(0).map(under), outside: sides(0.06).map(under) };
      }, type);
      expect(Math.max(...samples.inside)).toBeLessThan(0.02);
      expect(Math.min(...samples.outside)).toBeGreaterThan(0.98);
      for (const value of samples.edge) expect(Math.abs(value - 0.5)).toBeLessThan(0.3);
    });

    test('the penumbra widens with the kernel', async ({ lab }) => {
      const widths = await lab.evaluate((type) => (['off', '2x2', '3x3', '5x5'] as const).map((shadowFilter) => {
        const source = kit.light(type, [0, 5, 0]);
        // A manual bias keeps a lamp's map whole, so its texels are known.
        Object.assign(source.shadow, { mapSize: 128, extent: 5, bias: { constant: 0.005 } });
        const scene = kit.sceneOf(kit.floor(), kit.box([2, 0.02, 4], [-1, 1, 0]), source);
        const field = kit.sharedView(400, 400, { shadowFilter }).visibility(scene, kit.floorCamera(1.6), source);
        return kit.edgeWidth(kit.range(399).map((x) => field.at([x + 0.5, 200])), 1.6 / 400);
      }), type);
      // In texels of 10 / 128 m, a box n texels wide takes about 0.8 n to go from 10% to 90%.
      const [off, two, three, five] = widths.map((width) => width / (10 / 128));
      expect(off).toBeLessThan(0.2);
      for (const [width, box] of [[two, 1], [three, 3], [five, 5]]) {
        expect.soft(Math.abs(width / (0.8 * box) - 1), `${widths}`).toBeLessThan(0.3);
      }
    });
  });
}

test('a spot and a point with maps of 512 give penumbrae within a factor of two', async ({ lab }) => {
  const [point, ...spots] = await lab.evaluate(() => ([['point', 0], ['spot', 45], ['spot', 90]] as const).map(([type, cone]) => {
    const source = kit.light(type, [0, 5, 0], [0, 0, 0], cone);
    source.shadow.mapSize = 512;
    const scene = kit.sceneOf(kit.floor(), kit.box([1, 1, 1], [0, 1, 0]), source);
    const field = kit.sharedView(300, 300).visibility(scene, kit.floorCamera(0.6, 0.5 * 5 / 3.5), source);
    return kit.edgeWidth(kit.range(299).map((x) => field.at([x + 0.5, 150])), 1);
  }));
  for (const spot of spots) expect(Math.max(spot / point, point / spot)).toBeLessThanOrEqual(2);
});
