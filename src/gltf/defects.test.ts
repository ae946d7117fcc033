import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { CORNERS, fourTimes, Handmade } from '../../e2e/gltf/handmade.js';
import type { Mesh } from '../scene/mesh.js';
import { type GltfModel, loadGltf } from './index.js';

const bitmaps = stubBitmaps();

/** A textured quad, "subject", and a sound one 10 to its right. */
function pair() {
  const file = new Handmade();
  const material = file.add('materials', { pbrMetallicRoughness: { baseColorTexture: { index: file.texture() } } });
  const part = file.quad({ material });
  file.node({ name: 'subject' }, part);
  file.node({ name: 'other', translation: [10, 0, 0] }, file.quad());
  const { json } = file;
  const accessor = (name: string) => json.accessors[part.attributes[name]];
  const set = (name: string, ...args: Parameters<Handmade['accessor']>) => (part.attributes[name] = file.accessor(...args));
  const index = (values: Parameters<Handmade['accessor']>[1]) => (part.indices = file.accessor('SCALAR', values));
  const [{ pbrMetallicRoughness: { baseColorTexture: map } }] = json.materials;
  return { file, json, part, node: json.nodes[0], material: json.materials[0], map, accessor, set, index };
}

function summarize({ root }: GltfModel) {
  const { geometry, material, position, scale, skin } = root.find('subject') as Mesh;
  const { uvs, uvs2, mode: _, ...lists } = geometry?.data ?? {};
  const { indices } = lists;
  const map = material?.colorMap;
  return {
    position, scale, skin, material, bounds: root.find('subject')!.computeBounds(), triangles: indices ? indices.length / 3 : 0,
    uvs: map && Array.from([uvs, uvs2][map.uvSet] ?? []),
    ...Object.fromEntries(Object.entries(lists).map(([key, list]) => [key, list && Array.from(list)])),
  };
}

const WHOLE = { triangles: 2, uvs: [0, 0, 1, 0, 0, 1, 1, 1], positions: CORNERS };
const GONE = { bounds: null };

test.each<[string, (parts: ReturnType<typeof pair>) => unknown, object]>([
  ['sampler of texture 0 refers to samplers[0]', ({ json }) => (json.textures[0].sampler = 0), WHOLE],
  ['source of texture 0 refers to images[4]', ({ json }) => (json.textures[0].source = 4), { triangles: 2, uvs: null }],
  ['refers to textures[9]', ({ map }) => (map.index = 9), { triangles: 2, uvs: null }],
  ['image 0 is left out', ({ json }) => (json.bufferViews[0].buffer = 3), { triangles: 2, uvs: null }],
  ['material of mesh 0 refers to materials[-1]', ({ part }) => (part.material = -1), { triangles: 2, material: { colorMap: null } }],
  ['refers to meshes[5]', ({ node }) => (node.mesh = 5), GONE],
  ['mesh of node "subject" is "0"', ({ node }) => (node.mesh = '0'), WHOLE],
  ['refers to skins[0]', ({ node }) => (node.skin = 0), { ...WHOLE, skin: null }],
  ['refers to cameras[0]', ({ node }) => (node.camera = 0), WHOLE],
  ['children[0] of node "subject" refers to nodes[7]', ({ node }) => (node.children = [7]), WHOLE],
  ['scene refers to scenes[3]', ({ json }) => (json.scene = 3), WHOLE],
  ['node 2 is its own ancestor', ({ json }) => json.nodes.push({ children: [3] }, { children: [2] }), WHOLE],
  ['translation of node "subject" is null', ({ node }) => (node.translation = null), { position: [0, 0, 0] }],
  ['translation[1] of node "subject" is "n/a"', ({ node }) => (node.translation = [1, 'n/a', '3']), { position: [1, 0, 3] }],
  ['scale[2] of node "subject" is missing', ({ node }) => (node.scale = [2, 3]), { scale: [2, 3, 1] }],
  ['scale of node "subject" is [2, 3, 4, 5]', ({ node }) => (node.scale = [2, 3, 4, 5]), { scale: [2, 3, 4] }],
  ['has a matrix beside', ({ node }) => {
    Object.assign(node, { scale: [1, 1, 1], matrix: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1] });
  }, { scale: [2, 2, 2] }],
  ['may be transposed', ({ node }) => (node.matrix = [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]), WHOLE],
  ['texCoord of material 0 is -1', ({ map }) => (map.texCoord = -1), WHOLE],
  ['lacks the TEXCOORD_3', ({ map }) => (map.texCoord = 3), WHOLE],
  ['alphaMode of material 0 is "blend"', ({ material }) => (material.alphaMode = 'blend'), { material: { alphaMode: 'blend' } }],
  ['doubleSided of material 0 is "false"', ({ material }) => (material.doubleSided = 'false'), { material: { doubleSided: false } }],
  ['TEXCOORD_1 of mesh 0 is left out', ({ set }) => set('TEXCOORD_1', 'VEC2', [0, 0]), WHOLE],
  ['_ID of mesh 0 is left out', ({ set }) => set('_ID', 'SCALAR', [0]), WHOLE],
  ['NORMAL of mesh 0 is left out', ({ accessor }) => (accessor('NORMAL').count = 2), { ...WHOLE, normals: null }],
  ['NORMAL of mesh 0 is left out: accessor', ({ accessor }) => (accessor('NORMAL').byteOffset = 8), { ...WHOLE, normals: null }],
  ['5 values for 4 vertices', ({ set }) => set('TEXCOORD_0', 'VEC2', [...WHOLE.uvs, 9, 9]), WHOLE],
  ['3 numbers for each vertex', ({ set }) => set('TANGENT', 'VEC3', fourTimes([1, 0, 0])), { tangents: fourTimes([1, 0, 0, 1]) }],
  ['marked as normalized', ({ set }) => set('COLOR_0', 'VEC4', new Uint8Array(16).fill(255)), { colors: Array(16).fill(1) }],
  ['positions that are NaN', ({ set }) => set('POSITION', 'VEC3', CORNERS.with(0, NaN).with(1, 50)), {
    triangles: 1, bounds: { min: [-1, -1, 0], max: [1, 1, 0] },
  }],
  ['mesh 0 is left out', ({ set }) => set('POSITION', 'VEC3', CORNERS.with(3, Infinity)), GONE],
  ['the index 9, but only 4 vertices', ({ index }) => index(Uint16Array.of(0, 2, 1, 1, 9, 3)), { triangles: 1 }],
  ['the index 255', ({ part, index }) => [(part.mode = 5), index(Uint8Array.of(0, 2, 1, 255, 1, 2, 3))], {
    indices: [0, 2, 1, 1, 2, 3],
  }],
  ['unfinished', ({ index }) => index(Uint16Array.of(0, 2, 1, 1, 2, 3, 0)), WHOLE],
  ['not single unsigned', ({ index }) => index([0, 2, 1, 1, 2, 3]), WHOLE],
  ['unknown mode 9', ({ part }) => (part.mode = 9), GONE],
  ['TEXCOORD_0 of morph target 0', ({ part }) => (part.targets = [{ TEXCOORD_0: part.attributes.TEXCOORD_0 }]), WHOLE],
  ['byteLength of buffer 0', ({ json }) => (json.buffers[0].byteLength += 100), WHOLE],
  ['read to the end of the buffer', ({ json }) => (json.bufferViews.at(-1).byteLength += 100), WHOLE],
  ['KHR_materials_iridescence is ignored', ({ json }) => (json.extensionsRequired = ['KHR_materials_iridescence']), WHOLE],
  ['ACME_undeclared is ignored', ({ node }) => (node.extensions = { ACME_undeclared: {} }), WHOLE],
  ['asset.version is missing', ({ json }) => delete json.asset, WHOLE],
])('%s', async (cause, edit, expected) => {
  const parts = pair();
  edit(parts);
  const model = await loadGltf(parts.file.glb());
  expect(model.warnings.map(({ message }) => message)).toContainEqual(expect.stringContaining(cause));
  expect(summarize(model)).toMatchObject(expected);
  expect(model.root.find('other')!.computeBounds()).toEqual({ min: [9, -1, 0], max: [11, 1, 0] });
});

test.each([{ padding: null }, { padding: 0 }, { counted: false }])('a GLB whose chunks are padded with %j is read', async (options) => {
  for (const spare of [1, 2, 3]) {
    const { file, json } = pair();
    const text = JSON.stringify(json);
    file.bytes = Buffer.concat([file.bytes, Buffer.alloc(spare - 1)]);
    const model = await loadGltf(file.glb({ ...options, text: text + ' '.repeat((spare - text.length) & 3) }));
    expect([summarize(model), model.warnings[0]]).toMatchObject([WHOLE, { message: expect.stringContaining('not padded') }]);
  }
});

test.each([-8, 1, 100])('a GLB whose stated length is out by %i is read', async (error) => {
  const glb = pair().file.glb();
  new DataView(glb.buffer).setUint32(8, glb.length + error, true);
  expect(summarize(await loadGltf(glb))).toMatchObject(WHOLE);
});

test('a bare NaN in the JSON costs that number', async () => {
  const { file, json, node } = pair();
  Object.assign(node, { translation: [777, 888, 3], extras: { note: 'NaN, "inf"' } });
  const model = await loadGltf(file.glb({ text: JSON.stringify(json).replace('777,888', 'NaN,-Infinity') }));
  expect(model.root.find('subject')).toMatchObject({ position: [0, 0, 3], extras: node.extras });
  expect(model.warnings[0].message).toContain('translation[0] of node "subject" is "NaN"');
});

test('an empty uri beside a buffer view does not make images alike', async () => {
  const file = new Handmade();
  for (const red of [10, 20]) {
    file.node({}, file.quad({ material: file.add('materials', { emissiveTexture: { index: file.texture([[[red, 0, 0]]]) } }) }));
  }
  for (const image of file.json.images) image.uri = '';
  const { root } = await loadGltf(file.glb());
  expect(root.children.map(({ material }) => material.emissiveMap.source.data[0])).toEqual([10, 20]);
});

test('a node with two parents is drawn, and animated, under each', async () => {
  const { file, json } = pair();
  json.scenes[0].nodes = [];
  for (const y of [5, -5]) file.node({ children: [0], translation: [0, y, 0] });
  file.clip('move', { '/nodes/0/translation': [[0, 0, 0], [3, 0, 0]] });
  const { root, animations, warnings } = await loadGltf(file.glb());
  animations[0].seek(1);
  expect(root.computeBounds()).toEqual({ min: [2, -6, 0], max: [4, 6, 0] });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('node "subject" has two parents') }]);
});

test('shared children that would multiply past the limit are refused', async () => {
  const nodes = Array.from({ length: 80 }, (_, i) => ({ children: i < 78 ? [(i | 1) + 1, (i | 1) + 2] : [] }));
  const file = new Blob([JSON.stringify({ asset: { version: '2.0' }, nodes })]);
  await expect(loadGltf(file)).rejects.toMatchObject({ code: 'GLTF_TOO_LARGE' });
});

test('the images of a part that is left out are still closed with the model', async () => {
  const { file, part } = pair();
  part.mode = 9;
  (await loadGltf(file.glb())).dispose();
  expect(bitmaps.map(({ closed }) => closed)).toEqual([true]);
});

test('warnings stop at a thousand, and say so', async () => {
  const { warnings } = await loadGltf(new Blob([JSON.stringify({ asset: { version: '2.0' }, nodes: Array(3000).fill({ scale: null }) })]));
  expect([warnings.length, warnings.at(-1)!.message]).toEqual([1001, expect.stringContaining('more faults')]);
});
