import { expect, test } from '../support/test.js';

test('every route suits a tile-based GPU, compiles nothing after prepare, and never waits in a steady frame', async ({ lab }) => {
  const verdicts: Record<string, string[]> =
    await lab.evaluate(async (only) => (await load('routes')).checkRoutes(only), process.env.ROUTES);
  for (const [route, faults] of Object.entries(verdicts)) expect.soft(faults, route).toEqual([]);
});

test('the checker of passes finds each fault, and counts bytes as a tile-based GPU moves them', async ({ lab }) => {
  const reports = await lab.evaluate(() => {
    const gpu = kit.tiledGpu();
    const canvas = document.createElement('canvas');
    kit.spyOn(canvas, [gpu.intercept, kit.skipDrawing]);
    const gl = canvas.getContext('webgl2')!;
    const program = gl.createProgram();
    for (const [type, body] of [
      [gl.VERTEX_SHADER, 'void main() { gl_Position = vec4(0); }'],
      [gl.FRAGMENT_SHADER, 'uniform sampler2D map; void main() { gl_FragColor = texture2D(map, vec2(0)); }'],
    ] as const) {
      const shader = gl.createShader(type)!;
      gl.shaderSource(shader, body);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    const [framebuffer, texture, depth] = [gl.createFramebuffer(), gl.createTexture(), gl.createRenderbuffer()];
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, 10, 10);
    gl.bindRenderbuffer(gl.RENDERBUFFER, depth);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT16, 10, 10);
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, depth);
    const draw = (from: WebGLTexture | null) => {
      gl.bindTexture(gl.TEXTURE_2D, from);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    };
    const steps: Record<string, () => unknown> = {
      open: () => gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer),
      clear: () => gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT),
      patch: () => [gl.enable(gl.SCISSOR_TEST), steps.clear(), gl.disable(gl.SCISSOR_TEST)],
      draw: () => draw(null),
      loop: () => draw(texture),
      drop: () => gl.invalidateFramebuffer(gl.FRAMEBUFFER, [gl.DEPTH_ATTACHMENT]),
      leave: () => gl.bindFramebuffer(gl.FRAMEBUFFER, null),
      show: () => [steps.leave(), steps.clear(), draw(texture), gl.invalidateFramebuffer(gl.FRAMEBUFFER, [gl.DEPTH])],
    };
    const reports = ['clear draw drop', 'patch draw drop', 'draw drop', 'clear loop drop', 'clear drop leave open draw drop', 'clear draw']
      .map((script) => gpu.frame(() => `open ${script} show`.split(' ').forEach((name) => steps[name]())));
    gl.getExtension('WEBGL_lose_context')!.loseContext();
    return reports.map(({ bytes, faults }) => [bytes - canvas.width * canvas.height * 4, ...faults]);
  });
  const loaded = '10x10 RGBA8 texture is loaded: clear or invalidate it first';
  expect(reports).toEqual([
    [400],
    [800],
    [800, loaded],
    [400, '10x10 RGBA8 texture is sampled while it is drawn into'],
    [1200, '10x10 RGBA8 texture + 10x10 DEPTH16 renderbuffer is opened 2 times', loaded],
    [600, '10x10 DEPTH16 renderbuffer is stored and not read: invalidate it afterwards'],
  ]);
});

test('the first frame of 1,000 geometries waits for the GPU at most 40 times, and the next never', async ({ lab }) => {
  const counts = await lab.evaluate(() => {
    const log = kit.callLog();
    const view = new kit.View(48, 32, { bloom: true, antialias: true }, log.intercept, kit.skipDrawing);
    const crate = (i: number) => new shadecast.Mesh(shadecast.boxGeometry(0.2 + i / 1e4), new shadecast.UnlitMaterial(), {
      position: [i % 40 / 2 - 10, 1, Math.floor(i / 40) / 2 - 6],
    });
    const texture = () => new shadecast.Texture({ width: 32, height: 32, data: new Uint8Array(4096) });
    const kinds = {
      plain: crate,
      textured: (i: number) => Object.assign(crate(i), { material: new shadecast.UnlitMaterial({ colorMap: texture() }) }),
      skinned: (i: number) => kit.skinned(crate(i)),
    };
    return Object.entries(kinds).map(([kind, make]) => {
      const lights = [kit.light('directional', [1, 3, 1]), kit.light('point', [0, 9, 0])];
      for (const source of lights) source.shadow.mapSize = 256;
      const [scene, camera] = [kit.sceneOf(...kit.range(1000).map(make), ...lights), kit.camera([0, 25, 1])];
      const [first, second] = kit.range(2).map(() => log.during(() => view.renderer.render(scene, camera)));
      return {
        kind,
        draws: view.stats.draws,
        first: first.filter((call) => kit.ROUND_TRIP.test(call)).length,
        second: second.filter((call) => kit.STALLING.test(call)),
      };
    });
  });
  for (const { kind, draws, first, second } of counts) {
    expect(draws, kind).toBeGreaterThanOrEqual(1000);
    expect(first, kind).toBeLessThanOrEqual(40);
    expect(second, kind).toEqual([]);
  }
});

test('after prepare, making lamps soft or adding lights neither starts nor waits for a link', async ({ lab }) => {
  const frames = await lab.evaluate(async () => {
    const { scene, camera, source } = kit.cubeOverFloor('spot');
    source.shadow.mapSize = 64;
    const log = kit.callLog();
    const view = new kit.View(48, 32, {}, log.intercept);
    await view.renderer.prepare(scene, camera);
    const [sun, point] = [kit.light('directional', [1, 4, 1]), kit.light('point', [1, 4, -1])];
    sun.shadow.mapSize = point.shadow.mapSize = 64;
    const changes = {
      'nothing': () => {},
      'a soft spot': () => Object.assign(source, { radius: 0.3 }),
      'a hard spot': () => Object.assign(source, { radius: 0 }),
      'a sun': () => scene.add(sun),
      'a point': () => scene.add(point),
      'a gobo': () => Object.assign(source, { gobo: kit.stencil(kit.LETTER_F) }),
      'a soft sun': () => Object.assign(sun, { angularDiameter: 5 }),
    };
    let last = view.draw(kit.sceneOf(), camera);
    return Object.entries(changes).map(([change, apply]) => {
      apply();
      const calls = log.during(() => view.renderer.render(scene, camera));
      const shows = last.difference(last = kit.Picture.of(view.canvas)).max > 0;
      return { change, shows, asked: calls.filter((call) => /^(link|getProgram)/.test(call)) };
    });
  });
  for (const { change, shows, asked } of frames) expect({ shows, asked }, change).toEqual({ shows: true, asked: [] });
});

test('on a real GPU, prepare also builds the pipelines for soft lamps and for other kinds of light', async ({ lab }) => {
  const built = await lab.evaluate(async () => {
    const { scene, camera, source } = kit.cubeOverFloor('spot');
    const compiler = kit.pipelines();
    const view = new kit.View(48, 32, {}, compiler.intercept, kit.skipCompiling, kit.skipDrawing, (name, _args, next) => {
      const answer = next();
      return name === 'getParameter' && /llvmpipe|swiftshader/i.test(answer) ? 'Apple M1' : answer;
    });
    await view.renderer.prepare(scene, camera);
    const changes = [() => {}, () => scene.add(kit.light('directional', [1, 4, 1])), () => Object.assign(source, { radius: 0.3 })];
    return changes.map((change) => compiler.during(() => [change(), view.renderer.render(scene, camera)]));
  });
  expect(built).toEqual([[], [], []]);
});

for (const use of ['texture', 'gobo']) {
  test(`a video ${use} is black until its first frame, and is uploaded once for each, as plain bytes`, async ({ lab }) => {
    const seen = await lab.evaluate(async (use) => {
      const film = Object.assign(document.createElement('canvas'), { width: 16, height: 16 }).getContext('2d')!;
      const video = Object.assign(document.createElement('video'), { muted: true });
      let calls: string[] = [];
      const view = new kit.View(16, 16, {}, (name, args, next, gl) => {
        if (args.includes(video)) calls.push(`${name} ${args[2] === gl.RGBA8 ? 'RGBA8' : args[2]}`);
        else if (/^(generateMipmap|texStorage|create)/.test(name) || kit.STALLING.test(name)) calls.push(name);
        return next();
      });
      const screen = new shadecast.UnlitMaterial({ colorMap: new shadecast.Texture(video) });
      const spot = Object.assign(kit.light('spot', [0, 4, 0]), { gobo: video, castShadow: false, intensity: Math.PI });
      const scene = use === 'gobo' ? kit.sceneOf(kit.floor(), spot) : kit.sceneOf(Object.assign(kit.floor(), { material: screen }));
      const camera = kit.floorCamera(0.2);
      const frame = () => {
        calls = [];
        const light = view.draw(scene, camera).linear().mean;
        return { light: Math.round(light * 10) / 10, calls };
      };
      const show = async (fillStyle: string) => {
        Object.assign(film, { fillStyle }).fillRect(0, 0, 16, 16);
        await new Promise((resolve) => video.requestVideoFrameCallback(resolve));
        await new Promise((resolve) => setTimeout(resolve, 50));
      };
      const empty = frame().light;
      video.srcObject = film.canvas.captureStream();
      void video.play();
      const waiting = frame().light;
      await show('#fff');
      const first = frame().light;
      await show('#808080');
      const [fresh, repeated] = [frame(), frame()];
      video.srcObject = null;
      return { empty, waiting, first, fresh, repeated, unloaded: frame() };
    }, use);
    // A texture is sRGB, and a gobo a linear mask.
    const light = use === 'gobo' ? 0.5 : 0.2;
    expect(seen).toEqual({
      empty: 0, waiting: 0, first: 1, fresh: { light, calls: ['texImage2D RGBA8'] },
      repeated: { light, calls: [] }, unloaded: { light, calls: [] },
    });
  });
}

test("a still gobo's picture is let go once its layer is drawn, and kept once it is needed again", async ({ lab }) => {
  const seen = await lab.evaluate(() => {
    const gobo = kit.image(256, (u) => (u < 0.5 ? [255, 255, 255, 255] : [0, 0, 0, 255]));
    const spot = Object.assign(kit.light('spot', [0, 4, 0]), { gobo, castShadow: false });
    const [scene, camera, log] = [kit.sceneOf(kit.floor(), spot), kit.floorCamera(4), kit.callLog()];
    const view = new kit.View(16, 16, {}, log.intercept);
    const frame = (goboBlur: number) => {
      spot.goboBlur = goboBlur;
      const uploads = log.during(() => view.renderer.render(scene, camera)).filter((call) => call === 'texStorage2D').length;
      return { uploads, bytes: view.stats.gpuBytes };
    };
    const before = view.draw(scene, camera);
    const frames = [0, 0.2, 0.4, 0].map(frame);
    const again = view.draw(scene, camera).difference(before).max;
    return { uploads: frames.map(({ uploads }) => uploads), saved: frames[3].bytes - frames[0].bytes, again };
  });
  expect(seen).toEqual({ uploads: [0, 1, 0, 0], saved: Math.round(256 * 256 * 4 * 4 / 3), again: 0 });
});

test('a rig too large for the GPU is refused at once, with the limit', async ({ lab }) => {
  const result = await lab.evaluate(() => {
    const view = new kit.View(16, 16, {}, kit.skipCompiling, kit.skipDrawing, (name, args, next, gl) =>
      (name === 'getParameter' && args[0] === gl.MAX_TEXTURE_SIZE ? 2048 : next()));
    const positions = Float32Array.from({ length: 3 * 90_000 }, (_, i) => i % 7 / 7);
    const giant = kit.mesh(new shadecast.Geometry({ positions, morphTargets: Array(50).fill({ positions }) }));
    giant.morphWeights = [1];
    try {
      view.renderer.render(kit.sceneOf(giant), kit.camera([0, 2, 5]));
    } catch (error) {
      return `${Reflect.get(error as Error, 'code')} ${(error as Error).message}`;
    }
  });
  expect(result).toMatch(/^INVALID_GEOMETRY A mesh of 90000 vertices with 50 morph targets .* takes 83886 such vertices/);
});
