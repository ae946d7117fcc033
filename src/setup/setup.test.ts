import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { Renderer } from '../renderer/renderer.js';
import { RendererSettings } from '../renderer/settings.js';
import { OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { PointLight, SpotLight } from '../scene/light.js';
import { SceneNode } from '../scene/node.js';
import { Scene } from '../scene/scene.js';
import { loadSetup, saveSetup } from './index.js';

// The fixture stands for the files that people have saved. Never edit it: add another for a new version.
const text = readFileSync(new URL('./fixtures/version-1.json', import.meta.url), 'utf8');
const fixture = () => JSON.parse(text);
const near = (values: ArrayLike<number>) => Array.from(values, (value) => expect.closeTo(value, 6));

function createTargets() {
  const renderer = new (class extends RendererSettings {})() as Renderer;
  return { renderer, camera: new PerspectiveCamera(), scene: new Scene().add(new SceneNode().add(new PointLight({ name: 'old' }))) };
}

beforeEach(() => {
  vi.stubGlobal('createImageBitmap', async (blob: Blob) => PNG.sync.read(Buffer.from(await blob.arrayBuffer())));
});
afterEach(() => vi.unstubAllGlobals());

describe('a version 1 file', () => {
  it('opens whole: saving it again gives every field back', async () => {
    const targets = createTargets();
    const { lights, camera, options, extras } = await loadSetup(text, targets);
    expect(camera).toBe(targets.camera);
    expect([options, targets.camera.far, targets.scene.find('old')]).toEqual([fixture().renderer, Infinity, undefined]);
    const spot = lights[1] as SpotLight;
    expect([...(spot.gobo as PNG).data.subarray(28, 36)]).toEqual([255, 0, 0, 255, 0, 255, 0, 255]);

    // Encoding a picture needs a browser, and is tested in one.
    spot.gobo = null;
    const { gobos, ...expected } = fixture();
    delete expected.lights[1].gobo;
    expect(JSON.parse(await saveSetup({ ...targets, extras }))).toMatchObject({ ...expected, version: 2 });
  });

  const utf16 = (source: string) => Buffer.from(source, 'utf16le');
  it.each<[string, () => object | string]>([
    ['an object', fixture],
    ['text with a byte-order mark', () => `\ufeff${text}`],
    ['a file with a byte-order mark and CRLF', () => new File([`\ufeff${text.replaceAll('\n', '\r\n')}`], 'a.json')],
    ['an ArrayBuffer', () => new TextEncoder().encode(text).buffer],
    ['UTF-16LE', () => utf16(`\ufeff${text}`)],
    ['UTF-16BE', () => utf16(`\ufeff${text}`).swap16()],
    ['unmarked UTF-16LE', () => utf16(text)],
    ['unmarked UTF-16BE', () => utf16(text).swap16()],
    ['a URL', () => new URL(`data:application/json,${encodeURIComponent(text)}`)],
  ])('loads from %s', async (_, source) => {
    expect((await loadSetup(source())).lights.map(({ name }) => name)).toEqual(['Crépuscule', 'Window', 'Spare']);
  });

  it('stretches a gobo that is not square, where version 2 crops it', async () => {
    const gobos = [`data:image/png;base64,${PNG.sync.write(new PNG({ width: 4, height: 2 })).toString('base64')}`];
    const file = { format: 'shadecast-setup', lights: [{ type: 'spot', gobo: 0 }], gobos };
    const fit = async (version: number) => ((await loadSetup({ ...file, version })).lights[0] as SpotLight).goboFit;
    expect([await fit(1), await fit(2)]).toEqual(['stretch', 'cover']);
  });

  it('changes only what it mentions', async () => {
    const targets = createTargets();
    await loadSetup({ format: 'shadecast-setup', version: 1, renderer: { exposure: 2 } }, targets);
    expect([targets.renderer.exposure, targets.renderer.bloom, targets.scene.find('old')?.name]).toEqual([2, true, 'old']);
  });
});

describe('a bad file', () => {
  const edited = (edit: (file: ReturnType<typeof fixture>) => unknown) => {
    const file = fixture();
    edit(file);
    return file;
  };
  it.each<[string, string, object | string]>([
    ['NEWER_VERSION', 'version 3, and this Shadecast reads up to version 2', edited((f) => Object.assign(f, { version: 3, fog: 1 }))],
    ['INVALID', 'version must be 1 or 2, but is "1"', edited((f) => (f.version = '1'))],
    ['INVALID', 'lights[2].intensity must be a finite number, 0 or more, but is -1', edited((f) => (f.lights[2].intensity = -1))],
    ['INVALID', 'lights[2].shadow.mapSize must be', edited((f) => (f.lights[2].shadow.mapSize = 3))],
    ['INVALID', 'lights[0] has no field "colour"', edited((f) => (f.lights[0].colour = [1, 1, 1]))],
    ['INVALID', 'lights[0].type must be one of directional, point, spot', edited((f) => (f.lights[0].type = 'constructor'))],
    ['INVALID', 'lights[1].gobo must be the index', edited((f) => (f.lights[1].gobo = 1))],
    ['INVALID', 'lights[3] must be an object', edited((f) => f.lights.push(null))],
    ['INVALID', 'camera.rotation must be', edited((f) => (f.camera.rotation = [0, 0, 0, 0]))],
    ['INVALID', 'camera.far (0.1) must be beyond', edited((f) => (f.camera.far = 0.1))],
    ['INVALID', 'renderer.toneMapping must be one of', edited((f) => (f.renderer.toneMapping = 'filmic'))],
    ['INVALID', 'scene has no field "__proto__"', text.replace('"haze"', '"__proto__"')],
    ['GOBO', 'gobos[0] must be a base64 data URL', edited((f) => (f.gobos[0] = 'window.png'))],
    ['GOBO', 'gobos[0] could not be decoded', edited((f) => (f.gobos[0] = 'data:image/png;base64,AAAA'))],
    ['NOT_A_SETUP', 'looks like a glTF model', { asset: { version: '2.0' } }],
    ['NOT_JSON', 'cut.json: it is not valid JSON', new File([text.slice(0, 500)], 'cut.json')],
    ['NOT_JSON', 'it is a web page', new Blob(['<!doctype html>'])],
    ['NOT_JSON', 'it is empty', ''],
    ['ENCODING', 'save it again as UTF-8', Buffer.from(text, 'latin1')],
  ])('is refused with SETUP_%s, "%s", and changes nothing', async (code, message, source) => {
    const targets = createTargets();
    const before = await saveSetup(targets);
    await expect(loadSetup(source, targets)).rejects.toMatchObject({ code: `SETUP_${code}`, message: expect.stringContaining(message) });
    expect(await saveSetup(targets)).toBe(before);
  });

  it('that the server does not have is named', async () => {
    vi.stubGlobal('fetch', async () => new Response('', { status: 404 }));
    const message = 'lights.json: it could not be read (the server answered 404).';
    await expect(loadSetup('lights.json')).rejects.toMatchObject({ code: 'SETUP_UNREADABLE', message });
  });
});

it('changes nothing once cancelled, or when given the wrong thing to change', async () => {
  const targets = createTargets();
  const controller = new AbortController();
  const loading = loadSetup(text, { ...targets, signal: controller.signal });
  controller.abort();
  await expect(loading).rejects.toMatchObject({ name: 'AbortError' });
  await expect(loadSetup(text, targets.scene as never)).rejects.toMatchObject({ code: 'INVALID_VALUE' });
  await expect(loadSetup(text, { ...targets, camera: {} as never })).rejects.toMatchObject({ code: 'INVALID_VALUE' });
  expect(targets.renderer.exposure).toBe(1);
});

it('keeps the world pose of lights and cameras that have parents', async () => {
  const rig = () => new SceneNode({ position: [1, 2, 3], rotation: [0.3, 0.5, 0.1, 0.8] });
  const spot = new SpotLight({ position: [0, 1, 0], rotation: [0.2, 0, 0.7, 0.5] });
  const camera = new OrthographicCamera({ position: [5, 5, 5], height: 3 }).lookAt([0, 0, 0]);
  const saved = await saveSetup({ scene: new Scene().add(Object.assign(rig(), { visible: false }).add(spot)), camera });
  const mounted = new PerspectiveCamera();
  rig().add(mounted);
  const setup = await loadSetup(saved, { camera: mounted });
  expect([Array.from(setup.lights[0].worldMatrix), setup.lights[0].visible]).toEqual([near(spot.worldMatrix), false]);
  expect(Array.from(mounted.worldMatrix)).toEqual(near(camera.worldMatrix));
  expect([setup.camera!.type, (setup.camera as OrthographicCamera).height]).toEqual(['orthographic', 3]);
});
