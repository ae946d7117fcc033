import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { demos } from '../../src/viewer/scenes/index.js';
import { expect, test } from '../support/test.js';
import { openIn } from './engines.js';
import { serveTour, type Tour } from './tour.js';

/** In levels of 255, over each pixel's worst channel. */
const MEAN_DIFFERENCE = 1;
const FAR_APART = 32;
const PERCENT_FAR_APART = 0.5;

const scenes = Object.keys(demos);
const ENGINES = ['Chromium', 'Firefox', 'WebKit'] as const;
const decode = (png: string) => PNG.sync.read(Buffer.from(png, 'base64'));

function compare(a: PNG, b: PNG) {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  const gaps = Array.from({ length: a.width * a.height }, (_, pixel) =>
    Math.max(...[0, 1, 2].map((channel) => Math.abs(a.data[pixel * 4 + channel] - b.data[pixel * 4 + channel]))));
  return {
    mean: gaps.reduce((sum, gap) => sum + gap) / gaps.length,
    farApart: 100 * gaps.filter((gap) => gap > FAR_APART).length / gaps.length,
  };
}

test('every scene draws alike in Chromium, Firefox and WebKit, with no error, and the self-test passes', async ({ page }) => {
  test.setTimeout(600_000);
  const tours = {} as Record<(typeof ENGINES)[number], Tour>;
  for (const engine of ENGINES) {
    const server = await serveTour(scenes);
    const stock = engine === 'Chromium' ? null : openIn(engine, server.url);
    try {
      if (!stock) await page.goto(server.url);
      tours[engine] = await Promise.race([server.report, stock?.exited ?? server.report]);
    } finally {
      await stock?.close();
      server.close();
    }
    console.log(tours[engine].selfTest.replace(/^pass .*\n/gm, ''));
    expect.soft(tours[engine].selfTest, `the self-test in ${engine}`).toMatch(/self-test\. All \d+ checks passed/);
    expect(tours[engine].stops.map(({ scene }) => scene)).toEqual(scenes);
    for (const { scene, problems, png } of tours[engine].stops) {
      writeFileSync(test.info().outputPath(`${scene}-${engine}.png`), png, 'base64');
      expect(problems, `${scene} in ${engine}`).toEqual([]);
      expect(new Set(decode(png).data).size, `levels in ${scene} in ${engine}`).toBeGreaterThan(100);
    }
  }
  for (const [i, scene] of scenes.entries()) {
    for (const [a, b] of [['Chromium', 'Firefox'], ['Chromium', 'WebKit'], ['Firefox', 'WebKit']] as const) {
      const { mean, farApart } = compare(decode(tours[a].stops[i].png), decode(tours[b].stops[i].png));
      const label = `${scene}, ${a} and ${b}`;
      console.log(`${label}: mean difference ${mean.toFixed(3)}, ${farApart.toFixed(3)}% of pixels far apart`);
      expect.soft(mean, label).toBeLessThanOrEqual(MEAN_DIFFERENCE);
      expect.soft(farApart, label).toBeLessThanOrEqual(PERCENT_FAR_APART);
    }
  }
});
