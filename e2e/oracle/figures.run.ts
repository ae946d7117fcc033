import { chosenPeers, TITLES } from '../support/peers/names.js';
import { printTable, type Row } from '../support/tables.js';
import { LIGHT_TYPES, test } from '../support/test.js';
import { kept } from './kept-scores.js';
import { CASTER_HEIGHTS, LAYOUTS, measurePenumbra, score, scorePeer, scoreTints, TINT_LAYOUTS, TINT_LIGHTS } from './trials.js';

const NAMES = { directional: 'Sun', spot: 'Spot', point: 'Point' };
const driver = process.env.SHADECAST_DRIVER;
const seed = Number(process.env.SEED ?? 1);
const layouts = LAYOUTS.filter((layout) => process.env.SCENES?.split(',').includes(layout) ?? true);
const peers = chosenPeers('three', 'babylon', 'playcanvas');

const percent = (value: number) => value.toFixed(value < 1 ? 2 : value < 10 ? 1 : 0);
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const pair = (tuned: number, untuned: number) => `${percent(tuned)} (${percent(untuned)})`;

const means: Row[] = [];

test.describe.configure({ timeout: 0 });
test.afterAll(() => printTable('README.md: per cent of pixels wrong, the mean over the scenes. Peers are tuned (untuned).', means));

for (const type of LIGHT_TYPES) {
  test(`hard shadows: ${NAMES[type]}`, async ({ lab, browser }) => {
    const results = [];
    for (const layout of layouts) {
      const trial = { layout, type, seed };
      const theirs = [];
      for (const peer of peers) theirs.push(await kept([peer, trial, driver, browser.version()], () => scorePeer(lab, peer, trial)));
      results.push({ layout, ours: await score(lab, trial), theirs });
    }
    printTable(`docs/accuracy.md: ${NAMES[type]}, seed ${seed}, ${driver}`, results.map(({ layout, ours, theirs }) => ({
      'Scene': `\`${layout}\``,
      'Shadecast': percent(ours.wrong),
      'Its acne and leak': (ours.acne + ours.leak).toFixed(3),
      ...Object.fromEntries(theirs.map(({ tuned, untuned }, i) => [TITLES[peers[i]], pair(tuned, untuned)])),
    })));
    const meanOf = (i: number, key: 'tuned' | 'untuned') => mean(results.map(({ theirs }) => theirs[i][key]));
    means.push({
      Light: NAMES[type],
      Shadecast: percent(mean(results.map(({ ours }) => ours.wrong))),
      ...Object.fromEntries(peers.map((peer, i) => [TITLES[peer], pair(meanOf(i, 'tuned'), meanOf(i, 'untuned'))])),
    });
  });
}

test('soft shadows', async ({ lab }) => {
  const rows = [];
  for (const height of CASTER_HEIGHTS) {
    const row: Row = { "Plate's height": `${height} m` };
    for (const type of LIGHT_TYPES) {
      const { drawn, traced } = await measurePenumbra(lab, type, height);
      row[NAMES[type]] = `${(100 * drawn).toFixed(1)} (${(100 * traced).toFixed(1)})`;
    }
    rows.push(row);
  }
  printTable('docs/accuracy.md: the width of the penumbra in centimetres, drawn (traced)', rows);
});

test('tinted shadows', async ({ lab }) => {
  const rows = [];
  for (const layout of TINT_LAYOUTS) {
    const row: Row = { Scene: `\`${layout}\`` };
    for (const [name, light] of Object.entries(TINT_LIGHTS)) {
      row[name] = percent((await scoreTints(lab, { layout, ...light, seed })).tinted);
    }
    rows.push(row);
  }
  printTable(`docs/accuracy.md: the mean error of tinted light in its worst channel, per cent, seed ${seed}`, rows);
});
