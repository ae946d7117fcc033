import { expect, LIGHT_TYPES, test } from '../support/test.js';

for (const type of LIGHT_TYPES) {
  test.describe(type, () => {
    test("a pole's shadow holds still while the camera creeps and turns", async ({ lab }) => {
      const { drift, softPoints } = await lab.evaluate((type) => {
        const source = kit.light(type, [-4, 5, -2.7]);
        // Texels many pixels wide, so that a shift by a fraction of one shows.
        source.shadow.mapSize = type === 'directional' ? 32 : 256;
        const scene = kit.sceneOf(kit.floor(), kit.mesh(shadecast.cylinderGeometry(0.08, 3), [-1.2, 1.5, -0.8]), source);
        const camera = kit.camera([0, 1.5, 1], [0, 0, 0], { fov: 30, far: 30 });
        const view = kit.sharedView(240, 160);
        const points = kit.steps(-0.2, 0.2, 9).flatMap((x) => kit.steps(-0.25, 0.25, 21).map((z) => [x, 0, z] as const));
        const frames = kit.range(121).map((frame) => {
          camera.position = [Math.min(frame, 60) * 0.001, 1.5, 1];
          const yaw = kit.radians(Math.max(0, frame - 60) * 0.1);
          camera.lookAt(kit.plus(camera.position, [-Math.sin(yaw), -1.5, -Math.cos(yaw)]));
          const field = view.draw(scene, camera).linear();
          return points.map((point) => field.at(view.project(camera, point)));
        });
        const lit = Math.max(...frames[0]);
        return {
          drift: Math.max(...frames.map((frame) => Math.max(...frame.map((value, i) => Math.abs(value - frames[0][i]) / lit)))),
          softPoints: frames[0].filter((value) => value > 0.2 * lit && value < 0.7 * lit).length,
        };
      }, type);
      expect(softPoints).toBeGreaterThan(5);
      expect(drift).toBeLessThan(0.03);
    });

    test('a 200 m tower behind the camera casts a whole shadow, wherever the camera turns', async ({ lab }) => {
      const scores = await lab.evaluate(async (type) => {
        const { judgeView } = await load('oracle');
        const source = kit.light(type, [15, 260, 300], [0, 0, 0], 35);
        source.shadow.mapSize = 512;
        const scene = kit.sceneOf(kit.floor(600), kit.box([16, 200, 16], [0, 100, 70]), source);
        const view = kit.sharedView(128, 72);
        return [-20, -50, -89].flatMap((pitch) => [0, 40, 90, 135, 200, 300].map((yaw) => {
          const [across, down] = [kit.radians(yaw), kit.radians(pitch)];
          const target = [Math.sin(across) * Math.cos(down), 30 + Math.sin(down), -Math.cos(across) * Math.cos(down)] as const;
          return { label: `yaw ${yaw}, pitch ${pitch}`, ...judgeView(view, scene, kit.camera([0, 30, 0], target), source) };
        }));
      }, type);
      expect(scores[0].inShadow).toBeGreaterThan(10);
      for (const { label, acne, leak, shading } of scores) expect.soft(acne + leak + shading, label).toBeLessThan(0.05);
    });

    test('a scene moved 10 km or 100 km gives the same picture', async ({ lab }) => {
      const shares = await lab.evaluate(async (type) => {
        const { scene, camera } = (await load('oracle')).oracleScene('two-sided', type, 2);
        const everything = new shadecast.SceneNode().add(...scene.children, camera);
        scene.add(everything);
        const view = kit.sharedView(320, 180);
        const home = view.draw(scene, camera);
        return [10_000, 100_000].map((distance) => {
          everything.position = [distance + 0.37, 0.11, -distance - 0.73];
          return view.draw(scene, camera).difference(home).share((difference) => difference > (type === 'directional' ? 64 : 8));
        });
      }, type);
      // A sun's texel grid is fixed to the world, so its edges move by a fraction of a texel.
      for (const share of shares) expect(share).toBeLessThan(0.002);
    });

    test('an orthographic camera with a far plane of 4000 gets shadows as sharp as a perspective one', async ({ lab }) => {
      const [orthographic, perspective] = await lab.evaluate((type) => {
        const source = kit.light(type, [0, 8, -6]);
        source.shadow.mapSize = 256;
        const scene = kit.sceneOf(kit.floor(1000), kit.box([3, 0.05, 3], [-1.5, 3, -2.25]), source);
        const view = kit.sharedView(400, 400);
        const options = { position: [0, 7.5, 7.5], far: 4000 } as const;
        return [new shadecast.OrthographicCamera({ ...options, height: 10 }), new shadecast.PerspectiveCamera(options)].map((camera) => {
          const field = view.visibility(scene, camera.lookAt([0, 0, 0]), source);
          const { 2: z } = kit.shadowOf([0, 3, -2.25], source);
          return kit.edgeWidth(kit.steps(-1.5, 1.5, 301).map((x) => field.at(view.project(camera, [x, 0, z]))), 0.01);
        });
      }, type);
      expect(orthographic).toBeLessThanOrEqual(perspective * 1.25);
    });
  });
}

for (const [name, shadow] of [['automatic', { distance: 150 }], ['given', { splits: [12, 35, 75, 150] }]] as const) {
  test(`a 200 m rail crosses ${name} cascade borders without a step or a band, and fades at the end`, async ({ lab }) => {
    const rows = await lab.evaluate((shadow) => {
      const sun = kit.light('directional', [5, 4, 0.7]);
      Object.assign(sun.shadow, { mapSize: 512, ...shadow });
      const scene = kit.sceneOf(kit.floor(600), kit.box([3, 0.05, 200], [5, 4, -100]), sun);
      const camera = kit.camera([0, 3, 0], [0, 0, -14], { fov: 30 });
      const view = kit.sharedView(640, 1000);
      const field = view.visibility(scene, camera, sun);
      return kit.range(114).map((i) => 8 * 1.028 ** i).map((distance) => {
        const at = (x: number) => field.at(view.project(camera, [x, 0, -distance]));
        // One edge of the shadow lies along x = -1.5, and is in the picture from 15 m on.
        const edge = kit.steps(-2.5, -0.5, 101).map(at);
        const softness = edge.reduce((sum, value) => sum + 4 * value * (1 - value) * 0.02, 0);
        return { distance, centre: at(0), softness, light: edge.reduce((sum, value) => sum + value * 0.02, 0), beside: at(-distance / 6) };
      });
    }, shadow);
    const between = (from: number, to: number) => rows.filter(({ distance }) => distance > from && distance < to);
    for (const { distance, centre } of between(0, 100)) expect(centre, `shadow at ${distance} m`).toBeLessThan(0.02);
    for (const { distance, beside } of between(15, 200)) expect(beside, `empty floor at ${distance} m`).toBeGreaterThan(0.98);
    for (const { distance, centre } of between(153, 200)) expect(centre, `no shadow at ${distance} m`).toBeGreaterThan(0.98);
    between(16, 100).forEach(({ distance, softness, light }, i, all) => {
      const before = all[Math.max(0, i - 1)];
      expect.soft(Math.abs(light - 1), `metres by which the edge is off at ${distance} m`).toBeLessThan(0.05 + distance / 500);
      expect.soft(softness / before.softness, `jump in softness at ${distance} m`).toBeLessThan(1.7);
    });
    const fade = between(100, 200).map(({ centre }, i, all) => centre - all[Math.max(0, i - 1)].centre);
    expect(Math.min(...fade)).toBeGreaterThan(-0.02);
    expect(Math.max(...fade)).toBeLessThan(0.45);
  });
}

test("a sun's shadows reach the corners of the view when the camera's far plane is close behind them", async ({ lab }) => {
  const [roomy, tight] = await lab.evaluate(() => {
    const sun = kit.light('directional', [0.3, 0.3, 1]);
    const blocks = kit.steps(-16, 16, 9).flatMap((x) => [-6, 0, 6].map((y) => kit.box([1.5, 1.5, 1.5], [x, y, -14])));
    const scene = kit.sceneOf(sun, kit.box([60, 30, 0.2], [0, 0, -16]), ...blocks);
    return [1000, 17].map((far) =>
      kit.sharedView(240, 120).visibility(scene, new shadecast.PerspectiveCamera({ fov: 60, far }), sun).share((value) => value < 0.5));
  });
  expect(roomy).toBeGreaterThan(0.03);
  expect(tight / roomy).toBeCloseTo(1, 1);
});

test('an orthographic camera sorts blended meshes by depth, wherever it is panned', async ({ lab }) => {
  const greens = await lab.evaluate(() => {
    const card = (size: number, color: [number, number, number], position: [number, number, number]) => new shadecast.Mesh(
      shadecast.planeGeometry(size), new shadecast.UnlitMaterial({ color, alphaMode: 'blend', opacity: 0.95 }), { position });
    const scene = kit.sceneOf(card(1, [0, 1, 0], [2.5, 0.2, 0]), card(6, [1, 0, 0], [0, 0, 0]));
    const view = kit.sharedView(96, 96);
    // The last has both cards behind it, and sees them through a negative near plane.
    return [[0, 10], [2.5, 10], [0, -5]].map(([x, y]) => {
      const camera = new shadecast.OrthographicCamera({ position: [x, y, 0], near: -20 }).lookAt([x, y - 1, 0]);
      return view.draw(scene, camera).linear().at(view.project(camera, [2.5, 0.2, 0]));
    });
  });
  expect(greens).toEqual(Array(3).fill(expect.closeTo(0.95, 1)));
});
