import { join, resolve } from 'node:path';
import { devices } from '@playwright/test';
import { build, type Rolldown } from 'vite';
import { PHONE } from '../kit/phone.js';
import { printTable, type Row } from '../support/tables.js';
import { openLab, test } from '../support/test.js';
import type { measureTraffic } from './traffic.page.js';

/** A checkout of another version, with its library built, to measure as well. */
const BASELINE = process.env.BASELINE;

const PARTS = {
  'Shadow atlas': /^(load|store) (?!780x1688).* DEPTH\d+ texture/,
  'Cubes': /^(load|store) (?!780x1688).*(cube face|renderbuffer)/,
  'Copies': /^(copy|mipmap) (?!780x1688)/,
  'Scene': /780x1688/,
  'Bloom': /RGBA16F/,
  'Canvas': /canvas/,
};

async function bundleAgainst(checkout: string) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: { shadecast: resolve(checkout, 'dist/lib/index.js') } },
    build: { write: false, lib: { entry: join(import.meta.dirname, 'traffic.page.ts'), formats: ['iife'], name: 'baseline' } },
  }) as Rolldown.RolldownOutput[];
  return output[0].code;
}

function rowOf(label: Row, { traffic, passes, gpuBytes }: ReturnType<typeof measureTraffic>): Row {
  const megabytes = Object.fromEntries([...Object.keys(PARTS), 'All'].map((part) => [part, 0]));
  for (const [what, bytes] of Object.entries(traffic)) {
    megabytes[Object.entries(PARTS).find(([, pattern]) => pattern.test(what))![0]] += bytes / 1e6;
    megabytes.All += bytes / 1e6;
  }
  return { ...label, 'Passes': passes, ...megabytes, 'MB held': gpuBytes / 1e6 };
}

/** A browser that goes by a phone's name has a quarter of the `shadowMemory`. */
const NAMES = { phone: devices['iPhone 13'].userAgent, desktop: devices['Desktop Chrome'].userAgent };

test("memory traffic of a tile-based GPU, at a phone's size", async ({ browser }) => {
  const rows = [];
  for (const [name, userAgent] of Object.entries(NAMES)) {
    const page = await browser.newPage({ ...PHONE, userAgent });
    await openLab(page);
    if (BASELINE) await page.addScriptTag({ content: await bundleAgainst(BASELINE) });
    for (const version of [...BASELINE ? ['Baseline'] : [], 'This', 'This, sizes set']) {
      const measured = await page.evaluate(async (version) =>
        (version === 'Baseline' ? Reflect.get(window, 'baseline') : await load('traffic')).measureTraffic(/set/.test(version)), version);
      rows.push(rowOf({ 'User agent': name, 'Version': version }, measured));
    }
    await page.close();
  }
  printTable('docs/browsers.md: MB loaded and stored in a frame, modelled from the calls', rows);
});
