import type { Page } from '@playwright/test';
import { expect, test } from '../support/test.js';

/** Per cent of pixels more than 20 levels from WebGLRenderer's. */
const MOST_OFF = 1.5;

async function expectAlike(lab: Page, name: string, version: string, toneMapping: string, options = {}, mostOff = MOST_OFF) {
  const { off, warnings } =
    await lab.evaluate(async (args) => (await load('pair')).compare(...args), [name, version, toneMapping, options]);
  const label = `${name}, with the ${version} three.js and ${toneMapping}ToneMapping`;
  expect.soft(Math.max(...off), `${label}: per cent off in each frame, ${off.map((share) => share.toFixed(2))}`)
    .toBeLessThanOrEqual(mostOff);
  expect.soft(warnings, label).toEqual([]);
}

test.afterAll(({ sharedLab }) => sharedLab.page.evaluate(async () => (await load('pair')).disposePairs()));

// packed.spec.ts takes every case under no tone mapping, and likeness.bench.ts under each. Compiling is slow, so this takes few.
for (const toneMapping of ['ACESFilmic', 'AgX', 'Neutral']) {
  test(`the same picture under ${toneMapping}`, async ({ lab }) => {
    for (const name of ['Standard', 'fog', 'a panorama behind']) await expectAlike(lab, name, 'current', toneMapping);
  });
}

test('the same picture with the older three.js', async ({ lab }) => {
  for (const name of ['batches', 'skins', 'sprites']) await expectAlike(lab, name, 'older', 'No');
  // A known miss, which docs/three.md states: this holds it where it is.
  await expectAlike(lab, 'RoomEnvironment', 'older', 'No', {}, 5.5);
});

test('the same picture with antialias and alpha', ({ lab }) =>
  expectAlike(lab, 'clear colours and alpha', 'current', 'No', { antialias: true, alpha: true }));
