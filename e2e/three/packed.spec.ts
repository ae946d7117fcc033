import { join } from 'node:path';
import { buildApp, servingApp } from '../package/bundle.js';
import { newApp } from '../package/consumer.js';
import { kilobytesOf } from '../package/downloads.js';
import { expect, test } from '../support/test.js';
import { CASES } from './cases/index.js';

test.describe.configure({ timeout: 900_000 });

test('the adapter adds at most 15 kB to the code that a page waits for', async () => {
  const core = "import * as core from 'shadecast'; globalThis.core = core;";
  const added = await kilobytesOf(`${core} import * as three from 'shadecast/three'; globalThis.three = three;`) - await kilobytesOf(core);
  console.log(`shadecast/three adds ${added.toFixed(2)} kB`);
  expect(added).toBeLessThanOrEqual(15);
});

// The build shortens the names of properties, and must leave alone all that three.js's objects have. So these use the package.
test('the same picture as WebGLRenderer, in each frame of every case', async ({ page }) => {
  const app = await newApp();
  await buildApp(app, `import { ThreeRenderer } from 'shadecast/three';
    import { compare, useAdapter } from ${JSON.stringify(join(import.meta.dirname, 'pair.ts'))};
    useAdapter(ThreeRenderer);
    globalThis.compare = async (name) => ({ ...await compare(name, 'current', 'No'), sheet: null });`);
  await servingApp(app, async (address) => {
    await page.goto(address);
    for (const name of Object.keys(CASES)) {
      const { off, changes, warnings } = await page.evaluate((name) => Reflect.get(globalThis, 'compare')(name), name);
      expect.soft(Math.max(...off), `${name}: per cent off in each frame, ${off}`).toBeLessThanOrEqual(1.5);
      // An edit that shows too little could be missed, and the frames still pass.
      expect.soft(Math.min(...changes), `${name}: per cent changed by each edit, ${changes}`).toBeGreaterThan(1.5);
      expect.soft(warnings, name).toEqual([]);
    }
    await page.goto('about:blank');
  });
});
