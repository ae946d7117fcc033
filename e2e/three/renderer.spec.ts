import { expect, openLab, test } from '../support/test.js';

test.afterAll(({ sharedLab }) => sharedLab.page.evaluate(async () => (await load('pair')).disposePairs()));

test('sizes its canvas as WebGLRenderer does, whatever the CSS', async ({ lab }) => {
  const [theirs, ours] = await lab.evaluate(async () => {
    const { VERSIONS: { current: T }, ThreeRenderer } = await load('pair');
    return [T.WebGLRenderer, ThreeRenderer].map((Kind) => {
      const renderer = new Kind();
      const canvas = document.body.appendChild(renderer.domElement);
      const steps = [
        () => {},
        () => renderer.setSize(101, 51),
        () => renderer.setPixelRatio(1.5),
        () => renderer.setSize(40, 30, false),
        () => renderer.setClearColor('rebeccapurple', 0.25),
      ];
      const states = steps.map((step) => {
        step();
        renderer.render(new T.Scene(), new T.PerspectiveCamera());
        return [canvas.width, canvas.height, canvas.style.cssText, renderer.getPixelRatio(), ...renderer.getSize(new T.Vector2()),
          ...renderer.getDrawingBufferSize(new T.Vector2()), renderer.getClearColor(new T.Color()).getHex(), renderer.getClearAlpha()];
      });
      renderer.dispose();
      return states;
    });
  });
  expect(ours).toEqual(theirs);
});

test('an unchanged scene redraws no shadow map, and what is removed is freed', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { VERSIONS: { current: T }, Stage, pairFor } = await load('pair');
    const [, renderer] = pairFor('current');
    const stage = new Stage(T);
    const { stats } = renderer.shadecast;
    const draw = (frames = 1) => {
      while (frames--) renderer.render(stage.scene, stage.camera);
      return { drawn: stats.shadowViewsDrawn, bytes: stats.gpuBytes - stats.shadowBytes, ...renderer.info.memory };
    };
    stage.floor();
    stage.shadows();
    stage.configure(renderer);
    const bare = draw(10);
    const { arm, elbow } = stage.arm();
    const leaf = stage.card(stage.standard({ color: 0xffffff, map: stage.texture(), alphaTest: 0.5, side: T.DoubleSide }), -1.5);
    stage.shadows();
    const [added, still] = [draw(), draw()];
    const { calls, triangles } = renderer.info.render;
    elbow.rotation.z = 0;
    const bent = draw();
    leaf.material.map.needsUpdate = true;
    const [repainted, again] = [draw(), draw()];
    stage.scene.remove(arm, leaf);
    return { bare, added, still, bent, repainted, again, removed: draw(), calls, triangles };
  });
  for (const frame of ['added', 'bent', 'repainted'] as const) expect(result[frame].drawn, frame).toBeGreaterThan(0);
  for (const frame of ['still', 'again'] as const) expect(result[frame].drawn, frame).toBe(0);
  expect(result.still).toMatchObject({ geometries: 3, textures: 1 });
  expect(result.removed).toMatchObject({ geometries: 1, textures: 0 });
  expect(result.still.bytes).toBeGreaterThan(result.bare.bytes + 10_000);
  expect(result.removed.bytes).toBeLessThan(result.still.bytes - 10_000);
  expect(result.calls).toBeGreaterThanOrEqual(3);
  expect(result.triangles).toBeGreaterThan(200);
});

test('post-processing, overlays and XR are named once, and the scene still draws', async ({ lab }) => {
  const { off, codes, messages, errors } = await lab.evaluate(async () => {
    const { VERSIONS: { current: T }, Stage, ThreeRenderer, shown, percentOff } = await load('pair');
    const renderer = new ThreeRenderer();
    const stage = new Stage(T);
    const nextTask = () => new Promise((resume) => setTimeout(resume));
    stage.scene.name = 'garden';
    stage.ball(new T.MeshBasicMaterial());
    renderer.setSize(96, 64);
    renderer.render(stage.scene, stage.camera);
    const plain = shown(renderer);
    const composer = (await load('ecosystem')).bloomComposer(renderer, stage.scene, stage.camera);
    const overlay = Object.assign(new T.Scene(), { name: 'overlay' });
    const frames = [() => composer.render(), () => {
      renderer.autoClear = false;
      renderer.xr.enabled = true;
      renderer.clear();
      renderer.render(stage.scene, stage.camera);
      renderer.clearDepth();
      renderer.render(overlay, stage.camera);
    }];
    const off = [];
    for (const frame of [frames[0], ...frames, frames[1]]) {
      await nextTask();
      renderer.setSize(96, 64);
      frame();
      off.push(percentOff(plain, shown(renderer)));
    }
    const attempts = [() => renderer.xr.setSession({}), () => renderer.readRenderTargetPixels(), () => renderer.render(stage.scene), () => {
      renderer.dispose();
      renderer.render(stage.scene, stage.camera);
    }];
    const errors = [];
    for (const attempt of attempts) errors.push(await Promise.resolve().then(attempt).catch(({ code }) => code));
    const { warnings } = renderer;
    return { off, errors, codes: warnings.map(({ code }) => code), messages: warnings.map(({ message }) => message).join('\n') };
  });
  expect(off).toEqual([0, 0, 0, 0]);
  expect(codes).toEqual(['THREE_RENDER_TARGET', 'THREE_XR', 'THREE_RENDERER']);
  expect(messages).toMatch(/"garden"[^]*"overlay"/);
  expect(errors).toEqual(['THREE_XR', 'THREE_RENDER_TARGET', 'INVALID_VALUE', 'DISPOSED']);
});

test('soft shadows and haze are set through the mirrors, and outlast edits', async ({ lab }) => {
  const { soft, hazy, radius } = await lab.evaluate(async () => {
    const { VERSIONS: { current: T }, Stage, pairFor, shown, percentOff } = await load('pair');
    const [, renderer] = pairFor('current');
    const stage = new Stage(T).dark();
    stage.floor();
    stage.box().position.y = 1.5;
    const spot = stage.add(new T.SpotLight(0xffffff, 80, 0, 0.7), 0, 4, 0);
    stage.shadows();
    stage.configure(renderer);
    const draw = () => (renderer.render(stage.scene, stage.camera), kit.keep(shown(renderer)));
    const hard = draw();
    renderer.mirrorOf(spot).radius = 0.5;
    spot.intensity++;
    const softened = draw();
    renderer.mirrorOf(stage.scene).haze = 0.1;
    return { soft: percentOff(hard, softened), hazy: percentOff(softened, draw()), radius: renderer.mirrorOf(spot).radius };
  });
  expect(soft).toBeGreaterThan(2);
  expect(hazy).toBeGreaterThan(10);
  expect(radius).toBe(0.5);
});

test('a panorama that is drawn before the code for it has arrived shows once it has, and compileAsync waits for it', async ({ page }) => {
  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await openLab(page);
  await page.route('**/rare-*.js', (route) => held.then(() => route.continue()));
  await page.exposeFunction('release', release);
  const greens = await page.evaluate(async () => {
    const { VERSIONS: { current: T }, Stage, ThreeRenderer, shown } = await load('pair');
    const stage = new Stage(T);
    const [drawn, compiled] = [0, 1].map(() => new ThreeRenderer({ preserveDrawingBuffer: true }));
    stage.scene.background = stage.sky();
    drawn.render(stage.scene, stage.camera);
    const early = shown(drawn).data[1];
    await Promise.all([compiled.compileAsync(stage.scene, stage.camera), Reflect.get(globalThis, 'release')()]);
    compiled.render(stage.scene, stage.camera);
    return [early, shown(drawn).data[1], shown(compiled).data[1]];
  });
  expect(greens[0]).toBe(0);
  expect(greens[1]).toBeGreaterThan(100);
  expect(greens[2]).toBe(greens[1]);
});

test('the animation loop runs until it is replaced, stopped or disposed of', async ({ lab }) => {
  const calls = await lab.evaluate(async () => {
    const renderer = new (await load('three')).ThreeRenderer();
    const calls: string[] = [];
    const frames = async (count: number) => {
      while (count--) await new Promise(requestAnimationFrame);
    };
    renderer.setAnimationLoop(() => calls.push('replaced'));
    renderer.setAnimationLoop((time: number) => calls.push(typeof time) === 2 && renderer.setAnimationLoop(null));
    await frames(4);
    renderer.setAnimationLoop(() => calls.push('last') && renderer.dispose());
    await frames(3);
    return calls;
  });
  expect(calls).toEqual(['number', 'number', 'last']);
});

test('the accuracy scenes are as accurate through the adapter', async ({ lab }) => {
  for (const trial of [['two-sided', 'directional'], ['far-off', 'spot'], ['sheets', 'point']]) {
    const { own, through } = await lab.evaluate(async (trial) => (await load('speed')).wrongPixels(...trial, 1), trial);
    expect(through, `${trial}`).toBeLessThanOrEqual(own + 0.01);
  }
  await lab.evaluate(async () => (await load('speed')).dispose());
});
