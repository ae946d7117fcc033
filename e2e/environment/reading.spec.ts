import { expect, openLab, test } from '../support/test.js';
import { exrFile } from './reading-support.js';

test('JPEG, PNG and WebP become linear light, and are refused if cut short or square', async ({ lab }) => {
  const results = await lab.evaluate(async () => {
    const { readPanorama, lightAt, picture } = await load('reading');
    const codeOf = (blob: Blob) => readPanorama(blob).then(() => 'read', (error: { code: string }) => error.code);
    return Promise.all(([['jpeg'], ['png'], ['webp'], ['webp', 1]] as const).map(async ([type, quality]) => {
      const file = await picture(1000, 500, `image/${type}`, quality);
      const square = await picture(99, 99, file.type, quality);
      const panorama = await readPanorama(new Blob([file, 'and something after it']));
      return {
        size: [panorama.width, panorama.height],
        light: [lightAt(panorama, 9, 9), lightAt(panorama, 990, 9), lightAt(panorama, 9, 499)].flat(),
        errors: await Promise.all([file.slice(0, file.size * 0.9), file.slice(0, 14), square].map(codeOf)),
      };
    }));
  });
  expect(results).toEqual(Array(4).fill({
    size: [1000, 500],
    light: [1, 0, 0, ...Array(6).fill(0.216)].map((value) => expect.closeTo(value, 1.5)),
    errors: ['ENVIRONMENT_TRUNCATED', 'ENVIRONMENT_TRUNCATED', 'ENVIRONMENT_NOT_PANORAMA'],
  }));
});

test('under a strict content security policy, each format fetches its own code when it is first met', async ({ page }) => {
  await page.route('**/lab/', async (route) => route.fulfill({
    response: await route.fetch(),
    headers: { 'content-type': 'text/html', 'content-security-policy': "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'" },
  }));
  await openLab(page);
  await page.evaluate(async () => void await load('reading'));
  const fetched: string[] = [];
  page.on('request', (request) => fetched.push(...request.url().match(/\b(exr|radiance|picture)\b/)?.slice(1) ?? []));
  const widthOf = (address?: string) => page.evaluate(async (address) => {
    const { readPanorama, picture } = await load('reading');
    return (await readPanorama(address ?? await picture(64, 32, 'image/png'))).width;
  }, address);
  expect(await widthOf(`data:application/exr;base64,${exrFile('half-dwaa').toString('base64')}`)).toBe(70);
  expect(fetched).toEqual(['exr']);
  expect(await widthOf()).toBe(64);
  expect(fetched).toEqual(['exr', 'picture']);
});
