import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { build, preview, type PreviewServer } from 'vite';
import { projectRoot } from '../support/server.js';
import { expect, test } from '../support/test.js';

const STRICT_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; "
  + "require-trusted-types-for 'script'";

let server: PreviewServer;

test.use({ viewport: { width: 260, height: 240 } });

test.beforeAll(async () => {
  const outDir = join(process.env.SHADECAST_SCRATCH!, 'recipes');
  const configFile = join(projectRoot, 'docs/examples/vite.config.ts');
  await build({ configFile, logLevel: 'error', build: { outDir, reportCompressedSize: false } });
  const headers = { 'Content-Security-Policy': STRICT_POLICY };
  server = await preview({ configFile: false, logLevel: 'error', build: { outDir }, preview: { host: '127.0.0.1', port: 0, headers } });
});
test.afterAll(() => server.close());

const open = (page: Page, name: string) => page.goto(`${server.resolvedUrls!.local[0]}${name}.html`);

async function pixelsOf(page: Page, selector: string) {
  const { data, width } = PNG.sync.read(await page.screenshot({ clip: (await page.locator(selector).boundingBox())! }));
  return Array.from({ length: data.length / 4 }, (_, i) => {
    const [red, green, blue] = data.subarray(4 * i);
    return { x: i % width, y: Math.floor(i / width), red, green, blue };
  });
}

/** How many pixels have the colour of the chair's blue cloth. */
const inkIn = async (page: Page) => (await pixelsOf(page, 'shadecast-viewer')).filter(({ red, blue }) => blue > red + 40).length;

test('the product page changes cloth, under a strict content security policy', async ({ page }) => {
  await open(page, 'product');
  await expect(page.getByLabel('Moss')).toBeChecked();
  await expect(page.getByText('Solid oak')).toBeVisible();
  expect(await inkIn(page)).toBe(0);
  await page.getByLabel('Ink').check();
  await expect.poll(() => inkIn(page)).toBeGreaterThan(1000);
});

test('the React component lists the variants and sets one', async ({ page }) => {
  await open(page, 'react');
  await page.getByRole('button', { name: 'Ink' }).click();
  await expect.poll(() => inkIn(page)).toBeGreaterThan(1000);
  await expect(page.locator('shadecast-viewer')).toHaveJSProperty('cameraControls', true);
});

test("a click on the floor plan's bulb darkens its room", async ({ page }) => {
  await open(page, 'floor-plan');
  const reds = async (from: number, to: number) => {
    const part = (await pixelsOf(page, 'canvas')).filter(({ x }) => x >= from && x < to);
    return part.reduce((sum, { red }) => sum + red, 0) / part.length;
  };
  await expect.poll(() => reds(50, 100)).toBeGreaterThan(80);
  const [lounge, others] = [await reds(50, 100), await reds(150, 190)];
  const bulb = (await pixelsOf(page, 'canvas')).filter(({ x, blue }) => x < 100 && blue > 190);
  const { x, y } = bulb[bulb.length >> 1];
  await page.locator('canvas').click({ position: { x, y } });
  await expect(page.getByLabel('Lounge')).not.toBeChecked();
  expect(await reds(50, 100)).toBeLessThan(0.8 * lounge);
  expect(await reds(150, 190)).toBeGreaterThan(0.85 * others);
});
