import { expect, LIGHT_TYPES, test } from '../support/test.js';

const MIB = 2 ** 20;

test('the limits wrapper refuses what exceeds the limits it reports', async ({ lab }) => {
  const { reported, violations } = await lab.evaluate(() => {
    const device = kit.leastDevice();
    const canvas = document.createElement('canvas');
    kit.spyOn(canvas, [device.intercept]);
    const gl = canvas.getContext('webgl2')!;
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R8, 4097, 1);
    const program = gl.createProgram();
    const sources = {
      [gl.VERTEX_SHADER]: 'out vec4 v[16]; void main() { gl_Position = vec4(0); }',
      [gl.FRAGMENT_SHADER]: `precision highp float; uniform sampler2D s[17]; uniform vec4 u[225]; out vec4 c;
        void main() { c = u[int(gl_FragCoord.x)] ${kit.range(17).map((i) => `+ texture(s[${i}], vec2(0))`).join('')}; }`,
    };
    for (const [type, source] of Object.entries(sources)) {
      const shader = gl.createShader(Number(type))!;
      gl.shaderSource(shader, `#version 300 es\n${source}`);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.drawArrays(gl.POINTS, 0, 1);
    const reported = [gl.MAX_TEXTURE_SIZE, gl.MAX_TEXTURE_IMAGE_UNITS].map((name) => gl.getParameter(name));
    return { reported, violations: device.violations() };
  });
  expect(reported).toEqual([4096, 16]);
  expect(violations).toEqual([
    'MAX_TEXTURE_SIZE: 4097', 'MAX_TEXTURE_IMAGE_UNITS: 17', 'MAX_FRAGMENT_UNIFORM_VECTORS: 225', 'MAX_VARYING_VECTORS: 16',
  ]);
});

test('4 suns, 8 gobo spots and 8 points all cast on five maps, within the guaranteed limits', async ({ lab }) => {
  const { stats, violations, peak, scores, softDifference } = await lab.evaluate(async () => {
    const { judgeLightAmongMany } = await load('oracle');
    const { scene, camera, lights } = kit.fullHouse();
    const device = kit.leastDevice();
    const view = new kit.View(160, 120, {}, device.intercept);
    const hard = view.draw(scene, camera);
    const { stats } = view;
    const scores = lights.map((source) => ({ name: source.name, ...judgeLightAmongMany(view, scene, camera, lights, source) }));
    // With everything else that takes a texture unit as well.
    for (const source of lights) Object.assign(source, source.type === 'directional' ? { angularDiameter: 1 } : { radius: 0.1 });
    Object.assign(view.renderer, { bloom: true, antialias: true });
    scene.haze = 1e-5;
    const softDifference = view.draw(scene, camera).difference(hard).mean;
    return { stats, violations: device.violations(), peak: device.peak, scores, softDifference };
  });
  expect(violations).toEqual([]);
  expect(peak.MAX_TEXTURE_IMAGE_UNITS).toBeGreaterThan(8);
  expect(peak.MAX_VARYING_VECTORS).toBeGreaterThan(2);
  expect(stats).toMatchObject({ lights: 20, unshadowedLights: [] });
  expect(softDifference).toBeLessThan(4);
  for (const { name, inShadow, wrong } of scores) {
    expect(inShadow, name).toBeGreaterThan(2);
    expect.soft(wrong, name).toBeLessThan(0.5);
  }
});

test('64 lamps are all drawn, each with its shadow', async ({ lab }) => {
  const { stats, violations, pools } = await lab.evaluate(() => {
    const cells = kit.range(64).map((i) => [(i % 8 - 3.5) * 4, 0, -Math.floor(i / 8) * 4] as const);
    const lights = cells.map((cell, i) =>
      Object.assign(kit.light(i % 2 ? 'spot' : 'point', kit.plus(cell, [0, 1, 0]), cell, 60), { name: String(i), range: 2.2 }));
    const blockers = cells.map((cell) => kit.box([0.4, 0.02, 0.4], kit.plus(cell, [0.35, 0.5, 0])));
    const device = kit.leastDevice();
    const view = new kit.View(640, 400, {}, device.intercept);
    const camera = kit.camera([0, 16, 14], [0, 0, -9], { fov: 56 });
    const field = view.draw(kit.sceneOf(kit.floor(80), ...blockers, ...lights), camera).linear();
    const pools = cells.map((cell) => [-0.7, 0.8].map((x) => field.at(view.project(camera, kit.plus(cell, [x, 0, 0.1])))));
    return { stats: view.stats, violations: device.violations(), pools };
  });
  expect(violations).toEqual([]);
  expect(stats.lights).toBe(64);
  expect(stats).toMatchObject({ degradations: [], unshadowedLights: [] });
  expect(Math.min(...pools.map(([open]) => open))).toBeGreaterThan(0.2);
  expect(pools.flatMap(([, blocked], i) => (blocked > 0.15 ? [i] : [])), 'lamps without a shadow').toEqual([]);
});

for (const type of LIGHT_TYPES) {
  test(`shadows do not flicker between ${type} lights of nearly equal rank, and go to one that comes to matter`, async ({ lab }) => {
    const { sets, promoted, later } = await lab.evaluate((type) => {
      const lights = kit.range(type === 'directional' ? 6 : 270).map((i) => {
        const source = kit.light(type, [5 * Math.cos(i * 2.4), 3, 5 * Math.sin(i * 2.4)]);
        source.shadow.mapSize = 32;
        return Object.assign(source, { name: String(i), intensity: 0.1 });
      });
      const scene = kit.sceneOf(kit.floor(), kit.box([1, 1, 1], [0, 1, 0]), ...lights);
      const [view, random] = [kit.sharedView(32, 32), kit.seeded(5)];
      const frame = () => {
        view.renderer.render(scene, kit.camera([random(-0.05, 0.05), 15, random(-0.05, 0.05)]));
        return view.stats.unshadowedLights.toSorted();
      };
      const sets = kit.range(30).map(() => {
        for (const source of lights) source.intensity = random(0.098, 0.102);
        return frame().join();
      });
      const promoted = frame()[0];
      lights[Number(promoted)].intensity = 10;
      return { sets, promoted, later: frame() };
    }, type);
    expect(sets[0]).not.toBe('');
    expect(new Set(sets).size).toBe(1);
    expect(later).not.toContain(promoted);
  });

  test(`a ${type} map of 8192 on a 4096 device is a reported degradation`, async ({ lab }) => {
    const { stats, violations, shadow } = await lab.evaluate((type) => {
      const { scene, camera, source, cube } = kit.cubeOverFloor(type);
      Object.assign(source.shadow, { mapSize: 8192, cascades: 1 });
      const device = kit.leastDevice();
      const view = new kit.View(96, 96, { shadowMemory: 2 ** 31 }, device.intercept);
      const field = view.draw(scene, camera).linear();
      const shadow = [kit.shadowOf(cube.position, source), [-1, 0, 1] as const]
        .map((point) => field.at(view.project(camera, point)) < 0.01);
      return { stats: view.stats, violations: device.violations(), shadow };
    }, type);
    expect(violations).toEqual([]);
    expect(stats.degradations).toContain('SHADOW_SIZE_LIMIT');
    expect(shadow).toEqual([true, false]);
  });
}

test('maps shrink to fit the memory budget, and the stats give the true bytes', async ({ lab }) => {
  const budgets = [256, 64, 16, 4, 64].map((size) => size * MIB);
  const results = await lab.evaluate((budgets) => {
    const { scene, camera } = kit.fullHouse();
    const memory = kit.gpuMemory();
    const view = new kit.View(96, 72, {}, memory.intercept);
    const pictures = budgets.map((shadowMemory) => {
      view.renderer.shadowMemory = shadowMemory;
      return { picture: view.draw(scene, camera), stats: view.stats, allocated: memory.total() };
    });
    return pictures.map(({ picture, ...rest }) => ({ ...rest, difference: picture.difference(pictures[0].picture).mean }));
  }, budgets);
  results.forEach(({ stats, allocated, difference }, i) => {
    expect(stats.shadowBytes).toBeLessThanOrEqual(budgets[i]);
    expect(stats.shadowBytes, 'the budget is put to use').toBeGreaterThan(budgets[i] / 4);
    expect(stats.degradations).toContain('SHADOW_MEMORY');
    expect(stats.unshadowedLights).toEqual([]);
    expect(difference).toBeLessThan(3);
    // The canvas is the only thing that the wrapper does not see allocated.
    expect(Math.abs(stats.gpuBytes - allocated)).toBeLessThan(96 * 72 * 16 + 0.01 * allocated);
    expect(allocated - stats.shadowBytes, 'memory outside the budget').toBeLessThan(16 * MIB);
  });
});

test('a scene without shadows allocates no maps', async ({ lab }) => {
  const allocated = await lab.evaluate(() => {
    const { scene, camera, source } = kit.cubeOverFloor('point');
    const memory = kit.gpuMemory();
    new kit.View(64, 64, {}, memory.intercept).drawUnshadowed(scene, camera, source);
    return memory.total();
  });
  expect(allocated).toBeLessThan(MIB);
});
