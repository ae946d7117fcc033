import { expect, test } from '../support/test.js';

const near = (values: number[], by: number) => values.map((value) => expect.closeTo(value, -Math.log10(2 * by)));

test('the sky passes through glass and blended surfaces, whose layers multiply, and tints nothing before them', async ({ lab }) => {
  const found = await lab.evaluate(async () => {
    const { colorAt, EVEN, glass, shelter } = await load('skies');
    const { scene, eye, roof } = shelter();
    const view = kit.sharedView(160, 90);
    const share = (camera = eye, point = [0, 0, 0]) => colorAt(view, scene, camera, point).map((light) => light / EVEN);
    const hidden = 1 - share()[1];
    const opaque = view.stats.gpuBytes;
    /** Of the light that meets the roof. */
    const passed = () => share().map((value) => (value - 1 + hidden) / hidden);
    roof.material = kit.matte({ alphaMode: 'blend' });
    const blended = [0, 0.25, 0.5, 0.75, 1].map((opacity) => passed((roof.material.opacity = opacity))[1]);
    roof.material = glass([1, 0.5, 0]);
    const tinted = passed();
    roof.material.color = [0.8, 0.5, 1];
    const second = Object.assign(kit.box([2.1, 0.01, 2.1], [0, 1.04, 0]), { material: glass([0.5, 1, 0.2]) });
    scene.add(second);
    const layered = passed();
    second.material = kit.matte();
    const covered = passed();
    // Light on its way to this shelf would go on through the roof.
    second.scale = [0.3, 1, 0.3];
    second.position = [0, 1.3, 0];
    const above = share(kit.camera([0, 4, 2], [0, 1.3, 0]), [0, 1.305, 0]);
    scene.remove(second);
    roof.material = kit.matte();
    share();
    return { blended, tinted, layered, covered, above, leftOver: view.stats.gpuBytes - opaque };
  });
  expect(found).toMatchObject({
    blended: near([1, 0.75, 0.5, 0.25, 0], 0.03), tinted: near([1, 0.5, 0], 0.03), layered: near([0.4, 0.5, 0.2], 0.04),
    covered: near([0, 0, 0], 0.04), above: near([1, 1, 1], 0.02),
  });
  expect(found.leftOver).toBeLessThan(1e5);
});

test('a room is lit through its windows, each of which tints once, in a small scene and in a large one', async ({ lab }) => {
  const results = await lab.evaluate(async () => {
    const { colorAt, glass, underEvenSky } = await load('skies');
    const view = kit.sharedView(96, 54);
    const eye = kit.camera([0, 1.5, 1.4], [0, 0.5, 0]);
    return [0, 60].map((reach) => {
      const panes = [-1.5, 1.5].map((x) => Object.assign(kit.box([0.02, 2.1, 3.1], [x, 1, 0]), { material: glass([0.9, 0.5, 0.1]) }));
      const walls = [-1.6, 1.6].map((z) => kit.box([3.2, 2, 0.2], [0, 1, z]));
      const posts = [-reach, reach].map((at) => Object.assign(kit.box([0.1, 0.1, 0.1], [at, 0.05, at]), { visible: reach > 0 }));
      const [ceiling, plinth] = [kit.box([3.2, 0.2, 3.4], [0, 2.1, 0]), kit.box([0.6, 1, 0.6], [0, 0.5, 0])];
      const scene = underEvenSky(kit.floor(200), ceiling, plinth, ...walls, ...posts, ...panes);
      scene.environment.intensity = 4;
      // Light that falls on this side comes in by one window, and would leave by the other.
      const seen = () => [[0, 1, 0], [0, 0.8, 0.3]].flatMap((point) => colorAt(view, scene, eye, point));
      const glazed = seen();
      const views = view.stats.shadowViewsDrawn + view.stats.shadowViewsReused;
      for (const pane of panes) pane.material = glass([0.998, 0.998, 0.998]);
      const open = seen();
      return { views, open: open[0], shares: glazed.map((light, i) => light / open[i]) };
    });
  });
  expect(results.map(({ views }) => views)).toEqual([64, 192]);
  for (const { open, shares } of results) {
    expect(open).toBeGreaterThan(0.2);
    expect.soft(shares).toEqual(near([0.9, 0.5, 0.1, 0.9, 0.5, 0.1], 0.04));
  }
});
