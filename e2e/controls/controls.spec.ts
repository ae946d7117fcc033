import type { Page } from '@playwright/test';
import { expect, openLab, test } from '../support/test.js';

/** A page that scrolls, with controls on a bordered, padded and scaled canvas that has a button over it. */
function stage(page: Page, options: object) {
  return page.evaluateHandle(async (options) => {
    const { OrbitControls, pick } = await load('controls');
    const holder = document.body.appendChild(document.createElement('div'));
    const canvas = holder.appendChild(document.createElement('canvas'));
    const button = holder.appendChild(document.createElement('button'));
    document.body.appendChild(document.createElement('div')).style.height = '3000px';
    holder.style.cssText = 'position: absolute; left: 0; top: 0; width: 600px; height: 300px';
    canvas.style.cssText = 'width: 200px; height: 100px; border: 5px solid; padding: 15px; transform: scale(2); transform-origin: 0 0';
    button.style.cssText = 'position: absolute; left: 500px; top: 0; width: 50px; height: 50px';
    const camera = new shadecast.OrthographicCamera({ position: [0, 0, 10], height: 10 });
    const wall = kit.box([99, 99, 1], [0, 0, 0]);
    const clicks: unknown[] = [];
    const controls = new OrbitControls(camera, holder, options);
    canvas.addEventListener('click', (event) => clicks.push(pick(event, wall, camera, canvas)?.point));
    button.addEventListener('click', () => clicks.push('button'));
    return { controls, camera, clicks, holder };
  }, options);
}

test('a click picks and reaches a button, a drag only orbits, and keys need the focus', async ({ lab }) => {
  const view = await stage(lab, { damping: 0 });
  const azimuth = () => view.evaluate(({ controls }) => Math.round(controls.orbit.azimuth));
  await lab.keyboard.press('ArrowRight');
  await lab.mouse.click(280, 120);
  await lab.mouse.click(525, 25);
  await lab.mouse.move(300, 100);
  await lab.mouse.down();
  await lab.mouse.move(240, 100, { steps: 2 });
  await lab.mouse.up();
  await expect.poll(azimuth).toBe(40);
  expect(await view.evaluate(({ clicks }) => clicks)).toEqual([[2, 1, 0.5].map((value) => expect.closeTo(value)), 'button']);
  await lab.keyboard.press('ArrowRight');
  await expect.poll(azimuth).toBe(46);
  await view.evaluate(({ controls }) => controls.dispose());
  expect(await view.evaluate(({ holder }) => [holder.tabIndex, holder.style.touchAction])).toEqual([-1, '']);
});

test.describe('under a finger', () => {
  test.use({ hasTouch: true });

  test('with pan-y the page scrolls up and down, a sideways drag orbits, and a pinch zooms', async ({ page }) => {
    await openLab(page);
    const view = await stage(page, { touchAction: 'pan-y', damping: 0 });
    const session = await page.context().newCDPSession(page);
    async function swipe(...fingers: number[][]) {
      for (let step = 0; step <= 5; step++) {
        const touchPoints = fingers.map(([x, y, dx, dy], id) => ({ id, x: x + dx * step / 5, y: y + dy * step / 5 }));
        await session.send('Input.dispatchTouchEvent', { type: step ? 'touchMove' : 'touchStart', touchPoints });
      }
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    }
    const state = () => view.evaluate(({ controls: { orbit }, camera }) =>
      [Math.round(orbit.azimuth), Math.round(orbit.polar), Math.round(camera.height), scrollY > 0]);
    await swipe([300, 200, -150, -30]);
    await expect.poll(state).toEqual([100, 110, 10, false]);
    await swipe([200, 170, 0, -100], [200, 220, 0, 100]);
    await expect.poll(state).toEqual([100, 110, 2, false]);
    await swipe([300, 250, 10, -150]);
    await expect.poll(state).toEqual([100, 110, 2, true]);
  });
});

test('pick finds the mesh that is drawn at each pixel', async ({ lab }) => {
  const { wrong, counts } = await lab.evaluate(async () => {
    const { boxGeometry, cylinderGeometry, Mesh, planeGeometry, SceneNode, Texture, UnlitMaterial } = shadecast;
    const { pick } = await load('controls');
    const holes = new OffscreenCanvas(16, 16).getContext('2d')!;
    holes.fillStyle = '#fff';
    holes.fillRect(0, 0, 11, 5);
    holes.fillRect(0, 0, 5, 14);
    const cutOut = (source: ImageBitmap | OffscreenCanvas, wrapU: 'mirror' | 'clamp') => ({
      alphaMode: 'mask', doubleSided: true, colorMap: new Texture(source, { rotation: 25, scale: [2, 1.3], offset: [-0.4, 0.2], wrapU }),
    } as const);
    const tube = cylinderGeometry();
    const heights = Array.from(tube.data.positions).filter((_, i) => i % 3 === 1);
    tube.set({
      joints: heights.flatMap(() => [0, 1]),
      weights: heights.flatMap((y) => [0.6 - y, 0.6 + y]),
      morphTargets: [{ positions: heights.flatMap((y) => [y, 0, 0]) }],
    });
    const rotation = kit.turn([0, 0, 1], 40);
    const joints = [new SceneNode({ position: [0, 0.5, 1] }), new SceneNode({ position: [0.5, 1.5, 1], rotation })];
    const skin = { joints, inverseBindMatrices: joints.flatMap(() => Array.from(new SceneNode().worldMatrix)) };
    const meshes = ([
      [planeGeometry(3), cutOut(await createImageBitmap(holes.canvas), 'mirror'), { position: [-1.5, 1, 0] }],
      [planeGeometry(2), cutOut(holes.canvas, 'clamp'), { position: [1.8, 1, 0], rotation: kit.turn([1, 0, 0], 200) }],
      [tube, {}, { skin, morphWeights: [0.7], position: [9, 0, 0] }],
      [boxGeometry(), {}, { position: [-1.5, 0, 0], scale: [-1, 1, 2] }],
      [planeGeometry(9), {}, { position: [0, -0.5, 0] }],
    ] as const).map(([geometry, material, options], i) =>
      new Mesh(geometry, new UnlitMaterial({ ...material, color: [i + 1 & 1, i + 1 >> 1 & 1, i + 1 >> 2] }), options));
    const underside = new Mesh(planeGeometry(9), new UnlitMaterial(), { position: [0, 2, 0], rotation: [1, 0, 0, 0] });
    const scene = Object.assign(kit.sceneOf(...meshes, ...joints, underside), { background: [0, 0, 0] });
    const [view, camera] = [kit.sharedView(120, 90), kit.camera([1, 4, 4], [0, 0.5, 0])];
    const { data } = view.draw(scene, camera);
    const counts = [0, 0, 0, 0, 0, 0];
    let wrong = 0;
    for (let i = 0; i < 120 * 90; i += 7) {
      const drawn = [0, 1, 2].reduce((sum, c) => sum + (data[4 * i + c] >> 7 << c), 0);
      counts[drawn]++;
      wrong += +(drawn !== 1 + meshes.indexOf(pick([i % 120 + 0.5, Math.floor(i / 120) + 0.5], scene, camera, view.canvas)?.mesh));
    }
    return { wrong, counts };
  });
  expect(Math.min(...counts)).toBeGreaterThan(20);
  // Where texels are finer than pixels, the edges of holes are dithered.
  expect(wrong).toBeLessThan(8);
});
