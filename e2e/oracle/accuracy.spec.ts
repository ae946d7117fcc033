import { expect, LIGHT_TYPES, test } from '../support/test.js';
import type { Score } from './judge.js';
import { CASTER_HEIGHTS, LAYOUTS, measurePenumbra, score } from './trials.js';

/** Per cent of pixels, at the default map sizes. */
const MOST_WRONG = { directional: 0.1, spot: 0.2, point: 0.2 };
/** These have far more edge than the rest, or have it where the light grazes. */
const EDGE_FACTORS: Record<string, number> = { 'low-light': 1.25, 'hills': 2.5, 'pergola': 3 };
const MOST_ACNE_AND_LEAK = 0.03;

function expectRight({ wrong, acne, leak, inShadow, judged }: Score, label: string, mostWrong: number, mostAcneAndLeak: number) {
  expect(judged, `${label}: pixels judged`).toBeGreaterThan(20_000);
  expect(inShadow, `${label}: per cent in shadow`).toBeGreaterThan(2);
  expect.soft(wrong, `${label}: per cent wrong`).toBeLessThanOrEqual(mostWrong);
  expect.soft(acne + leak, `${label}: acne ${acne} and leak ${leak}`).toBeLessThanOrEqual(mostAcneAndLeak);
}

for (const type of LIGHT_TYPES) {
  test.describe(type, () => {
    for (const layout of LAYOUTS) {
      test(`${layout} matches ray tracing`, async ({ lab }) => {
        const mostWrong = MOST_WRONG[type] * (EDGE_FACTORS[layout] ?? 1);
        expectRight(await score(lab, { layout, type, seed: 1 }), layout, mostWrong, MOST_ACNE_AND_LEAK);
      });
    }

    test('every filter and map size matches ray tracing', async ({ lab }) => {
      for (const filter of ['off', '2x2', '3x3', '5x5'] as const) {
        for (const mapScale of [0.25, 1, 2]) {
          const result = await score(lab, { layout: 'slope', type, seed: 1, filter, mapScale });
          expectRight(result, `${filter}, map size x ${mapScale}`, MOST_WRONG[type] * (mapScale < 1 ? 7 : 1.5), 0.05);
        }
      }
    });

    test('acne appears with the bias off, and light leaks at a large one', async ({ lab }) => {
      expect((await score(lab, { layout: 'solids', type, seed: 1, bias: 'off' })).acne).toBeGreaterThan(5);
      expect((await score(lab, { layout: 'solids', type, seed: 1, bias: { constant: 0.3 } })).leak).toBeGreaterThan(0.5);
    });

    test('the penumbra of a light with a size is within 25% of ray tracing, without noise or bands', async ({ lab }) => {
      for (const height of CASTER_HEIGHTS) {
        const { drawn, traced, noise, deviation } = await measurePenumbra(lab, type, height);
        // A disc's edge profile takes 0.687 of its diameter to go from 10% to 90%.
        const diameter = type === 'directional' ? 2 * Math.tan(Math.PI / 72) * height : height / (10 - height);
        expect(Math.abs(traced / (0.687 * diameter) - 1), `the oracle against geometry at ${height} m`).toBeLessThan(0.05);
        expect.soft(Math.abs(drawn / traced - 1), `${drawn} m against ${traced} m at ${height} m`).toBeLessThanOrEqual(0.25);
        expect.soft(noise, `noise at ${height} m`).toBeLessThan(0.05);
        expect.soft(deviation, `departure from the traced profile at ${height} m`).toBeLessThan(0.2);
      }
    });
  });
}

test('a point in the atlas matches ray tracing as one in a cube does', async ({ lab }) => {
  for (const layout of ['low-light', 'sheets', 'hills', 'pergola', 'tiny', 'far-off']) {
    const result: Score = await lab.evaluate(async (layout) => {
      const { oracleScene, judgeView } = await load('oracle');
      const { scene, camera, source } = oracleScene(layout, 'point', 1);
      return judgeView(kit.sharedView(480, 270, { shadowCubes: 0 }), scene, camera, source);
    }, layout);
    expectRight(result, layout, MOST_WRONG.point * (EDGE_FACTORS[layout] ?? 1), MOST_ACNE_AND_LEAK);
  }
});
