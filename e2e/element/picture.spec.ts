import { expect } from '../support/test.js';
import { colourAt, test } from './support.js';

test('src alone gives a framed model and its shadow on the page, and then draws only what changes', async ({ site: { page } }) => {
  const seen = await page.evaluate(async () => {
    const viewer = tags.add({ src: '/files/red.glb' }, document.body, [96, 72]);
    const { hue, at, width, height } = await tags.captured(viewer);
    const rim = [0, 0.25, 0.5, 0.75, 1].flatMap((along) => [at(along, 0), at(0, along), at(1, along)]).map((pixel) => pixel[3]);
    const material = (viewer.model!.root.find('cube') as InstanceType<typeof shadecast.Mesh>).material;
    const idle = await tags.drawsWithin(15);
    material.color = [0, 0, 0.8];
    await tags.frames(1);
    const edited = tags.shown(viewer).hue;
    return { hue, size: [width, height], rim, beside: at(0.75, 0.72), idle, edited, orbit: viewer.getCameraOrbit() };
  });
  expect(seen).toMatchObject({ hue: 'red', size: [96, 72], idle: 0, edited: 'blue' });
  expect(seen.orbit.radius).toBeCloseTo(1.05 * Math.sqrt(3) / Math.sin(Math.PI / 12));
  expect(Math.max(...seen.rim)).toBeLessThan(8);
  expect(seen.beside.slice(0, 3)).toEqual([0, 0, 0]);
  expect(seen.beside[3]).toBeGreaterThan(20);
  expect((await colourAt(page, 48, 36))[2]).toBeGreaterThan(120);
});

test('the poster and the progress bar show until the model and its panorama are there', async ({ site: { page, release, requests } }) => {
  const events = await page.evaluateHandle(() => {
    const viewer = tags.add({ src: '/files/grey.glb', poster: '/files/poster.svg', alt: '<A cube>' });
    viewer.skyboxImage = '/files/green.hdr?held';
    const events: unknown[] = [];
    viewer.addEventListener('progress', ({ detail }) => events.push(detail.totalProgress));
    viewer.addEventListener('load', ({ detail }) => events.push(detail.url));
    return events;
  });
  await expect.poll(() => page.locator('shadecast-viewer').evaluate((viewer) => viewer['availableVariants'])).toEqual(['green', 'blue']);
  await expect.poll(() => colourAt(page, 32, 24)).toEqual([255, 0, 255]);
  await expect(page.getByRole('progressbar')).toBeVisible();
  await expect(page.getByRole('img', { name: '<A cube>' })).toBeVisible();
  release();
  await expect.poll(async () => (await events.jsonValue()).slice(-2)).toEqual([1, '/files/grey.glb']);
  const shares = (await events.jsonValue()).slice(0, -1) as number[];
  expect(shares).toEqual(shares.toSorted());
  await expect(page.getByRole('progressbar')).toBeHidden();
  const [[red, green], sky] = [await colourAt(page, 32, 24), await colourAt(page, 1, 1)];
  expect(sky[1] - sky[0]).toBeGreaterThan(100);
  // The panorama tints it, and the file's lamp lights it without burning it out.
  expect(green - red).toBeGreaterThan(20);
  expect(red).toBeGreaterThan(50);
  expect(green).toBeLessThan(200);
  expect(requests.filter((name) => name === 'green.hdr')).toHaveLength(1);
});

test('variant, exposure and shadow follow attributes; others are ignored with one warning', async ({ site: { page, warnings } }) => {
  const seen = await page.evaluate(async () => {
    const written = { 'src': '/files/red.glb', 'variant-name': 'green', 'ar': '', 'data-sku': '1', 'exposure': 'bright' };
    const viewer = await tags.loaded(written, [96, 72]);
    const first = tags.shown(viewer);
    tags.add({ ar: '' });
    Object.assign(viewer, { exposure: 0.25, shadowIntensity: 0 });
    await tags.frames(1);
    const second = tags.shown(viewer);
    viewer.variantName = 'mauve';
    const attributes = ['exposure', 'shadow-intensity'].map((name) => viewer.getAttribute(name));
    const [green, shadow] = [[first, second].map(({ at }) => at(0.5, 0.5)[1]), [first, second].map(({ at }) => at(0.75, 0.72)[3])];
    return { hues: [first.hue, (await tags.captured(viewer)).hue], green, shadow, attributes };
  });
  expect(seen).toMatchObject({ hues: ['green', 'red'], attributes: ['0.25', '0'] });
  expect(seen.green[1] / seen.green[0]).toBeCloseTo(0.5, 1);
  expect(seen.shadow.map(Boolean)).toEqual([true, false]);
  expect(warnings).toEqual([/"ar" is not/, /INVALID_VALUE: exposure="bright"/, /variant-name="mauve"/].map(expect.stringMatching));
});

test('clips play, pause, change and end, and a hotspot follows its node', async ({ site: { page } }) => {
  const seen = await page.evaluate(async () => {
    const viewer = await tags.loaded({ 'src': '/files/red.glb', 'autoplay': '', 'camera-orbit': '0deg 90deg 11m' }, [96, 72]);
    const cube = viewer.model!.root.find('cube')!;
    const spot = Object.assign(viewer.appendChild(document.createElement('button')), { slot: 'hotspot-front' });
    Object.assign(spot.dataset, { position: '0m 50cm 1m', normal: '0 0 1', node: 'cube', visibilityAttribute: 'visible' });
    await tags.until(() => cube.position[0] > 0);
    viewer.pause();
    viewer.currentTime = 0.5;
    await tags.frames(2);
    const { x, y, width, height } = spot.getBoundingClientRect();
    const centre = [x + width / 2, y + height / 2] as const;
    const held = { paused: viewer.paused, x: cube.position[0], centre, faces: 'visible' in spot.dataset };
    const { position } = viewer.positionAndNormalFromPoint(...centre)!;
    Object.assign(viewer, { animationName: 'shrink', cameraOrbit: '180deg 90deg 11m' }).jumpCameraToGoal();
    viewer.play({ repetitions: 1 });
    await tags.next(viewer, 'finished');
    const ended = { paused: viewer.paused, x: cube.position[0], scale: cube.scale[0], faces: 'visible' in spot.dataset };
    return { names: viewer.availableAnimations, held, ended, picked: [position.x, position.y, position.z] };
  });
  const offset = 0.5 * 72 / (20 * Math.tan(Math.PI / 12));
  expect(seen).toEqual({
    names: ['slide', 'shrink'],
    held: { paused: true, x: 0.5, centre: [expect.closeTo(48 + offset, 1), expect.closeTo(36 - offset, 1)], faces: true },
    picked: [0.5, 5.5, 1].map((value) => expect.closeTo(value, 1)),
    ended: { paused: true, x: 0, scale: 0.5, faces: false },
  });
});
