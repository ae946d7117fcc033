import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, test } from '../support/test.js';
import { typeCheck } from './consumer.js';
import { RELEASED, releasedApp, withReleasedProgram } from './released.js';
import { STAND_IN_FILES } from './stand-ins.js';

/** With gobos as pixels and numbers rounded, since neither encoders nor the last digit are part of the format. */
const parseSetup = (text: string) => JSON.parse(text, (key, value) => {
  if (key === 'gobos') return value.map((url: string) => [...PNG.sync.read(Buffer.from(url.split(',')[1], 'base64')).data]);
  return typeof value === 'number' ? Number(value.toPrecision(7)) : value;
});

test('a program written against the release still compiles', async () => {
  await typeCheck(await releasedApp());
});

test('it still works, and the files that each release saved open whole', async ({ page }) => {
  await page.route('**/model.glb', async (route) => route.fulfill({ body: await STAND_IN_FILES.glb({ page: '', code: '' }) }));
  await withReleasedProgram(page, async () => {
    // Half the light is 188 in sRGB.
    const halfGrey = expect.closeTo(188, -0.5);
    expect(await page.evaluate('program.draw()')).toEqual({
      shaded: 0, lit: halfGrey, freed: halfGrey, view: 'lit', verdict: 'shadowed', redrawn: [], lights: 1, degradations: [], unshadowed: [],
    });
    expect(await page.evaluate('program.edit()')).toEqual({
      meshes: 6, bounds: { min: [1, 2, 3], max: [7, 4, 3] }, rotation: [0, 0, 0, 1], background: [0, 0, 0], place: [1, 2, 3], found: true,
      codes: ['INVALID_VALUE', 'NODE_CYCLE', 'INVALID_GEOMETRY'],
    });
    expect(await page.evaluate("program.load('model.glb')"))
      .toEqual({ lifted: [0, 0.25, 0], types: ['point', 'perspective'], sawProgress: true, warned: false });

    const files = readdirSync(RELEASED).filter((name) => name.endsWith('.json'));
    expect(files).toContain('setup-0.1.0.json');
    for (const name of files) {
      const text = readFileSync(join(RELEASED, name), 'utf8');
      const { version, ...fields } = parseSetup(text);
      expect(parseSetup(await page.evaluate(`program.reopen(${JSON.stringify(text)})`)), name).toMatchObject(fields);
    }
  });
});
