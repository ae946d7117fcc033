import { Document, NodeIO } from '@gltf-transform/core';
import type { Page } from '@playwright/test';
import { zipSync } from 'fflate';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, openViewer, test } from '../support/test.js';
import { differing, drop, parameter, picture, ready, set, unfold } from './support.js';

test.use({ viewport: { width: 580, height: 260 }, reducedMotion: 'reduce' });

/** A green pyramid, whose animation turns it by a quarter in two seconds. */
function pyramid({ unit = 1, origin = 0, animated = false } = {}) {
  const document = new Document();
  const buffer = document.createBuffer().setURI('the pyramid.bin');
  const accessor = (type: 'SCALAR' | 'VEC3' | 'VEC4', values: number[]) =>
    document.createAccessor().setType(type).setArray(new Float32Array(values)).setBuffer(buffer);
  const corners = [[-2, 0, 1], [2, 0, 1], [2, 0, -1], [-2, 0, -1]];
  const positions = corners.flatMap((corner, i) => [corner, corners[(i + 1) % 4], [0, 3, 0]]).flat().map((value) => value * unit);
  const material = document.createMaterial().setBaseColorFactor([0, 1, 0, 1]).setMetallicFactor(0);
  const primitive = document.createPrimitive().setAttribute('POSITION', accessor('VEC3', positions)).setMaterial(material);
  const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive)).setTranslation([origin, -origin, origin]);
  document.createScene().addChild(node);
  if (animated) {
    const sampler = document.createAnimationSampler().setInput(accessor('SCALAR', [0, 2]))
      .setOutput(accessor('VEC4', [0, 0, 0, 1, 0, Math.SQRT1_2, 0, Math.SQRT1_2]));
    const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath('rotation').setSampler(sampler);
    document.createAnimation('Turn').addSampler(sampler).addChannel(channel);
  }
  return document;
}

const glb = async (name: string, document: Document) => ({ name, buffer: await new NodeIO().writeBinary(document) });
const textFile = (name: string, text: string) => ({ name, buffer: Buffer.from(text) });

async function gltfFiles(edit = (_json: Record<string, unknown>) => {}) {
  const { json, resources } = await new NodeIO().writeJSON(pyramid());
  edit(json as never);
  return [textFile('pyramid.gltf', JSON.stringify(json)), ...Object.entries(resources).map(([name, buffer]) => ({ name, buffer }))];
}

async function greenShare(page: Page) {
  const { data } = await picture(page);
  let green = 0;
  for (let i = 0; i < data.length; i += 4) if (data[i + 1] > 1.3 * Math.max(data[i], data[i + 2]) + 10) green++;
  return green / (data.length / 4);
}

test('a model replaces the subject and looks the same whatever its units, origin or packaging', async ({ page }, testInfo) => {
  await openViewer(page, 'scene=tutorial&t=0');
  const original = await picture(page);
  await drop(page, await glb('pyramid.glb', pyramid()));
  await expect(page.getByRole('status').filter({ hasText: 'Opened pyramid.glb' })).toBeVisible();
  const expected = await picture(page);
  expect(await greenShare(page)).toBeGreaterThan(0.03);

  const files = await gltfFiles();
  const folder = testInfo.outputPath('my model');
  mkdirSync(folder, { recursive: true });
  for (const { name, buffer } of files) writeFileSync(`${folder}/${name}`, buffer);
  const session = await page.context().newCDPSession(page);
  const ways: Record<string, () => Promise<unknown>> = {
    'tiny.glb': async () => drop(page, await glb('tiny.glb', pyramid({ unit: 0.001 }))),
    'far.glb': async () => drop(page, await glb('far.glb', pyramid({ unit: 1000, origin: 1e6 }))),
    'pyramid.gltf': () => drop(page, ...files),
    'all.zip': () => drop(page, { name: 'all.zip', buffer: zipSync(Object.fromEntries(files.map((f) => [`a/${f.name}`, f.buffer]))) }),
    'my model': async () => {
      const data = { items: [], files: [folder], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
        await session.send('Input.dispatchDragEvent', { type, x: 200, y: 150, data });
      }
    },
    'chosen.glb': async () => {
      const chooser = page.waitForEvent('filechooser');
      await page.getByRole('button', { name: 'Open a model or set-up' }).click();
      await (await chooser).setFiles({ name: 'chosen.glb', mimeType: '', buffer: Buffer.from((await glb('', pyramid())).buffer) });
    },
  };
  for (const [name, open] of Object.entries(ways)) {
    await open();
    await expect(page.locator('.notice strong')).toHaveText(`Opened ${name}`);
    expect(differing(expected, await picture(page), 8), name).toBeLessThan(20);
  }

  await unfold(page);
  await set(page, 'Remove your model');
  await page.getByRole('button', { name: 'Controls', exact: true }).click();
  expect(differing(original, await picture(page))).toBe(0);
});

test('an animated model plays, pauses, seeks, and comes along to another scene', async ({ page }) => {
  await openViewer(page, 'scene=tutorial&t=0&light.sun.rotation=-0.6,0,0,0.8&light.sun.position=0,7,2');
  await drop(page, await glb('turning.glb', pyramid({ animated: true })));
  const start = await picture(page);
  await page.getByRole('slider', { name: 'Seek' }).fill('500');
  await expect(page.locator('#seek-time')).toHaveText('1.00 / 2.00 s');
  await parameter(page, 't').toBe('1');
  expect(differing(start, await picture(page))).toBeGreaterThan(1000);
  await page.getByRole('button', { name: 'Play' }).click();
  await expect(page.locator('#seek-time')).not.toHaveText('1.00 / 2.00 s');
  await page.getByRole('button', { name: 'Pause' }).click();
  await page.getByRole('slider', { name: 'Seek' }).fill('0');
  expect(differing(start, await picture(page))).toBe(0);

  await page.getByRole('button', { name: 'Gobo' }).click();
  expect(await greenShare(page)).toBeGreaterThan(0.01);
  await parameter(page, 'scene').toBe('gobo');
  await page.goBack();
  await expect(page).toHaveTitle(/Tutorial|shadow map/);
  expect(differing(start, await picture(page))).toBe(0);
});

test('a bad or cancelled file is explained, and the scene stays', async ({ page }) => {
  await openViewer(page, 'scene=tutorial&t=0');
  const good = await glb('good.glb', pyramid());
  await drop(page, good);
  const before = await picture(page);
  const cases: [{ name: string; buffer: Uint8Array }, RegExp][] = [
    [{ name: 'cut.glb', buffer: good.buffer.slice(0, 300) }, /cut\.glb.*(truncated|cut short|incomplete)/i],
    [(await gltfFiles())[0], /the pyramid\.bin/],
    [textFile('<img src=x>.glb', '<!doctype html><title>404</title>'), /<img src=x>\.glb.*(HTML|web page)/],
    [textFile('chair.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n'), /OBJ/],
    [textFile('empty.gltf', '{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[{}]}'), /empty\.gltf has no meshes/],
    [textFile('future.json', '{"format":"shadecast-setup","version":99}'), /future\.json.*version 99/],
    [textFile('broken.png', 'not a picture'), /broken\.png is not a picture/],
  ];
  for (const [file, message] of cases) {
    await drop(page, file);
    await expect(page.getByRole('alert')).toContainText(message);
  }

  // Its buffer is on the test's server, which is made never to answer.
  await page.route('**/never.bin', () => {});
  const [slow] = await gltfFiles((json) => ((json.buffers as { uri: string }[])[0].uri = new URL('never.bin', page.url()).href));
  await drop(page, slow);
  await expect(page.getByRole('progressbar', { name: 'Opening pyramid.gltf' })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await ready(page);
  await expect(page.locator('.notice')).toHaveCount(0);
  expect(differing(before, await picture(page))).toBe(0);

  await drop(page, ...await gltfFiles((json) => (json.extensionsUsed = ['ACME_sparkle'])));
  await expect(page.locator('.notice.warning')).toContainText('ACME_sparkle');
});

test('a model that loads but cannot be drawn is taken out again', async ({ page }) => {
  await openViewer(page, 'scene=tutorial&t=0&camera=3,3,3');
  const before = await picture(page);
  await page.evaluate(() => {
    const gl = WebGL2RenderingContext.prototype;
    for (const [name, at] of [['drawArraysInstanced', 2], ['drawElementsInstanced', 1]] as const) {
      const original = gl[name];
      gl[name] = function (this: unknown, ...args: number[]) {
        if (args[at] === 12) throw new Error('The driver gave up.');
        Reflect.apply(original, this, args);
      };
    }
  });
  await drop(page, await glb('pyramid.glb', pyramid()));
  await expect(page.getByRole('alert')).toContainText('Could not open pyramid.glbThe driver gave up.');
  expect(differing(before, await picture(page))).toBe(0);
});
