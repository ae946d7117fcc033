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

test('256 lamps and 4 suns all cast, in 64 MB and the guaranteed limits, and the stats tell of any more', async ({ lab }) => {
  const { stats, violations, pools, allocated, beyond } = await lab.evaluate(() => {
    const cells = kit.range(256).map((i) => [(i % 16 - 7.5) * 4, 0, (Math.floor(i / 16) - 7.5) * 4] as const);
    const lamp = (cell: readonly [number, number, number], i: number) =>
      Object.assign(kit.light(i % 3 ? 'point' : 'spot', kit.plus(cell, [0, 1, 0]), cell, 60), { color: [0, 1, 0], range: 2.2 });
    const suns = kit.range(4).map((i) => Object.assign(kit.light('directional', [i, 3, 1]), { color: [0.2, 0, 0] }));
    const blockers = cells.map((cell) => kit.box([0.5, 0.02, 0.6], kit.plus(cell, [0.35, 0.5, 0])));
    const scene = kit.sceneOf(kit.floor(80), ...blockers, ...cells.map(lamp), ...suns);
    const [device, memory] = [kit.leastDevice(), kit.gpuMemory()];
    const [view, camera] = [new kit.View(320, 320, { shadowMemory: 64e6 }, device.intercept, memory.intercept), kit.floorCamera(64)];
    const field = view.draw(scene, camera).linear();
    const pools = cells.map((cell) => [-0.7, 0.7].map((x) => field.at(view.project(camera, kit.plus(cell, [x, 0, 0])))));
    const [{ stats }, allocated] = [view, memory.total()];
    scene.add(...cells.slice(0, 3).map(lamp), Object.assign(kit.light('directional', [1, 1, 1]), { name: 'dim', intensity: 0.01 }));
    view.renderer.render(scene, camera);
    const beyond = { ...view.stats, messages: view.renderer.stats.degradations.map(({ message }) => message).join() };
    return { stats, violations: device.violations(), pools, allocated, beyond };
  });
  expect(violations).toEqual([]);
  expect(stats).toMatchObject({ lights: 260, unshadowedLights: [] });
  expect(allocated).toBeLessThan(64e6);
  expect(Math.min(...pools.map(([open]) => open))).toBeGreaterThan(0.2);
  expect(pools.flatMap(([, blocked], i) => (blocked > 0.05 ? [i] : [])), 'lamps without a shadow').toEqual([]);
  expect(beyond.lights).toBe(261);
  expect(beyond.unshadowedLights).toContain('dim');
  expect(beyond.degradations).toEqual(expect.arrayContaining(['SHADOW_CAPACITY', 'LIGHT_CAPACITY']));
  expect(beyond.messages).toContain('3 of the lights in view are not drawn');
});

test('on a walk through a house, maps change size and home with no pop', async ({ lab }) => {
  const { steps, jump } = await lab.evaluate(async () => {
    const { scene, camera } = (await load('lamps')).house(5);
    const view = kit.sharedView(128, 72, { shadowMemory: 8e6 });
    const drawAt = (step: number) => {
      Object.assign(camera, { position: [0, 1.6, 11 - step / 4], near: 0.1, fov: 70 }).lookAt([0, 1, -20]);
      return view.draw(scene, camera);
    };
    // A step back undoes no change of map, so two pictures from one place differ by two frames of those changes alone.
    const steps = kit.range(30).map((step) => {
      const before = drawAt(step);
      drawAt(step + 1);
      return drawAt(step).difference(before).max;
    });
    const walked = drawAt(0);
    view.renderer.shadowMemory = 2e6;
    return { steps, jump: drawAt(0).difference(walked).max };
  });
  expect(steps.filter((levels) => levels > 1).length, 'steps in which maps changed').toBeGreaterThan(5);
  expect(Math.max(...steps), 'levels of 255').toBeLessThan(25);
  expect(jump, 'a change that does not fade').toBeGreaterThan(50);
});

test('a point looks the same in the atlas as in a cube: hard, soft, in haze and to the probe', async ({ lab }) => {
  const { pictures, probes } = await lab.evaluate(async () => {
    const { scene, camera, source } = (await load('oracle')).oracleScene('solids', 'point', 1);
    const view = kit.sharedView(160, 90);
    const inBothHomes = <T>(read: () => T) => [0, 4].map((shadowCubes) => Object.assign(view.renderer, { shadowCubes }) && read());
    const pictures = [[0, 0], [0, 0.03], [0.3, 0]].map(([radius, haze]) => {
      Object.assign(source, { radius, range: 20 });
      scene.haze = haze;
      const [atlas, cube] = inBothHomes(() => view.draw(scene, camera));
      const percentUnlike = (other: typeof cube) => 100 * cube.difference(other).share((levels) => levels > 16);
      return { atlas: percentUnlike(atlas), unshadowed: percentUnlike(view.drawUnshadowed(scene, camera, source)) };
    });
    source.radius = 0;
    const inspector = new (await load('inspect')).Inspector(view.renderer);
    const probes = inBothHomes(() => {
      view.renderer.render(scene, camera);
      return kit.range(30).map((i) => {
        const { verdict, receiverDepth = 0, blockedBy } = inspector.probe(20 + 4 * i, 50).lights[0];
        return { verdict, receiverDepth, blockedBy: blockedBy?.serial };
      });
    });
    inspector.dispose();
    return { pictures, probes };
  });
  pictures.forEach(({ atlas, unshadowed }, i) => {
    // A soft filter's taps read single texels, which lie otherwise in a face that has a border.
    expect.soft(atlas).toBeLessThan(i < 2 ? 0.15 : 0.8);
    expect(unshadowed).toBeGreaterThan(3);
  });
  expect(probes[0]).toEqual(probes[1].map((found) => ({ ...found, receiverDepth: expect.closeTo(found.receiverDepth, 1) })));
  expect(probes[0].filter(({ verdict, blockedBy }) => verdict === 'shadowed' && blockedBy).length).toBeGreaterThan(1);
});

test('a point in the atlas shows no seams in an empty room, nor through a ball around it, small or large', async ({ lab }) => {
  const results = await lab.evaluate(async () => {
    const { room } = await load('oracle');
    const lamp = kit.light('point', [0.3, 0.2, -0.1]);
    const ball = kit.mesh(shadecast.sphereGeometry(0.5, 16), lamp.position);
    const scene = kit.sceneOf(room([6, 5, 4], [0, 0, 0]), lamp, ball);
    return (['3x3', '5x5'] as const).flatMap((shadowFilter) => [32, 512].flatMap((mapSize) => [-1, 1].map((way) => {
      const view = kit.sharedView(96, 96, { shadowCubes: 0, shadowFilter });
      const camera = kit.camera([way, way, way], [2 * way, 2 * way, 2 * way], { fov: 120 });
      lamp.shadow.mapSize = mapSize;
      const [open, shut] = [false, true].map((visible) => Object.assign(ball, { visible }) && view.visibility(scene, camera, lamp));
      return { shadowFilter, mapSize, dark: open.share((value) => value < 0.9), lit: shut.share((value) => value > 0.01) };
    })));
  });
  expect(results.filter(({ dark, lit }) => dark > 0 || lit > 0)).toEqual([]);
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
