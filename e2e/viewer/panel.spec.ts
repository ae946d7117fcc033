import type { Page } from '@playwright/test';
import { expect, openViewer, test } from '../support/test.js';
import { control, differing, follow, parameter, picture, quartersPng, ready, set, unfold } from './support.js';

type Step = [label: string, value?: string | number | boolean];

test.use({ viewport: { width: 590, height: 240 }, reducedMotion: 'reduce' });

async function expectEachToShow(page: Page, steps: Step[]) {
  let before = await picture(page);
  for (const [label, value] of steps) {
    await set(page, label, value);
    const after = await picture(page);
    expect.soft(differing(before, after), `pixels changed by ${label}: ${value}`).toBeGreaterThan(15);
    before = after;
  }
}

test('every control of shadows and of the picture changes the picture', async ({ page }) => {
  await openViewer(page, 'scene=tutorial&t=2.5');
  await unfold(page);
  await expectEachToShow(page, [
    ['Map size', '256'], ['PCF', 'Off'], ['PCF', 'Hardware 2×2'], ['PCF', '5×5'], ['Bias', 'Off'], ['Face culling', 'Front'],
    ['Face culling', 'Back'], ['Bias', 'Auto'], ['Bias', 'Manual'], ['Offset factor', 0], ['Offset units', 200_000], ['Offset units', 0],
    ['Slope', 0.05], ['Slope', 0], ['Constant', 0.05], ['Bias', 'Auto'],
    ['Light size', 0.8], ['Sun size', 0], ['Pan', 40], ['Tilt', -60], ['Exposure', 2],
    ['Tone mapping', 'Reinhard'], ['Tone mapping', 'Neutral'], ['Tone mapping', 'None'], ['Anti-aliasing', 'Off'], ['Quality', 'Low'],
  ]);
  // Nothing in this scene is bright enough to bloom until the threshold comes down.
  await set(page, 'Bloom', true);
  await expectEachToShow(page, [
    ['Bloom threshold', 0], ['Bloom strength', 0.4], ['Bloom', false], ['Field of view', 70], ['Reset the view'], ['Reset the scene'],
  ]);
  await set(page, 'Governor', 'Hold 30 fps');
  await parameter(page, 'targetFrameRate').toBe('30');
  // No display here reaches this rate, so the governor has to act however fast the machine is.
  await follow(page, 'scene=tutorial&t=0&quality=low&mapSize=128&targetFrameRate=240');
  await set(page, 'Paused', false);
  await expect(page.locator('#degradations')).toContainText(/resolution/i);
  expect(await page.locator('#picture').evaluate((canvas: HTMLCanvasElement) => canvas.width)).toBeLessThan(320);
});

test('every control of a light changes the picture', async ({ page }) => {
  await openViewer(page, 'scene=gobo&t=0&quality=low&pixelRatio=0.5');
  await unfold(page);
  const original = await picture(page);
  await expectEachToShow(page, [
    ['Gobo', 'Letter F'], ['Gobo rotation', 90], ['Gobo blur', 0.6], ['Gobo', 'None'], ['Outer cone', 40], ['Inner cone', 5],
    ['Colour', '#40a0ff'], ['Intensity', 12], ['Beam', 3], ['X', 3], ['Y', 7], ['Z', 6], ['Radius', 0.8], ['Casts shadow', false],
    ['On', false], ['Undo changes to this light'],
  ]);
  expect(differing(original, await picture(page))).toBe(0);

  const chooser = page.waitForEvent('filechooser');
  await set(page, 'Use your own picture…');
  await (await chooser).setFiles({ ...quartersPng(), mimeType: 'image/png' });
  await expect(control(page, 'Gobo').locator('.lil-display')).toHaveText('Your picture');
  expect(differing(original, await picture(page))).toBeGreaterThan(1000);
  await expectEachToShow(page, [['Haze', 0], ['Exposure', 6], ['Remove this light'], ['Add point'], ['Add spot'], ['Add sun']]);
  await parameter(page, 'exposure').toBe('6');
  await expect(control(page, 'Light').locator('option')).toHaveText(['Point 1', 'Spot 1', 'Sun 1']);
});

test("the scene's own slider, frustum culling, the stats and the inspector", async ({ page }) => {
  await openViewer(page, 'scene=cascades&t=0&quality=low&mapSize=256');
  await unfold(page);
  await expectEachToShow(page, [
    ['Time of day', 10], ['View', 'Shadows only'], ['View', 'Cascades'], ['View', 'Texel density'], ['View', 'Redraws'], ['View', 'Lit'],
    ['Show map', true], ['Show map', false], ['Show frusta', true], ['Show frusta', false],
  ]);
  const triangles = async () => Number(await page.locator('#stat-triangles').getAttribute('data-value'));
  await set(page, 'Time of day', 11);
  await parameter(page, 'scene.hour').toBe('11');
  await expect(page.locator('#redrawn')).toContainText('Sun: cascade 1');
  const [culled, before] = [await triangles(), await picture(page)];
  await set(page, 'Frustum culling', false);
  await expect.poll(triangles).toBeGreaterThan(culled);
  expect(differing(before, await picture(page))).toBeLessThan(5);

  await expect(page.locator('#degradations li')).toHaveCount(0);
  await follow(page, 'scene=tutorial&t=0&quality=low&mapSize=8192');
  await expect(page.locator('#degradations')).toContainText(/shadow/i);
});

test('the wipe shows each setting on its own side, and the probe explains a pixel', async ({ page }) => {
  await openViewer(page, 'scene=tutorial&t=0&mapSize=128&shadowFilter=off&camera=0,6,3&target=-0.8,0,0');
  await unfold(page);
  const hard = await picture(page);
  await set(page, 'PCF', '5×5');
  const soft = await picture(page);
  await set(page, 'Compare', 'PCF');
  await expect(page.locator('#wipe span')).toHaveText(['PCF: Off', 'PCF: 5×5']);
  const both = await picture(page);
  expect([differing(both, hard, 2, [0, 0.49]), differing(both, soft, 2, [0.51, 1])]).toEqual([0, 0]);
  expect(Math.min(differing(both, soft, 2, [0, 0.49]), differing(both, hard, 2, [0.51, 1]))).toBeGreaterThan(50);

  await set(page, 'Compare', 'Map size');
  await page.mouse.move(160, 60);
  await page.mouse.down();
  await page.mouse.move(0, 60);
  await page.mouse.up();
  expect(differing(await picture(page), soft)).toBe(0);
  await page.keyboard.press('ArrowRight');
  await parameter(page, 'wipe').toBe('0.02');
  await set(page, 'Compare', 'Nothing');
  await expect(page.locator('canvas')).toHaveCount(1);

  // The sun is towards (1, 1.4, 0) and the cube 1.5 m up, so the middle of its shadow is at x = -1.07.
  await page.getByRole('button', { name: 'Why is it dark?' }).click();
  await page.mouse.click(150, 120);
  await expect(page.locator('#probe-lights')).toContainText(/SunShadoweddepth .+ m, map holds .+ m/);
  await expect(page.locator('#probe-title')).toHaveText(/^At -1\.\d\d, 0\.00, /);
  await page.mouse.click(60, 120);
  await expect(page.locator('#probe-lights')).toContainText('SunLit');
  await set(page, 'On', false);
  await ready(page);
  await expect(page.locator('#probe-lights')).toContainText('Switched off');
});
