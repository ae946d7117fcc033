import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type PanoramaOptions, type PanoramaProgress, readPanorama } from '../../src/environment/read/index.js';
import { exrFile, hdrFile } from './reading-support.js';

const sky = hdrFile(256, 128, (x, y) => [1 + x, 1 + y, 1]);
const header = (size: string) => Buffer.from(`#?RADIANCE\n\n${size}\n\0\0\0\0`);
const asText = (file: Buffer) => Buffer.from(file.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');
const failure = (source: unknown, options?: PanoramaOptions) => readPanorama(source as string, options).then(() => null, (error) => error);

const server = createServer(({ url }, response) => {
  if (url === '/sky') response.end(sky);
  else if (url === '/zipped') response.setHeader('content-encoding', 'gzip').end(gzipSync(sky));
  else if (url === '/huge') response.writeHead(200, { 'content-length': 2 ** 31 }).write('#');
  else if (url === '/endless') response.write(sky);
  else if (url === '/video') response.write(Buffer.alloc(2000, '....ftyp'));
  else if (url === '/broken') response.writeHead(200, { 'content-length': 1e6 }).write(sky, () => setTimeout(() => response.destroy(), 50));
  else response.writeHead(url === '/app' ? 200 : 404).end('<!DOCTYPE html><title>Not found</title>');
});
const at = (name: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${name}`;
beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
afterAll(() => server.close().closeAllConnections());

it.each(Object.entries({
  'an address': () => at('sky'),
  'a URL, sent compressed': () => new URL(at('zipped')),
  'a data URL': () => `data:application/hdr;base64,${sky.toString('base64')}`,
  'a file with the wrong name': () => new File([sky], 'sky.jpg'),
  'a buffer': () => new Uint8Array(sky).buffer,
  'a view into a larger buffer': () => new DataView(new Uint8Array([0, ...sky, 0]).buffer, 1, sky.length),
}))('reads %s, with progress', async (_, source) => {
  const heard: PanoramaProgress[] = [];
  const { texels, ...rest } = await readPanorama(source(), { onProgress: (progress) => heard.push(progress) });
  expect(rest).toEqual({ width: 256, height: 128, scale: 2 ** -7 });
  expect(Buffer.from(texels.buffer).equals(Buffer.from((await readPanorama(sky)).texels.buffer))).toBe(true);
  expect(heard.every(({ loaded, total }, i) => loaded <= total && loaded >= (heard[i - 1]?.loaded ?? 0))).toBe(true);
  expect(heard.at(-1)).toEqual({ loaded: sky.length, total: sky.length });
});

it.each<[() => unknown, string, string]>([
  [() => at('gone'), 'FETCH_FAILED', 'gone: it could not be read (the server answered 404)'],
  [() => at('broken'), 'FETCH_FAILED', 'broke off'],
  [() => at('app'), 'WRONG_FORMAT', 'HTML page'],
  [() => at('video'), 'WRONG_FORMAT', 'video'],
  [() => new File([], 'a.hdr'), 'WRONG_FORMAT', 'a.hdr: it is empty'],
  [() => Buffer.from('version https://git-lfs.github.com/spec/v1'), 'WRONG_FORMAT', 'git lfs pull'],
  [() => at('huge'), 'TOO_LARGE', '2147483648 bytes'],
  [() => header('-Y 50000 +X 100000'), 'TOO_LARGE', '100000 x 50000'],
  [() => header('-Y 512 +X 512'), 'NOT_PANORAMA', '512 x 512'],
  [() => header('-Y 256 +X 1536'), 'NOT_PANORAMA', 'twice as wide'],
  [() => header('-Y 0 +X 0'), 'INVALID', '0 x 0'],
  [() => Buffer.from(`#?RADIANCE\n\n${'x'.repeat(99)}`), 'INVALID', 'size'],
  [() => asText(sky), 'INVALID', 'copied as text'],
  [() => asText(hdrFile(4, 2, () => [10, 20, 200], { packing: 'flat' })), 'INVALID', 'copied as text'],
  [() => Buffer.from('#?RADIANCE\nFORMAT=Radiance_spectra\n\n-Y 1 +X 2\n'), 'UNSUPPORTED', 'spectra'],
  [() => Buffer.from(exrFile('grey').toString('latin1').replace(/(compression\0.\0{3})./s, '$1\x0a'), 'latin1'), 'UNSUPPORTED', 'HTJ2K'],
])('refuses %#', async (source, code, words) => {
  expect(await failure(source())).toMatchObject({ code: `ENVIRONMENT_${code}`, message: expect.stringContaining(words) });
});

it('stops a download that passes its limit', async () => {
  for (const source of [at('endless'), new Blob([sky]), sky]) {
    expect((await failure(source, { maxBytes: 5000 })).code).toBe('ENVIRONMENT_TOO_LARGE');
  }
});

it('refuses wrong arguments', async () => {
  const errors = await Promise.all([failure(null), failure(''), failure(sky, { maxBytes: -1 }), failure(sky, { progress: 1 } as never)]);
  expect(errors.map(({ code }) => code)).toEqual(Array(4).fill('INVALID_VALUE'));
});

it('is cancelled before, during and after the download', async () => {
  expect(await failure(sky, { signal: AbortSignal.abort('before') })).toBe('before');
  for (const source of [at('endless'), sky]) {
    const controller = new AbortController();
    expect(await failure(source, { signal: controller.signal, onProgress: () => controller.abort('later') })).toBe('later');
  }
});

it('lets other tasks run while it decodes, and so can be cancelled then', async () => {
  const row = hdrFile(8192, 1, () => [1, 1, 1], { packing: 'old' }).subarray(-12);
  const large = Buffer.concat([Buffer.from('#?RADIANCE\n\n-Y 4096 +X 8192\n'), ...Array(4096).fill(row)]);
  const controller = new AbortController();
  expect(await failure(large, { signal: controller.signal, onProgress: () => setTimeout(() => controller.abort('x'), 30) })).toBe('x');
});
