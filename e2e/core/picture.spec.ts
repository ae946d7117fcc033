import { expect, LIGHT_TYPES, test } from '../support/test.js';

for (const options of [{}, { bloom: true, antialias: true }] as const) {
  test(`${'bloom' in options ? 'finished' : 'plain'} gradients are dithered within a level, alike in every frame`, async ({ lab }) => {
    const result = await lab.evaluate((options) => {
      const ground = shadecast.planeGeometry(2);
      ground.set({ colors: [0, 1, 0, 1].flatMap((right) => [0, 0.01 + 0.002 * right, 1, 1]) });
      const scene = kit.sceneOf(new shadecast.Mesh(ground, new shadecast.UnlitMaterial()));
      const view = kit.sharedView(256, 32, options);
      const [first, second] = [0, 1].map(() => view.draw(scene, kit.floorCamera(0.25)));
      const exact = (x: number) => 255 * (1.055 * (0.01 + 0.002 * (x + 0.5) / 256) ** (1 / 2.4) - 0.055);
      const errors = kit.range(256 * 32).map((i) => first.data[i * 4 + 1] - exact(i % 256));
      const bandErrors = kit.range(32).map((band) => errors.reduce((sum, error, i) => sum + (i % 256 >> 3 === band ? error : 0), 0) / 256);
      return {
        worst: Math.max(...errors.map(Math.abs)), worstBand: Math.max(...bandErrors.map(Math.abs)),
        black: first.linear(0).max, white: first.linear(2).mean, flicker: first.difference(second).max,
      };
    }, options);
    expect(result).toMatchObject({ black: 0, white: 1, flicker: 0 });
    expect(result.worst).toBeLessThan(1.02);
    expect(result.worstBand).toBeLessThan(0.1);
  });
}

test('a fine cut-out keeps its coverage at any distance, and an even haze below the cutoff stays clear', async ({ lab }) => {
  const covers = await lab.evaluate(() => [[255, 0], [140, 100], [100, 100]].map(([bar, gap]) => {
    const colorMap = new shadecast.Texture(kit.image(500, (u) => [255, 255, 255, u * 50 % 1 < 0.3 ? bar : gap]));
    const scene = kit.sceneOf(new shadecast.Mesh(shadecast.planeGeometry(4), new shadecast.UnlitMaterial({ colorMap, alphaMode: 'mask' })));
    return [2, 8, 16].map((height) =>
      kit.sharedView(160, 160).draw(scene, kit.floorCamera(height)).linear().mean * Math.max(height / 4, 1) ** 2);
  }));
  expect(covers).toEqual([0.3, 0.3, 0].map((share) => Array(3).fill(expect.closeTo(share, 1))));
});

for (const type of LIGHT_TYPES) {
  test(`fine cut-outs keep their coverage in a ${type} light's shadow, and add up where they overlap`, async ({ lab }) => {
    const passed = await lab.evaluate((type) => [1, 2].map((layers) => {
      const colorMap = new shadecast.Texture(kit.image(500, (u) => [255, 255, 255, u * 50 % 1 < 0.3 ? 255 : 0]), { scale: [8, 8] });
      const material = kit.matte({ colorMap, alphaMode: 'mask' });
      const fences = kit.range(layers).map((i) =>
        new shadecast.Mesh(shadecast.planeGeometry(4), material, { position: [0, 2 + i / 3, 0], rotation: kit.turn([0, 1, 0], 70 * i) }));
      const source = kit.light(type, [0, 6, 0]);
      source.shadow.mapSize = 128;
      return kit.sharedView(64, 64).visibility(kit.sceneOf(kit.floor(), ...fences, source), kit.floorCamera(2), source).mean;
    }), type);
    expect(passed).toEqual([0.7, 0.49].map((share) => expect.closeTo(share, 1)));
  });
}

test('a gobo of any shape keeps its proportions, cropped or whole', async ({ lab }) => {
  const sizes = await lab.evaluate(() =>
    [[96, 48], [48, 96]].flatMap(([width, height]) => (['cover', 'contain', 'stretch'] as const).map((goboFit) => {
    const inSquare = (i: number) =>
      Math.max(Math.abs(i % width + 0.5 - width / 2), Math.abs(Math.floor(i / width) + 0.5 - height / 2)) < 12;
    const gobo = { width, height, data: kit.range(width * height).flatMap((i) => [0, inSquare(i) ? 255 : 0, 0, 255]) };
    const scene = kit.sceneOf(kit.floor(), Object.assign(kit.light('spot', [0, 4, 0]), { gobo, goboFit }));
    const field = kit.sharedView(80, 80).draw(scene, kit.floorCamera(8)).linear();
    return [0, 1].map((axis) => kit.range(79).filter((i) => field.at(axis ? [40, i + 0.5] : [i + 0.5, 40]) > 0.4).length);
  })));
  expect(sizes).toEqual([[40, 40], [20, 20], [20, 40], [40, 40], [20, 20], [40, 20]]);
});

test('ior and the specular factors set what a non-metal reflects head-on', async ({ lab }) => {
  const seen = await lab.evaluate(() => {
    const half = new shadecast.Texture(kit.image(2, () => [255, 0, 0, 128]));
    const cases = [{}, { ior: 2 }, { ior: 1 }, { specularIntensity: 0.5 }, { specularColor: [2, 0, 1] },
      { specularColorMap: half, specularIntensityMap: half }];
    return cases.map((options) => {
      const material = new shadecast.PbrMaterial({ color: [0, 0, 0], roughness: 0, ...options });
      const scene = new shadecast.Scene({ ambient: [4, 4, 4] }).add(new shadecast.Mesh(shadecast.planeGeometry(4), material));
      const picture = kit.sharedView(16, 16).draw(scene, kit.floorCamera(1));
      return [0, 1].map((channel) => picture.linear(channel).mean / 4);
    });
  });
  const expected = [[0.04, 0.04], [1 / 9, 1 / 9], [0, 0], [0.02, 0.02], [0.08, 0], [0.02, 0]];
  expect(seen).toEqual(expected.map((pair) => pair.map((share) => expect.closeTo(share, 2.5))));
});

test('a material with more maps than there are slots is drawn, and the stats name what it goes without', async ({ lab }) => {
  const messages = await lab.evaluate(() => [true, false].map((shared) => {
    const names = ['colorMap', 'emissiveMap', 'normalMap', 'metallicRoughnessMap', 'occlusionMap', 'specularIntensityMap'];
    const one = kit.image(2, () => [128, 128, 255, 255]);
    const maps = Object.fromEntries(names.map((name) => [name, new shadecast.Texture(shared ? one : { ...one })]));
    const view = kit.sharedView(8, 8);
    view.draw(kit.sceneOf(new shadecast.Mesh(shadecast.planeGeometry(), new shadecast.PbrMaterial({ name: 'Busy', ...maps }))),
      kit.floorCamera(1));
    return view.renderer.stats.degradations.map(({ message }) => message);
  }));
  expect(messages).toEqual([[], [expect.stringMatching(/"Busy".*specularIntensityMap/)]]);
});

test('anisotropic filtering is off on software GL and on elsewhere, unless it is set', async ({ lab }) => {
  const levels = await lab.evaluate(() => ([['llvmpipe', 'auto'], ['Adreno', 'auto'], ['SwiftShader', 8], ['Adreno', 1]] as const)
    .map(([driver, anisotropy]) => {
      let level = 1;
      const view = new kit.View(8, 8, { anisotropy }, (name, args, next, gl) => {
        if (name === 'samplerParameterf' && args[1] === 0x84fe) level = args[2];
        return name === 'getParameter' && args[0] === gl.RENDERER ? driver : next();
      });
      const colorMap = new shadecast.Texture(kit.image(2, () => [255, 255, 255, 255]));
      view.draw(kit.sceneOf(new shadecast.Mesh(shadecast.planeGeometry(), new shadecast.UnlitMaterial({ colorMap }))), kit.floorCamera(1));
      return level;
    }));
  expect(levels).toEqual([1, 4, 8, 1]);
});

test('any solid CSS colour can be given, and others are refused', async ({ lab }) => {
  const { greens, codes } = await lab.evaluate(() => {
    const greenOf = (color: string) => new shadecast.UnlitMaterial({ color }).color[1];
    return {
      greens: ['teal', 'rgb(0 128 0)', 'hsl(0 0% 50.2%)', 'color(srgb 0 0.502 0)'].map(greenOf),
      codes: ['tael', 'transparent', 'rgb(0 128 0 / 50%)'].map((color) => kit.errorCode(() => greenOf(color))),
    };
  });
  expect(greens).toEqual(Array(4).fill(expect.closeTo(0.216, 3)));
  expect(codes).toEqual(Array(3).fill('INVALID_VALUE'));
});
