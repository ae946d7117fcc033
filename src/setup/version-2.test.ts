import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { environmentFromPixels, studioEnvironment } from '../environment/index.js';
import { unpackRgb9e5 } from '../environment/panorama.js';
import type { Renderer } from '../renderer/renderer.js';
import { RendererSettings } from '../renderer/settings.js';
import { PerspectiveCamera } from '../scene/camera.js';
import { DirectionalLight, PointLight, SpotLight } from '../scene/light.js';
import { Scene } from '../scene/scene.js';
import { LIGHT_KEYS, RENDERER_KEYS, SCENE_KEYS } from './format.js';
import { loadSetup, saveSetup } from './index.js';

// The fixture stands for the files that people have saved. Never edit it: add another for a new version.
const text = readFileSync(new URL('./fixtures/version-2.json', import.meta.url), 'utf8');
const fixture = () => JSON.parse(text);
const createTargets = () =>
  ({ renderer: new (class extends RendererSettings {})() as Renderer, camera: new PerspectiveCamera(), scene: new Scene() });
const withSky = (sky: object) => ({ format: 'shadecast-setup', version: 2, scene: { environment: 0 }, environments: [sky] });

function lightOf({ picture: { panorama: { texels, scale } } }) {
  const light = new Float64Array(texels.length * 3);
  texels.forEach((texel, i) => unpackRgb9e5(texel, light, i * 3));
  return light.map((value) => value * scale);
}

beforeEach(() => {
  vi.stubGlobal('createImageBitmap', async (blob: Blob) => PNG.sync.read(Buffer.from(await blob.arrayBuffer())));
});
afterEach(() => vi.unstubAllGlobals());

it('opens a version 2 file whole', async () => {
  const targets = createTargets();
  const [, slide, lantern, globe] = (await loadSetup(text, targets)).lights as PointLight[];
  expect((lantern.gobo as PNG[]).map(({ data }) => data[0])).toEqual([255, 255, 0, 0, 255, 0]);
  expect([globe.gobo === slide.gobo, globe.profile === slide.profile]).toEqual([true, true]);
  expect([slide.profile!.peak, (slide.profile!.shape as PNG).data[8]]).toEqual([1200, 160]);

  // Encoding a picture needs a browser, and is tested in one.
  for (const light of [slide, lantern, globe]) light.gobo = light.profile = null;
  const { gobos, profiles, lights, ...expected } = fixture();
  expect(JSON.parse(await saveSetup(targets)))
    .toMatchObject({ ...expected, lights: lights.map(({ gobo, profile, ...light }) => light) });
});

it('has a field for every setting of the renderer, the scene and the lights', () => {
  const settable = (object: object, base: object): string[] => object === base ? [] : [
    ...Object.entries(Object.getOwnPropertyDescriptors(object)).filter(([, { set }]) => set).map(([name]) => name),
    ...settable(Object.getPrototypeOf(object), base),
  ];
  const node = Object.getPrototypeOf(Scene.prototype);
  // How the canvas is sized is the program's affair, not the look's.
  const settings = settable(RendererSettings.prototype, Object.prototype).filter((key) => key !== 'autoResize');
  expect(new Set(settings)).toEqual(new Set(RENDERER_KEYS));
  expect(new Set(settable(Scene.prototype, node))).toEqual(new Set(SCENE_KEYS));
  for (const light of [new DirectionalLight(), new PointLight(), new SpotLight()]) {
    const plain = settable(Object.getPrototypeOf(light), node).filter((key) => !['shadow', 'gobo', 'profile'].includes(key));
    expect(new Set(plain)).toEqual(new Set(LIGHT_KEYS[light.type]));
  }
});

it('leaves to the device what the program left to it', async () => {
  const lights = [new PointLight(), new PointLight({ shadow: { mapSize: 512 } })];
  const saved = JSON.parse(await saveSetup({ renderer: createTargets().renderer, lights }));
  expect([saved.renderer.antialias, ...saved.lights.map(({ shadow }) => shadow.mapSize)]).toEqual([undefined, undefined, 512]);
});

describe('an environment', () => {
  it('comes back from its pixels within 0.4%, and is stored once for the light and the backdrop', async () => {
    const data = Float32Array.from({ length: 300 * 150 * 3 }, (_, i) =>
      (i % 900 < 500 ? 1.05 ** ((i * 7919) % 400) / 1e4 : i % 2 ** 14 >> 13));
    const environment = environmentFromPixels({ width: 300, height: 150, data }, { rotation: 40 });
    const saved = await saveSetup({ scene: new Scene({ environment, backdrop: Object.assign(environment.clone(), { intensity: 3 }) }) });
    expect(JSON.parse(saved).environments[1]).toEqual({ picture: 0, intensity: 3, rotation: 40, castShadow: true });
    const scene = new Scene();
    await loadSetup(saved, { scene });
    const [before, after] = [environment, scene.backdrop].map(lightOf);
    const errors = before.map((value, i) => Math.abs(value - after[i]) / (Math.max(...before.subarray(i - (i % 3), i - (i % 3) + 3)) || 1));
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.0041);
    expect([scene.environment!.intensity, scene.backdrop!.intensity]).toEqual([1, 3]);
  });

  it('of any shape is saved', async () => {
    const environment = environmentFromPixels({ width: 1, height: 1, data: Float32Array.of(2, 1, 0.5) });
    const scene = new Scene();
    await loadSetup(await saveSetup({ scene: new Scene({ environment }) }), { scene });
    expect([...lightOf(scene.environment).slice(-3)]).toEqual([2, 1, 0.5].map((value) => expect.closeTo(value, 1)));
  });

  it('is fetched from beside the file, unless requests are turned off', async () => {
    const file = withSky({ type: 'panorama', url: 'skies/a.hdr' });
    const sky = Buffer.from(fixture().environments[1].url.split(',')[1], 'base64');
    const fetch = vi.fn(async (url) => new Response(String(url).endsWith('.json') ? JSON.stringify(file) : sky));
    vi.stubGlobal('fetch', fetch);
    const scene = new Scene();
    await expect(loadSetup(file, { scene, requests: false })).rejects.toMatchObject({ code: 'SETUP_ENVIRONMENT' });
    await loadSetup('https://example.com/looks/dusk.json', { scene });
    expect(fetch.mock.calls.map(([url]) => String(url)))
      .toEqual(['https://example.com/looks/dusk.json', 'https://example.com/looks/skies/a.hdr']);
    expect(lightOf(scene.environment)[2]).toBeCloseTo(2, 1);
    expect(JSON.parse(await saveSetup({ scene })).environments[0].url).toBe('https://example.com/looks/skies/a.hdr');
    expect(JSON.parse(await saveSetup({ scene, embed: true })).environments[0].url).toMatch(/^data:image\/vnd.radiance;base64,/);
  });

  it('stays if the file does not mention one, and goes if the scene that was saved had none', async () => {
    const scene = new Scene({ environment: studioEnvironment() });
    await loadSetup({ format: 'shadecast-setup', version: 2, scene: { haze: 0.1 } }, { scene });
    expect(scene.environment).not.toBeNull();
    await loadSetup(await saveSetup({ scene: new Scene() }), { scene });
    expect(scene.environment).toBeNull();
  });
});

it.each<[string, string, (file: ReturnType<typeof fixture>) => unknown]>([
  ['INVALID', 'lights[2].gobo must list six faces, but lists 5', (f) => f.lights[2].gobo.pop()],
  ['INVALID', 'lights[2].gobo[3] must be the index of one of the 3 gobos', (f) => (f.lights[2].gobo[3] = 3)],
  ['INVALID', 'lights[0] has a profile, which only', (f) => (f.lights[0].profile = 0)],
  ['INVALID', 'profiles[0].peak must be', (f) => (f.profiles[0].peak = '12')],
  ['INVALID', 'scene.fog.far must be greater', (f) => (f.scene.fog.far = 1)],
  ['INVALID', 'scene.backdrop must be the index of one of the 2 environments', (f) => (f.scene.backdrop = 'studio')],
  ['INVALID', 'environments[0].type must be one of studio, daylight, panorama', (f) => (f.environments[0].type = 'night')],
  ['INVALID', 'environments[1] has no field "sun"', (f) => (f.environments[1].sun = [0, 1, 0])],
  ['INVALID', 'environments[0].intensity must be', (f) => (f.environments[0].intensity = -1)],
  ['INVALID', 'environments[1].picture must be the index of an earlier', (f) => (f.environments[1] = { picture: 1 })],
  ['INVALID', 'environments has 3 items', (f) => f.environments.push({ type: 'studio' })],
  ['ENVIRONMENT', 'environments[0] could not be opened: The cloud', (f) => (f.environments[0].cloud = 2)],
  ['ENVIRONMENT', 'environments[1] could not be opened', (f) => (f.environments[1].url = f.environments[1].url.slice(0, -12))],
])('refuses a file with SETUP_%s, "%s", and changes nothing', async (code, message, edit) => {
  const [file, targets] = [fixture(), createTargets()];
  edit(file);
  const before = await saveSetup(targets);
  await expect(loadSetup(file, targets)).rejects.toMatchObject({ code: `SETUP_${code}`, message: expect.stringContaining(message) });
  expect(await saveSetup(targets)).toBe(before);
});
