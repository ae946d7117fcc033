import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { everything, Handmade } from '../../e2e/gltf/handmade.js';
import { PointLight } from '../scene/light.js';
import type { SceneNode } from '../scene/node.js';
import { Scene } from '../scene/scene.js';
import { type GltfModel, loadGltf } from './index.js';

const bitmaps = stubBitmaps();

function nodesOf({ root }: GltfModel) {
  const nodes: SceneNode[] = [];
  root.traverse((node) => nodes.push(node));
  return nodes;
}

test('every name and extra can be read, and none is mixed with another', async () => {
  const { file } = everything();
  const { json } = file;
  const labels = (name: string) => ({ name, extras: { of: name } });
  const labelled = {
    file: json, asset: json.asset, scene: json.scenes[0], mesh: json.meshes[1], primitive: json.meshes[1].primitives[0],
    skin: json.skins[0], node: json.nodes[3], material: json.materials[0], clip: json.animations[0], camera: json.cameras[1],
    light: json.extensions.KHR_lights_punctual.lights[0],
  };
  for (const [name, item] of Object.entries(labelled)) Object.assign(item, labels(name));
  json.asset.copyright = 'Someone';
  const loaded = await loadGltf(file.glb());
  for (const model of [loaded, loaded.clone()]) {
    const node = model.root.find('node')!;
    const found = [model.root, node, node.geometry, model.root.find('painted').material, model.animations[0], model.lights[0]];
    expect(found.map(({ name, extras }) => ({ name, extras }))).toEqual(['scene', 'node', 'mesh', 'material', 'clip', 'light'].map(labels));
    expect(model.contentsOf(node)).toEqual({ mesh: labels('mesh'), primitive: labels('primitive'), skin: labels('skin') });
    expect(model.contentsOf(model.root.find('lamp')!)).toEqual({ light: labels('light'), camera: labels('camera') });
    expect(model).toMatchObject({ extras: { of: 'file' }, asset: { copyright: 'Someone', extras: { of: 'asset' } }, scenes: ['scene'] });
    expect([model.root.find('hip')!.extras, model.contentsOf(model.root)]).toEqual([{}, {}]);
  }
});

test("a mesh lends its name to a node that has none, unless that would hide a node's", async () => {
  const file = new Handmade();
  const primitives = [file.quad()];
  for (const name of ['Door', 'Wall']) file.node({ mesh: file.add('meshes', { name, primitives }) });
  file.node({ name: 'Wall' });
  const model = await loadGltf(file.glb());
  const [door, wall, named] = model.root.children;
  expect([model.root.find('Door') === door, model.root.find('Wall') === named]).toEqual([true, true]);
  expect([door.geometry === wall.geometry, door.geometry.name, model.contentsOf(wall).mesh!.name]).toEqual([true, '', 'Wall']);
});

test('every camera has a name to be offered by', async () => {
  const { cameras, root } = await loadGltf(everything().file.glb());
  expect([cameras.map(({ name }) => name), root.find('lamp') === cameras[1].parent]).toEqual([['hip', 'lamp'], true]);
});

test('variants switch, come with their own UV sets and instance colours, and go back', async () => {
  const file = new Handmade();
  const index = file.texture();
  file.json.materials = [{ name: 'default' }, { name: 'worn', emissiveTexture: { index, texCoord: 2 } }, { name: 'new' }];
  file.json.extensions = { KHR_materials_variants: { variants: [{ name: 'old' }, { name: 'new' }, { name: 'new' }] } };
  const part = (mappings: object[]) => file.quad({ material: 0, extensions: { KHR_materials_variants: { mappings } } }, {
    TEXCOORD_2: file.accessor('VEC2', Array(8).fill(7)),
  });
  file.node({}, part([{ material: 1, variants: [0] }, { material: 2, variants: [1, 2] }]));
  const attributes = { _COLOR_0: file.accessor('VEC4', [1, 0, 0, 0.5]) };
  file.node({ extensions: { EXT_mesh_gpu_instancing: { attributes } } }, part([{ material: 2, variants: [1] }]));
  const model = await loadGltf(file.glb());
  const [plain, { children: [instance] }] = model.root.children;
  expect([model.variants, model.variant]).toEqual([['old', 'new', 'new (3)'], null]);
  for (const [variant, ...names] of [['new', 'new', 'new'], [null, 'default', 'default'], ['old', 'worn', 'default']]) {
    model.variant = variant;
    const { name, color, opacity } = instance.material;
    expect([plain.material.name, name, color, opacity]).toEqual([...names, [1, 0, 0], 0.5]);
  }
  expect([plain.material.emissiveMap.uvSet, plain.geometry.data.uvs2[0]]).toEqual([1, 7]);
  expect(() => (model.variant = 'gold')).toThrow(/model.variant must be one of null, "old"/);
  expect(model.variant).toBe('old');
});

test('a clone has its own nodes and skeleton, and shares geometry and the materials that no clip drives', async () => {
  const model = await loadGltf(everything().file.glb());
  const clone = model.clone();
  const [originals, copies] = [model, clone].map(nodesOf);
  expect(copies.map(({ name, constructor }) => [name, constructor])).toEqual(originals.map(({ name, constructor }) => [name, constructor]));
  expect(copies.filter((node) => originals.includes(node))).toEqual([]);
  expect([...clone.lights, ...clone.cameras, ...clone.root.find('skinned').skin.joints].every((node) => copies.includes(node))).toBe(true);
  expect(copies.every((node, i) => node.geometry === originals[i].geometry)).toBe(true);
  expect(copies.filter((node, i) => node.material !== originals[i].material).map(({ name }) => name)).toEqual(['painted']);
  const [paint, ownPaint] = [model, clone].map(({ root }) => root.find('painted').material);
  expect([ownPaint.normalMap === paint.normalMap, ownPaint.colorMap.source === paint.colorMap.source]).toEqual([true, true]);
  expect(bitmaps).toHaveLength(1);
});

test('clips and variants change only their own copy', async () => {
  const model = await loadGltf(everything().file.glb());
  const state = ({ root, lights, cameras, variant }: GltfModel) => {
    const { material: { color, colorMap }, morphWeights } = root.find('painted');
    return [color, colorMap?.rotation, morphWeights, root.find('skinned')!.computeBounds(), lights[0].range, cameras[0].near, variant];
  };
  const atRest = state(model);
  const [played, varied] = [model.clone(), model.clone()];
  for (const clip of played.animations) clip.play();
  played.update(0.75);
  varied.variant = 'plain';
  expect(state(model)).toEqual(atRest);
  expect(played.animations[0].conflictsWith(model.animations[0])).toBe(false);
  for (const clip of model.animations) clip.seek(0.75);
  expect(state(played)).toEqual(state(model));

  const second = varied.clone();
  expect([second.variant, second.root.find('painted').material.type]).toEqual(['plain', 'unlit']);
  second.variant = null;
  expect(state(second)).toEqual(atRest);
});

test("a clone takes the model as it stands, but the file's rest pose and idle clips", async () => {
  const model = await loadGltf(everything().file.glb());
  model.root.position = [1, 2, 3];
  model.root.find('control').castShadow = false;
  model.lights[0].shadow.mapSize = 64;
  model.root.find('bone')!.add(new PointLight({ name: 'torch', intensity: 5 }));
  new Scene().add(model.root, model.cameras[1]);
  Object.assign(model.animations[0], { speed: 2, loop: false, playing: true, time: 1 });
  const { root, lights: [light], cameras, animations: [clip] } = model.clone();
  expect([root.parent, root.position, root.find('control').castShadow, light.shadow.mapSize]).toEqual([null, [1, 2, 3], false, 64]);
  expect([root.find('torch').intensity, cameras[1].parent, cameras[1] === model.cameras[1]]).toEqual([5, null, false]);
  expect([clip.speed, clip.loop, clip.playing, clip.time, light.range]).toEqual([2, false, false, 0, 2]);
  Object.assign(clip, { weight: 0.5, time: 0 });
  expect(light.range).toBe(5);
  root.extras.mine = true;
  expect(model.root.extras).toEqual({});
});

test('images last until the last copy is disposed of, in any order', async () => {
  const model = await loadGltf(everything().file.glb());
  const first = model.clone();
  const last = first.clone();
  const scene = new Scene().add(model.root, first.root, last.root);
  const { colorMap, normalMap } = last.root.find('painted').material;
  for (const each of [model, first, model]) each.dispose();
  expect([scene.children.length, bitmaps[0].closed, colorMap.source.width, normalMap.source.width]).toEqual([1, false, 16, 16]);
  expect(() => model.clone()).toThrow(expect.objectContaining({ code: 'DISPOSED' }));
  last.dispose();
  expect([scene.children.length, bitmaps[0].closed, colorMap.source.width, normalMap.source.width]).toEqual([0, true, 1, 1]);
});
