import { expect, test } from '../support/test.js';

/** Bright towards +X, half as bright towards +Y and dark towards -X, in a file with old Mac line endings and a legacy code page. */
const WALL_WASHER = Buffer.from([
  'IESNA:LM-63-2002', '[MANUFAC] Lumière', 'TILT=NONE', '1 -1 1 3 4 1 2 0 0 0', '1 1 10', '0 45 90', '0 90 180 270',
  '400 800 0', '400 400 0', '400 0 0', '400 200 0',
].join('\r'), 'latin1');

test('a profile loads from an address, and a missing one is named', async ({ lab, expectedProblems }) => {
  expectedProblems.push(/404/);
  await lab.route('**/washer.ies', (route) => route.fulfill({ body: WALL_WASHER }));
  const result = await lab.evaluate(async () => {
    const { loadIes } = await load('ies');
    const { peak, keywords } = await loadIes('washer.ies');
    return { peak, keywords, error: await loadIes('gone.ies').catch(({ code, message }) => `${code} ${message}`) };
  });
  expect(result).toEqual({ peak: 800, keywords: { MANUFAC: 'Lumière' }, error: expect.stringMatching(/^IES_FETCH_FAILED gone\.ies.*404/) });
});
