import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, openViewer, test } from '../support/test.js';
import {
  control, copiedLink, differing, downloaded, drop, follow, parameter, picture, quartersPng, set, unfold,
} from './support.js';

// These two stand for what people have saved, and must open whole for ever. Never edit them.
const VERSION_1_FILE = readFileSync(new URL('../../src/setup/fixtures/version-1.json', import.meta.url));
const VERSION_1_LINK = readFileSync(new URL('../../src/viewer/state/fixtures/version-1.link', import.meta.url), 'utf8').trim();

test.use({ viewport: { width: 590, height: 240 }, reducedMotion: 'reduce' });

test('a link, a set-up file and a PNG each reproduce an edited picture', async ({ page }) => {
  await openViewer(page, 'scene=point-lights&t=2.5&haze=0.01');
  await unfold(page);
  await page.locator('#picture').press('ArrowLeft');
  const edits = [
    ['PCF', '5×5'], ['Exposure', 3], ['Remove this light'], ['Light', 'Blue'], ['Y', 4], ['Colour', '#20ff80'], ['Add spot'],
    ['Gobo', 'Star'], ['Gobo rotation', 30], ['Intensity', 100],
  ] as const;
  for (const [label, value] of edits) await set(page, label, value);
  const edited = await picture(page);
  const link = await copiedLink(page);
  await parameter(page, 'light.spot-1.intensity').toBe('100');
  expect(new URL(page.url()).searchParams.toString()).toBe(link.toString());

  const png = await downloaded(page, () => page.getByRole('button', { name: 'Save a PNG' }).click());
  expect([png.name, differing(PNG.sync.read(png.buffer), edited)]).toEqual(['shadecast-point-lights.png', 0]);
  const setup = await downloaded(page, () => set(page, 'Save the set-up'));
  await drop(page, quartersPng());
  const withPicture = await picture(page);
  expect(differing(edited, withPicture)).toBeGreaterThan(200);
  const setupWithPicture = await downloaded(page, () => set(page, 'Save the set-up'));

  await openViewer(page, link.toString());
  await unfold(page);
  expect(differing(edited, await picture(page))).toBe(0);

  await follow(page, 'scene=tutorial&t=0');
  await drop(page, setupWithPicture);
  expect(differing(withPicture, await picture(page))).toBe(0);
  await drop(page, { name: 'saved by Notepad.txt', buffer: Buffer.from(`\ufeff${setup.buffer}`, 'utf16le') });
  expect(differing(edited, await picture(page))).toBe(0);
  expect(Object.fromEntries(await copiedLink(page))).toEqual(Object.fromEntries(link));
});

test('a version 1 link and a version 1 file open whole', async ({ page }) => {
  await openViewer(page, VERSION_1_LINK);
  await expect(page.locator('.notice.warning, .notice.error')).toHaveCount(0);
  await unfold(page);
  expect(Object.fromEntries(await copiedLink(page))).toEqual(Object.fromEntries(new URLSearchParams(VERSION_1_LINK)));
  const save = async () => JSON.parse(String((await downloaded(page, () => set(page, 'Save the set-up'))).buffer));
  expect(await save()).toMatchObject({
    renderer: { toneMapping: 'neutral', shadowFilter: '5x5', shadowCullFace: 'back', antialias: false, targetFrameRate: 30 },
    scene: { haze: 0.004, ambient: { sky: [0.1, 0.1, 0.2] } },
    camera: { position: [3, 4, 9], fov: 40, near: 0.2, far: 'infinite' },
    lights: [
      { name: 'Blue', visible: false, shadow: { mapSize: 256, bias: { constant: 0.001, slope: 0.002, polygonOffset: [1, 2] } } },
      { name: 'Red', castShadow: false, radius: 0.1, position: [1, 4, -3] },
      { name: 'Key & fill', range: 30, falloff: [1, 0.1, 0], outerAngle: 35, gobo: 0, shadow: { mapSize: 512, bias: 'auto' } },
      { name: 'moon', type: 'directional', angularDiameter: 1, shadow: { splits: [10, 40] } },
    ],
  });

  await drop(page, { name: 'version-1.json', buffer: VERSION_1_FILE });
  await expect(page.locator('.notice').filter({ hasText: 'version-1.json' })).toHaveText('Opened version-1.json×');
  await picture(page);
  const { version, gobos, extras, camera, ...expected } = JSON.parse(String(VERSION_1_FILE));
  const saved = await save();
  expect(saved).toMatchObject({ ...expected, camera: { ...camera, rotation: camera.rotation.map((n: number) => expect.closeTo(n, 5)) } });
  const pixels = (url: string) => PNG.sync.read(Buffer.from(url.split(',')[1], 'base64')).data;
  expect(pixels(saved.gobos[0])).toEqual(pixels(gobos[0]));
});

test('a malformed link is explained and still draws, and a link is copied without navigator.clipboard', async ({ page }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'clipboard', { value: undefined }));
  await openViewer(page, 'scene=tutorial&t=1&exposure=abc&wipe=7&light.moon.intensity=1&<b>x</b>=1');
  await expect(page.locator('.notice p')).toHaveText([
    /exposure=abc was ignored/, /wipe=7 is out of range, so 1 is used/, /no parameter "<b>x<\/b>"/, /no light "moon"/,
  ]);
  await unfold(page);
  await expect(control(page, 'Exposure').locator('input')).toHaveValue('1');
  await page.getByRole('button', { name: 'Copy a link' }).click();
  await expect(page.getByText('Link copied')).toBeVisible();
  await page.evaluate(() => document.body.appendChild(document.createElement('textarea')).focus());
  await page.keyboard.press('ControlOrMeta+v');
  await expect(page.locator('textarea')).toHaveValue(/\/viewer\/\?scene=tutorial&t=1&wipe=1$/);
});
