import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { type Fixture, texturedQuad } from '../../e2e/gltf/fixtures.js';
import { type GltfSource, loadGltf } from './index.js';

const bitmaps = stubBitmaps();
const glb = await texturedQuad().glb();

async function expectFailure(source: GltfSource, name: string, code: string, cause: string) {
  const error = await loadGltf(source).then(() => null, (reason) => reason);
  expect(error).toMatchObject({ name: 'ShadecastError', code: `GLTF_${code}`, message: expect.stringContaining(cause) });
  expect(error.message.startsWith(`${name}: `)).toBe(true);
}

test.each<[string, BlobPart, string, string]>([
  ['empty.glb', '', 'TRUNCATED', 'empty'],
  ['stub.glb', glb.slice(0, 10), 'TRUNCATED', 'cut short'],
  ['half.glb', glb.slice(0, 500), 'TRUNCATED', `500 of ${glb.length} bytes`],
  ['half.gltf', '{"asset": {"version": "2.0"}', 'TRUNCATED', 'cut short'],
  ['half.zip', zipSync({ 'a.glb': glb }).slice(0, 200), 'TRUNCATED', 'zip'],
  ['comma.gltf', '{"asset": {"version": "2.0"},}', 'INVALID', 'malformed'],
  ['page.glb', '\n<!DOCTYPE html><h1>Not found</h1>', 'WRONG_FORMAT', 'HTML page'],
  ['error.gltf', '{"error": "denied"}', 'WRONG_FORMAT', 'JSON, but not glTF'],
  ['pointer.glb', 'version https://git-lfs.github.com/spec/v1', 'WRONG_FORMAT', 'Git LFS'],
  ['renamed.glb', 'Kaydara FBX Binary  \0', 'WRONG_FORMAT', 'FBX'],
  ['cube.obj', '# cube\nv 1.0 -1.0 0.0\n', 'WRONG_FORMAT', 'OBJ'],
  ['pasted.gltf', '// my model\n{}', 'WRONG_FORMAT', 'begins with "// my model'],
  ['old.gltf', '{"asset": {"version": "1.0"}}', 'UNSUPPORTED_VERSION', 'glTF 1.0'],
  ['older.gltf', '{"meshes": {"box": {}}}', 'UNSUPPORTED_VERSION', 'glTF 1.0'],
  ['old.glb', glb.with(4, 1), 'UNSUPPORTED_VERSION', 'glTF 1.0'],
  ['photos.zip', zipSync({ 'a.png': glb, 'b.png': glb }), 'NO_MODEL', 'a.png, b.png'],
])('%s', (name, bytes, code, cause) => expectFailure(new File([bytes], name), name, code, cause));

const primitive = (json) => json.meshes[0].primitives[0];
const accessor = (json, name: string) => json.accessors[primitive(json).attributes[name] ?? primitive(json).indices];
const chain = (length: number) => Array.from({ length }, (_, i) => ({ children: i ? [i - 1] : [] }));

test.each<[string, string, Parameters<Fixture['files']>[0]]>([
  ['MISSING_FILE', '"model.bin"', (_, files) => delete files['model.bin']],
  ['TRUNCATED', '"model.bin"', (_, files) => (files['model.bin'] = files['model.bin'].slice(0, 40))],
  ['UNSUPPORTED_EXTENSION', 'ACME_magic', (json) => (json.extensionsRequired = ['ACME_magic'])],
  ['NODE_CYCLE', 'node "quad"', (json) => (json.nodes[0].children = [0])],
  ['OUT_OF_RANGE', 'meshes[5]', (json) => (json.nodes[0].mesh = 5)],
  ['OUT_OF_RANGE', 'the index 3, but only 2 vertices', (json) => (accessor(json, 'POSITION').count = 2)],
  ['OUT_OF_RANGE', 'its buffer view has', (json) => (accessor(json, 'POSITION').count = 1000)],
  ['OUT_OF_RANGE', 'buffer 0 has', (json) => (json.bufferViews[0].byteOffset = 1e6)],
  ['INVALID', 'count of accessor', (json) => (accessor(json, 'POSITION').count = -4)],
  ['TOO_LARGE', '4,000,000,000 vertices', (json) => Object.assign(accessor(json, 'POSITION'), { count: 4e9, bufferView: undefined })],
  ['TOO_LARGE', 'decoded geometry', (json) => Object.assign(accessor(json, 'indices'), { count: 4e9, bufferView: undefined })],
  ['TOO_LARGE', 'bytes of files', (json) => (json.buffers[0].byteLength = 2 ** 40)],
  ['TOO_LARGE', 'nested nodes', (json) => (json.nodes = chain(50_000))],
  ['TOO_LARGE', 'nested nodes', (json) => (json.nodes = chain(50_000).map((_, i) => ({ children: i < 49_999 ? [i + 1] : [] })))],
  ['TOO_LARGE', 'pixels in one image', (_, files) => files['quarters.png'].fill(1, 16, 24)],
  ['TOO_LARGE', 'instances', (json) => {
    const TRANSLATION = json.accessors.push({ type: 'VEC3', componentType: 5126, count: 2e6 }) - 1;
    json.nodes[0].extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION } } };
  }],
])('%s: %s', async (code, cause, edit) => {
  await expectFailure(await texturedQuad().files(edit), 'model.gltf', code, cause);
  await expect.poll(() => bitmaps.filter(({ closed }) => !closed)).toEqual([]);
});

test('the deepest tree allowed loads', async () => {
  const { root } = await loadGltf(new Blob([JSON.stringify({ asset: { version: '2.0' }, nodes: chain(1000) })]));
  let count = 0;
  root.traverse(() => count++);
  expect(count).toBe(1001);
});

test('a file or zip entry that declares too many bytes is refused unread', async () => {
  await expectFailure(Object.defineProperty(new File([glb], 'huge.glb'), 'size', { value: 2 ** 31 }), 'huge.glb', 'TOO_LARGE', 'bytes');
  const zip = Buffer.from(zipSync({ 'huge.glb': glb }, { level: 0 }));
  zip.writeUInt32LE(2 ** 31, zip.indexOf('PK\x01\x02') + 24);
  await expectFailure(zip, 'huge.glb', 'TOO_LARGE', 'bytes');
});
