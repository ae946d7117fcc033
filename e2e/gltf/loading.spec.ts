import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXTTextureWebP } from '@gltf-transform/extensions';
import { texturedQuad } from './fixtures.js';
import { dataUrl, expectColors, QUARTERS, shoot } from './shoot.js';
import { expect, openLab, test } from '../support/test.js';

const SHOT = { at: QUARTERS, ambient: [1, 1, 1] as const };

test('a dropped folder is searched to any depth, past the first hundred files', async ({ page }, info) => {
  const { json, resources } = await texturedQuad().gltf();
  const folder = info.outputPath('My Car é');
  mkdirSync(join(folder, 'Textures'), { recursive: true });
  for (let i = 0; i < 220; i++) writeFileSync(join(folder, 'Textures', `other ${i}.txt`), '');
  writeFileSync(join(folder, 'Textures/Crème brûlée.PNG'), resources['quarters.png']);
  writeFileSync(join(folder, 'model.bin'), resources['model.bin']);
  writeFileSync(join(folder, 'scene.gltf'), `\ufeff${JSON.stringify({ ...json, images: [{ uri: 'textures\\cr%C3%A8me%20brûlée.png' }] })}`);
  await openLab(page);
  await page.evaluate(async () => {
    const { loadGltf } = await load('gltf');
    document.addEventListener('dragover', (event) => event.preventDefault());
    Object.assign(globalThis, {
      dropped: new Promise((resolve) => document.addEventListener('drop', (event) => {
        event.preventDefault();
        resolve(loadGltf(event.dataTransfer).then(({ root, warnings }) => [root.find('quad').material.colorMap?.source.width, warnings]));
      })),
    });
  });
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, x: 5, y: 5, data: { items: [], files: [folder], dragOperationsMask: 1 } });
  }
  expect(await page.evaluate('dropped')).toEqual([16, []]);
});

test('WebP looks like the PNG that it was made from', async ({ lab }) => {
  const fixture = texturedQuad();
  const expected = await shoot(lab, fixture, SHOT);
  const [texture] = fixture.document.getRoot().listTextures();
  const webp = Buffer.from(await lab.evaluate(async (png) => {
    const canvas = new OffscreenCanvas(16, 16);
    canvas.getContext('2d')!.drawImage(await createImageBitmap(new Blob([new Uint8Array(png)])), 0, 0);
    return [...new Uint8Array(await (await canvas.convertToBlob({ type: 'image/webp', quality: 1 })).arrayBuffer())];
  }, [...texture.getImage()!]));
  expect(webp.toString('latin1', 8, 12)).toBe('WEBP');
  fixture.document.createExtension(EXTTextureWebP).setRequired(true);
  texture.setImage(webp).setMimeType('image/webp');
  expectColors(await shoot(lab, fixture, SHOT), expected);
});

test('disposing of models frees their GL objects, bitmaps and arrays', async ({ lab }) => {
  const fixture = texturedQuad();
  const [node] = fixture.scene.listChildren();
  const lift = fixture.document.createPrimitiveTarget().setAttribute('POSITION', fixture.accessor('VEC3', Array(12).fill(0.1)));
  node.getMesh()!.listPrimitives()[0].addTarget(lift);
  fixture.animate(node, 'weights', [0, 1], [0, 1]);
  const state = await lab.evaluateHandle(async (url) => {
    const { loadGltf } = await load('gltf');
    const canvas = Object.assign(document.body.appendChild(document.createElement('canvas')), { style: 'width: 32px; height: 32px' });
    const live = kit.liveObjects();
    kit.spyOn(canvas, [live.intercept]);
    const renderer = new shadecast.Renderer(canvas, { bloom: false, antialias: false });
    const scene = new shadecast.Scene().add(new shadecast.DirectionalLight({ shadow: { mapSize: 64 } }));
    const camera = new shadecast.PerspectiveCamera({ position: [0, 0, 3] });
    const measure = () => (renderer.render(scene, camera), { objects: live.counts(), bytes: renderer.stats.gpuBytes });
    const [models, held, rounds] = [[], [], []] as [unknown[], WeakRef<object>[], Record<string, unknown>[]];
    for (let round = 0; round < 4; round++) {
      const model = await loadGltf(url);
      const { geometry, material: { colorMap: { source } } } = model.root.find('quad');
      scene.add(model.root);
      model.animations[0].seek(0.5);
      const during = measure();
      model.dispose();
      rounds.push({ during, after: measure(), bitmapWidth: source.width });
      models.push(model);
      held.push(new WeakRef(geometry.data.positions));
    }
    return { renderer, scene, models, held, rounds };
  }, dataUrl(await fixture.glb()));
  const rounds = await state.evaluate(({ rounds }) => rounds);
  for (const round of rounds) expect(round).toEqual({ ...rounds[0], bitmapWidth: 0 });
  const [{ during, after }] = rounds as Record<string, { bytes: number; objects: Record<string, number> }>[];
  expect(after.bytes).toBeLessThan(during.bytes);
  for (const kind of ['Texture', 'Buffer']) expect(after.objects[kind], kind).toBeLessThan(during.objects[kind]);
  await lab.requestGC();
  expect(await state.evaluate(({ held }) => held.map((array) => Boolean(array.deref()))), 'arrays alive').toEqual(Array(4).fill(false));
  await state.evaluate(({ renderer }) => renderer.dispose());
});
