import { Document, NodeIO } from '@gltf-transform/core';
import { KHRLightsPunctual } from '@gltf-transform/extensions';
import { readFileSync } from 'node:fs';
import { expect, openViewer, test } from '../support/test.js';
import { brightness, control, copiedLink, differing, downloaded, drop, follow, parameter, picture, ready, set, unfold } from './support.js';

test.use({ viewport: { width: 590, height: 240 }, reducedMotion: 'reduce' });

const VERSION_2_FILE = readFileSync(new URL('../../src/setup/fixtures/version-2.json', import.meta.url));

/** A white floor under one of Blender's default lamps, with two cameras that have no names. */
async function blenderExport() {
  const document = new Document();
  const positions = document.createAccessor().setType('VEC3').setArray(Float32Array.of(-9, 0, 6, 9, 0, 6, 0, 0,
    -12)).setBuffer(document.createBuffer());
  const material = document.createMaterial().setMetallicFactor(0);
  const mesh = document.createMesh().addPrimitive(document.createPrimitive().setAttribute('POSITION', positions).setMaterial(material));
  const light = document.createExtension(KHRLightsPunctual).createLight().setType('point').setIntensity(54_351);
  const scene = document.createScene().addChild(document.createNode().setMesh(mesh))
    .addChild(document.createNode('Key').setTranslation([0, 4, 0]).setExtension('KHR_lights_punctual', light));
  for (const camera of [document.createCamera().setYFov(0.5), document.createCamera().setType('orthographic').setXMag(20).setYMag(20)]) {
    scene.addChild(document.createNode().setTranslation([0, 6, 0]).setRotation([-Math.SQRT1_2, 0, 0, Math.SQRT1_2]).setCamera(camera));
  }
  return { name: 'export.glb', buffer: await new NodeIO().registerExtensions([KHRLightsPunctual]).writeBinary(document) };
}

test('a file with lights and cameras opens as it was made, and a typed number is taken or refused', async ({ page }) => {
  await openViewer(page, 'scene=tutorial&t=0&quality=low');
  await drop(page, await blenderExport());
  const first = await picture(page);
  await parameter(page, 'scene').toBe('studio');
  expect([brightness(first) > 130, first.data.some((value, i) => i % 4 < 3 && value > 245)]).toEqual([true, false]);
  const cameras = page.getByRole('combobox', { name: 'Camera' });
  await expect(cameras.locator('option')).toHaveText(['Camera 1', 'Camera 2', 'Whole model']);
  await cameras.selectOption({ index: 1 });
  expect(brightness(await picture(page))).toBeLessThan(70);

  await unfold(page);
  await expect(control(page, 'Light').locator('option')).toHaveText(['Key']);
  await set(page, 'Exposure', 7.125);
  await parameter(page, 'exposure').toBe('7.125');
  const field = control(page, 'Exposure').locator('input');
  await field.press('Enter');
  await field.clear();
  await field.pressSequentially('2500');
  await field.press('Enter');
  await expect(page.locator('.notice.warning')).toContainText('Exposure was not changedIt must be a number from 0 to 1000, but is "2500".');
  await ready(page);
  await expect(field).toHaveValue('7.125');
});

test('a dropped sky lights the studio, settles, is explained, and comes back from a set-up', async ({ page }) => {
  await openViewer(page, 'scene=studio&t=0&quality=low&pixelRatio=0.4&environmentShadows=0');
  await unfold(page);
  const settled = async () => {
    await expect(page.locator('html')).toHaveAttribute('data-settled', 'true');
    return picture(page);
  };
  const studio = await settled();
  await drop(page, { name: 'sky.exr', buffer: readFileSync(new URL('../environment/reading-files/half-zip.exr', import.meta.url)) });
  const dropped = await settled();
  expect(differing(studio, dropped)).toBeGreaterThan(10_000);
  await expect(control(page, 'Sky').locator('.lil-display')).toHaveText('Your own');
  const setup = await downloaded(page, () => set(page, 'Save the set-up'));
  await follow(page, 'scene=studio&t=0&quality=low&pixelRatio=0.4&environmentShadows=0&environment=overcast');
  await drop(page, setup);
  expect(differing(dropped, await settled(), 3)).toBe(0);

  await page.locator('#picture').press('i');
  await expect(page.locator('#probe-lights')).toContainText('SkyLit, 100% arrives');
});

test('a version 2 file opens whole, and its link names what it can', async ({ page }) => {
  await openViewer(page, 'scene=tutorial&t=0&quality=low');
  await unfold(page);
  const { version, gobos, profiles, camera, renderer, ...expected } = JSON.parse(String(VERSION_2_FILE));
  await drop(page, { name: 'version-2.json', buffer: VERSION_2_FILE });
  await expect(page.locator('.notice')).toHaveText('Opened version-2.json×');
  const saved = JSON.parse(String((await downloaded(page, () => set(page, 'Save the set-up'))).buffer));
  expect(saved).toMatchObject({ ...expected, renderer, profiles: [{ peak: 1200 }] });
  expect(Object.fromEntries(await copiedLink(page))).toMatchObject({
    'environment': 'daylight:0.5,0.3,0.5,0.75,0.2,0.2,0.1', 'fog': '0.5,0.6,0.7,5,80', 'background': 'none',
    'light.slide.goboFit': 'contain',
  });
});
