import { expect, openViewer, test } from '../support/test.js';
import { brightness, differing, parameter, picture } from './support.js';

test.use({ viewport: { width: 480, height: 400 } });

test('each lamp of the house has a shadow and a switch', async ({ page }) => {
  await openViewer(page, 'scene=house&t=0&quality=low&pixelRatio=0.4');
  await expect(page.getByRole('switch', { includeHidden: true })).toHaveCount(32);
  await expect(page.locator('#degradations')).not.toContainText('Without a shadow');
  const [lamp, lit] = [page.getByRole('switch', { name: 'Sitting room' }), await picture(page)];
  await lamp.click();
  await expect(lamp).not.toBeChecked();
  await parameter(page, 'light.sitting-room.visible').toBe('0');
  const dark = await picture(page);
  expect(brightness(dark)).toBeLessThan(brightness(lit) - 1);
  await lamp.click();
  expect(differing(lit, await picture(page), 8)).toBeLessThan(200);
});

test("the chapel's floor has patches of the glass's colours, and the probe names the glass", async ({ page }) => {
  await openViewer(page, 'scene=chapel&t=0&quality=low&pixelRatio=0.4&haze=0&camera=0.5,7,1.5&target=0.5,0,1&fov=55');
  const { data } = await picture(page);
  const leads = (channel: number) => (pixel: number) =>
    data[4 * pixel + channel] > 40 + Math.max(data[4 * pixel + ((channel + 1) % 3)], data[4 * pixel + ((channel + 2) % 3)]);
  const [red, blue] = [0, 2].map((channel) => [...Array(480 * 400).keys()].filter(leads(channel)));
  expect(Math.min(red.length, blue.length)).toBeGreaterThan(500);
  const spot = red.find((pixel) => pixel > 480 * 100 && [-1920, -4, 4, 1920].every((step) => leads(0)(pixel + step)))!;
  await page.getByRole('button', { name: 'Why is it dark?' }).click();
  await page.mouse.click(spot % 480, Math.floor(spot / 480));
  await expect(page.locator('#probe-lights')).toContainText('tinted by stained glass');
});
