import { PHONE } from '../kit/phone.js';
import { expect, openLab, test } from '../support/test.js';

const MIB = 2 ** 20;

test.use(PHONE);

test('on a phone a cube under a sun takes at most 64 MB, and options that are set keep their meaning', async ({ page }) => {
  await openLab(page);
  const [plain, explicit] = await page.evaluate(async () => {
    const { cubeUnderSun, memoryOf } = await load('phone');
    return [memoryOf(cubeUnderSun()), memoryOf(cubeUnderSun({ mapSize: 2048 }), { antialias: true, pixelRatio: 3 })];
  });
  expect(plain).toMatchObject({ width: 780, multisampled: false, shadowBytes: 16 * MIB, degraded: [] });
  expect(plain.counted).toBeLessThanOrEqual(64);
  expect(plain.stated).toBeCloseTo(plain.counted, 1);
  expect(explicit).toMatchObject({ width: 1170, multisampled: true, shadowBytes: 64 * MIB, degraded: [] });
});

test('on a phone a cube under a sky with a sun takes at most 96 MB', async ({ page }) => {
  await openLab(page);
  const { stated, counted } = await page.evaluate(async () => {
    const { cubeUnderSky, memoryOf } = await load('phone');
    return memoryOf(cubeUnderSky());
  });
  console.log(`MB on a phone: a cube under a sky ${counted.toFixed(1)}`);
  expect(counted).toBeLessThanOrEqual(96);
  expect(stated).toBeCloseTo(counted, 1);
});

for (const quality of ['phone', undefined]) {
  test(`on a phone each of the viewer's scenes takes at most 96 MB, with ${quality ? 'its' : 'default'} options`, async ({ page }) => {
    await openLab(page);
    const scenes = await page.evaluate(async (quality) => (await load('phone')).memoryOfViewerScenes(quality), quality);
    console.log(`MB on a phone: ${scenes.map(({ name, counted }) => `${name} ${counted.toFixed(1)}`).join(', ')}`);
    expect(scenes.length).toBeGreaterThanOrEqual(5);
    for (const { name, stated, counted, degraded } of scenes) {
      expect.soft(counted, name).toBeLessThanOrEqual(96);
      expect.soft(stated, name).toBeCloseTo(counted, 1);
      expect.soft(degraded, name).not.toContain('SHADOW_CAPACITY');
    }
  });
}
