import { expect, test } from '../support/test.js';

const ROUTES = {
  'plain': {}, 'MSAA': { antialias: true }, 'FXAA': { antialias: 'fxaa' }, 'MSAA and bloom': { antialias: true, bloom: true },
};

test('a transparent canvas shows no fringe on a white or a black page', async ({ lab }) => {
  const results = await lab.evaluate((routes) => {
    const view = new kit.View(96, 96, { alpha: true, toneMapping: 'aces' });
    const onPage = (color: string) => {
      const page = new OffscreenCanvas(96, 96);
      const context = page.getContext('2d', { willReadFrequently: true })!;
      context.fillStyle = color;
      context.fillRect(0, 0, 96, 96);
      context.drawImage(view.canvas, 0, 0);
      return kit.Picture.of(page).data.filter((_, i) => i % 4 === 1);
    };
    const square = new shadecast.Mesh(shadecast.planeGeometry(), new shadecast.UnlitMaterial(), { rotation: kit.turn([0, 1, 0], 20) });
    const scene = Object.assign(kit.sceneOf(square), { background: null });
    return Object.entries(routes).flatMap(([route, options]) => [0, 0.2, 0.9, 30].map((light) => {
      Object.assign(view.renderer, { antialias: false, bloom: false }, options);
      square.material.color = [light, light, light];
      const alphas = view.draw(scene, kit.floorCamera(2)).data.filter((_, i) => i % 4 === 3);
      // Every pixel must lie between the square's own shade and the page's.
      const beyond = [0, 255].map((page) => {
        const greens = onPage(page ? '#fff' : '#000');
        const inside = greens[48 * 96 + 48];
        return Math.max(Math.min(inside, page) - Math.min(...greens), Math.max(...greens) - Math.max(inside, page));
      });
      const glows = options.bloom && light > 1;
      return {
        label: `${route} at ${light}`, beyond: Math.max(...beyond), middle: alphas[48 * 96 + 48], corner: glows ? 0 : alphas[0],
        cover: glows ? 0.25 : alphas.reduce((sum, alpha) => sum + alpha, 0) / 255 / 96 ** 2,
        smooth: alphas.filter((alpha) => alpha > 20 && alpha < 235).length > 60, wanted: route !== 'plain',
      };
    }));
  }, ROUTES);
  for (const { label, beyond, wanted, ...found } of results) {
    expect.soft(beyond, label).toBeLessThanOrEqual(2);
    expect.soft(found, label).toEqual({ middle: 255, corner: 0, cover: expect.closeTo(0.25, 2), smooth: wanted });
  }
});

test('beams in haze show over a black page as over a black background, and never darken a white one', async ({ lab }) => {
  const { difference, darkest, beam } = await lab.evaluate(() => {
    const view = new kit.View(96, 96, { alpha: true, toneMapping: 'aces' });
    const lamp = Object.assign(kit.light('spot', [0, 3, 0], [0, 0, 0], 15), { range: 8 });
    const scene = Object.assign(kit.sceneOf(lamp), { haze: 0.3 });
    const eye = kit.camera([0, 1, 5], [0, 1, 0]);
    const opaque = view.draw(scene, eye).data;
    scene.background = null;
    const { data } = view.draw(scene, eye);
    const over = (page: number) => kit.range(96 * 96).map((i) => (data[i * 4 + 1] - page) * data[i * 4 + 3] / 255 + page);
    return {
      difference: Math.max(...over(0).map((green, i) => Math.abs(green - opaque[i * 4 + 1]))), darkest: Math.min(...over(255)),
      beam: Math.max(...over(0)),
    };
  });
  expect(beam).toBeGreaterThan(40);
  expect(difference).toBeLessThanOrEqual(3);
  expect(darkest).toBeGreaterThanOrEqual(252);
});

test("a ShadowMaterial shows just the light that is missing, of lamps and the sky alike, and no edge @quick", async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { hiddenBySquare, shelter } = await load('skies');
    const { scene, ground } = shelter();
    const view = new kit.View(128, 128, { alpha: true });
    const eye = kit.floorCamera(13);
    ground.material = new shadecast.ShadowMaterial();
    scene.background = null;
    /** The share of a page's light that is left. */
    const left = () => {
      const { data } = view.draw(scene, eye);
      return (x: number, z = 0) => {
        const [column, row] = view.project(eye, [x, 0, z]).map(Math.floor);
        return (1 - data[(row * 128 + column) * 4 + 3] / 255) ** 2.2;
      };
    };
    const sky = left();
    const sun = kit.light('directional', [0, 5, 0]);
    sun.intensity = Math.PI * 0.5;
    scene.add(sun);
    const both = left();
    scene.environment = null;
    ground.material.opacity = 0.5;
    const sunAlone = left();
    // A shadow that runs off the catcher has faded by its rim.
    scene.add(kit.box([30, 0.1, 1], [0, 3, 3]));
    return {
      open: 1 - hiddenBySquare(2, 1), sky: sky(0), both: both(0), half: sunAlone(0), lit: sunAlone(3), rim: [sky(5.9), left()(5.9, 3)],
      long: left()(0, 3),
    };
  });
  expect(result).toMatchObject({
    sky: expect.closeTo(result.open, 1), both: expect.closeTo(result.open / 2, 1), half: expect.closeTo(0.5 ** 2.2, 1.7), lit: 1,
    long: expect.closeTo(0.5 ** 2.2, 1.7), rim: [expect.closeTo(1, 2), expect.closeTo(1, 1.5)],
  });
});

test('a background that is not tone mapped comes out as given, and a catcher on it is invisible', async ({ lab }) => {
  const { mapped, plain } = await lab.evaluate((routes) => {
    const catcher = kit.mesh(shadecast.planeGeometry(4), [0, 0, 0], new shadecast.ShadowMaterial());
    const scene = Object.assign(kit.sceneOf(catcher, kit.light('directional', [0, 5, 0])), { background: [1, 1, 1] });
    const shades = (options) =>
      [...new Set(kit.sharedView(32, 32, { toneMapping: 'aces', ...options }).draw(scene, kit.floorCamera(6)).data)];
    const mapped = shades({});
    scene.toneMapBackground = false;
    return { mapped, plain: Object.values(routes).map((options) => shades({ exposure: 0.3, ...options })) };
  }, ROUTES);
  expect(mapped).toEqual([226, 255]);
  expect(plain).toEqual(Array(4).fill([255]));
});

test('fog takes over with depth, evenly or exponentially', async ({ lab }) => {
  const found = await lab.evaluate(() => {
    const wall = kit.mesh(shadecast.boxGeometry(50, 50, 2), [0, 0, -1], new shadecast.UnlitMaterial({ color: [0, 0.8, 0] }));
    const scene = kit.sceneOf(wall);
    const view = kit.sharedView(16, 16);
    return [{ near: 4, far: 14 }, { density: 0.1 }].map((fog) => [2, 9, 20].map((depth) => {
      scene.fog = { color: [0.6, 0, 0], ...fog };
      const picture = view.draw(scene, kit.camera([0, 0, depth]));
      return [picture.linear(0).mean / 0.6, 1 - picture.linear(1).mean / 0.8];
    }));
  });
  const shares = [[0, 0.5, 1], [2, 9, 20].map((depth) => 1 - Math.exp(-0.1 * depth))];
  expect(found).toEqual(shares.map((row) => row.map((share) => Array(2).fill(expect.closeTo(share, 1.7)))));
});
