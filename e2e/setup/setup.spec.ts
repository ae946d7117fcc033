import { expect, test } from '../support/test.js';

test('a saved set-up, loaded from a URL, gives the same picture', async ({ lab }) => {
  const text = await lab.evaluate(async () => {
    const { scene, camera, source } = kit.cubeOverFloor('spot');
    Object.assign(source, { gobo: kit.stencil(kit.LETTER_F, [1, 0.6, 0.3]), goboRotation: 20, shadow: { mapSize: 128 } });
    scene.add(new shadecast.SceneNode({ position: [2, 0, 0], rotation: kit.turn([0, 1, 0], 70) })
      .add(kit.light('directional', [2, 5, 1]), kit.light('point', [1, 3, -2])));
    const view = kit.sharedView(160, 90, { exposure: 0.4 });
    Object.assign(globalThis, { savedPicture: view.draw(scene, camera) });
    return (await load('setup')).saveSetup({ scene, camera, renderer: view.renderer });
  });
  await lab.route('**/evening.json', (route) => route.fulfill({ body: text }));
  const [before, after] = await lab.evaluate(async () => {
    const { scene } = kit.cubeOverFloor('spot');
    scene.ambient = [0.3, 0, 0];
    const camera = new shadecast.PerspectiveCamera({ fov: 20 });
    const view = kit.sharedView(160, 90);
    const difference = () => view.draw(scene, camera).difference(Reflect.get(globalThis, 'savedPicture')).max;
    const before = difference();
    await (await load('setup')).loadSetup('evening.json', { scene, camera, renderer: view.renderer });
    return [before, difference()];
  });
  expect(before).toBeGreaterThan(100);
  expect(after).toBeLessThanOrEqual(1);
});

test('an environment, fog, a profile and the gobos of points give the same picture again', async ({ lab }) => {
  const [before, after] = await lab.evaluate(async () => {
    const [{ loadSetup, saveSetup }, { environmentFromPixels }] = [await load('setup'), await load('environment')];
    const { scene, camera, source } = kit.cubeOverFloor('point');
    const data = Float32Array.from({ length: 96 }, (_, i) => (i % 7) / 20);
    const environment = environmentFromPixels({ width: 8, height: 4, data }, { rotation: 50, castShadow: false });
    const shape = { width: 1, height: 3, data: [255, 255, 255, 255, 150, 150, 150, 255, 40, 40, 40, 255] };
    Object.assign(source, { gobo: [0, 1, 2, 3, 4, 5].map((i) => kit.stencil(kit.LETTER_F, [1, i / 5, 0.3])), profile: { peak: 9, shape } });
    Object.assign(scene, { environment, backdrop: environment, fog: { color: [0.2, 0.3, 0.4], density: 0.05 } });
    const view = kit.sharedView(160, 90);
    const saved = view.draw(scene, camera);
    const other = kit.cubeOverFloor('point').scene;
    const before = view.draw(other, camera).difference(saved).max;
    await loadSetup(await saveSetup({ scene }), { scene: other });
    return [before, view.draw(other, camera).difference(saved).max];
  });
  expect(before).toBeGreaterThan(50);
  expect(after).toBeLessThanOrEqual(2);
});

test('a gobo of every kind comes back with its own size and pixels, and a shared one is saved once', async ({ lab }) => {
  const bytes = [255, 0, 0, 255, 0, 128, 0, 255, 0, 0, 0, 0, 10, 20, 30, 255, 255, 255, 255, 255, 0, 0, 200, 255];
  const { pictures, saved } = await lab.evaluate(async (bytes) => {
    const { loadSetup, saveSetup } = await load('setup');
    const pixels = new ImageData(new Uint8ClampedArray(bytes), 3, 2);
    const canvas = Object.assign(document.createElement('canvas'), { width: 3, height: 2 });
    const offscreen = new OffscreenCanvas(3, 2);
    canvas.getContext('2d')!.putImageData(pixels, 0, 0);
    offscreen.getContext('2d')!.putImageData(pixels, 0, 0);
    // Shown at another size than its own.
    const image = Object.assign(new Image(30, 30), { src: canvas.toDataURL() });
    await image.decode();
    const gobos = [{ width: 3, height: 2, data: bytes }, canvas, offscreen, image, await createImageBitmap(pixels), canvas];
    const saving = saveSetup({ lights: gobos.map((gobo) => new shadecast.SpotLight({ gobo })) });
    canvas.getContext('2d')!.clearRect(0, 0, 3, 2);
    const text = await saving;
    const { lights } = await loadSetup(new File([text], 'gobos.json'));
    return {
      saved: JSON.parse(text).gobos.length,
      pictures: lights.map(({ gobo }: { gobo: ImageBitmap }) => {
        const context = new OffscreenCanvas(gobo.width, gobo.height).getContext('2d')!;
        context.drawImage(gobo, 0, 0);
        return [gobo.width, ...context.getImageData(0, 0, gobo.width, gobo.height).data];
      }),
    };
  }, bytes);
  expect(pictures).toEqual(Array(6).fill([3, ...bytes]));
  expect(saved).toBe(5);
});

test('a file that cannot be opened gets a coded error that names it, and the picture stays', async ({ lab, expectedProblems }) => {
  expectedProblems.push(/404/);
  const withGobo = (url: string) => JSON.stringify({
    format: 'shadecast-setup', version: 1, renderer: { exposure: 9 }, lights: [{ type: 'spot', gobo: 0 }], gobos: [url],
  });
  const files = {
    'missing.json': [null, 'SETUP_UNREADABLE'],
    'fallback.json': ['<!doctype html>', 'SETUP_NOT_JSON'],
    'damaged.json': [withGobo('data:image/png;base64,AAAA'), 'SETUP_GOBO'],
    'linked.json': [withGobo('/files/gobo.png'), 'SETUP_GOBO'],
  } as const;
  const requested: string[] = [];
  await lab.route('**/files/*', (route) => {
    const name = route.request().url().split('/').pop() as keyof typeof files;
    requested.push(name);
    return route.fulfill(files[name]?.[0] ? { body: files[name][0] } : { status: 404 });
  });
  const { errors, change } = await lab.evaluate(async (names) => {
    const { scene, camera } = kit.cubeOverFloor('spot');
    const view = kit.sharedView(160, 90);
    const before = view.draw(scene, camera);
    const { loadSetup } = await load('setup');
    const errors = [];
    for (const name of names) {
      const error = await loadSetup(`/files/${name}`, { scene, camera, renderer: view.renderer }).catch((error: Error) => error);
      errors.push([error.code, error.message]);
    }
    return { errors, change: view.draw(scene, camera).difference(before).max };
  }, Object.keys(files));
  expect(errors).toEqual(Object.entries(files).map(([name, [, code]]) => [code, expect.stringContaining(name)]));
  expect(requested).toEqual(Object.keys(files));
  expect(change).toBe(0);
});

test('saving names the light whose gobo cannot be read, and a download can be cancelled', async ({ lab }) => {
  await lab.route('**/slow.json', () => {});
  const [unreadable, cancelled] = await lab.evaluate(async () => {
    const { loadSetup, saveSetup } = await load('setup');
    const gobo = await createImageBitmap(new ImageData(2, 2));
    const lights = [new shadecast.SpotLight({ name: 'Key', gobo })];
    gobo.close();
    const { code, message } = await saveSetup({ lights }).catch((error: Error) => error);
    const controller = new AbortController();
    setTimeout(() => controller.abort('enough'), 20);
    return [`${code}: ${message}`, await loadSetup('slow.json', { signal: controller.signal }).catch(String)];
  });
  expect(unreadable).toMatch(/^SETUP_GOBO: .*"Key"/);
  expect(cancelled).toBe('enough');
});
