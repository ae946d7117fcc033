import { join } from 'node:path';
import { build, preview } from 'vite';
import { projectRoot } from '../support/server.js';
import { expect, test } from '../support/test.js';

test.use({ viewport: { width: 800, height: 460 } });

test('the example draws its scene with both renderers, and times them', async ({ page }, info) => {
  const folder = join(projectRoot, 'docs/examples');
  const outDir = join(process.env.SHADECAST_SCRATCH!, 'three-example');
  const options = { outDir, reportCompressedSize: false, rolldownOptions: { input: join(folder, 'three.html') } };
  await build({ configFile: join(folder, 'vite.config.ts'), logLevel: 'error', build: options });
  const server = await preview({ configFile: false, logLevel: 'error', build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  try {
    await page.goto(`${server.resolvedUrls!.local[0]}three.html`);
    await expect(page.locator('output')).toHaveText([/^[\d.]+ ms a frame/, /^[\d.]+ ms a frame, \d+ draws$/], { timeout: 150_000 });
    const brightness = await page.evaluate(async () => {
      // The page's own callback was asked for first, so both canvases hold this frame.
      await new Promise(requestAnimationFrame);
      return [...document.querySelectorAll('canvas')].map((canvas) => {
        const context = new OffscreenCanvas(96, 64).getContext('2d')!;
        context.drawImage(canvas, 0, 0, 96, 64);
        return context.getImageData(0, 0, 96, 64).data.reduce((sum, byte, at) => sum + (at % 4 === 1 ? byte : 0), 0) / (96 * 64);
      });
    });
    if (process.env.SHADECAST_PICTURES) await page.screenshot({ path: info.outputPath('example.png') });
    expect(brightness[0]).toBeGreaterThan(25);
    // Acne takes up to half of three.js's light.
    expect(brightness[1] / brightness[0]).toBeGreaterThan(1);
    expect(brightness[1] / brightness[0]).toBeLessThan(2);
    await page.goto('about:blank');
  } finally {
    await server.close();
  }
});
