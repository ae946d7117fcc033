import { expect, test } from '../support/test.js';
import { DOWNLOADS } from './downloads.js';

for (const { name, limit, weigh } of DOWNLOADS) {
  test(`${name} is at most ${limit} kB gzipped`, async ({ page }) => {
    const kilobytes = await weigh(page);
    console.log(`${name}: ${kilobytes.toFixed(1)} kB gzipped`);
    expect(kilobytes).toBeGreaterThan(limit / 3);
    expect(kilobytes).toBeLessThanOrEqual(limit);
  });
}
