import { LIGHT_TYPES, test } from '../support/test.js';
import type { Score } from './judge.js';
import { CASTER_HEIGHTS, LAYOUTS, measurePenumbra, score } from './trials.js';

const seed = Number(process.env.SEED ?? 1);
const engines = process.env.THREE ? ['shadecast', 'three'] as const : ['shadecast'] as const;
const round = (value: number) => Number(value.toFixed(3));

test.describe.configure({ timeout: 0 });

test('hard shadows: per cent of pixels wrong', async ({ lab }) => {
  const table: Record<string, Record<string, number>> = {};
  const mean: Record<string, number> = {};
  const columns = ({ wrong, edge, acne, leak }: Score, engine: string) =>
    (engine === 'three' ? { 'three.js': wrong, 'its acne + leak': acne + leak } : { wrong, edge, acne, leak });
  for (const type of LIGHT_TYPES) {
    for (const layout of LAYOUTS) {
      const row: Record<string, number> = table[`${type} ${layout}`] = {};
      for (const engine of engines) {
        for (const [column, value] of Object.entries(columns(await score(lab, { layout, type, seed, engine }), engine))) {
          row[column] = round(value);
          mean[column] = (mean[column] ?? 0) + value / LAYOUTS.length / LIGHT_TYPES.length;
        }
      }
    }
  }
  console.table({ ...table, mean: Object.fromEntries(Object.entries(mean).map(([column, value]) => [column, round(value)])) });
});

test('soft shadows: penumbra width in metres', async ({ lab }) => {
  const table: Record<string, object> = {};
  for (const type of LIGHT_TYPES) {
    for (const height of CASTER_HEIGHTS) {
      const { drawn, traced } = await measurePenumbra(lab, type, height);
      table[`${type}, caster at ${height} m`] = { drawn: round(drawn), traced: round(traced), ratio: round(drawn / traced) };
    }
  }
  console.table(table);
});
