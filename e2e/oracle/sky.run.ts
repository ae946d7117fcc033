import { printTable } from '../support/tables.js';
import { test } from '../support/test.js';

const TRIALS = [
  ['solids', 'overcast'], ['solids', 'lamps'], ['solids', 'sun'], ['pergola', 'overcast'], ['hills', 'lamps'], ['pavilion', 'overcast'],
  ['glazed', 'lamps'],
];
const COLUMNS = { moving: 'Any frame', settled: 'Settled', flat: 'One shade', level: 'Unshadowed light' };

test.describe.configure({ timeout: 0 });

test("the sky's shadows", async ({ lab }) => {
  const scores: Record<string, number>[] = [];
  for (const [scene, sky] of TRIALS) {
    const trial = { scene, sky, width: 320, spacing: 8, rays: 1024 };
    scores.push(await lab.evaluate(async (given) => (await load('sky')).scoreSky(given), trial));
  }
  const row = (Scene: string, Sky: string, of: (key: string) => number) =>
    ({ Scene, Sky, ...Object.fromEntries(Object.entries(COLUMNS).map(([key, heading]) => [heading, of(key).toFixed(1)])) });
  printTable(`docs/environment.md: mean error in per cent, ${process.env.SHADECAST_DRIVER}`, [
    ...TRIALS.map(([scene, sky], i) => row(`\`${scene}\``, sky, (key) => scores[i][key])),
    row('Mean', '', (key) => scores.reduce((sum, score) => sum + score[key], 0) / scores.length),
  ]);
});
