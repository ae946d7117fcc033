import { expect, test } from '../support/test.js';

const MIB = 2 ** 20;
const NO_FLOAT_EXTRAS = ['OES_texture_float_linear', 'EXT_float_blend'];
const PROFILES = [
  { name: 'float filtering or blending', hidden: NO_FLOAT_EXTRAS, fallbacks: [] },
  { name: 'the half-float extension', hidden: [...NO_FLOAT_EXTRAS, 'EXT_color_buffer_half_float'], fallbacks: [] },
  { name: '32-bit float targets', hidden: [...NO_FLOAT_EXTRAS, 'EXT_color_buffer_float'], fallbacks: ['POINT_SHADOW_FORMAT'] },
  {
    name: 'any float target',
    hidden: [...NO_FLOAT_EXTRAS, 'EXT_color_buffer_float', 'EXT_color_buffer_half_float', 'KHR_parallel_shader_compile'],
    fallbacks: ['HDR_FORMAT', 'POINT_SHADOW_FORMAT'],
  },
];

for (const { name, hidden, fallbacks } of PROFILES) {
  test(`without ${name}, point shadows, tone mapping and bloom work, and the stats name the fallback`, async ({ lab }) => {
    const result = await lab.evaluate(async (hidden) => {
      const { judgeView, oracleScene } = await load('oracle');
      const device = kit.withoutExtensions(hidden);
      const view = new kit.View(320, 180, {}, device.intercept);
      const yard = oracleScene('two-sided', 'point', 1);
      const score = judgeView(view, yard.scene, yard.camera, yard.source);

      const { scene, camera, lights } = kit.sampler();
      scene.haze = 0.02;
      // Well above 1 before tone mapping.
      for (const source of lights) source.intensity *= 3;
      const options = { toneMapping: 'aces', bloom: true, antialias: true } as const;
      Object.assign(view.renderer, options);
      await view.renderer.prepare(scene, camera);
      const picture = view.draw(scene, camera);
      const { degradations } = view.stats;
      const difference = picture.difference(kit.sharedView(320, 180, options).draw(scene, camera));
      view.renderer.bloom = false;
      const glow = picture.difference(view.draw(scene, camera)).max;

      // Daylight in lux, with an exposure to match. The glowing bulb does not follow, so it is hidden.
      scene.children.at(-1)!.visible = false;
      const [dim, bright] = [1, 1e4].map((gain) => {
        for (const source of lights) source.intensity *= gain;
        scene.ambient = scene.background = [0.05 * gain, 0.05 * gain, 0.05 * gain];
        Object.assign(view.renderer, { bloom: true, exposure: 1 / gain });
        return view.draw(scene, camera);
      });
      return { score, degradations, glow, mean: difference.mean, inLux: bright.difference(dim).max, violations: device.violations() };
    }, hidden);
    expect(result.violations).toEqual([]);
    expect(result.degradations.filter((code) => code !== 'ANTIALIAS_FALLBACK').sort()).toEqual(fallbacks);
    expect(result.score.wrong).toBeLessThan(0.5);
    expect(result.score.acne + result.score.leak).toBeLessThan(0.05);
    expect(result.mean, 'mean difference from the main path, of 255').toBeLessThan(fallbacks.includes('HDR_FORMAT') ? 4 : 1);
    expect(result.glow).toBeGreaterThan(4);
    expect(result.inLux, 'change when the units change, of 255').toBeLessThanOrEqual(3);
  });
}

test('without multisampled float targets, edges are still smoothed', async ({ lab }) => {
  const { degradations, blended } = await lab.evaluate(() => {
    const view = new kit.View(96, 96, { antialias: true, bloom: true }, (name, args, next, gl) => {
      if (name === 'getInternalformatParameter' && args[1] === gl.RGBA16F) return new Int32Array();
      if (name === 'renderbufferStorageMultisample' && args[1] && args[2] === gl.RGBA16F) throw new Error('Multisampled RGBA16F');
      return next();
    });
    const material = new shadecast.UnlitMaterial({ color: [0.4, 0.4, 0.4] });
    const square = new shadecast.Mesh(shadecast.planeGeometry(), material, { rotation: kit.turn([0, 1, 0], 10) });
    const blended = view.draw(kit.sceneOf(square), kit.floorCamera(2)).linear().share((value) => value > 0.02 && value < 0.35);
    return { degradations: view.stats.degradations, blended };
  });
  expect(degradations).toEqual(['ANTIALIAS_FALLBACK']);
  expect(blended).toBeGreaterThan(0.008);
});

test('without WebGL2 the renderer throws a coded error', async ({ lab }) => {
  const codes = await lab.evaluate(() => {
    const [unsupported, taken] = [document.createElement('canvas'), document.createElement('canvas')];
    unsupported.getContext = () => null;
    taken.getContext('2d');
    return [unsupported, taken, null].map((canvas) => kit.errorCode(() => new shadecast.Renderer(canvas!)));
  });
  expect(codes).toEqual(['NO_WEBGL2', 'NO_WEBGL2', 'INVALID_VALUE']);
});

for (const [what, limit, size, mapSize] of [['shadow maps', 24 * MIB, 128, 2048], ['HDR targets', 8 * MIB, 640, 128]] as const) {
  test(`when the ${what} cannot be allocated, quality drops and the picture stays`, async ({ lab }) => {
    const result = await lab.evaluate(({ limit, size, mapSize }) => {
      const { scene, camera, lights } = kit.sampler();
      for (const source of lights) source.shadow.mapSize = mapSize;
      const memory = kit.gpuMemory(limit);
      const view = new kit.View(size, size, { bloom: true, antialias: true, toneMapping: 'aces' }, memory.intercept);
      const first = view.draw(scene, camera);
      const { failures } = memory;
      const second = view.draw(scene, camera);
      const full = kit.sharedView(first.width, first.height, { bloom: true, toneMapping: 'aces' }).draw(scene, camera);
      const differences = [first, second].map((picture) => picture.difference(full).mean);
      return { failures, retries: memory.failures - failures, differences, stats: view.stats };
    }, { limit, size, mapSize });
    expect(result.failures).toBeGreaterThan(0);
    expect(result.retries).toBe(0);
    expect(result.stats.degradations).toContain('ALLOCATION_FAILED');
    expect(result.stats.unshadowedLights).toEqual([]);
    expect(Math.max(...result.differences), 'mean difference from full quality, of 255').toBeLessThan(4);
  });
}

test('a scene that fits at no quality throws a coded error, and costs the next scene nothing', async ({ lab }) => {
  const result = await lab.evaluate(() => {
    let refused = false;
    const view = new kit.View(48, 32, {}, (name, args, next, gl) => {
      refused ||= name === 'bufferData' && args[1].byteLength > 2e6;
      if (name !== 'getError' || !refused) return next();
      refused = false;
      return gl.OUT_OF_MEMORY;
    });
    const { scene, camera, source } = kit.cubeOverFloor('spot');
    source.shadow.mapSize = 64;
    const giant = kit.mesh(new shadecast.Geometry({ positions: new Float32Array(9e5) }));
    const code = kit.errorCode(() => view.renderer.render(scene.add(giant), camera));
    scene.remove(giant);
    const difference = view.draw(scene, camera).difference(kit.sharedView(48, 32).draw(scene, camera)).max;
    return { code, difference, degradations: view.stats.degradations };
  });
  expect(result).toEqual({ code: 'OUT_OF_MEMORY', difference: 0, degradations: [] });
});

test('a canvas, a texture and a gobo too large for the device are scaled down', async ({ lab }) => {
  const { stats, violations, middle } = await lab.evaluate(() => {
    const wide = new OffscreenCanvas(5000, 4).getContext('2d')!;
    Object.assign(wide, { fillStyle: '#0f0' }).fillRect(0, 0, 5000, 4);
    const device = kit.leastDevice();
    const view = new kit.View(5000, 20, { bloom: true, antialias: true }, device.intercept);
    const ground = kit.mesh(shadecast.planeGeometry(20), [0, 0, 0], kit.matte({ colorMap: new shadecast.Texture(wide.canvas) }));
    const picture = view.draw(kit.sceneOf(ground, Object.assign(kit.light('spot', [0, 4, 0]), { gobo: wide.canvas })), kit.floorCamera(1));
    const middle = [0, 1].map((channel) => Math.round(picture.linear(channel).at([picture.width / 2, picture.height / 2])));
    return { stats: view.stats, violations: device.violations(), middle };
  });
  expect(violations).toEqual([]);
  expect(stats.degradations).toEqual(expect.arrayContaining(['CANVAS_SIZE_LIMIT', 'TEXTURE_SIZE_LIMIT']));
  expect(middle).toEqual([0, 1]);
});

test('the governor scales a canvas that has a CSS size, and claims nothing of one that has none', async ({ lab }) => {
  const seen = await lab.evaluate(async () => {
    const offscreen = new shadecast.Renderer(new OffscreenCanvas(200, 100), { ...kit.PLAIN, targetFrameRate: 240 });
    const renderers = [new kit.View(200, 100, { targetFrameRate: 240 }).renderer, offscreen];
    const [scene, camera] = [kit.sceneOf(), kit.floorCamera(1)];
    for (let frame = 0; frame < 100; frame++) {
      for (const renderer of renderers) renderer.render(scene, camera);
      await new Promise((resume) => setTimeout(resume, 10));
    }
    const seen = renderers.map(({ canvas, stats }) => [canvas.width < 200, stats.degradations.map(({ code }) => code)]);
    offscreen.dispose();
    return seen;
  });
  expect(seen).toEqual([[true, ['RESOLUTION_GOVERNED']], [false, []]]);
});
