import { expect } from '../support/test.js';
import { colourAt, test } from './support.js';

test('quick changes of src, a missing file and a move in the page all end right', async ({ site: { page, release }, expectedProblems }) => {
  expectedProblems.push(/404/);
  await page.exposeFunction('release', release);
  const seen = await page.evaluate(async () => {
    const viewer = tags.add({ 'src': '/files/red.glb?held', 'camera-controls': '' });
    const loads: string[] = [];
    viewer.addEventListener('load', ({ detail }) => loads.push(`${detail.url} ${tags.shown(viewer).hue}`));
    await tags.next(viewer, 'progress');
    viewer.src = '/files/blue.glb';
    viewer.src = '/files/green.glb';
    await tags.next(viewer, 'load');
    await globalThis['release']();
    viewer.src = '/files/missing.glb';
    const { type, sourceError } = await tags.next(viewer, 'error');
    const failed = [type, sourceError.code.slice(0, 5), sourceError.message.includes('missing.glb'), viewer.loaded, !!viewer.model];
    viewer.src = '/files/blue.glb';
    await tags.next(viewer, 'load');
    const { model } = viewer;
    Object.assign(viewer, { cameraOrbit: '1rad 1rad 9m', cameraTarget: '0m 5.1m 0m' }).jumpCameraToGoal();
    const box = document.body.appendChild(document.createElement('div'));
    box.append(viewer);
    await tags.sleep(50);
    const moved = [viewer.model === model, viewer.getCameraOrbit().theta.toFixed(2), viewer.getCameraTarget().y.toFixed(2)];
    viewer.remove();
    await tags.until(() => !tags.liveContexts());
    const removed = [viewer.model, viewer.loaded, model!.root.children.length, await viewer.toBlob().catch((error) => error.code)];
    box.append(viewer);
    await tags.next(viewer, 'load');
    return { loads, failed, moved, removed };
  });
  expect(seen).toEqual({
    loads: ['/files/green.glb green', '/files/blue.glb blue', '/files/blue.glb blue'],
    failed: ['loadfailure', 'GLTF_', true, false, true],
    moved: [true, '1.00', '5.10'],
    removed: [null, false, 0, 'NO_FRAME'],
  });
});

test('three dozen tags share a few contexts, some of them turning, and give all back', async ({ site: { page } }) => {
  const seen = await page.evaluate(async () => {
    const colours = Array.from({ length: 36 }, (_, i) => ['red', 'green', 'blue'][i % 3]);
    tags.gpu.buffers.clear();
    const viewers = colours.map((colour) => tags.add({ src: `/files/${colour}.glb` }, document.body, [32, 24]));
    await Promise.all(viewers.map((viewer) => tags.next(viewer, 'load')));
    const wrong = viewers.filter((viewer, i) => tags.shown(viewer).hue !== colours[i]).length;
    const atRest = tags.liveContexts();
    for (const viewer of viewers.slice(5)) viewer.remove();
    await viewers[4].toBlob();
    const buffers = tags.gpu.buffers.size;
    viewers[4].remove();
    await tags.sleep(20);
    const frees = tags.gpu.buffers.size < buffers;
    const turning = viewers.slice(0, 4).map((viewer) => Object.assign(viewer, { autoRotate: true, rotationPerSecond: '90deg' }));
    await tags.until(() => turning.every((viewer) => viewer.getCameraOrbit().theta > 0.5) && tags.liveContexts() > 2);
    const hues = await Promise.all(turning.map(async (viewer) => (await tags.captured(viewer)).hue));
    const inMotion = tags.liveContexts();
    document.body.replaceChildren();
    await tags.until(() => !tags.liveContexts());
    return { wrong, atRest, frees, hues, inMotion, buffers: tags.gpu.buffers.size };
  });
  expect(seen).toMatchObject({ wrong: 0, atRest: 1, frees: true, hues: ['red', 'green', 'blue', 'red'], buffers: 0 });
  expect(seen.inMotion).toBeLessThanOrEqual(4);
});

test('a tag loads when it comes near unless it is eager, and draws nothing off screen', async ({ site: { page, requests } }) => {
  const far = await page.evaluate(async () => {
    document.body.appendChild(document.createElement('div')).style.height = '3000px';
    tags.add({ 'src': '/files/red.glb', 'auto-rotate': '', 'autoplay': '' });
    const before = tags.gpu.draws;
    await tags.loaded({ src: '/files/green.glb', loading: 'eager' });
    await tags.frames(5);
    return tags.gpu.draws - before;
  });
  expect([far, requests]).toEqual([0, ['green.glb']]);
  const [near, away] = await page.evaluate(async () => {
    const lazy = document.querySelector('shadecast-viewer')!;
    lazy.scrollIntoView();
    await tags.next(lazy, 'load');
    const near = await tags.drawsWithin(10);
    scrollTo(0, 0);
    await tags.frames(5);
    return [near, await tags.drawsWithin(15)];
  });
  expect([near > 0, away]).toEqual([true, 0]);
});

test('the picture comes back after a context is lost for good', async ({ site: { page } }) => {
  await page.evaluate(async () => {
    await tags.loaded({ src: '/files/blue.glb' });
    for (const gl of tags.gpu.contexts) gl.getExtension('WEBGL_lose_context')?.loseContext();
    await tags.until(tags.liveContexts);
  });
  await expect.poll(async () => (await colourAt(page, 32, 24)).map((value) => value > 100)).toEqual([false, false, true]);
});
