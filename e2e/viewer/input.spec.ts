import { devices, type Page } from '@playwright/test';
import { expect, openViewer, test } from '../support/test.js';
import { control, copiedLink, differing, parameter, picture, ready } from './support.js';

const START = 'scene=tutorial&t=0&camera=0,2,8&target=0,2,0&pixelRatio=0.5';

async function view(page: Page) {
  const link = await copiedLink(page);
  await page.getByRole('button', { name: 'Dismiss' }).last().click();
  const [camera, target] = ['camera', 'target'].map((name) => link.get(name)!.split(',').map(Number));
  return { camera, target, distance: Math.hypot(...camera.map((value, axis) => value - target[axis])) };
}

async function drag(page: Page, [x, y]: number[], [dx, dy]: number[], button: 'left' | 'right' = 'left') {
  await page.mouse.move(x, y);
  await page.mouse.down({ button });
  await page.mouse.move(x + dx, y + dy, { steps: 2 });
  await page.mouse.up({ button });
}

test('the mouse and the keyboard orbit, pan, zoom and fly', async ({ page }) => {
  await openViewer(page, START);
  await drag(page, [320, 200], [-100, 0]);
  const orbited = await view(page);
  expect(orbited).toEqual({ camera: [expect.closeTo(6.6, 1), 2, expect.closeTo(4.5, 1)], target: [0, 2, 0], distance: expect.closeTo(8) });
  await drag(page, [320, 200], [0, 40], 'right');
  await page.mouse.wheel(0, -200);
  await parameter(page, 'target').not.toBe('0,2,0');
  const panned = await view(page);
  expect([panned.target[1], panned.distance]).toEqual([expect.closeTo(2.83, 1), expect.closeTo(5.9, 1)]);

  await page.keyboard.press('r');
  await parameter(page, 'camera').toBeNull();
  await page.keyboard.press('ArrowRight');
  const start = await view(page);
  expect(start.camera[0]).toBeGreaterThan(0.4);

  const fly = async (key: string) => {
    const before = await view(page);
    await page.locator('#picture').press(key, { delay: 60 });
    return (await view(page)).camera.map((value, axis) => Math.sign(value - before.camera[axis]));
  };
  const directions = [await fly('w'), await fly('d'), await fly('Space'), await fly('Shift')];
  expect(directions).toEqual([[-1, -1, -1], [1, 0, -1], [0, 1, 0], [0, -1, 0]]);
  const before = await view(page);
  await drag(page, [320, 200], [80, 0]);
  const looked = await view(page);
  expect(looked.camera).toEqual(before.camera);
  expect(looked.target[0]).toBeGreaterThan(before.target[0] + 1);

  await page.keyboard.press('f');
  await parameter(page, 'navigation').toBeNull();
  await page.keyboard.press('h');
  await expect(page.locator('#tools')).toBeHidden();
  await page.keyboard.press('h');
  await page.keyboard.press('?');
  await expect(page.getByRole('dialog')).toContainText('Getting around');
});

test('lights are selected, dragged, nudged and removed by their handles', async ({ page }) => {
  await openViewer(page, `${START}&light.lamp.type=point&light.lamp.position=-2,2,0&light.lamp.intensity=20`);
  const before = await picture(page);
  await page.getByRole('button', { name: 'Move lights' }).click();
  const handle = page.getByRole('button', { name: 'lamp' });
  const centre = async () => {
    await ready(page);
    const { x, y, width, height } = (await handle.boundingBox())!;
    return [x + width / 2, y + height / 2];
  };
  // 8 m away under a 50° lens, the 360 pixels of the picture's height are 7.46 m.
  expect(await centre()).toEqual([expect.closeTo(223.5, 0), expect.closeTo(180, 0)]);
  await drag(page, await centre(), [193, -48]);
  expect(await centre()).toEqual([expect.closeTo(416.5, 0), expect.closeTo(132, 0)]);
  await parameter(page, 'light.lamp.position').toBe('2,2.995,0');
  await parameter(page, 'select').toBe('lamp');
  expect(differing(before, await picture(page))).toBeGreaterThan(2000);
  await handle.press('ArrowLeft');
  await parameter(page, 'light.lamp.position').toBe('1.751,2.995,0');
  await handle.press('Delete');
  await expect(page.locator('.handle')).toHaveCount(1);
  await parameter(page, 'light.lamp.type').toBeNull();
  await page.getByRole('button', { name: 'Sun' }).press('ArrowUp');
  await parameter(page, 'light.sun.rotation').not.toBeNull();
});

test.describe('on a phone', () => {
  const { defaultBrowserType, ...phone } = devices['iPhone 13'];
  test.use(phone);

  test('one finger orbits, and two pinch and pan', async ({ page }) => {
    await openViewer(page, START);
    const session = await page.context().newCDPSession(page);
    const swipe = async (from: number[][], to: number[][]) => {
      for (const [type, points] of [['touchStart', from], ['touchMove', to], ['touchEnd', []]] as const) {
        await session.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
      }
      return view(page);
    };
    const pinched = await swipe([[150, 300], [240, 300]], [[105, 300], [285, 300]]);
    expect(pinched.distance).toBeCloseTo(4, 1);
    const panned = await swipe([[100, 300], [300, 300]], [[100, 380], [300, 380]]);
    expect(panned.distance).toBeCloseTo(4, 1);
    expect(panned.target[1]).toBeGreaterThan(2.5);
    const orbited = await swipe([[300, 300]], [[100, 300]]);
    expect(orbited.target).toEqual(panned.target);
    expect(orbited.camera[0]).toBeGreaterThan(3);
    expect(await page.evaluate(() => [visualViewport!.scale, scrollY])).toEqual([1, 0]);
  });

  test('the panel starts folded, never covers the picture, and suits a thumb within the safe area', async ({ page }) => {
    const session = await page.context().newCDPSession(page);
    await openViewer(page, START);
    for (const [width, height, insets] of [[390, 844, { top: 47, bottom: 34 }], [844, 390, { left: 47, right: 47, bottom: 21 }]] as const) {
      const { top, bottom, left, right } = { top: 0, left: 0, right: 0, ...insets };
      await page.setViewportSize({ width, height });
      await session.send('Emulation.setSafeAreaInsetsOverride', { insets: { top, bottom, left, right } });
      await expect(page.locator('#panel')).toBeHidden();
      for (const button of await page.locator('#tools button, #scenes button, #help-button').all()) {
        // On its side, the phone has one row for the scenes, which scrolls.
        if (width > height) await button.evaluate((element) => element.scrollIntoView({ block: 'nearest', inline: 'center' }));
        const box = (await button.boundingBox())!;
        expect(Math.min(box.width, box.height)).toBeGreaterThanOrEqual(44);
        const margins = [box.x - left, box.y - top, width - right - box.x - box.width, height - bottom - box.y - box.height];
        expect(Math.min(...margins)).toBeGreaterThanOrEqual(0);
      }
      await page.getByRole('button', { name: 'Controls', exact: true }).tap();
      const [canvas, panel] = [(await page.locator('#picture').boundingBox())!, (await page.locator('#panel').boundingBox())!];
      expect(width > height ? panel.x - canvas.width : panel.y - canvas.height).toBeCloseTo(0);
      expect(canvas.width * canvas.height).toBeGreaterThan((width * height) / 2);
      await expect(control(page, 'Quality').locator('.lil-display')).toHaveText('Phone');
      await page.locator('#panel').evaluate((element) => element.scrollTo(0, 0));
      const slider = (await control(page, 'Light size').locator('.lil-slider').boundingBox())!;
      expect(slider.height).toBeGreaterThanOrEqual(40);

      // A thumb that lands on a slider and moves up is scrolling, and must not change the value.
      for (const [i, type] of (['touchStart', 'touchMove', 'touchMove', 'touchMove', 'touchEnd'] as const).entries()) {
        const touchPoints = type === 'touchEnd' ? [] : [{ x: slider.x + slider.width / 2, y: slider.y + 38 - 15 * i }];
        await session.send('Input.dispatchTouchEvent', { type, touchPoints });
      }
      await expect.poll(() => page.locator('#panel').evaluate((element) => element.scrollTop)).toBeGreaterThan(0);
      await expect(control(page, 'Light size').locator('input')).toHaveValue('0');
      await page.getByRole('button', { name: 'Controls', exact: true }).press('Enter');
    }
  });
});
