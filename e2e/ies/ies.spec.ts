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

for (const type of ['point', 'spot'] as const) {
  test(`a ${type} light gives each direction the file's share of its peak`, async ({ lab }) => {
    const shares = await lab.evaluate(async ({ type, text }) => {
      const lamp = kit.light(type, [0, 2, 0], [0, 0, 0], 70);
      const [scene, view, camera] = [kit.sceneOf(kit.floor(), lamp), kit.sharedView(128, 128), kit.floorCamera(6)];
      const bare = view.draw(scene, camera);
      lamp.profile = await (await load('ies')).loadIes(text);
      const share = view.draw(scene, camera).over(bare);
      // Aimed straight down, a lamp has its +Y along the world's -Z.
      return ([[0, 0], [2, 0], [0, -2], [-2, 0], [0, 2]] as const).map(([x, z]) => share.at(view.project(camera, [x, 0, z])));
    }, { type, text: WALL_WASHER.toString('latin1') });
    expect(shares).toEqual([0.5, 1, 0.5, 0, 0.25].map((share) => expect.closeTo(share, 1)));
  });
}
