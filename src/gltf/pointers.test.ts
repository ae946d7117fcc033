import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { everything, fourTimes, Handmade } from '../../e2e/gltf/handmade.js';
import { loadGltf } from './index.js';

stubBitmaps();
const near = (value) => (Array.isArray(value) ? value.map(near) : typeof value === 'number' ? expect.closeTo(value, 4) : value);
const LIGHT = '/extensions/KHR_lights_punctual/lights/0';
const PAINT = '/materials/0/pbrMetallicRoughness';
const EXTENSION = '/materials/0/extensions/KHR_materials';
const TRANSFORM = 'Texture/extensions/KHR_texture_transform';

async function play(channels: Parameters<Handmade['clip']>[1], time = 0.5) {
  const { file } = everything();
  file.json.animations = [];
  file.clip('clip', channels);
  const model = await loadGltf(file.glb());
  model.animations[0].seek(time);
  const [painted, many] = ['painted', 'many'].map((name) => model.root.find(name));
  const { lights: [light], cameras: [eye, plan], warnings } = model;
  return { model, warnings, painted, many, light, eye, plan, paint: painted.material };
}

test.each<[string, number[], number[], string, unknown]>([
  ['/nodes/0/translation', [0, 0, 0], [2, 4, 6], 'painted.position', [1, 2, 3]],
  ['/nodes/0/scale', [1, 1, 1], [3, 3, 3], 'painted.scale', [2, 2, 2]],
  ['/nodes/0/rotation', [0, 0, 0, 1], [0, 1, 0, 0], 'painted.rotation', [0, Math.SQRT1_2, 0, Math.SQRT1_2]],
  ['/nodes/0/weights', [1], [3], 'painted.morphWeights', [2]],
  ['/nodes/0/weights/0', [1], [3], 'painted.morphWeights', [2]],
  ['/nodes/0/extensions/KHR_node_visibility/visible', [0], [255], 'painted.visible', false],
  ['/nodes/5/extensions/KHR_node_visibility/visible', [255], [0], 'light.parent.visible', true],
  [`${LIGHT}/color`, [0, 0, 0], [1, 2, 0], 'light.color', [0.5, 1, 0]],
  [`${LIGHT}/intensity`, [0], [100], 'light.intensity', 50],
  [`${LIGHT}/intensity`, [-9], [1], 'light.intensity', 0],
  [`${LIGHT}/range`, [2], [4], 'light.range', 3],
  [`${LIGHT}/spot/innerConeAngle`, [0], [Math.PI / 3], 'light.innerAngle', 30],
  [`${LIGHT}/spot/outerConeAngle`, [0], [9], 'light.outerAngle', 90],
  ['/cameras/0/perspective/yfov', [0], [Math.PI], 'eye.fov', 90],
  ['/cameras/0/perspective/znear', [1], [3], 'eye.near', 2],
  ['/cameras/0/perspective/znear', [100], [100], 'eye.far', 200],
  ['/cameras/0/perspective/zfar', [10], [30], 'eye.far', 20],
  ['/cameras/1/orthographic/ymag', [1], [3], 'plan.height', 4],
  ['/cameras/1/orthographic/zfar', [10], [30], 'plan.far', 20],
  [`${PAINT}/baseColorFactor`, [0, 0, 0, 0], [1, 0.5, 0, 0.5], 'paint.color', [0.5, 0.25, 0]],
  [`${PAINT}/baseColorFactor`, [0, 0, 0, 0], [1, 0.5, 0, 0.5], 'paint.opacity', 0.25],
  [`${PAINT}/metallicFactor`, [1], [3], 'paint.metallic', 1],
  [`${PAINT}/roughnessFactor`, [0], [1], 'paint.roughness', 0.5],
  ['/materials/0/alphaCutoff', [0], [1], 'paint.alphaCutoff', 0.5],
  ['/materials/0/normalTexture/scale', [0], [-2], 'paint.normalScale', -1],
  ['/materials/0/occlusionTexture/strength', [0], [0.5], 'paint.occlusionStrength', 0.25],
  ['/materials/0/emissiveFactor', [0, 0, 0], [1, 0, 0], 'paint.emissive', [2, 0, 0]],
  [`${EXTENSION}_emissive_strength/emissiveStrength`, [0], [16], 'paint.emissive', [8, 4, 2]],
  [`${EXTENSION}_clearcoat/clearcoatFactor`, [0], [1], 'paint.clearcoat', 0.5],
  [`${EXTENSION}_sheen/sheenColorFactor`, [0, 0, 0], [1, 0, 1], 'paint.sheenColor', [0.5, 0, 0.5]],
  [`${EXTENSION}_transmission/transmissionFactor`, [0], [1], 'paint.transmission', 0.5],
  [`${EXTENSION}_volume/attenuationDistance`, [1], [3], 'paint.attenuationDistance', 2],
  [`${EXTENSION}_ior/ior`, [1], [1.5], 'paint.ior', 1.25],
  [`${EXTENSION}_specular/specularFactor`, [0], [0.5], 'paint.specularIntensity', 0.25],
  [`${EXTENSION}_specular/specularColorFactor`, [0, 0, 0], [2, 2, 2], 'paint.specularColor', [1, 1, 1]],
  [`${PAINT}/baseColor${TRANSFORM}/scale`, [1, 1], [3, 5], 'paint.colorMap.scale', [2, 3]],
  [`/materials/0/normal${TRANSFORM}/rotation`, [0], [Math.PI], 'paint.normalMap.rotation', 90],
  [`${EXTENSION}_specular/specular${TRANSFORM}/offset`, [0, 0], [1, 2], 'paint.specularIntensityMap.offset', [0.5, 1]],
  ['/materials/1/pbrMetallicRoughness/baseColorFactor', [0, 0, 0, 1], [1, 1, 1, 1], 'many.children.1.material.color', [0, 0.5, 0]],
])('%s from %j to %j drives %s', async (pointer, from, to, path, expected) => {
  const played = await play({ [pointer]: [from, to] });
  expect(path.split('.').reduce((value, key) => value[key], played)).toEqual(near(expected));
  expect(played.warnings).toEqual([]);
});

test('the two terms of the emissive colour multiply', async () => {
  const strength = `${EXTENSION}_emissive_strength/emissiveStrength`;
  const { paint } = await play({ '/materials/0/emissiveFactor': [[0, 0, 0], [0, 1, 0]], [strength]: [[0], [20]] });
  expect(paint.emissive).toEqual([0, 5, 0]);
});

test('a map that moves leaves the others of its texture still', async () => {
  const { paint } = await play({ [`/materials/0/emissive${TRANSFORM}/offset`]: [[0, 0], [1, 1]] });
  expect([paint.emissiveMap.offset, paint.occlusionMap.offset]).toEqual([[0.5, 0.5], [0, 0]]);
});

test.each([
  '/nodes/0/extras/speed', '/nodes/99/weights', '/nodes/0/weights/1', '/nodes/2/weights', '/cameras/0/orthographic/ymag', 'nodes',
  '/materials/1/pbrMetallicRoughness/metallicFactor', '/materials/0/constructor', '/nodes/0/scale',
])('a channel for %s is left out by name, and the others play', async (pointer) => {
  const { warnings, light } = await play({ [pointer]: [[0], [1]], [`${LIGHT}/intensity`]: [[0], [2]] });
  expect([warnings, light.intensity]).toMatchObject([[{ code: 'GLTF_IGNORED', message: expect.stringContaining(pointer) }], 1]);
});

test("single weights play together, and conflict only with their own and with the whole list, the mesh's included", async () => {
  const file = new Handmade();
  const targets = [1, 2].map((z) => ({ POSITION: file.accessor('VEC3', fourTimes([0, 0, z])) }));
  file.node({}, file.quad({ targets }));
  for (const i of [0, 1]) file.clip('one', { [`/nodes/0/weights/${i}`]: [[0], [i + 1]] });
  file.clip('all', { '/meshes/0/weights': [[0, 0], [5, 7]] });
  const { root: { children: [mesh] }, animations } = await loadGltf(file.glb());
  expect(animations.map((clip) => (clip.seek(1), mesh.morphWeights))).toEqual([[1, 0], [1, 2], [5, 7]]);
  expect(animations.map((clip) => clip.conflictsWith(animations[0]))).toEqual([true, false, true]);
});

test('a pointer and a plain channel for one property conflict and blend', async () => {
  const { file } = everything();
  file.clip('pointer', { '/nodes/2/rotation': [[0, 1, 0, 0], [0, 1, 0, 0]] });
  const { root, animations: [others, plain, pointer] } = await loadGltf(file.glb());
  expect([pointer.conflictsWith(plain), pointer.conflictsWith(others)]).toEqual([true, false]);
  for (const clip of [plain, pointer]) Object.assign(clip, { weight: 0.5, time: 0 });
  expect(root.find('hip')!.rotation.map(Math.abs)).toEqual(near([0, Math.SQRT1_2, 0, Math.SQRT1_2]));
});
