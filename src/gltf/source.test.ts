import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { zipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { texturedQuad } from '../../e2e/gltf/fixtures.js';
import type { Mesh } from '../scene/mesh.js';
import { type GltfOptions, type GltfProgress, type GltfSource, loadGltf } from './index.js';

const bitmaps = stubBitmaps();
const glb = await texturedQuad().glb();
const { json, resources: { 'model.bin': bin, 'quarters.png': image } } = await texturedQuad().gltf();
const text = (imageUri = 'quarters.png', uri = 'model.bin') =>
  JSON.stringify({ ...json, images: [{ uri: imageUri }], buffers: [{ ...json.buffers![0], uri }] });
const files = (all: Record<string, BlobPart>) => Object.entries(all).map(([path, bytes]) => new File([bytes], path));
const dataUri = (bytes: Uint8Array) => `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;

async function expectWhole(source: GltfSource, options?: GltfOptions) {
  const { root, warnings } = await loadGltf(source, options);
  expect(warnings).toEqual([]);
  expect(root.computeBounds()).toEqual({ min: [-1, -1, 0], max: [1, 1, 0] });
  expect((root.find('quad') as Mesh).material.colorMap!.source.width).toBe(16);
}

test('bytes, a view within a larger buffer, a blob, and data and blob URLs', async () => {
  const blobUrl = (bytes: BlobPart) => URL.createObjectURL(new Blob([bytes]));
  const sources = [glb, glb.slice().buffer, Uint8Array.of(9, ...glb, 9).subarray(1, -1), new Blob([glb]), dataUri(glb), blobUrl(glb)];
  for (const source of [...sources, new Blob([text(dataUri(image), dataUri(bin))]), blobUrl(text(blobUrl(image), blobUrl(bin)))]) {
    await expectWhole(source);
  }
});

test.each([
  ['my%20map.png', 'my map.png'], ['my map.png', 'my map.png'], ['100%.png', '100%.png'], ['a%20b.png', 'a%20b.png'], ['#1.png', '#1.png'],
  ['caf%C3%A9.png', 'cafe\u0301.png'], ['textures\\Map.PNG', 'Textures/map.png'], ['./textures/map.png', 'map.png'],
  ['../maps/map.png', 'maps/map.png'], ['C:\\Users\\me\\map.png', 'textures/map.png'], ['file:///home/me/map.png', 'map.png'],
  ['map.png?v=2', 'map.png'],
])('the name %s finds the file %s', (uri, path) => expectWhole(files({ [path]: image, 'model.bin': bin, 'model.gltf': text(uri) })));

test('among files of one name, the path and then the case decide, and a tie is reported', async () => {
  const rest = { 'm/model.bin': bin, 'm/model.gltf': text('a/map.png') };
  await expectWhole(files({ 'a/map.png': 'no', 'm/b/map.png': 'no', 'm/a/MAP.png': 'no', 'm/a/map.png': image, ...rest }));
  const { warnings } = await loadGltf(files({ 'x/map.png': image, 'y/map.png': image, ...rest }));
  expect(warnings).toEqual([{ code: 'GLTF_MISSING_TEXTURE', message: expect.stringContaining('x/map.png, y/map.png') }]);
});

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${text('é.png')}`)],
  ['UTF-16 LE', Buffer.from(`\ufeff${text('é.png')}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${text('é.png')}`, 'utf16le').swap16()],
])('%s', (_, bytes) => expectWhole(files({ 'model.gltf': bytes, 'model.bin': bin, 'é.png': image })));

describe('zips', () => {
  const model = (uri: string) => new Uint8Array(Buffer.from(text(uri)));
  const zip = zipSync({
    '__MACOSX/._a.gltf': bin, 'Car': { 'scene.gltf': model('textures/é.png'), 'model.bin': bin, 'textures/é.png': image },
  });

  test('with folders and Finder litter', () => expectWhole(new File([zip], 'car.zip')));
  test('within a zip, as Sketchfab packs sources', () => expectWhole(zipSync({ 'source/car.zip': zip, 'textures/a.png': image })));
  test.each([['UTF-8', '\xc3\xa9.png'], ['code page 437', '\x82a.png']])('with unmarked %s names', (kind, stored) => {
    const plain = zipSync({ 'scene.gltf': model(kind === 'UTF-8' ? 'é.png' : 'éa.png'), 'model.bin': bin, 'QQ.png': image });
    return expectWhole(Buffer.from(Buffer.from(plain).toString('latin1').replaceAll('QQ.png', stored), 'latin1'));
  });
});

test('of several models the topmost is opened, with a warning', async () => {
  const { warnings } = await loadGltf(files({ 'old/a.glb': 'no', 'b.glb': glb }));
  expect(warnings).toEqual([{ code: 'GLTF_SEVERAL_MODELS', message: 'b.glb: this model was opened, and not old/a.glb.' }]);
});

describe('from a server', () => {
  let stalled: ServerResponse | undefined;
  const routes: Record<string, string | Uint8Array> = {
    '/a b/model.gltf': text('Maps\\No #1.png'), '/a b/model.bin': bin, '/a b/Maps/No #1.png': image,
    '/a b/case.gltf': text('Quarters.PNG'), '/a b/quarters.png': image,
    '/a b/lost.gltf': text('quarters.png', 'lost.bin'), '/a b/slow.gltf': text('quarters.png', 'slow.bin'),
  };
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url!.split('?')[0]);
    if (path === '/moved') response.writeHead(302, { location: '/a%20b/model.gltf' }).end();
    else if (path === '/gone.glb') response.writeHead(404).end();
    else if (path.endsWith('slow.bin')) (stalled = response).write('x');
    else response.end(routes[path] ?? '<!doctype html><title>App</title>');
  });
  const url = (path: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`;
  beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
  afterAll(() => void server.close().closeAllConnections());

  test('names resolve against the final address', () => expectWhole(new URL(url('/moved'))));
  test('a name is tried in lower case too', () => expectWhole(url('/a b/case.gltf?v=1')));

  test('progress counts every byte, and never passes the total', async () => {
    const reports: GltfProgress[] = [];
    await expectWhole(url('/a b/model.gltf'), { onProgress: (progress) => reports.push(progress) });
    expect(reports.every(({ loaded, total }, i) => loaded <= total && loaded >= (reports[i - 1]?.loaded ?? 0))).toBe(true);
    expect(reports.at(-1)!.loaded).toBeGreaterThanOrEqual(text().length + bin.length + image.length);
    expect(reports.at(-1)!.loaded).toBe(reports.at(-1)!.total);
  });

  test.each([
    ['/gone.glb', 'GLTF_FETCH_FAILED', /^gone\.glb: .*404/],
    ['/typo.glb', 'GLTF_WRONG_FORMAT', /^typo\.glb: .*HTML page/],
    ['/a b/lost.gltf', 'GLTF_MISSING_FILE', /^lost\.gltf: .*"lost\.bin".*HTML page/],
  ])('%s is %s', async (path, code, message) => {
    await expect(loadGltf(url(path))).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('cancelling rejects, hangs up and closes what was decoded', async () => {
    const controller = new AbortController();
    const loading = loadGltf(url('/a b/slow.gltf'), { signal: controller.signal });
    await vi.waitFor(() => expect([Boolean(stalled), bitmaps.length]).toEqual([true, 1]));
    controller.abort();
    await expect(loading).rejects.toMatchObject({ name: 'AbortError' });
    await vi.waitFor(() => expect([stalled!.destroyed, bitmaps[0].closed]).toEqual([true, true]));
    await expect(loadGltf(glb, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  });
});

test('wrong arguments are named', async () => {
  for (const source of [undefined, null, '', 7, {}, ['a.glb'], text()]) {
    await expect(loadGltf(source as never)).rejects.toMatchObject({ code: 'INVALID_VALUE' });
  }
  await expect(loadGltf(glb, { onprogress() {} } as never)).rejects.toThrow('no option "onprogress"');
  await expect(loadGltf(glb, { signal: new AbortController() as never })).rejects.toThrow('signal must be');
});

test("an error in the caller's onProgress is passed on as it is", async () => {
  const error = new Error('mine');
  await expect(loadGltf(new Blob([glb]), { onProgress: () => { throw error; } })).rejects.toBe(error);
});
