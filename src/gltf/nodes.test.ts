import { KHRLightsPunctual } from '@gltf-transform/extensions';
import fc from 'fast-check';
import { mat4, quat } from 'gl-matrix';
import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { Fixture, texturedQuad } from '../../e2e/gltf/fixtures.js';
import { Mesh } from '../scene/mesh.js';
import { Scene } from '../scene/scene.js';
import { loadGltf } from './index.js';

const bitmaps = stubBitmaps();
const loadJson = (json: object) => loadGltf(new Blob([JSON.stringify({ asset: { version: '2.0' }, ...json })]));

test('lights and cameras are their named nodes, in the order of their definitions, with the defaults of glTF', async () => {
  const fixture = new Fixture();
  const punctual = fixture.document.createExtension(KHRLightsPunctual);
  const lights = (['spot', 'point', 'directional'] as const).map((type) => punctual.createLight().setType(type));
  lights[1].setColor([1, 0.5, 0]).setIntensity(40).setRange(7);
  for (const i of [2, 0, 1]) fixture.node(`light ${i}`).setExtension('KHR_lights_punctual', lights[i]);
  fixture.node('eye').setCamera(fixture.document.createCamera().setYFov(Math.PI / 3).setZNear(0.5).setZFar(90));
  fixture.node('plan').setCamera(fixture.document.createCamera().setType('orthographic').setYMag(4).setZNear(0).setZFar(20));
  const model = await loadGltf(await fixture.files((json) => delete json.cameras[0].perspective.zfar));
  expect(model.lights).toMatchObject([
    { name: 'light 0', type: 'spot', innerAngle: 0, outerAngle: 45, intensity: 1, range: Infinity, castShadow: true },
    { name: 'light 1', type: 'point', color: [1, 0.5, 0], intensity: 40, range: 7 },
    { name: 'light 2', type: 'directional', color: [1, 1, 1] },
  ]);
  expect(model.cameras).toMatchObject([{ fov: expect.closeTo(60), near: 0.5, far: Infinity }, { height: 8, near: 0, far: 20 }]);
  expect(model.root.find('light 1')).toBe(model.lights[1]);
  expect(model.root.find('eye')).toBe(model.cameras[0]);
  expect(model.warnings).toEqual([]);
});

test('a node with several contents groups them, and no borrowed name hides a node', async () => {
  const fixture = new Fixture();
  fixture.node('group', fixture.quad(), fixture.quad()).setCamera(fixture.document.createCamera('Scene'));
  fixture.node('Scene', fixture.quad());
  const { root, cameras } = await loadGltf(await fixture.glb());
  expect(root.find('Scene')).toBeInstanceOf(Mesh);
  root.find('group')!.position = [0, 0, 9];
  expect(root.find('group')!.children.map((child) => child.worldMatrix[14])).toEqual([9, 9, 9]);
  expect(cameras[0].worldMatrix[14]).toBe(9);
});

test('a matrix is kept, whether it mirrors, flattens, or is in millimetres or kilometres', async () => {
  const angle = fc.integer({ min: -180, max: 180 });
  const size = fc.constantFrom(1, -1, 0.001, -1000, 2.5);
  await fc.assert(fc.asyncProperty(fc.tuple(angle, angle, angle), fc.tuple(size, size, size), fc.nat(5), async (angles, scale, flat) => {
    if (flat < 3) scale[flat] = 0;
    const matrix = [...mat4.fromRotationTranslationScale([], quat.fromEuler([], ...angles), [6378137.001, -2, 3], scale)];
    const { root, warnings } = await loadJson({ nodes: [{ matrix }] });
    expect(Array.from(root.children[0].worldMatrix)).toEqual(matrix.map((value) => expect.closeTo(value, 7)));
    expect(warnings).toEqual([]);
  }), { seed: 6, numRuns: 60 });
});

test('a scene is chosen by default, index or name', async () => {
  const json = { scene: 1, scenes: [{ name: 'day', nodes: [0] }, { name: 'night', nodes: [1] }], nodes: [{ name: 'a' }, { name: 'b' }] };
  const file = new File([JSON.stringify({ asset: { version: '2.0' }, ...json })], 'two.gltf');
  const names = async (scene?: number | string) => (await loadGltf(file, { scene })).root.children.map(({ name }) => name);
  expect([await names(), await names(0), await names('day')]).toEqual([['b'], ['a'], ['a']]);
  await expect(names('dusk')).rejects.toMatchObject({ code: 'GLTF_NO_SUCH_SCENE', message: expect.stringContaining('1 ("night")') });
});

test('a hidden node is hidden', async () => {
  const { root } = await loadJson({ nodes: [{ extensions: { KHR_node_visibility: { visible: false } } }, {}] });
  expect(root.children.map(({ visible }) => visible)).toEqual([false, true]);
});

test('dispose leaves the scene, closes the images, and takes back nodes that were moved elsewhere', async () => {
  const fixture = texturedQuad();
  fixture.animate(fixture.node('moved', fixture.quad()), 'translation', [0, 1], [0, 0, 0, 1, 1, 1]);
  const model = await loadGltf(await fixture.glb());
  const scene = new Scene().add(model.root, model.root.find('moved')!);
  model.animations[0].play();
  model.dispose();
  model.dispose();
  expect([scene.children, model.root.children, model.animations[0].playing]).toEqual([[], [], false]);
  expect(bitmaps.map(({ closed }) => closed)).toEqual([true]);
});
