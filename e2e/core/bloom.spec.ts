import { expect, LIGHT_TYPES, test } from '../support/test.js';

for (const type of LIGHT_TYPES) {
  test(`zero normals, huge emission, a ${type} light on a surface and roughness 0 leave every level finite`, async ({ lab }) => {
    const results = await lab.evaluate((type) => {
      const { Mesh, PbrMaterial } = shadecast;
      const { data } = shadecast.sphereGeometry(0.5, 12);
      const noNormals = new shadecast.Geometry({ ...data, normals: new Float32Array(data.positions.length) });
      const mirror = new PbrMaterial({ roughness: 0, metallic: 1 });
      // With an odd size, the middle pixel's centre is exactly where the lamp is.
      const source = kit.light(type, [0, 0, 0], [0, -1, 0], 89);
      Object.assign(source, { intensity: 1e4 }, type === 'directional' ? {} : { falloff: 'inverse-square' });
      const scene = kit.sceneOf(
        new Mesh(shadecast.planeGeometry(3), mirror),
        new Mesh(shadecast.sphereGeometry(), mirror, { position: [0, 0.5, 1.5] }),
        new Mesh(noNormals, new PbrMaterial(), { position: [-1.5, 0.5, 0] }),
        new Mesh(noNormals, kit.matte(), { position: [0, 0.5, -1.5] }),
        new Mesh(shadecast.boxGeometry(0.3), new PbrMaterial({ emissive: [1e6, 1e6, 1e6] }), { position: [1.5, 0.5, 0] }),
        new Mesh(shadecast.boxGeometry(0.3), new PbrMaterial({ emissive: [1e6, 0, 0], alphaMode: 'blend' }), { position: [1.5, 1, 0] }),
        source,
      );
      Object.assign(scene, { ambient: [0.2, 0.2, 0.2], background: [0.2, 0.2, 0.2] });
      const memory = kit.gpuMemory();
      const view = new kit.View(129, 129, { bloom: true, toneMapping: 'aces' }, memory.intercept);
      return [[false, 0], [true, 0.05]].map(([antialias, haze]) => {
        Object.assign(view.renderer, { antialias });
        Object.assign(scene, { haze });
        const black = view.draw(scene, kit.camera([0, 6, 0])).linear(0).share((value) => value === 0);
        const levels = memory.floatLevels();
        return { black, levels: levels.length, notFinite: levels.filter((level) => !level.every(Number.isFinite)).length };
      });
    }, type);
    for (const { black, levels, notFinite } of results) {
      expect(levels, 'the scene and its bloom levels').toBeGreaterThanOrEqual(4);
      expect({ black, notFinite }).toEqual({ black: 0, notFinite: 0 });
    }
  });
}

test('the glow of a 2 x 2 emitter or a 1 pixel line is steady as it moves, and alike on both axes', async ({ lab }) => {
  const glows = await lab.evaluate(() => {
    const view = kit.sharedView(256, 256, { bloom: true, bloomStrength: 0.5 });
    const camera = kit.floorCamera(256);
    /** The light that falls outside an emitter of so many pixels, moved by whole pixels. */
    const glow = (width: number, height: number, x: number, z: number) => {
      const material = new shadecast.UnlitMaterial({ color: [30, 30, 30] });
      const scene = kit.sceneOf(new shadecast.Mesh(shadecast.planeGeometry(width, height), material, {
        position: [x + width % 2 / 2, 0, z + height % 2 / 2],
      }));
      return view.draw(scene, camera).linear().sum - width * height;
    };
    const moves = kit.range(9);
    return {
      dot: moves.flatMap((step) => [glow(2, 2, step, 0), glow(2, 2, 0, step), glow(2, 2, step, step)]),
      line: moves.flatMap((step) => [glow(1, 64, step, 0), glow(64, 1, 0, step)]),
    };
  });
  for (const [name, values] of Object.entries(glows)) {
    expect(Math.min(...values), name).toBeGreaterThan(0.5);
    expect.soft(Math.max(...values) / Math.min(...values), `${name}: ${values}`).toBeLessThanOrEqual(1.1);
  }
});

test("a halo is the same share of the picture's height at any size", async ({ lab }) => {
  const radii = await lab.evaluate(() => [[360, 360], [720, 720], [1440, 1440], [333, 777], [1, 1]].map(([width, height]) => {
    const lamp = new shadecast.Mesh(shadecast.sphereGeometry(0.02), new shadecast.UnlitMaterial({ color: [50, 50, 50] }));
    lamp.scale = [1, 0.01, 1];
    const field = kit.sharedView(width, height, { bloom: true }).draw(kit.sceneOf(lamp), kit.floorCamera(1)).linear();
    // From the lamp's rim to where the glow has fallen to 0.01.
    return Math.sqrt(field.share((value) => value > 0.01) * width / height / Math.PI) - 0.02;
  }));
  const halos = radii.slice(0, 4);
  expect(Math.min(...halos)).toBeGreaterThan(0.01);
  expect(Math.max(...halos) / Math.min(...halos), `${halos}`).toBeLessThanOrEqual(1.1);
  expect(radii[4], 'the one pixel shows the lamp').toBeGreaterThan(0);
});

test('nothing below the threshold glows', async ({ lab }) => {
  const beside = await lab.evaluate(() => [0.4, 8].map((level) => {
    const lamp = new shadecast.Mesh(shadecast.planeGeometry(0.25), new shadecast.UnlitMaterial({ color: [level, level, level] }));
    return kit.sharedView(128, 128, { bloom: true }).draw(kit.sceneOf(lamp), kit.floorCamera(1)).linear().at([82, 64]);
  }));
  expect(beside[0]).toBe(0);
  expect(beside[1]).toBeGreaterThan(0.005);
});
