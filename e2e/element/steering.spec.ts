import type { Page } from '@playwright/test';
import { expect } from '../support/test.js';
import { test } from './support.js';

/** Azimuth and polar angle in degrees, and distance, once any glide has been ended. */
const orbitOf = (page: Page) => page.evaluate(() => {
  const viewer = document.querySelector('shadecast-viewer')!;
  viewer.jumpCameraToGoal();
  const { theta, phi, radius } = viewer.getCameraOrbit();
  return [theta * 180 / Math.PI, phi * 180 / Math.PI, radius].map((value) => Math.round(value) + 0);
});

test('the mouse, keys and a sideways finger steer; the wheel and an upright finger may scroll', async ({ site: { page } }) => {
  const sources = await page.evaluateHandle(async () => {
    const viewer = await tags.loaded({ 'src': '/files/red.glb', 'camera-orbit': '0deg 60deg 1000cm', 'shadow-intensity': '0' }, [100, 100]);
    document.body.appendChild(document.createElement('div')).style.height = '3000px';
    const sources = new Set<string>();
    viewer.addEventListener('camera-change', ({ detail }) => sources.add(detail.source));
    return sources;
  });
  const set = (values: object) => page.locator('shadecast-viewer').evaluate((viewer, all) => void Object.assign(viewer, all), values);
  const drag = async () => {
    await page.mouse.move(60, 50);
    await page.mouse.down();
    await page.mouse.move(40, 50);
    await page.mouse.up();
  };
  await drag();
  expect(await orbitOf(page)).toEqual([0, 60, 10]);
  await set({ cameraControls: true });
  await page.locator('shadecast-viewer').focus();
  await page.keyboard.press('ArrowRight');
  expect(await orbitOf(page)).toEqual([6, 60, 10]);
  await drag();
  await page.mouse.wheel(0, -150);
  await expect.poll(() => sources.evaluate((all) => all.has('user-interaction'))).toBe(true);
  await expect.poll(() => orbitOf(page)).toEqual([46, 60, 8]);
  await set({ cameraOrbit: '0deg 60deg 1000cm', disableZoom: true, maxCameraOrbit: '20deg auto auto' });
  expect(await orbitOf(page)).toEqual([0, 60, 10]);

  const session = await page.context().newCDPSession(page);
  const swipe = async (dx: number, dy: number) => {
    for (const step of [0, 1, 2, 3]) {
      const touchPoints = [{ x: 80 + dx * step, y: 80 + dy * step }];
      await session.send('Input.dispatchTouchEvent', { type: step ? 'touchMove' : 'touchStart', touchPoints });
    }
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  await swipe(-20, 0);
  await expect.poll(() => orbitOf(page)).toEqual([20, 60, 10]);
  await page.mouse.wheel(0, 5);
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(5);
  await swipe(0, -20);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(20);
  expect(await orbitOf(page)).toEqual([20, 60, 10]);
});

test('under reduced motion nothing moves by itself; a narrow tag holds the model; scrolling can steer', async ({ site: { page } }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const seen = await page.evaluate(async () => {
    const viewer = await tags.loaded({ 'src': '/files/red.glb', 'auto-rotate': '', 'autoplay': '', 'camera-orbit': '45deg' }, [40, 120]);
    const { at } = tags.shown(viewer);
    await tags.frames(10);
    const calm = [viewer.paused, Math.round(viewer.getCameraOrbit().theta * 180 / Math.PI)];
    document.body.appendChild(document.createElement('div')).style.height = `${innerHeight + 100}px`;
    viewer.cameraOrbit = 'calc(env(window-scroll-y) * 100deg) 10deg 9m';
    scrollTo(0, 30);
    return { calm, reds: [0, 0.2, 0.8, 1].map((x) => at(x, 0.5)[0] > 50) };
  });
  expect(seen).toEqual({ calm: [true, 45], reds: [false, true, true, false] });
  await expect.poll(() => orbitOf(page)).toEqual([30, 10, 9]);
});
