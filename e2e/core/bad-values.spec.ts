import { expect, test } from '../support/test.js';

test('bad values get a coded error, and leave the picture as it was', async ({ lab }) => {
  const { codes, difference } = await lab.evaluate(() => {
    const { scene, camera, actor, lights: [sun, spot, point] } = kit.sampler();
    const view = kit.sharedView(96, 64);
    const before = view.draw(scene, camera);
    const codes = Object.entries({
      'NaN position': () => actor.position = [0, NaN, 0],
      'infinite scale': () => actor.scale = [1, Infinity, 1],
      'zero quaternion': () => sun.rotation = [0, 0, 0, 0],
      'zero direction': () => spot.lookAt(spot.position),
      'negative range': () => point.range = -1,
      'NaN intensity': () => sun.intensity = NaN,
      'negative colour': () => spot.color = [1, -1, 1],
      'cone of 91 degrees': () => spot.outerAngle = 91,
      'a URL for a gobo': () => spot.gobo = 'window.png' as never,
      'map size 0': () => point.shadow.mapSize = 0,
      'falling splits': () => sun.shadow.splits = [10, 5],
      'field of view 180': () => camera.fov = 180,
      'NaN exposure': () => view.renderer.exposure = NaN,
      'unknown filter': () => view.renderer.shadowFilter = '4x4' as never,
      'misspelt option': () => new shadecast.Renderer(document.createElement('canvas'), { tonemapping: 'none' } as never),
      'no camera': () => view.renderer.render(scene, undefined as never),
      'swapped arguments': () => view.renderer.render(camera as never, scene as never),
      'far plane before the near': () => view.renderer.render(scene, kit.camera([0, 1, 5], [0, 0, 0], { near: 5, far: 1 })),
      'INVALID_GEOMETRY': () => actor.geometry.set({ indices: [0, 1, 1e6] }),
      'NODE_CYCLE': () => actor.add(actor),
    }).map(([name, action]) => [name, kit.errorCode(action)]);
    return { codes, difference: view.draw(scene, camera).difference(before).max };
  });
  expect(codes).toEqual(codes.map(([name]) => [name, /^[A-Z_]+$/.test(name!) ? name : 'INVALID_VALUE']));
  expect(difference).toBe(0);
});

test('degenerate states that the types allow poison neither their own frame nor later ones', async ({ lab }) => {
  const results = await lab.evaluate(() => {
    const { scene, camera, actor, lights: [sun, spot, point] } = kit.sampler();
    const view = kit.sharedView(96, 64, { bloom: true });
    const before = view.draw(scene, camera);
    const states: [string, object, object][] = [
      ['a mesh scaled to nothing', actor, { scale: [0, 0, 0] }],
      ['a flattened mesh', actor, { scale: [1, 0, 1] }],
      ['a mesh beyond float32', actor, { position: [1e39, 0, 0] }],
      ['a mesh at the end of float64', actor, { position: [1e308, 0, -1e308] }],
      ['an empty geometry', actor, { geometry: new shadecast.Geometry({ positions: [] }) }],
      ['a sun scaled to nothing', sun, { scale: [0, 0, 0] }],
      ['a spot scaled to nothing', spot, { scale: [0, 0, 0] }],
      ['a camera scaled to nothing', camera, { scale: [0, 0, 0] }],
      ['a lamp at the camera', point, { position: camera.position }],
      ['a lamp inside a mesh', point, { position: actor.position }],
      ['a tiny range', point, { range: 1e-30 }],
      ['a tiny cone', spot, { outerAngle: 1e-9 }],
      ['a lamp larger than the scene', point, { radius: 1000 }],
      ["a map's far plane before its near", spot.shadow, { near: 5, far: 1 }],
      ['an endless view', camera, { far: Infinity }],
      ['no shadow memory', view.renderer, { shadowMemory: 0 }],
    ];
    return states.map(([name, target, values]) => {
      const saved = Object.fromEntries(Object.keys(values).map((key) => [key, Reflect.get(target, key)]));
      let light = NaN;
      const code = kit.errorCode(() => light = Object.assign(target, values) && view.draw(scene, camera).linear().mean);
      Object.assign(target, saved);
      return { name, code, light: light / before.linear().mean, after: view.draw(scene, camera).difference(before).max };
    });
  });
  for (const { name, code, light, after } of results) {
    if (code) expect.soft(code, name).toBe('INVALID_VALUE');
    // A camera with no axes looks nowhere in particular.
    else if (!name.startsWith('a camera')) expect.soft(Math.abs(Math.log2(light)), `${name}: change in stops`).toBeLessThan(1.3);
    expect.soft(after, `after ${name}`).toBe(0);
  }
});

test('an inner cone above the outer acts as equal to it', async ({ lab }) => {
  const { difference, lit } = await lab.evaluate(() => {
    const spot = kit.light('spot', [0, 4, 0], [0, 0, 0], 30);
    const scene = kit.sceneOf(kit.floor(), spot);
    const [equal, above] = [30, 60].map((angle) => (spot.innerAngle = angle) && kit.sharedView(96, 96).draw(scene, kit.floorCamera(8)));
    return { difference: above.difference(equal).max, lit: above.linear().share((value) => value > 0.4) };
  });
  expect(difference).toBe(0);
  expect(lit).toBeCloseTo(Math.PI * (4 * Math.tan(Math.PI / 6)) ** 2 / 64, 1.7);
});

test('a canvas with no size, hidden or detached does no harm', async ({ lab }) => {
  const differences = await lab.evaluate(() => {
    const { scene, camera } = kit.sampler();
    const view = kit.sharedView(96, 64, { bloom: true, antialias: true });
    const before = view.draw(scene, camera);
    const ways = [() => view.resize(0, 0), () => view.resize(96, 0), () => view.canvas.style.display = 'none', () => view.canvas.remove()];
    return ways.map((hide) => {
      hide();
      view.renderer.render(scene, camera);
      view.resize(96, 64);
      return view.draw(scene, camera).difference(before).max;
    });
  });
  expect(differences).toEqual([0, 0, 0, 0]);
});

test('a canvas with no CSS size does not grow from frame to frame at a pixel ratio of 2', async ({ lab }) => {
  const sizes = await lab.evaluate(() => {
    const { scene, camera } = kit.cubeOverFloor('spot');
    const view = new kit.View(1, 1, { pixelRatio: 2 });
    view.canvas.removeAttribute('style');
    Object.assign(view.canvas, { width: 60, height: 40 });
    return kit.range(4).map(() => view.draw(scene, camera) && [view.canvas.clientWidth, view.canvas.width]);
  });
  expect(sizes).toEqual(Array(4).fill([60, 120]));
});

test('use after dispose is a coded error, and the canvas can take a new renderer', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { scene, camera } = kit.sampler();
    const view = new kit.View(96, 64);
    const before = view.draw(scene, camera);
    view.renderer.dispose();
    const codes = [
      kit.errorCode(() => view.renderer.render(scene, camera)),
      await view.renderer.prepare(scene, camera).catch((error) => error.code),
      kit.errorCode(() => view.renderer.dispose()),
    ];
    const successor = new shadecast.Renderer(view.canvas, kit.PLAIN);
    successor.render(scene, camera);
    const difference = kit.Picture.of(view.canvas).difference(before).max;
    successor.dispose();
    return { codes, difference };
  });
  expect(result).toEqual({ codes: ['DISPOSED', 'DISPOSED', null], difference: 0 });
});
