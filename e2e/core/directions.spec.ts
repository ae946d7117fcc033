import { expect, test } from '../support/test.js';

test('a point light in an empty room shows no seams, with any filter', async ({ lab }) => {
  const results = await lab.evaluate(async () => {
    const source = kit.light('point', [0.3, -0.2, 0.1]);
    const scene = kit.sceneOf((await load('oracle')).room([10, 10, 10], [0, 0, 0]), source);
    const corners = [[1, 1, 1], [-1, -1, 1], [-1, 1, -1], [1, -1, -1]] as const;
    return (['off', '2x2', '3x3', '5x5'] as const).flatMap((shadowFilter) => corners.map((to) => {
      const [view, camera] = [kit.sharedView(160, 160, { shadowFilter }), kit.camera([0, 0, 0], to, { fov: 125 })];
      const picture = view.draw(scene, camera);
      const difference = picture.difference(view.drawUnshadowed(scene, camera, source)).max;
      return { label: `${shadowFilter} towards ${to}`, difference, lit: picture.linear().share((value) => value > 0.3) };
    }));
  });
  for (const { label, difference, lit } of results) {
    expect(lit, label).toBe(1);
    expect.soft(difference, label).toBeLessThanOrEqual(1);
  }
});

test('cubes along the 26 axis, edge and corner directions each cast on the right side', async ({ lab }) => {
  const scores = await lab.evaluate(async () => {
    const { judgeView, room } = await load('oracle');
    const directions = kit.CUBE_DIRECTIONS;
    // Each cube has its own size, so that a flipped or swapped face cannot pass.
    const cubes = directions.map((to, i) => kit.box(kit.times([1, 1, 1], 0.1 + 0.009 * i), kit.times(to, 1.5)));
    const source = kit.light('point', [0, 0, 0], [1, 2, 3]);
    const scene = kit.sceneOf(room([10, 10, 10], [0, 0, 0]), ...cubes, source);
    const view = kit.sharedView(64, 64);
    return directions.map((to) => ({ to, ...judgeView(view, scene, kit.camera(kit.times(to, 2.5), kit.times(to, 5)), source) }));
  });
  for (const { to, inShadow, wrong, acne, leak } of scores) {
    expect(inShadow, `towards ${to}`).toBeGreaterThan(1);
    expect.soft(wrong, `towards ${to}`).toBeLessThan(inShadow / 4);
    expect.soft(acne + leak, `towards ${to}`).toBe(0);
  }
});

for (const type of ['directional', 'spot'] as const) {
  test(`a ${type} light swept through straight down keeps its shadow`, async ({ lab }) => {
    const seen = await lab.evaluate((type) => {
      const source = kit.light(type, [0, 6, 0]);
      const scene = kit.sceneOf(kit.floor(), kit.box([1, 1, 1], [0, 1.5, 0]), source);
      const [view, camera] = [kit.sharedView(64, 64), kit.floorCamera(4)];
      return [-1, -0.1, -1e-5, 0, 1e-5, 0.1, 1].map((degrees) => 6 * Math.tan(kit.radians(degrees)))
        .flatMap((off) => [[off, 0, 0], [0, 0, off]] as const)
        .map((target) => {
          const field = view.visibility(scene, camera, source.lookAt(target));
          return [0, 1.2].map((x) => field.at(view.project(camera, [x, 0, 0])));
        });
    }, type);
    expect(seen).toEqual(Array(14).fill([0, 1]));
  });
}

for (const cone of [1, 45, 70, 71, 80, 89, 90]) {
  test(`a spot with a half-angle of ${cone} degrees matches ray tracing out to its rim`, async ({ lab }) => {
    const scores = await lab.evaluate(async (cone) => {
      const { judgeView, room } = await load('oracle');
      const narrow = cone < 10;
      const source = kit.light('spot', [0, narrow ? 200 : 4, 0], [0, 0, 0], cone);
      // Cubes from the axis out to the rim, on a spiral.
      const cubes = kit.steps(0.15, 0.93, 14).map((share, i) => {
        const [off, distance] = [kit.radians(cone * share), narrow ? 199 : 2.4];
        const [out, down] = [distance * Math.sin(off), distance * Math.cos(off)];
        return kit.box([0.35, 0.35, 0.35], [out * Math.cos(i * 2.4), source.position[1] - down, out * Math.sin(i * 2.4)]);
      });
      const scene = kit.sceneOf(narrow ? kit.floor() : room([10, 6, 10], [0, 3, 0]), ...cubes, source);
      const view = kit.sharedView(240, 180);
      return [4.5, -4.5].map((z) => judgeView(view, scene, kit.camera([z / 3, 4.5, z], [0, 1, 0], { fov: 80 }), source));
    }, cone);
    for (const { inShadow, wrong, acne, leak } of scores) {
      expect(inShadow).toBeGreaterThan(2);
      expect.soft(wrong).toBeLessThan(0.6);
      expect.soft(acne + leak).toBeLessThan(0.05);
    }
  });
}
