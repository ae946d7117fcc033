import { expect, test } from '../support/test.js';

test('a roof hides its true share of the sky, at any size and place, from every kind of surface @quick', async ({ lab }) => {
  const { expected, shares, open } = await lab.evaluate(async () => {
    const { colorAt, EVEN, hiddenBySquare, shelter, underEvenSky } = await load('skies');
    const view = kit.sharedView(160, 90);
    const { scene, eye, roof, ground } = shelter();
    const share = (shown = scene, camera = eye, point = [0, 0, 0]) => colorAt(view, shown, camera, point)[1] / EVEN;
    const shares = { plain: share(), orthographic: share(scene, kit.floorCamera(3)) };
    for (const [scale, offset] of [[0.01, 0], [100, 0], [1, 1e5]]) {
      const other = shelter();
      const at = [offset, 0, offset];
      const root = new shadecast.SceneNode({ scale: [scale, scale, scale], position: at }).add(other.roof, other.ground);
      const camera = kit.camera(kit.plus(kit.times(eye.position, scale), at), at, { near: 0.1 * scale, far: 100 * scale });
      shares[`x ${scale} at ${offset}`] = share(underEvenSky(root), camera, at);
    }
    ground.material = new shadecast.PbrMaterial({ roughness: 1, specularIntensity: 0 });
    shares['PBR'] = share();
    ground.material = kit.matte({ alphaMode: 'blend' });
    shares['blended'] = share();
    ground.material.opacity = 0.8;
    shares['seen through'] = share() / 0.8;
    ground.material = kit.matte();
    const without = (target, name) => {
      target[name] = false;
      const found = share();
      target[name] = true;
      return found;
    };
    const open = [roof, scene.environment].map((target) => without(target, 'castShadow'));
    open.push(without(roof, 'visible'), without(ground, 'receiveShadow'));
    return { expected: 1 - hiddenBySquare(2, 1), shares, open };
  });
  for (const [name, share] of Object.entries(shares)) expect.soft(Math.abs(share - expected), `${name}: ${share}`).toBeLessThan(0.05);
  expect(open).toEqual(Array(4).fill(expect.closeTo(1, 1.5)));
});

test('a lone convex shape does not shade itself, a shut room is black, and so is a mirror that faces a wall', async ({ lab }) => {
  const { selfShadow, room, mirror } = await lab.evaluate(async () => {
    const { colorAt, EVEN, underEvenSky } = await load('skies');
    const { room } = await load('oracle');
    const view = kit.sharedView(160, 90);
    const selfShadow = [shadecast.sphereGeometry(1, 48), shadecast.boxGeometry(1.3, 1.3, 1.3), shadecast.planeGeometry(2)].map((shape) => {
      const scene = underEvenSky(Object.assign(kit.mesh(shape), { rotation: kit.turn([1, 2, 0.5], 35) }));
      return view.visibility(scene, kit.camera([0, 1.5, 3]), scene.environment).share((value) => value < 0.95);
    });
    const shut = underEvenSky(room([4, 3, 4], [0, 1.5, 0]), kit.box([1, 1, 1], [0, 0.5, 0]));
    const glass = kit.mesh(shadecast.planeGeometry(1), [0, 0, 0], new shadecast.PbrMaterial({ metallic: 1, roughness: 0 }));
    const scene = underEvenSky(glass, kit.box([4, 4, 0.1], [0, 2, -1]));
    return {
      selfShadow, room: view.draw(shut, kit.camera([1.5, 2, 1.8], [0, 1, 0], { fov: 90 })).linear().mean / EVEN,
      mirror: [[0, 2, 2], [0, 2, -0.9]].map((from) => colorAt(view, scene, kit.camera(from), [0, 0, 0])[1] / EVEN),
    };
  });
  for (const share of selfShadow) expect.soft(share).toBeLessThan(0.01);
  expect.soft(room).toBeLessThan(0.003);
  expect(mirror[0]).toBeLessThan(0.05);
  expect(mirror[1]).toBeGreaterThan(0.9);
});

test("a cut-out's holes let the sky through, and show the shadows behind them", async ({ lab }) => {
  const { expected, shares, seenThrough } = await lab.evaluate(async () => {
    const { colorAt, EVEN, hiddenBySquare, shelter } = await load('skies');
    const { scene, eye, roof } = shelter();
    const view = kit.sharedView(160, 90);
    const leftHalf = new shadecast.Texture(kit.image(64, (u) => [255, 255, 255, u < 0.5 ? 255 : 0]));
    Object.assign(roof, { geometry: shadecast.planeGeometry(2), material: kit.matte({ alphaMode: 'mask', colorMap: leftHalf }) });
    const share = (camera = eye, x = 0) => colorAt(view, scene, camera, [x, 0, 0])[1] / EVEN;
    const shares = [share()];
    const seenThrough = share(kit.camera([0.5, 6, 0.01], [0.5, 0, 0], { fov: 25 }), 0.5) - share(eye, 0.5);
    roof.material.alphaCutoff = 0;
    return { expected: [0.5, 1].map((solid) => 1 - solid * hiddenBySquare(2, 1)), shares: [...shares, share()], seenThrough };
  });
  expect(shares).toEqual(expected.map((share) => expect.closeTo(share, 1)));
  expect(Math.abs(seenThrough)).toBeLessThan(0.04);
});

for (const [name, reach, levels] of [['small', 0, 1], ['large', 150, 3]] as const) {
  test(`in a ${name} scene, every change gives the frame that an uncached one does, and draws only what moves`, async ({ lab }) => {
    const { differences, moved, still, turning, walking, figureTriangles } = await lab.evaluate(async (reach) => {
      const { figures, glass, yard } = await load('skies');
      const { scene, eye, crate, balls } = yard(reach);
      const [figure] = figures(1);
      figure.root.position = [1.5, 0, 0.5];
      scene.add(figure.root);
      const [view, witness] = [kit.sharedView(128, 72), new kit.View(128, 72)];
      const first = view.draw(scene, eye);
      const still = (view.draw(scene, eye), view.stats);
      eye.lookAt([0.01, 0.3, 0]);
      const turning = (view.draw(scene, eye), view.stats);
      const differences = {};
      const check = (change: string) => {
        // Another scene in between leaves the witness nothing cached.
        witness.draw(Object.assign(kit.sceneOf(), { environment: scene.environment }), eye);
        differences[change] = view.draw(scene, eye).difference(witness.draw(scene, eye)).max;
      };
      for (const phase of [0.5, 1]) {
        figure.stride(phase);
        view.draw(scene, eye);
      }
      figure.stride(1.5);
      check('a stride');
      const walking = view.stats;
      crate.position = [-0.7, 0.4, 0.9];
      balls[0].visible = false;
      check('a move and a hiding');
      crate.material = glass([1, 0.3, 0.3]);
      view.draw(scene, eye);
      crate.material.color = [0.3, 0.3, 1];
      check('a change of glass');
      scene.remove(figure.root);
      scene.environment.rotation = 40;
      eye.position = [-4, 2, 3];
      eye.lookAt([0, 0, 0]);
      check('a removal, a turn and a flight');
      return { differences, moved: view.draw(scene, eye).difference(first).max, still, turning, walking, figureTriangles: 3360 };
    }, reach);
    for (const [change, difference] of Object.entries(differences)) expect.soft(difference, change).toBeLessThanOrEqual(1);
    expect(moved).toBeGreaterThan(50);
    expect([still, turning]).toMatchObject(Array(2).fill({ shadowViewsDrawn: 0, shadowViewsReused: 64 * levels, shadowDraws: 0 }));
    expect(walking).toMatchObject({ shadowViewsDrawn: 64 * levels, shadowTriangles: 64 * levels * figureTriangles, degradations: [] });
  });
}

test('a crowd that keeps moving gets fewer directions and says so, and settling brings them back for good', async ({ lab }) => {
  const { moving, settled, after } = await lab.evaluate(async () => {
    const { figures, underEvenSky } = await load('skies');
    const crowd = figures(20);
    crowd.forEach(({ root }, i) => (root.position = [i % 5 - 2, 0, Math.floor(i / 5) - 2]));
    const [scene, eye] = [underEvenSky(kit.floor(), ...crowd.map(({ root }) => root)), kit.camera([0, 3, 6])];
    const view = new kit.View(64, 36, {}, kit.skipDrawing);
    for (const phase of kit.range(4)) {
      for (const figure of crowd) figure.stride(phase);
      view.renderer.render(scene, eye);
    }
    const moving = view.stats;
    const settled = await view.renderer.settle(scene, eye);
    view.renderer.render(scene, eye);
    return { moving, settled, after: view.stats };
  });
  expect(moving).toMatchObject({ shadowViewsDrawn: 32, degradations: ['SKY_DIRECTIONS'] });
  expect({ settled, after }).toMatchObject({ settled: true, after: { shadowViewsDrawn: 0, degradations: [] } });
});

test('settling refines a view in many turns, and the result lasts until the view or a mesh changes', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { EVEN, hiddenBySquare, shelter } = await load('skies');
    const { scene, eye, roof } = shelter();
    const view = kit.sharedView(128, 72);
    const { renderer } = view;
    const live = view.draw(scene, eye);
    let turns = 0;
    const timer = setInterval(() => turns++);
    const outcomes = [await renderer.settle(scene, eye)];
    clearInterval(timer);
    const settled = view.draw(scene, eye);
    const { draws } = view.stats;
    const error = settled.linear().at(view.project(eye, [0, 0, 0])) / EVEN - 1 + hiddenBySquare(2, 1);
    Object.assign(scene.environment, { intensity: 2 });
    renderer.exposure = 0.5;
    const relit = view.draw(scene, eye).difference(settled).max;
    outcomes.push(await renderer.settle(scene, eye));
    const again = view.stats.draws;
    const undo = (target, name, value) => {
      const before = [target[name]].flat();
      target[name] = value;
      view.draw(scene, eye);
      target[name] = before.length > 1 ? before : before[0];
      return view.draw(scene, eye).difference(live).max;
    };
    const ghosts = [undo(roof, 'position', [1, 1, 0])];
    for (const change of [[eye, 'position', [1, 1, 4]], [roof, 'position', [0, 1.02, 0]], [scene.environment, 'rotation', 9]]) {
      const cutShort = renderer.settle(scene, eye);
      await new Promise((resume) => setTimeout(resume, 10));
      const before = [change[0][change[1]]].flat();
      change[0][change[1]] = change[2];
      outcomes.push(await cutShort);
      change[0][change[1]] = before.length > 1 ? before : before[0];
      ghosts.push(view.draw(scene, eye).difference(live).max);
    }
    return { outcomes, turns, error, refined: settled.difference(live).max, relit, ghosts, draws, again };
  });
  expect(result).toMatchObject({ outcomes: [true, true, false, false, false], draws: result.again });
  expect(result.turns).toBeGreaterThanOrEqual(16);
  expect(Math.abs(result.error)).toBeLessThan(0.012);
  expect(result.refined).toBeGreaterThan(2);
  expect(Math.max(result.relit, ...result.ghosts)).toBeLessThanOrEqual(1);
});

test('the picture returns after a lost context, even one lost while settling, and nothing outlives the environment', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { evenSky, shelter } = await load('skies');
    const { scene, eye } = shelter();
    const [loss, objects] = [kit.contextLoss(), kit.liveObjects()];
    const view = new kit.View(96, 54, {}, loss.intercept, objects.intercept);
    const held = () => ({ ...objects.counts(), Program: 0, Shader: 0, bytes: view.stats.gpuBytes });
    scene.environment = null;
    view.draw(scene, eye);
    const without = held();
    scene.environment = scene.backdrop = evenSky();
    view.draw(scene, eye);
    scene.environment = scene.backdrop = null;
    view.draw(scene, eye);
    const removed = held();
    scene.environment = scene.backdrop = evenSky();
    const before = view.draw(scene, eye);
    loss.loseAfter(250);
    const outcome = await view.renderer.settle(scene, eye);
    await loss.restore();
    return { without, removed, outcome, difference: view.draw(scene, eye).difference(before).max };
  });
  expect(result).toMatchObject({ outcome: false, difference: 0, removed: result.without });
});

test('on a phone, an environment takes at most 32 MB, with its sun, its backdrop, glass, a moving mesh and settling', async ({ lab }) => {
  const extras = await lab.evaluate(async () => {
    const { asPhone, daylightEnvironment, environmentFromPixels, glass, yard } = await load('skies');
    return asPhone(async () => {
      const memory = kit.gpuMemory();
      let peak = 0;
      // Only allocations matter here, and drawing a phone's pixels in software is slow.
      const view = new kit.View(390, 844, { pixelRatio: 2 }, (name, _, next) => {
        if (name.includes('Storage')) return next(), void (peak = Math.max(peak, memory.total()));
        return kit.isDraw(name) ? undefined : next();
      }, memory.intercept);
      const daylight = daylightEnvironment();
      const wide = environmentFromPixels({ width: 2048, height: 1024, data: new Uint8Array(2048 * 1024) });
      const found = [];
      for (const [reach, glazed] of [[0, false], [150, false], [0, true], [150, true]]) {
        const { scene, eye, crate } = yard(reach);
        if (glazed) crate.material = glass([1, 0.5, 0.5]);
        scene.environment = null;
        view.renderer.render(scene, eye);
        const without = (peak = memory.total());
        Object.assign(scene, { environment: daylight, backdrop: glazed ? daylight : wide });
        for (const x of [0, 0.1, 0.2]) {
          crate.position = [x, 0.6, 0];
          view.renderer.render(scene, eye);
        }
        await view.renderer.settle(scene, eye);
        found.push((peak - without) / 1e6);
      }
      return found;
    });
  });
  expect(Math.min(...extras)).toBeGreaterThan(8);
  expect(Math.max(...extras), `of ${extras}`).toBeLessThanOrEqual(32);
});
