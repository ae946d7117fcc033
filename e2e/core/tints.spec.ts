import { expect, test } from '../support/test.js';

const HOMES = ['directional', 'spot', 'point', 'atlas point'] as const;

/** Shares of the light, each to within 0.02. */
const about = (...shares: number[]) => shares.map((share) => expect.closeTo(share, 1.4));
const grey = (share: number) => about(share, share, share);

for (const home of HOMES) {
  test.describe(home, () => {
    test('a blended sheet lets through 1 - alpha with no step, unless its cutoff is set', async ({ lab }) => {
      const opacities = [0, 0.03, 0.25, 0.49, 0.51, 0.75, 0.97, 1];
      const { blended, cut } = await lab.evaluate(async ({ home, opacities }) => {
        const { underLight, sheet, veil } = await load('glass');
        const { through } = underLight(home);
        const passed = (options = {}) =>
          opacities.map((opacity) => through(sheet(veil(opacity, { color: [1, 0, 0], ...options }), [0, 3, 0])));
        return { blended: passed(), cut: passed({ alphaCutoff: 0.5 }) };
      }, { home, opacities });
      expect(blended).toEqual(opacities.map((opacity) => grey(1 - opacity)));
      expect(cut).toEqual(opacities.map((opacity) => grey(opacity < 0.5 ? 1 : 0)));
    });

    test('glass lets through its colour, layers multiply, and an opaque caster still gives a full shadow', async ({ lab }) => {
      const passed = await lab.evaluate(async (home) => {
        const { underLight, sheet, veil, glass } = await load('glass');
        const [{ through }, { merged }] = [underLight(home), await load('shells')];
        const amber = (y = 3, options = {}) => sheet(glass({ color: [1, 0.6, 0.2], ...options }), [0, y, 0]);
        const slab = (options = {}) => new shadecast.Mesh(shadecast.boxGeometry(2, 0.5, 2), glass(options), { position: [0, 3, 0] });
        const volume = { thickness: 0.5, attenuationColor: [0.5, 0.8, 1], attenuationDistance: 0.25 };
        return {
          clear: through(sheet(glass(), [0, 3, 0])),
          amber: through(amber()),
          flipped: through(Object.assign(amber(), { rotation: kit.turn([1, 0, 0], 180) })),
          half: through(amber(3, { transmission: 0.5 })),
          metal: through(amber(3, { metallic: 1 })),
          solid: through(slab({ color: [1, 0.6, 0.2] })),
          thick: through(slab(volume)),
          thickAndTwoSided: through(slab({ ...volume, doubleSided: true })),
          layers: through(amber(2), amber(4), sheet(veil(0.5), [0, 3, 0]), sheet(glass({ color: [0.5, 1, 1] }), [0, 5, 0])),
          blockedBefore: through(amber(), kit.box([1, 0.1, 1], [0, 4, 0])),
          blockedBehind: through(amber(), kit.box([1, 0.1, 1], [0, 2, 0])),
          beyondTheFloor: through(amber(-1)),
          beyondAndBefore: through(amber(), sheet(glass({ color: [0, 0, 1] }), [0, -1, 0])),
          shallows: through(sheet(glass({ color: [1, 0.6, 0.2] }), [0, 0.25, 0], 2000)),
          oneOfMany: through(kit.mesh(merged(shadecast.boxGeometry(2, 0.1, 2), [[0, 3, 0], [9, 12, 0]]), [0, 0, 0], amber().material)),
          castsNothing: through(Object.assign(amber(), { castShadow: false })),
        };
      }, home);
      expect(passed).toEqual({
        clear: grey(1), amber: about(1, 0.6, 0.2), flipped: about(1, 0.6, 0.2), half: about(0.5, 0.3, 0.1), metal: grey(0),
        solid: about(1, 0.6, 0.2), thick: about(0.25, 0.64, 1), thickAndTwoSided: about(0.25, 0.64, 1), layers: about(0.25, 0.18, 0.02),
        blockedBefore: grey(0), blockedBehind: grey(0), beyondTheFloor: grey(1), beyondAndBefore: about(1, 0.6, 0.2),
        shallows: about(1, 0.6, 0.2), oneOfMany: about(1, 0.6, 0.2), castsNothing: grey(1),
      });
    });

    test('a blended sheet does not tint itself at any angle or size, and is tinted by glass before it', async ({ lab }) => {
      const { alone, behind } = await lab.evaluate(async (home) => {
        const { underLight, sheet, veil, glass, seenAt } = await load('glass');
        const { view, source } = underLight(home);
        const alone = [0.01, 1, 100].flatMap((size) => [0, 45, 80].map((degrees) => {
          const tilted = Object.assign(sheet(veil(0.7), [0, 0, 0], 3 * size), { rotation: kit.turn([1, 0, 0.3], degrees) });
          const [scene, camera] = [kit.sceneOf(tilted, source), kit.camera([0, 3 * size, 3 * size], [0, 0, 0], { near: size / 10 })];
          source.position = [0, 8 * size, 0];
          return view.draw(scene, camera).difference(view.drawUnshadowed(scene, camera, source)).max;
        }));
        source.position = [0, 8, 0];
        const scene = kit.sceneOf(sheet(veil(0.5), [0, 0, 0]), sheet(glass({ color: [1, 0.6, 0.2] }), [0, 2, 0]), source);
        return { alone, behind: seenAt(view, scene, kit.floorCamera(2), [0, 0, 0]).map((value, _, [red]) => value / red) };
      }, home);
      expect(Math.max(...alone), `${alone}`).toBeLessThanOrEqual(2);
      expect(behind).toEqual(about(1, 0.6, 0.2));
    });

    test('a cached tint follows every edit, and a still frame draws none', async ({ lab }) => {
      const frames = await lab.evaluate(async (home) => {
        const { underLight, sheet, veil, glass } = await load('glass');
        const play = (cached: boolean) => {
          const { scene, camera, view, source } = underLight(home);
          const paint = new OffscreenCanvas(4, 4).getContext('2d')!;
          const fill = (fillStyle: string) => Object.assign(paint, { fillStyle }).fillRect(0, 0, 4, 4);
          fill('white');
          const [stained, gauze] = [sheet(glass({ color: [1, 0.2, 0.2] }), [-0.5, 3, 0], 1), sheet(veil(0.5), [0.8, 2, 0.5], 1)];
          scene.add(stained, gauze, kit.box([0.4, 0.4, 0.4], [0, 1, -1.5]));
          let previous = view.draw(scene, camera);
          return Object.entries({
            'colour': () => stained.material.color = [0.2, 1, 0.2],
            'opacity': () => gauze.material.opacity = 0.9,
            'transmission': () => stained.material.transmission = 0.5,
            'attenuation': () => Object.assign(stained.material, { thickness: 1, attenuationColor: [1, 0.1, 1], attenuationDistance: 1 }),
            'move': () => stained.position = [0.5, 4, 0],
            'hide': () => stained.visible = false,
            'show': () => stained.visible = true,
            'become opaque': () => gauze.material.alphaMode = 'opaque',
            'become blended': () => Object.assign(gauze.material, { alphaMode: 'blend', opacity: 0.3 }),
            'map': () => stained.material = glass({ colorMap: new shadecast.Texture(paint.canvas) }),
            'repaint': () => fill('blue'),
            'move the light': () => Object.assign(source, { position: [2, 8, 1] }).lookAt([0, 0, 0]),
            'remove': () => scene.remove(stained),
            'remove the last': () => scene.remove(gauze),
            'add again': () => scene.add(gauze),
          }).map(([edit, make]) => {
            make();
            // The maps hold one scene, so drawing another empties them.
            if (!cached) view.renderer.render(kit.sceneOf(), camera);
            const picture = view.draw(scene, camera);
            const changed = picture.difference(previous).max > 20;
            previous = picture;
            view.renderer.render(scene, camera);
            // Nothing tells of a canvas's repaint, so it is drawn in every frame.
            return { edit, picture, changed, idle: !view.stats.shadowDraws || !!(stained.parent && stained.material.colorMap) };
          });
        };
        const fresh = play(false);
        return play(true).map(({ picture, ...frame }, i) => ({ ...frame, current: picture.difference(fresh[i].picture).max <= 2 }));
      }, home);
      expect(frames).toEqual(frames.map(({ edit }) => ({ edit, changed: true, idle: true, current: true })));
    });
  });
}

test("a tint's edge is filtered as an opaque sheet's is, and has a true penumbra under a light with a size", async ({ lab }) => {
  const edges = await lab.evaluate(async (homes) => {
    const { underLight, sheet, glass } = await load('glass');
    const widthOf = (home: (typeof homes)[number], material: ReturnType<typeof glass>, soft: boolean) => {
      const [{ scene, view, source }, span] = [underLight(home), soft ? 2 : 0.6];
      // Either spreads an edge 4 m up over 0.8 m of floor.
      if (soft) Object.assign(source, source.type === 'directional' ? { angularDiameter: 11.42 } : { radius: 0.4 });
      const field = view.draw(scene.add(sheet(material, [-2, 4, 0], 4)), kit.floorCamera(span)).linear();
      const profile = kit.steps(1, 95, 189).map((x) => kit.steps(8, 88, 9).reduce((sum, y) => sum + field.at([x, y]) / 9, 0));
      return kit.edgeWidth(profile.map((value) => value / profile.at(-1)!), span / 192);
    };
    const red = glass({ color: [1, 0, 0] });
    const hard = homes.map((home) => widthOf(home, red, false) / widthOf(home, glass({ transmission: 0 }), false));
    // A disc's edge profile takes 0.687 of its diameter to go from 10% to 90%.
    return { hard, soft: homes.map((home) => widthOf(home, red, true) / (0.687 * 0.8)) };
  }, HOMES);
  expect(edges.hard.filter((ratio) => !(ratio > 0.4 && ratio < 2.5))).toEqual([]);
  expect(edges.soft.filter((ratio) => !(Math.abs(ratio - 1) < 0.25))).toEqual([]);
});

test('glass colours the beam behind it in haze, and not the air before it', async ({ lab }) => {
  const beams = await lab.evaluate(async (homes) => {
    const { underLight, glass, rgbAt } = await load('glass');
    return homes.map((home) => {
      const { view, source } = underLight(home);
      Object.assign(source, { position: [0, 4, 0.001], beam: 1, intensity: 20 }, source.type !== 'directional' && { range: 9 });
      // The shelf runs along the view, so the air below it is tinted for the whole of a pixel's ray.
      const shelf = kit.mesh(shadecast.boxGeometry(8, 0.02, 44), [-4, 1.5, 0], glass({ color: [1, 0.5, 0.1] }));
      const wall = new shadecast.Mesh(shadecast.boxGeometry(16, 16, 1), new shadecast.UnlitMaterial({ color: [0, 0, 0] }), {
        position: [0, 0, -10], castShadow: false,
      });
      const scene = Object.assign(kit.sceneOf(source, shelf, wall), { haze: home === 'directional' ? 0.01 : 0.05 });
      const camera = kit.camera([0, 1.5, 20], [0, 1.5, 0], { fov: 16 });
      const [tinted, open] = [view.draw(scene, camera), view.drawUnshadowed(scene, camera, source)];
      const shares = [[-1, 0], [1, 0], [-0.4, 2.4]].flatMap(([x, y]) => {
        const pixel = view.project(camera, [x, y, 0]);
        return rgbAt(tinted, pixel).map((value, i) => value / rgbAt(open, pixel)[i]);
      });
      return { home, shares };
    });
  }, HOMES);
  const shares = [1, 0.5, 0.1, 1, 1, 1, 1, 1, 1].map((share) => expect.closeTo(share, 0.8));
  expect(beams).toEqual(HOMES.map((home) => ({ home, shares })));
});

test('sunlit haze outside a red window does not wash it white', async ({ lab }) => {
  const { window, open } = await lab.evaluate(async () => {
    const { underLight, glass, rgbAt } = await load('glass');
    const { view, source } = underLight('directional');
    Object.assign(source, { beam: 1, intensity: 10 });
    const pane = new shadecast.Mesh(shadecast.planeGeometry(0.2), glass({ color: [1, 0, 0] }));
    Object.assign(pane, { position: [0, 0, -0.5], euler: [90, 0, 0] });
    const camera = kit.camera([0, 0, 0], [0, 0, -1]);
    const picture = view.draw(Object.assign(kit.sceneOf(source, pane), { haze: 0.02 }), camera);
    const [window, open] = [0, 0.2].map((x) => rgbAt(picture, view.project(camera, [x, 0, -0.5]))[1]);
    return { window, open };
  });
  expect(open).toBeGreaterThan(0.2);
  expect(window).toBeLessThan(open / 20);
});

test('a lamp shines out of a glass bulb with no complaint, and a sun into a closed room of glass', async ({ lab }) => {
  const { bulbs, rooms } = await lab.evaluate(async (homes) => {
    const [{ underLight, glass }, { sides }] = [await load('glass'), await load('shells')];
    const amber = glass({ color: [1, 0.6, 0.2], doubleSided: true });
    const bulbs = homes.slice(1).flatMap((home) => [0.03, 0.5].map((radius) => {
      const { through, view, source } = underLight(home);
      const bulb = kit.mesh(shadecast.sphereGeometry(radius, 12), source.position, glass({ color: [1, 0.6, 0.2] }));
      return { passed: through(bulb), said: view.stats.degradations };
    }));
    const rooms = [sides(4, amber), kit.mesh(shadecast.boxGeometry(4), [0, 0, 0], amber)].map((room) => {
      const { scene, view } = underLight('directional');
      const picture = view.draw(scene.add(room), kit.camera([0, 1, 0.01], [0, 0, 0]));
      return [0, 1, 2].map((channel) => picture.linear(channel).at([48, 48]) / kit.FULL_LIGHT);
    });
    return { bulbs, rooms };
  }, HOMES);
  expect(bulbs).toEqual(Array(6).fill({ passed: about(1, 0.6, 0.2), said: [] }));
  expect(rooms).toEqual(Array(2).fill(about(1, 0.6, 0.2)));
});

test('on the least device, with no float targets, glass and its tints are right, and come back with a lost context', async ({ lab }) => {
  const { violations, unlike, glassMatters, restored } = await lab.evaluate(async () => {
    const { sheet, glass } = await load('glass');
    const { scene, camera, lights } = kit.sampler();
    const stained = sheet(glass({ color: [1, 0.3, 0.1], thickness: 0.1, roughness: 0.2 }), [0, 2.2, 0], 3);
    scene.add(stained, ...kit.range(4).map((i) => Object.assign(kit.light('point', [i - 2, 4, 1]), { intensity: 0.1 })));
    lights[0].shadow.cascades = 2;
    const [device, loss] = [kit.leastDevice(), kit.contextLoss()];
    const plain = kit.withoutExtensions(['EXT_color_buffer_float', 'EXT_color_buffer_half_float', 'OES_texture_float_linear']);
    const view = new kit.View(96, 64, {}, loss.intercept, plain.intercept, device.intercept);
    const picture = view.draw(scene, camera);
    loss.lose();
    await loss.restore();
    const restored = view.draw(scene, camera).difference(picture).max;
    const percentUnlike = () => 100 * kit.sharedView(96, 64).draw(scene, camera).difference(picture).share((levels) => levels > 16);
    const unlike = percentUnlike();
    stained.castShadow = false;
    return { violations: device.violations(), restored, unlike, glassMatters: percentUnlike() };
  });
  expect(violations).toEqual([]);
  expect(restored).toBe(0);
  expect(unlike).toBeLessThan(1);
  expect(glassMatters).toBeGreaterThan(5);
});

test('a scene without glass has no textures, shader code or calls for it, before and after it has had some', async ({ lab }) => {
  const { before, during, after, mentions } = await lab.evaluate(async () => {
    const { sheet, glass } = await load('glass');
    const { scene, camera, cube } = kit.cubeOverFloor('spot');
    const [memory, log, samplers] = [kit.gpuMemory(), kit.callLog(), new Set<string>()];
    const view = new kit.View(64, 64, {}, memory.intercept, log.intercept, (name, _, next, gl) => {
      const program = kit.isDraw(name) && gl.getParameter(gl.CURRENT_PROGRAM);
      for (const sampler of ['tints', 'behind']) if (program && gl.getUniformLocation(program, sampler)) samplers.add(sampler);
      return next();
    });
    const mentions: string[][] = [];
    const frame = () => {
      const step = (i: number) => Object.assign(cube, { position: [i / 100, 1.2, 0] }) && view.renderer.render(scene, camera);
      kit.range(3).forEach(step);
      samplers.clear();
      const calls = log.during(() => step(3)).length;
      mentions.push([...samplers].sort());
      return { calls, bytes: memory.total(), shadowBytes: view.stats.shadowBytes };
    };
    const pane = sheet(glass({ color: [1, 0, 0], thickness: 0.1 }), [0, 1, 0], 0.8);
    return { before: frame(), during: scene.add(pane) && frame(), after: (scene.remove(pane), frame()), mentions };
  });
  expect(mentions).toEqual([[], ['behind', 'tints'], []]);
  expect(during.shadowBytes).toBeGreaterThan(before.shadowBytes);
  expect(after).toEqual({ ...before, bytes: expect.closeTo(before.bytes, -4) });
});
