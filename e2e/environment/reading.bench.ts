import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from '../support/test.js';

/** A folder of large panoramas, which are too large to keep here. */
const folder = process.env.SHADECAST_PANORAMAS;

test('reading panoramas: time and the longest stall', async ({ lab }) => {
  test.skip(!folder, 'Set SHADECAST_PANORAMAS to a folder of panoramas.');
  const input = await lab.evaluateHandle(() => document.body.appendChild(Object.assign(document.createElement('input'), { type: 'file' })));
  const rows: Record<string, object> = {};
  for (const name of readdirSync(folder!)) {
    await input.setInputFiles(join(folder!, name));
    rows[name] = await input.evaluate(async ({ files }) => {
      const { readPanorama } = await load('reading');
      const start = performance.now();
      let [last, stall] = [start, 0];
      const tick = () => {
        stall = Math.max(stall, performance.now() - last);
        last = performance.now();
      };
      const timer = setInterval(tick);
      await readPanorama(files![0]);
      clearInterval(timer);
      tick();
      return { 'MB': Math.round(files![0].size / 1e6), 'ms': Math.round(last - start), 'longest stall, ms': Math.round(stall) };
    });
  }
  console.table(rows);
});
