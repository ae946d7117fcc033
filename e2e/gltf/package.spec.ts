import type { Page } from '@playwright/test';
import { zipSync } from 'fflate';
import { createServer } from 'vite';
import { useKtx2, withDraco, withGltfpack } from './compress.js';
import { texturedQuad } from './fixtures.js';
import { dataUrl } from './shoot.js';
import { buildApp, gzippedKilobytes, servingApp } from '../package/bundle.js';
import { newApp, writeFiles } from '../package/consumer.js';
import { expect, test } from '../support/test.js';

const DESCRIBE = `
  import { loadGltf } from 'shadecast/gltf';
  export async function describe(url) {
    const { root, warnings } = await loadGltf(url);
    let width;
    root.traverse((node) => (width ??= node.material?.colorMap?.source.width));
    return { corner: root.computeBounds().max.map((value) => Math.round(value) + 0), width, warnings };
  }`;
const WORKER = `
  import { describe } from './describe.js';
  onmessage = ({ data }) => describe(data).catch(String).then((result) => postMessage(result));`;
const MAIN = `
  import { describe } from './describe.js';
  let worker;
  globalThis.onPage = describe;
  globalThis.inWorker = (url) => new Promise((resolve, reject) => {
    worker ??= new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }).postMessage(url);
  });`;
const LAZY = /draco|ktx2|meshopt|zip/;

let app: string;
let models: Record<string, Uint8Array>;

test.beforeAll(async () => {
  app = await newApp({ 'describe.js': DESCRIBE, 'worker.js': WORKER });
  const basis = texturedQuad();
  await useKtx2(basis, 'uastc');
  const plain = await texturedQuad().glb();
  models = {
    plain,
    draco: await withDraco(texturedQuad()),
    meshopt: await withGltfpack(texturedQuad(), '-cc'),
    ktx2: await basis.glb(),
    zip: zipSync({ 'model.glb': plain }),
  };
});

async function expectEveryModelFromOwnOrigin(page: Page, address: string) {
  const requests: string[] = [];
  const foreign: string[] = [];
  await page.context().route(/^https?:/, (route) => {
    const url = route.request().url();
    (url.startsWith(address) ? requests : foreign).push(url);
    return url.startsWith(address) ? route.continue() : route.abort();
  });
  await page.addInitScript(() => {
    for (const kind of [HTMLCanvasElement, OffscreenCanvas]) {
      kind.prototype.getContext = () => void console.error('The loader opened a context') as never;
    }
  });
  await page.goto(address);
  await page.waitForFunction('globalThis.inWorker');
  const whole = { corner: [1, 1, 0], width: 16, warnings: [] };
  for (const [name, bytes] of Object.entries(models)) {
    requests.length = name === 'plain' ? requests.length : 0;
    expect(await page.evaluate(`onPage('${dataUrl(bytes)}')`), name).toEqual(whole);
    const decoders = new Set(requests.flatMap((url) => LAZY.exec(url.split('/').pop()!.split('-')[0])?.[0] ?? []));
    expect([...decoders], `decoders fetched for ${name}`).toEqual(name === 'plain' ? [] : [name]);
  }
  for (const [name, bytes] of Object.entries(models)) expect(await page.evaluate(`inWorker('${dataUrl(bytes)}')`), name).toEqual(whole);
  expect(foreign).toEqual([]);
  await page.goto('about:blank');
}

test("in a consumer's Vite build, the loader is small, and decoders come on demand from its own origin", async ({ page }) => {
  const code = await buildApp(app, MAIN);
  console.log(`shadecast/gltf alone: ${gzippedKilobytes(code).toFixed(1)} kB gzipped`);
  expect(gzippedKilobytes(code)).toBeLessThan(60);
  expect(code.join('')).not.toContain('WebAssembly');
  await servingApp(app, (address) => expectEveryModelFromOwnOrigin(page, address));
});

test("and likewise from a consumer's Vite dev server", async ({ page }) => {
  const html = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="main.js"></script>';
  writeFiles(app, { 'main.js': MAIN, 'index.html': html });
  const server = await createServer({ root: app, configFile: false, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  try {
    await server.listen();
    await expectEveryModelFromOwnOrigin(page, server.resolvedUrls!.local[0]);
  } finally {
    await server.close();
  }
});
