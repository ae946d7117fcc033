import { expect, test } from '../support/test.js';
import type * as posesPage from './poses.page.js';

type Page = typeof posesPage;

test('a mesh posed on the GPU looks and casts as the same pose baked into a plain mesh', async ({ lab }) => {
  const results = await lab.evaluate(async () => (await load('poses')).compareWithBaked());
  expect(results.length).toBeGreaterThan(15);
  for (const { name, wrong, covered } of results) {
    expect.soft(wrong, `${name}: per cent of pixels that differ`).toBeLessThan(0.2);
    expect.soft(covered > 5, `${name}: covers ${covered}% with its shadow`).toBe(name !== 'all joints at scale 0');
  }
});

test('a pose comes back with a lost context', async ({ lab }) => {
  const { difference, changed } = await lab.evaluate(async () => {
    const [{ root, stride }] = (await load('poses')).figures(1);
    const [scene, camera] = [kit.sceneOf(kit.floor(), root, kit.light('spot', [2, 4, 1])), kit.camera([3, 2, 1], [0, 0.7, 0])];
    const loss = kit.contextLoss();
    const view = new kit.View(64, 64, {}, loss.intercept);
    const [standing, striding] = [0, 1.5].map((phase) => (stride(phase), view.draw(scene, camera)));
    stride(0);
    view.draw(scene, camera);
    loss.lose();
    stride(1.5);
    view.renderer.render(scene, camera);
    await loss.restore();
    return { difference: view.draw(scene, camera).difference(striding).max, changed: standing.difference(striding).max };
  });
  expect(changed).toBeGreaterThan(100);
  expect(difference).toBe(0);
});

test('as a crowd walks, stops and is looked at from elsewhere, each frame equals an uncached one', async ({ lab }) => {
  const { stale, reused } = await lab.evaluate(async () => {
    const { walkAndStop } = await load('poses');
    const [cached, fresh] = [true, false].map((caching) => walkAndStop(caching) as ReturnType<Page['walkAndStop']>);
    const stale = cached.flatMap(({ picture }, i) => (picture.difference(fresh[i].picture).max > 8 ? [i] : []));
    return { stale, reused: [cached, fresh].map((frames) => frames.filter(({ viewsReused }) => viewsReused).length) };
  });
  expect(stale, 'frames that differ').toEqual([]);
  expect(reused[0]).toBeGreaterThan(10);
  expect(reused[1]).toBe(0);
});
