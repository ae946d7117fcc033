import { FRAMES, HEIGHT, ROUNDS, WIDTH } from '../bench/session.js';
import { LAYOUTS } from '../oracle/trials.js';
import { printTable } from '../support/tables.js';
import { LIGHT_TYPES, openLab, test } from '../support/test.js';

const SCENES = process.env.SCENES?.split(',') ?? ['lamps', 'town', 'hall-actor', 'hall-lights', 'house', 'crowd'];

test.describe.configure({ timeout: 0 });

test('script time of the three.js adapter', async ({ page }) => {
  const rows = [];
  for (const [apart, shadows] of [[false, true], [false, false], [true, true]]) {
    await openLab(page, '?isolated');
    const { three, adapter } = await page.evaluate(async (args) => (await load('speed')).scriptTimes(...args), [apart, shadows]);
    rows.push({
      '3,000 still objects':
        `${apart ? 'A geometry and a material each' : 'Shared geometry and materials'}, ${shadows ? '' : 'no '}shadows`,
      'WebGLRenderer, ms': three,
      'ThreeRenderer, ms': adapter,
      'Ratio': (adapter / three).toFixed(2),
    });
  }
  printTable('docs/three.md: script time', rows);
});

test('frame time through the three.js adapter', async ({ page }) => {
  const rows = [];
  for (const scene of SCENES) {
    await openLab(page, '?isolated');
    const { own, through } =
      await page.evaluate(async (args) => (await load('speed')).frameTimes(...args), [scene, WIDTH, HEIGHT, ROUNDS, FRAMES]);
    console.log(`${scene}: ${own.toFixed(1)} ms, and ${through.toFixed(1)} through the adapter`);
    rows.push({ 'Scene': `\`${scene}\``, 'Shadecast, ms': own, 'Through the adapter, ms': through,
      'Speed kept': `${Math.round(100 * own / through)}%` });
  }
  printTable(`docs/three.md: frame time, ${WIDTH} x ${HEIGHT}`, rows);
});

test('accuracy through the three.js adapter', async ({ lab }) => {
  const rows = [];
  for (const type of LIGHT_TYPES) {
    const sum = { own: 0, through: 0 };
    for (const layout of LAYOUTS) {
      const wrong = await lab.evaluate(async (trial) => (await load('speed')).wrongPixels(...trial), [layout, type, 1]);
      for (const key of ['own', 'through'] as const) sum[key] += wrong[key] / LAYOUTS.length;
      if (wrong.through > wrong.own + 0.01) console.log(`${layout}, ${type}: ${wrong.through} against ${wrong.own}`);
    }
    rows.push({ 'Light': type, 'Shadecast': sum.own.toFixed(3), 'Through the adapter': sum.through.toFixed(3) });
  }
  printTable('docs/three.md: per cent of pixels wrong, over the accuracy scenes', rows);
});
