import type { Page } from '@playwright/test';
import { expect, test } from '../support/test.js';
import { buildApp, servingApp } from './bundle.js';
import { newApp } from './consumer.js';

const SUN_ONLY = 'boxGeometry, checkerFloor, DirectionalLight, Mesh, PbrMaterial, PerspectiveCamera, Renderer, Scene';

/** Takes a scene with no lamp or texture through many features. With `later`, goes on to use both in the same renderer. */
const TOUR = `async ({ ${SUN_ONLY} }, later) => {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'width: 96px; height: 64px';
  const renderer = new Renderer(canvas, { pixelRatio: 1, bloom: false });
  const camera = new PerspectiveCamera({ position: [4, 3, 5] }).lookAt([0, 0.5, 0]);
  const sun = new DirectionalLight({ position: [-2, 4, 2], intensity: 3, shadow: { mapSize: 256 } }).lookAt([0, 0, 0]);
  const cube = new Mesh(boxGeometry(), new PbrMaterial({ color: [0.8, 0.3, 0.1], emissive: [0.1, 0, 0] }), { position: [0, 1, 0] });
  const room = new Mesh(boxGeometry(), new PbrMaterial({ doubleSided: true }), { scale: [20, 20, 20] });
  const scene = new Scene().add(checkerFloor(), cube, sun);
  const frames = [];
  const draw = () => {
    renderer.render(scene, camera);
    frames.push([canvas.toDataURL(), renderer.stats.draws, renderer.stats.degradations.map(({ code }) => code)]);
  };
  await renderer.prepare(scene, camera);
  for (const edit of [
    () => {},
    () => (cube.position = [0.5, 1, 0]),
    () => scene.add(room),
    () => scene.remove(room) && Object.assign(scene, { haze: 0.05 }) && (sun.beam = 1),
    () => Object.assign(cube.material, { alphaMode: 'blend', opacity: 0.5 }),
  ]) {
    edit();
    draw();
  }
  if (later) {
    const { PointLight, SpotLight, Texture } = await later();
    const picture = { width: 2, height: 1, data: [255, 255, 255, 255, 0, 255, 0, 0] };
    const shadow = { mapSize: 64 };
    scene.add(new PointLight({ position: [1, 2, 1], intensity: 9, shadow }));
    scene.add(new SpotLight({ position: [0, 4, 0], intensity: 40, gobo: picture, shadow }).lookAt([0, 0, 0]));
    draw();
    Object.assign(cube.material, { alphaMode: 'mask', opacity: 1, colorMap: new Texture(picture) });
    draw();
  }
  renderer.dispose();
  return frames;
}`;

async function framesOfApp(page: Page, later: string) {
  const app = await newApp({ 'later.js': "export { PointLight, SpotLight, Texture } from 'shadecast';" });
  const code = await buildApp(app, `import { ${SUN_ONLY} } from 'shadecast';
    globalThis.tour = () => (${TOUR})({ ${SUN_ONLY} }, ${later});`);
  return servingApp(app, async (address) => {
    await page.goto(address);
    return { code: code.join(''), frames: await page.evaluate('tour()') };
  });
}

test('a program with no lamp or texture leaves their code out, one can import them later, and both draw as the source does', async ({
  lab, page,
}) => {
  const fromSource = await lab.evaluate<unknown[][]>(`(${TOUR})(shadecast, async () => shadecast)`);
  expect(new Set(fromSource.map(([picture]) => picture)).size).toBe(7);

  const sunOnly = await framesOfApp(page, 'null');
  expect(sunOnly.code.match(/\.innerAngle|imageSmoothingQuality/)?.[0]).toBeUndefined();
  expect(sunOnly.frames).toEqual(fromSource.slice(0, 5));
  expect((await framesOfApp(page, "() => import('./later.js')")).frames).toEqual(fromSource);
});
