import { expect, test } from '../support/test.js';

for (const type of ['spot', 'point'] as const) {
  test.describe(type, () => {
    test('a beam shows only in haze, and grows with it', async ({ lab }) => {
      const [clear, mist, fog, none] = await lab.evaluate((type) => {
        const source = kit.light(type, [0, 3, 0], [0, 0, 0], 30);
        source.range = 8;
        const scene = kit.sceneOf(source);
        const [view, camera] = [kit.sharedView(128, 128), kit.camera([0, 0, 10])];
        return [[0, 1], [0.01, 1], [0.02, 1], [0.02, 0]].map(([haze, beam]) => {
          scene.haze = haze;
          source.beam = beam;
          return view.draw(scene, camera).linear().at([64, 64]);
        });
      }, type);
      expect([clear, none]).toEqual([0, 0]);
      expect(mist).toBeGreaterThan(0.001);
      expect(fog / mist).toBeGreaterThan(1.5);
      expect(fog / mist).toBeLessThan(2.3);
    });

    test('a beam is carved by its shadows', async ({ lab }) => {
      const [below, beside, above] = await lab.evaluate((type) => {
        const source = kit.light(type, [0, 3, 0], [0, 0, 0], 40);
        source.range = 8;
        source.intensity *= 10;
        // The shelf runs along the view, so the air below it is in shadow for the whole of a pixel's ray.
        const scene = Object.assign(kit.sceneOf(source, kit.box([8, 0.05, 30], [-4, 1.5, 0])), { haze: 0.05 });
        const [view, camera] = [kit.sharedView(160, 160), kit.camera([0, 1.5, 20], [0, 1.5, 0], { fov: 20 })];
        const field = view.visibility(scene, camera, source);
        return [[-1, 0], [1, 0], [-0.3, 2]].map(([x, y]) => field.at(view.project(camera, [x, y, 0])));
      }, type);
      expect(below).toBeLessThan(0.05);
      for (const open of [beside, above]) expect(Math.abs(open - 1)).toBeLessThan(0.1);
    });

    test('a beam is as bright at the edges of the picture as in the middle of a wider one', async ({ lab }) => {
      const ratios = await lab.evaluate((type) => {
        const source = Object.assign(kit.light(type, [0, 6, 0], [0, 0, 0], 60), { range: 14, intensity: 10 });
        const scene = Object.assign(kit.sceneOf(source), { haze: 0.05 });
        const [narrow, wide] = [1, 2].map((size) => kit.sharedView(120 * size, 120 * size)
          .draw(scene, new shadecast.OrthographicCamera({ position: [0, 0, 15], height: 4 * size })).linear());
        return [0.5, 60, 119.4].flatMap((x) => [0.5, 60, 119.4].map((y) => narrow.at([x, y]) / wide.at([x + 60, y + 60])));
      }, type);
      for (const ratio of ratios) expect(Math.abs(ratio - 1), `${ratios}`).toBeLessThan(0.08);
    });

    test('a beam leaves no halo on or around a post in front of it', async ({ lab }) => {
      const { onPost, around, postPixels } = await lab.evaluate((type) => {
        const source = Object.assign(kit.light(type, [0, 3, 0], [0, 0, 0], 50), { range: 7, castShadow: false });
        source.intensity *= 4;
        const post = new shadecast.Mesh(shadecast.boxGeometry(0.13, 3, 0.1), new shadecast.UnlitMaterial({ color: [1, 0, 0] }), {
          position: [0, 0, 10], rotation: kit.turn([0, 0, 1], 17),
        });
        const scene = kit.sceneOf(source, post);
        const [view, camera] = [kit.sharedView(161, 121), kit.camera([0, 0, 14], [0, 0, 0], { fov: 12 })];
        const covered = view.draw(scene, camera).linear(0).values;
        scene.haze = 0.05;
        const both = view.draw(scene, camera).linear().values;
        post.visible = false;
        const beam = view.draw(scene, camera).linear().values;
        const worst = (cover: number) => Math.max(...both.map((value, i) =>
          (Math.round(covered[i]) === cover ? Math.abs(value / beam[i] - (1 - cover)) : 0)));
        return { onPost: worst(1), around: worst(0), postPixels: covered.filter((value) => value > 0.5).length };
      }, type);
      expect(postPixels).toBeGreaterThan(1000);
      expect(onPost, "share of the beam's light on the post").toBeLessThan(0.05);
      expect(around, 'change in the beam beside the post').toBeLessThan(0.15);
    });
  });
}

test('a beam takes the colours of its gobo, and stays within its cone', async ({ lab }) => {
  const [left, right, outside, behind] = await lab.evaluate(() => {
    const spot = Object.assign(kit.light('spot', [0, 3, 0], [0, 0, 0], 30), { range: 10 });
    spot.gobo = kit.image(64, (u) => (u < 0.5 ? [255, 0, 0, 255] : [0, 255, 0, 255]));
    spot.intensity *= 4;
    const [view, camera] = [kit.sharedView(160, 160), kit.camera([0, 1, 20], [0, 1, 0], { fov: 20 })];
    const picture = view.draw(Object.assign(kit.sceneOf(spot), { haze: 0.05 }), camera);
    return [[-0.8, 0], [0.8, 0], [2.6, 0], [0, 4]]
      .map(([x, y]) => [0, 1, 2].map((i) => picture.linear(i).at(view.project(camera, [x, y, 0]))));
  });
  for (const [own, ...others] of [left, [right[1], right[0], right[2]]]) {
    expect(own).toBeGreaterThan(0.01);
    expect(Math.max(...others)).toBeLessThan(own / 20);
  }
  expect(Math.max(...outside, ...behind)).toBe(0);
});

test('a sun shows in haze only when given a beam, which its shadows carve', async ({ lab }) => {
  const { none, open, below, above } = await lab.evaluate(() => {
    const sun = kit.light('directional', [0, 5, 0.001]);
    // The shelf runs along the view, so the air below it is in shadow for the whole of a pixel's ray.
    const wall = new shadecast.Mesh(shadecast.boxGeometry(16, 16, 1), new shadecast.UnlitMaterial({ color: [0, 0, 0] }), {
      position: [0, 0, -10], castShadow: false,
    });
    const scene = Object.assign(kit.sceneOf(sun, wall, kit.box([8, 0.05, 44], [-4, 1.5, 0])), { haze: 0.05 });
    const [view, camera] = [kit.sharedView(96, 96), kit.camera([0, 1.5, 20], [0, 1.5, 0], { fov: 20 })];
    const at = (x: number, y: number) => view.draw(scene, camera).linear().at(view.project(camera, [x, y, 0]));
    const none = at(2, 0);
    sun.beam = 1;
    return { none, open: at(2, 0), below: at(-2, 0), above: at(-2, 3) };
  });
  expect(none).toBe(0);
  expect(open).toBeGreaterThan(0.02);
  expect(below / open).toBeLessThan(0.05);
  expect(Math.abs(above / open - 1)).toBeLessThan(0.2);
});
