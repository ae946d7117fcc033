import { writeFileSync } from 'node:fs';
import { printTable } from '../support/tables.js';
import { test } from '../support/test.js';
import { CASES } from './cases/index.js';

const list = (variable: string, all: string[]) => process.env[variable]?.split(',') ?? all;

test.describe.configure({ timeout: 0 });

// The tests take each case under one tone mapping. This takes every one; CASES, TONE_MAPPINGS and VERSIONS narrow it.
test('likeness to WebGLRenderer', async ({ lab }, info) => {
  const rows = [];
  for (const name of Object.keys(CASES).filter((name) => new RegExp(process.env.CASES ?? '').test(name))) {
    const row: Record<string, string> = { Case: name };
    for (const version of list('VERSIONS', ['current', 'older'])) {
      for (const toneMapping of list('TONE_MAPPINGS', ['No', 'ACESFilmic', 'AgX', 'Neutral'])) {
        const { off, changes, png } = await lab.evaluate(async (args) =>
          ({ ...await (await load('pair')).compare(...args), png: kit.tidyUp(true)[0] }), [name, version, toneMapping]);
        if (process.env.CASES) console.log(`${name}: each edit changes ${changes.map((share) => share.toFixed(1))} per cent`);
        row[`${version}, ${toneMapping}`] = Math.max(...off).toFixed(2);
        if (process.env.SHADECAST_PICTURES) writeFileSync(info.outputPath(`${name} ${version} ${toneMapping}.png`), png, 'base64');
      }
    }
    console.log(Object.values(row).join(' '));
    rows.push(row);
  }
  printTable("docs/three.md: per cent of pixels more than 20 levels from WebGLRenderer's, in the worst frame", rows);
});
