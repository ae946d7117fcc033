import { expect, test } from '../support/test.js';
import { scoreTints, TINT_LAYOUTS, TINT_LIGHTS } from './trials.js';

for (const layout of TINT_LAYOUTS) {
  test(`light through ${layout} matches ray tracing in each channel`, async ({ lab }) => {
    for (const [name, light] of Object.entries(TINT_LIGHTS)) {
      const { tinted, untinted, wrong, tintedPixels, layeredPixels } = await scoreTints(lab, { layout, ...light, seed: 1 });
      expect.soft(tintedPixels, `${name}: tinted pixels judged`).toBeGreaterThan(200);
      if (layout === 'panes') expect.soft(layeredPixels, `${name}: pixels behind several layers`).toBeGreaterThan(50);
      expect.soft(tinted, `${name}: mean error where tinted, per cent`).toBeLessThanOrEqual(2);
      expect.soft(untinted, `${name}: mean error elsewhere, per cent`).toBeLessThanOrEqual(0.2);
      expect.soft(wrong, `${name}: per cent of pixels out by more than a tenth`).toBeLessThanOrEqual(0.2);
    }
  });
}
