import { expect, test } from '../support/test.js';

/** Glass reflects 4% of the light that meets it head-on, and lets the rest in. */
const ENTERS = 0.96;
const seenThrough = (layers: number, ...shares: number[]) => shares.map((share) => expect.closeTo(share * ENTERS ** layers, 1.3));

for (const [route, options] of Object.entries({ plain: {}, finished: { bloom: true, antialias: true, bloomThreshold: 10 } })) {
  test(`in a ${route} picture, glass shows what is behind it in its colour: walls, glass and blended sheets`, async ({ lab }) => {
    const seen = await lab.evaluate(async (options) => {
      const { glass, pane, poster, frontCamera, seenAt } = await load('glass');
      const view = kit.sharedView(32, 32, options);
      const through = (...meshes) => seenAt(view, kit.sceneOf(poster([1, 1, 1], [0, 0, -5], 9), ...meshes), frontCamera(), [0, 0, 0]);
      const amber = (z: number, more = {}) => pane(glass({ color: [1, 0.6, 0.2], ...more }), [0, 0, z]);
      const blue = (z: number) => pane(new shadecast.UnlitMaterial({ color: [0, 0, 1], alphaMode: 'blend', opacity: 1 }), [0, 0, z]);
      const map = (red: number) => new shadecast.Texture(kit.image(2, () => [red, 0, 0, 255]));
      const volume = { thickness: 0.5, attenuationColor: [0.5, 0.8, 1], attenuationDistance: 0.5 };
      return {
        clear: through(pane(glass(), [0, 0, 0])),
        amber: through(amber(0)),
        half: through(amber(0, { transmission: 0.5 })),
        mapped: through(amber(0, { transmissionMap: map(64) })),
        thick: through(pane(glass(volume), [0, 0, 0])),
        scaled: through(Object.assign(pane(glass(volume), [0, 0, 0]), { scale: [2, 2, 2] })),
        twoThin: through(amber(0), amber(-1)),
        twoThick: through(amber(0, { thickness: 0.1 }), amber(-1, { thickness: 0.1 })),
        thinBehindThick: through(amber(0, { thickness: 0.1 }), amber(-1)),
        blendedBehindThin: through(amber(0), blue(-1)),
        blendedBehindThick: through(amber(0, { thickness: 0.1 }), blue(-1)),
        blendedBefore: through(amber(0, { thickness: 0.1 }), blue(1)),
      };
    }, options);
    const twice = seenThrough(2, 1, 0.36, 0.04);
    expect(seen).toEqual({
      clear: seenThrough(1, 1, 1, 1), amber: seenThrough(1, 1, 0.6, 0.2), half: seenThrough(1, 0.5, 0.3, 0.1),
      mapped: seenThrough(1, 0.25, 0.15, 0.05), thick: seenThrough(1, 0.5, 0.8, 1), scaled: seenThrough(1, 0.25, 0.64, 1),
      twoThin: twice, twoThick: twice, thinBehindThick: twice,
      blendedBehindThin: seenThrough(1, 0, 0, 0.2), blendedBehindThick: seenThrough(1, 0, 0, 0.2), blendedBefore: seenThrough(0, 0, 0, 1),
    });
  });
}

test("a slab shifts an edge behind it by Snell's law, and roughness blurs the edge", async ({ lab }) => {
  const { shifts, widths } = await lab.evaluate(async () => {
    const { glass, pane, poster, frontCamera } = await load('glass');
    const [view, slab] = [kit.sharedView(200, 200), pane(glass(), [0, 0, 0], 4)];
    const scene = Object.assign(kit.sceneOf(poster([1, 1, 1], [5, 0, -5], 10), slab), { background: [0, 0, 0] });
    const profile = (options) => {
      slab.material = glass(options);
      const field = view.draw(scene, frontCamera()).linear();
      return kit.steps(40.5, 159.5, 120).map((x) => field.at([x, 100]) / field.at([160, 100]));
    };
    const widths = [0, 0.3, 0.6].map((roughness) => kit.edgeWidth(profile({ roughness }), 1));
    scene.add(new shadecast.SceneNode({ rotation: kit.turn([0, 1, 0], 45) }).add(slab));
    const shifts = [[0, 1.5], [1, 1], [1, 1.5], [1, 2.4]].map(([thickness, ior]) =>
      (profile({ thickness, ior }).reduce((sum, value) => sum + value) - 60) / 50);
    return { shifts, widths };
  });
  // The view goes on for `thickness` at its new angle, as glTF suggests. The slab is turned by 45 degrees.
  const shift = (ior: number) => -Math.sin(Math.PI / 4 - Math.asin(Math.SQRT1_2 / ior));
  expect(shifts).toEqual([0, 0, shift(1.5), shift(2.4)].map((metres) => expect.closeTo(metres, 1.3)));
  expect(widths[0]).toBeLessThan(2);
  expect(widths[1]).toBeGreaterThan(2 * widths[0]);
  expect(widths[2]).toBeGreaterThan(2 * widths[1]);
});

test('glass reflects lamps and the environment', async ({ lab }) => {
  const { highlight, beside, mirrored } = await lab.evaluate(async () => {
    const [{ glass, pane, poster, seenAt }, { environmentFromPixels }] = [await load('glass'), await load('environment')];
    const [view, camera, lamp] = [kit.sharedView(65, 65), kit.camera([0, 0, 4]), kit.light('point', [0, 0, 4])];
    const scene = kit.sceneOf(pane(glass({ roughness: 0.2 }), [0, 0, 0], 4), poster([0, 0, 0], [0, 0, -1], 9), lamp);
    const [highlight, beside] = [0, 1.5].map((x) => seenAt(view, scene, camera, [x, 0, 0])[1]);
    scene.remove(lamp);
    scene.environment = environmentFromPixels({ width: 8, height: 4, data: new Float32Array(96).fill(5) }, { castShadow: false });
    return { highlight, beside, mirrored: seenAt(view, scene, camera, [0, 0, 0])[1] / 5 };
  });
  expect(highlight).toBeGreaterThan(0.9);
  expect(beside).toBeLessThan(0.05);
  expect(mirrored).toBeCloseTo(1 - ENTERS, 1.7);
});

test('on a transparent canvas the page shows through glass, and what is behind the glass stays solid', async ({ lab }) => {
  const routes = await lab.evaluate(async () => {
    const { glass, pane, poster, frontCamera } = await load('glass');
    const view = new kit.View(32, 32, { alpha: true });
    return [{}, { bloom: true, antialias: true }].flatMap((options) => [0, 0.1].map((thickness) => {
      Object.assign(view.renderer, options);
      const pixel = (color, x: number) => {
        const scene = kit.sceneOf(pane(glass({ color, thickness }), [0, 0, 0], 3), poster([0.5, 0.5, 0.5], [-2, 0, -1], 4));
        const at = 4 * (16 * 32 + x);
        return [...view.draw(Object.assign(scene, { background: null }), frontCamera()).data.slice(at, at + 4)];
      };
      return { open: pixel([1, 1, 1], 30), clear: pixel([1, 1, 1], 22), red: pixel([1, 0.1, 0.1], 22), backed: pixel([1, 0.1, 0.1], 10) };
    }));
  });
  for (const { open, clear, red, backed } of routes) {
    expect(open[3]).toBe(0);
    expect(clear[3], 'clear glass hides little of the page').toBeLessThan(40);
    expect(red[3], 'red glass hides much of it').toBeGreaterThan(128);
    expect(red[0] - red[1], 'and looks red').toBeGreaterThan(100);
    expect(backed).toEqual([184, 62, 62, 255].map((level) => expect.closeTo(level, -1)));
  }
});
