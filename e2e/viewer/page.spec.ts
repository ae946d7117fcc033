import type { Page } from '@playwright/test';
import { expect, openViewer, test } from '../support/test.js';
import { differing, follow, parameter, picture, ready } from './support.js';

test.use({ viewport: { width: 400, height: 240 } });

/** Counts the GL draws and the animation frames that the page asks for in a third of a second. */
async function activity(page: Page) {
  await ready(page);
  return page.evaluate(async () => {
    const counts = { draws: 0, frames: 0 };
    const spy = (target: object, name: string, counter: keyof typeof counts) => {
      const original = Reflect.get(target, name);
      Reflect.set(target, name, function (this: unknown, ...args: unknown[]) {
        counts[counter]++;
        return Reflect.apply(original, this, args);
      });
      return () => Reflect.set(target, name, original);
    };
    await new Promise(requestAnimationFrame);
    const draws = ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced'];
    const undo = draws.map((name) => spy(WebGL2RenderingContext.prototype, name, 'draws'));
    undo.push(spy(window, 'requestAnimationFrame', 'frames'));
    await new Promise((resolve) => setTimeout(resolve, 330));
    undo.forEach((restore) => restore());
    return counts;
  });
}

const IDLE = { draws: 0, frames: 0 };

test('nothing is drawn while paused, while hidden, or while nothing moves', async ({ page }) => {
  const setHidden = (hidden: boolean) => page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, hidden);
  await openViewer(page, 'scene=tutorial&quality=low');
  expect((await activity(page)).draws).toBeGreaterThan(0);
  await setHidden(true);
  expect(await activity(page)).toEqual(IDLE);
  await setHidden(false);
  expect((await activity(page)).draws).toBeGreaterThan(0);
  await page.keyboard.press('Space');
  await parameter(page, 't').not.toBeNull();
  expect(await activity(page)).toEqual(IDLE);

  const before = await picture(page);
  await page.locator('#picture').evaluate(async (canvas: HTMLCanvasElement) => {
    const extension = canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!;
    const event = (name: string) => new Promise((resolve) => canvas.addEventListener(name, () => setTimeout(resolve)));
    await Promise.all([event('webglcontextlost'), extension.loseContext()]);
    await Promise.all([event('webglcontextrestored'), extension.restoreContext()]);
  });
  expect(differing(before, await picture(page))).toBe(0);

  await follow(page, 'scene=gobo&quality=low&haze=0');
  expect(await activity(page)).toEqual(IDLE);
});

test('with reduced motion it starts paused, and it works under any base path', async ({ page, baseURL }) => {
  const requests: string[] = [];
  page.on('request', (request) => void requests.push(request.url()));
  const base = `${baseURL}some/deep%20path/`;
  await page.route(`${base}**`, async (route) =>
    route.fulfill({ response: await route.fetch({ url: route.request().url().replace(base, `${baseURL}viewer/`) }) }));
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.goto(`${base}?scene=point-lights&quality=low&light.a.type=spot&light.a.gobo=foliage`);
  expect(await activity(page)).toEqual(IDLE);
  await expect(page.getByRole('button', { name: 'Play' })).toBeEnabled();
  expect(requests.some((url) => url.endsWith('.glb'))).toBe(true);
  expect(requests.filter((url) => !url.startsWith(base) && !/^(blob|data):/.test(url))).toEqual([]);
  expect(await page.locator('#help a').evaluate((link: HTMLAnchorElement) => link.href)).toBe(`${base}self-test.html`);
});

test('a scene that cannot be fetched is explained, and the last one stays', async ({ page, expectedProblems }) => {
  expectedProblems.push(/503/);
  await openViewer(page, 'scene=tutorial&t=0&quality=low');
  const before = await picture(page);
  await page.route('**/*.glb', (route) => route.fulfill({ status: 503 }));
  await page.getByRole('button', { name: 'Gobo' }).click();
  await expect(page.getByRole('alert')).toContainText('503');
  expect(differing(before, await picture(page))).toBe(0);
  await parameter(page, 'scene').toBe('tutorial');
  await page.goto('viewer/?scene=gobo');
  await expect(page.locator('html')).toHaveAttribute('data-state', 'failed');
  await expect(page.getByRole('alert')).toContainText('503');
});

test('without WebGL2 the viewer explains, and the self-test reports it', async ({ page }) => {
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto('viewer/');
  await expect(page.locator('html')).toHaveAttribute('data-state', 'failed');
  await expect(page.getByRole('alert')).toContainText('This browser is not offering WebGL2');
  await page.getByRole('link', { name: 'self-test' }).click();
  await expect(page.getByRole('textbox', { name: 'Report' })).toHaveValue(/FAIL {2}Starting the renderer[^]*WebGL2: not available/);
});
