import { expect, test } from '../support/test.js';

test('adding, removing or switching a light on each of 100 frames links no shader after warm-up', async ({ lab }) => {
  const { links, counts } = await lab.evaluate(async () => {
    const { scene, camera, lights: [...first] } = kit.sampler();
    const log = kit.callLog();
    const view = new kit.View(48, 32, {}, log.intercept);
    await view.renderer.prepare(scene, camera);
    view.draw(scene, camera);
    const lights: ReturnType<typeof kit.light>[] = first;
    const random = kit.seeded(7);
    const counts = new Set<number>();
    const calls = log.during(() => kit.range(100).forEach((frame) => {
      if (frame % 50 < 24) {
        const source = kit.light((['directional', 'spot', 'point'] as const)[frame % 3], [random(-3, 3), 4, random(-3, 3)]);
        source.shadow.mapSize = 64;
        source.castShadow = random() < 0.8;
        if (source.type === 'spot' && random() < 0.5) source.gobo = kit.stencil(kit.LETTER_F);
        scene.add(lights[lights.push(source) - 1]);
      } else if (lights.length) scene.remove(...lights.splice(Math.floor(random(0, lights.length)), 1));
      if (lights.length && frame % 7 === 0) lights[0].visible = !lights[0].visible;
      view.renderer.render(scene, camera);
      counts.add(view.stats.lights);
    }));
    return { links: calls.filter((call) => call === 'linkProgram').length, counts: [...counts] };
  });
  expect(Math.min(...counts)).toBe(0);
  expect(Math.max(...counts)).toBeGreaterThan(20);
  expect(links).toBe(0);
});

test('after prepare, the first frame links nothing and is complete', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { scene, camera } = kit.sampler();
    const log = kit.callLog();
    const view = new kit.View(96, 64, { bloom: true, antialias: true, toneMapping: 'aces' }, log.intercept);
    await view.renderer.prepare(scene, camera);
    const links = log.during(() => view.renderer.render(scene, camera)).filter((call) => call === 'linkProgram').length;
    return { links, difference: kit.Picture.of(view.canvas).difference(kit.drawAfresh(view, scene, camera)).max };
  });
  expect(result).toEqual({ links: 0, difference: 0 });
});

test('200 rounds of lights and models and 50 resizes leave as many GL objects as before, and dispose leaves none', async ({ lab }) => {
  const { before, busiest, after, disposed } = await lab.evaluate(() => {
    const { scene, camera } = kit.sampler();
    const [objects, memory] = [kit.liveObjects(), kit.gpuMemory()];
    const view = new kit.View(48, 32, { bloom: true, antialias: true }, objects.intercept, memory.intercept);
    const census = () => {
      view.renderer.render(scene, camera);
      return { objects: objects.counts(), bytes: memory.total() };
    };
    const round = (i: number) => {
      const source = kit.light((['directional', 'spot', 'point'] as const)[i % 3], [i % 5, 4, 1]);
      source.shadow.mapSize = 32 << i % 3;
      if (source.type === 'spot') source.gobo = kit.stencil(kit.LETTER_F);
      const colorMap = new shadecast.Texture(kit.image(4, () => [i, 255, 0, 255]));
      const model = kit.mesh(shadecast.sphereGeometry(0.5, 6), [0, 1, 1], kit.matte({ colorMap }));
      scene.add(source, model);
      if (i % 4 === 0) view.resize(20 + i % 37, 20 + i % 23);
      const during = census();
      scene.remove(source, model);
      if (i % 2) census();
      return during;
    };
    // Programs are kept once linked, so one round comes first.
    round(1);
    const before = census();
    const busiest = kit.range(200).map(round).at(-1)!;
    view.resize(48, 32);
    const after = census();
    view.renderer.dispose();
    return { before, busiest, after, disposed: objects.counts() };
  });
  expect(busiest.objects.Buffer).toBeGreaterThan(before.objects.Buffer);
  expect(after.objects).toEqual(before.objects);
  expect(after.bytes).toBeLessThanOrEqual(before.bytes * 1.05);
  expect(disposed).toEqual({});
});

test.describe('context loss', () => {
  test('three losses, one during a load, each end in the same pixels with no help from the app', async ({ lab }) => {
    const rounds = await lab.evaluate(async () => {
      const { scene, camera } = kit.sampler();
      scene.haze = 0.02;
      const loss = kit.contextLoss();
      const view = new kit.View(96, 64, { bloom: true, antialias: true, toneMapping: 'aces' }, loss.intercept);
      view.draw(scene, camera);
      const positions = new Float32Array([-1, 1.5, 2, 1, 1.5, 2, 0, 1.5, 0]);
      const base64 = btoa(String.fromCharCode(...new Uint8Array(positions.buffer)));
      const file = new File([JSON.stringify({
        asset: { version: '2.0' }, scene: 0, scenes: [{ nodes: [0] }], nodes: [{ mesh: 0 }],
        meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
        accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: 'VEC3', min: [-1, 1.5, 0], max: [1, 1.5, 2] }],
        bufferViews: [{ buffer: 0, byteLength: 36 }],
        buffers: [{ byteLength: 36, uri: `data:application/octet-stream;base64,${base64}` }],
      })], 'triangle.gltf');
      const { loadGltf } = await load('gltf');
      const rounds = [];
      for (const duringLoad of [false, true, false]) {
        const loading = duringLoad && loadGltf(file);
        loss.lose();
        if (loading) scene.add((await loading).root);
        view.renderer.render(scene, camera);
        const paused = view.stats.contextLost;
        // Read in the event itself: once the browser has shown a frame, the canvas no longer holds it.
        const redrawn = new Promise<InstanceType<typeof kit.Picture>>((resolve) =>
          view.canvas.addEventListener('webglcontextrestored', () => resolve(kit.Picture.of(view.canvas)), { once: true }));
        await loss.restore();
        const difference = (await redrawn).difference(kit.drawAfresh(view, scene, camera)).max;
        rounds.push({ paused, resumed: !view.stats.contextLost, difference });
      }
      return rounds;
    });
    expect(rounds).toEqual(Array(3).fill({ paused: true, resumed: true, difference: 0 }));
  });

  for (const hog of ['shadows', 'textures'] as const) {
    test(`where too much memory for ${hog} loses the context, the second loss lowers the quality enough`, async ({ lab }) => {
      const result = await lab.evaluate(async (hog) => {
        const { scene, camera, source, cube } = kit.cubeOverFloor('spot');
        source.shadow.mapSize = hog === 'shadows' ? 2048 : 256;
        const white = { width: 2048, height: 2048, data: new Uint8Array(2048 ** 2 * 4).fill(255) };
        if (hog === 'textures') cube.material = kit.matte({ colorMap: new shadecast.Texture(white) });
        const loss = kit.contextLoss();
        let held = 0;
        // As in Chromium, getError never tells.
        const view = new kit.View(48, 32, {}, loss.intercept, (name, args, next, gl) => {
          if (name === 'getError') return 0;
          if (!gl.isContextLost() && (held += kit.storageOf(name, args)?.bytes ?? 0) > 12e6) loss.lose();
          return next();
        });
        view.renderer.render(scene, camera);
        let losses = 0;
        for (; view.gl.isContextLost() && losses < 5; losses++) {
          held = 0;
          await loss.restore();
        }
        const difference = view.draw(scene, camera).difference(kit.sharedView(48, 32).draw(scene, camera)).mean;
        return { losses, difference, stats: view.stats };
      }, hog);
      expect(result.losses).toBe(2);
      expect(result.stats.degradations).toContain('ALLOCATION_FAILED');
      expect(result.stats.unshadowedLights).toEqual([]);
      expect(result.difference, 'mean difference from full quality, of 255').toBeLessThan(1);
    });
  }

  for (const usePrepare of [false, true]) {
    test(`a loss at any call from start-up through ${usePrepare ? 'prepare and ' : ''}two frames is survived`, async ({ lab }) => {
      const failures = await lab.evaluate(async (usePrepare) => {
        const run = async (...intercepts: Parameters<typeof kit.spyOn>[1]) => {
          const { scene, camera, actor } = kit.sampler();
          const view = new kit.View(64, 48, { bloom: true, toneMapping: 'aces' }, ...intercepts);
          if (usePrepare) await view.renderer.prepare(scene, camera);
          view.renderer.render(scene, camera);
          actor.position = [1, 0.6, 1.4];
          view.renderer.render(scene, camera);
          return { view, draw: () => view.draw(scene, camera) };
        };
        // The first call of each name, where a null result is most likely to go unchecked.
        const calls: string[] = [];
        const unharmed = await run((name, _, next) => calls.push(name) && next());
        const [names, expected] = [[...calls], unharmed.draw()];
        const risky = /^(create|get|link|check)/;
        const moments = [0, ...names.flatMap((name, i) => (risky.test(name) && names.indexOf(name) === i ? [i] : [])), names.length - 20];
        const failures = [];
        for (const moment of moments.filter((_, i) => i % 2 === Number(usePrepare))) {
          const loss = kit.contextLoss();
          loss.loseAfter(moment);
          try {
            const { view, draw } = await run(loss.intercept);
            await loss.restore();
            const difference = draw().difference(expected).max;
            if (difference || view.stats.degradations.length) throw new Error(`differs by ${difference}; ${view.stats.degradations}`);
            view.dispose();
          } catch (error) {
            failures.push(`call ${moment}, ${names[moment]}: ${error}`);
          }
        }
        return failures;
      }, usePrepare);
      expect(failures).toEqual([]);
    });
  }
});

test('two renderers share a scene, each seeing every edit, and one outlives the other', async ({ lab }) => {
  const differences = await lab.evaluate(() => {
    const { scene, camera, actor, lights } = kit.sampler();
    const cameras = [camera, kit.camera([5, 3, -2])];
    const views = [new kit.View(96, 64), new kit.View(64, 64, { shadowFilter: '2x2' })];
    const check = (i: number) => views[i].draw(scene, cameras[i]).difference(kit.drawAfresh(views[i], scene, cameras[i])).max;
    const differences = [check(0), check(1)];
    actor.position = [0, 2, 1];
    differences.push(check(0));
    scene.remove(lights[2]).add(kit.box([1, 0.2, 1], [-1, 2, 0]));
    differences.push(check(0), check(1));
    views[0].dispose();
    actor.visible = false;
    return [...differences, check(1)];
  });
  expect(differences).toEqual([0, 0, 0, 0, 0, 0]);
});

test('an OffscreenCanvas in a worker gives the same picture', async ({ lab }) => {
  const { difference, light } = await lab.evaluate(async () => {
    const fromWorker = await (await load('worker')).drawInWorker();
    const { scene, camera } = kit.sampler();
    const picture = kit.sharedView(96, 64, { bloom: true, toneMapping: 'aces' }).draw(scene, camera);
    return { difference: picture.difference(fromWorker).max, light: picture.linear().mean };
  });
  expect(light).toBeGreaterThan(0.1);
  expect(difference).toBe(0);
});
