import { expect, test } from '../support/test.js';

test("the sky's shadows match ray tracing, in an ordinary frame and once settled", async ({ lab }) => {
  const trial = { scene: 'glazed', sky: 'lamps', width: 192, spacing: 6, rays: 512 };
  const { moving, settled, flat, level, judged } = await lab.evaluate(async (given) => (await load('sky')).scoreSky(given), trial);
  expect(judged).toBeGreaterThan(300);
  expect.soft(moving).toBeLessThanOrEqual(3);
  expect.soft(settled).toBeLessThanOrEqual(Math.min(1.5, flat / 2, moving));
  expect.soft(level).toBeLessThanOrEqual(5);
});
