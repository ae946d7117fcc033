import { expect, LIGHT_TYPES, test } from '../support/test.js';
import type { editAtRandom } from './edits.page.js';

// EDIT_SEEDS=50 tries more. From the third on, they also change the filter, the haze and the lights' sizes.
for (let seed = 1; seed <= Number(process.env.EDIT_SEEDS ?? 2); seed++) {
  test(`after random edits every frame equals an uncached one, seed ${seed}`, async ({ lab }) => {
    const frames: ReturnType<typeof editAtRandom> =
      await lab.evaluate(async (seed) => (await load('edits')).editAtRandom(seed, seed > 2), seed);
    expect(frames.map((frame, i) => ({ frame: i, ...frame })).filter(({ stalePixels }) => stalePixels)).toEqual([]);
    expect(frames.filter(({ changed }) => changed).length, 'frames that changed').toBeGreaterThan(frames.length / 3);
    expect(frames.filter(({ reused }) => reused).length, 'frames that used the cache').toBeGreaterThan(frames.length / 4);
  });
}

for (const type of LIGHT_TYPES) {
  test.describe(type, () => {
    test('a cached shadow follows hiding, showing, removing, reparenting, morphing, a cutoff and leaving the range', async ({ lab }) => {
      const frames = await lab.evaluate((type) => {
        const { scene, source, cube } = kit.cubeOverFloor(type);
        source.shadow.mapSize = 256;
        if (source.type !== 'directional') source.range = 15;
        cube.geometry.set({ morphTargets: [{ positions: cube.geometry.data.positions }] });
        Object.assign(cube.material, { alphaMode: 'mask', opacity: 0.6 });
        const shelf = new shadecast.SceneNode({ position: [-1, 0, 1] });
        scene.add(shelf);
        const [view, camera] = [new kit.View(96, 96), kit.floorCamera(8)];
        let previous = view.draw(scene, camera);
        return Object.entries({
          'hide': () => cube.visible = false,
          'show': () => cube.visible = true,
          'remove': () => scene.remove(cube),
          'add': () => scene.add(cube),
          'reparent': () => shelf.add(cube),
          'morph': () => cube.morphWeights = [0.5],
          'raise the cutoff': () => cube.material.alphaCutoff = 0.7,
          'lower the cutoff': () => cube.material.alphaCutoff = 0.5,
          'leave the range': () => shelf.position = [100, 0, 0],
          'come back': () => shelf.position = [0, 0, 0],
        }).map(([edit, make]) => {
          make();
          const picture = view.draw(scene, camera);
          const changed = picture.difference(previous).max > 100;
          previous = picture;
          return { edit, changed, current: picture.difference(kit.drawAfresh(view, scene, camera)).max <= 1 };
        });
      }, type);
      expect(frames).toEqual(frames.map(({ edit }) => ({ edit, changed: true, current: true })));
    });

    test('a shadow is redrawn only for what can change it, and one actor redraws little of the scenery', async ({ lab }) => {
      const { first, free, walking, strolling } = await lab.evaluate((type) => {
        const source = kit.light(type, [2, 14, 3], [0, 0, 0], 55);
        source.shadow.mapSize = 512;
        const [ball, material] = [shadecast.sphereGeometry(0.3, 8), kit.matte()];
        const scenery = kit.range(400).map((i) => kit.mesh(ball, [i % 20 - 9.5, 0.3, Math.floor(i / 20) - 9.5], material));
        const [actor, ghost] = [kit.box([0.5, 1, 0.5], [0, 0.5, 0]), Object.assign(kit.box([1, 1, 1], [0, 1, 2]), { castShadow: false })];
        const scene = kit.sceneOf(kit.floor(22), ...scenery, actor, ghost, source);
        const [view, camera] = [kit.sharedView(96, 64), kit.camera([0, 12, 14], [0, 0, 0], { far: 60 })];
        const after = (edit: () => unknown) => {
          edit();
          view.renderer.render(scene, camera);
          return view.stats;
        };
        return {
          first: after(() => {}),
          free: Object.entries({
            'nothing': () => {},
            'the same position': () => actor.position = [0, 0.5, 0],
            "the light's colour": () => Object.assign(source, { color: [1, 0.5, 0.5], intensity: 2 }),
            "a material's colour": () => material.color = [0.5, 1, 0.5],
            'exposure': () => view.renderer.exposure = 2,
            'a mesh that casts nothing': () => ghost.position = [0.5, 1, 2],
          }).map(([name, edit]) => ({ name, ...after(edit) })),
          walking: kit.range(12).map((i) => after(() => actor.position = [0.1 * (i + 1), 0.5, 0])),
          strolling: kit.range(20).map((i) => after(() => camera.position = [0.03 * (i + 1), 12, 14])),
        };
      }, type);
      expect(first.shadowTriangles).toBeGreaterThan(15_000);
      for (const { name, shadowViewsDrawn, shadowDraws, shadowViewsReused } of free) {
        expect.soft({ shadowViewsDrawn, shadowDraws }, name).toEqual({ shadowViewsDrawn: 0, shadowDraws: 0 });
        expect.soft(shadowViewsReused, name).toBeGreaterThan(0);
      }
      const share = (frames: typeof walking) =>
        frames.reduce((sum, frame) => sum + frame.shadowTriangles, 0) / frames.length / first.shadowTriangles;
      expect(Math.min(...walking.map(({ shadowViewsDrawn }) => shadowViewsDrawn))).toBeGreaterThan(0);
      expect.soft(share(walking), 'share redrawn for the actor').toBeLessThan(0.1);
      expect.soft(share(strolling), 'share redrawn for the camera').toBeLessThanOrEqual(type === 'directional' ? 0.1 : 0.01);
    });

    test('culling leaves out what cannot be seen, and changes no pixel', async ({ lab }) => {
      const { culled, whole, difference } = await lab.evaluate((type) => {
        const source = kit.light(type, [1, 5, 1], [0, 0, 0], 40);
        source.shadow.mapSize = 256;
        if (source.type !== 'directional') source.range = 12;
        const [ball, material] = [shadecast.sphereGeometry(0.5, 8), kit.matte()];
        const balls = kit.range(900).map((i) => kit.mesh(ball, [(i % 30 - 15) * 3, 1, (Math.floor(i / 30) - 15) * 3], material));
        const scene = kit.sceneOf(kit.floor(100), ...balls, source);
        const camera = kit.camera([0, 8, 4], [0, 0, 0], { far: 30 });
        const [on, off] = [true, false].map((frustumCulling) => new kit.View(96, 96, { frustumCulling }));
        return { difference: on.draw(scene, camera).difference(off.draw(scene, camera)).max, culled: on.stats, whole: off.stats };
      }, type);
      expect(difference).toBeLessThanOrEqual(1);
      expect(culled.shadowTriangles).toBeGreaterThan(0);
      expect(culled.shadowTriangles).toBeLessThan(whole.shadowTriangles / 10);
      expect(culled.triangles - culled.shadowTriangles).toBeLessThan((whole.triangles - whole.shadowTriangles) / 10);
    });
  });
}

test('lamps and cube faces that cannot reach the view are not drawn', async ({ lab }) => {
  const [away, below] = await lab.evaluate(() => {
    const lamps = (['point', 'spot'] as const).map((type) => Object.assign(kit.light(type, [0, 4, 0]), { range: 8 }));
    const cubes = kit.CUBE_DIRECTIONS.map((to) => kit.box([0.4, 0.4, 0.4], kit.plus([0, 4, 0], kit.times(to, 2))));
    const scene = kit.sceneOf(kit.floor(100), ...cubes, ...lamps);
    const view = kit.sharedView(32, 32);
    return [30, 0].map((x) => view.draw(scene, kit.floorCamera(2, x)) && view.stats);
  });
  expect(away).toMatchObject({ lights: 0, shadowViewsDrawn: 0, shadowDraws: 0 });
  expect(below).toMatchObject({ lights: 2, shadowViewsDrawn: 2 });
});

for (const [name, options] of Object.entries({ plain: {}, finished: { bloom: true, antialias: true, toneMapping: 'aces' } } as const)) {
  test(`a steady ${name} frame asks GL nothing, creates nothing, repeats no state and counts its draws`, async ({ lab }) => {
    const frames = await lab.evaluate(({ options, haze }) => {
      const { scene, camera, lights, actor } = kit.sampler();
      scene.haze = haze;
      const [log, state] = [kit.callLog(), kit.stateChanges()];
      const view = new kit.View(96, 64, options, log.intercept, state.intercept);
      return kit.range(12).map((i) => {
        if (i % 3) actor.position = [1.2 - i * 0.02, 0.6, 1];
        if (i % 3 === 2) for (const node of [camera, ...lights]) node.position = kit.plus(node.position, [0.01, 0, 0]);
        const calls = log.during(() => view.renderer.render(scene, camera));
        return {
          stalling: calls.filter((call) => kit.STALLING.test(call)),
          allocating: calls.filter((call) => /^(create|delete|compile|link|texStorage|renderbufferStorage)/.test(call)),
          redundant: state.takeRedundant(),
          uncounted: calls.filter(kit.isDraw).length - view.stats.draws,
        };
      }).slice(6);
    }, { options, haze: name === 'plain' ? 0 : 0.02 });
    for (const frame of frames) expect(frame).toEqual({ stalling: [], allocating: [], redundant: [], uncounted: 0 });
  });
}

test('a cascade that lies underground is drawn only once the camera looks up, and in time', async ({ lab }) => {
  const frames = await lab.evaluate(() => {
    const source = kit.light('directional', [1, 2, 1]);
    source.shadow.mapSize = 256;
    const posts = kit.range(225).map((i) => kit.box([1, 2, 1], [(i % 15 - 7) * 6, 1, (Math.floor(i / 15) - 7) * 6]));
    const scene = kit.sceneOf(kit.floor(100), ...posts, source);
    const camera = kit.camera([1, 8, 40], [0, 0, 0], { far: 200 });
    const [on, off] = [true, false].map((frustumCulling) => new kit.View(96, 96, { frustumCulling }));
    return kit.steps(-89, 10, 34).map((pitch) => {
      camera.rotation = kit.turn([1, 0, 0], pitch);
      const difference = on.draw(scene, camera).difference(off.draw(scene, camera)).max;
      const [culled, whole] = [on, off].map(({ stats }) => stats.shadowViewsDrawn + stats.shadowViewsReused);
      return { pitch, difference, skipped: whole - culled };
    });
  });
  expect(frames.filter(({ difference }) => difference > 1)).toEqual([]);
  expect(frames[0].skipped).toBeGreaterThan(0);
  expect(Math.min(...frames.map(({ skipped }) => skipped))).toBe(0);
});
