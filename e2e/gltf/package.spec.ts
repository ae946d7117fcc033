import { readdirSync, readFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { zipSync } from 'fflate';
import { build, createServer } from 'vite';
import { useKtx2, withDraco, withGltfpack } from './compress.js';
import { texturedQuad } from './fixtures.js';
import { dataUrl } from './shoot.js';
import { buildApp, gzippedKilobytes } from '../package/bundle.js';
import { installedPackage, newApp, run, writeFiles } from '../package/consumer.js';
import { expect, test } from '../support/test.js';

const DESCRIBE = `
  import { loadGltf } from 'shadecast/gltf';
  let answers = [];
  if (globalThis.Worker) {
    globalThis.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        const way = String(url).startsWith('blob:') ? 'blob' : 'file';
        this.addEventListener('message', ({ data }) => data.result && answers.push(way));
      }
    };
  }
  export async function describe(url) {
    answers = [];
    const { root, warnings } = await loadGltf(url);
    let source;
    root.traverse((node) => (source ??= node.material?.colorMap?.source));
    const corner = root.computeBounds().max.map((value) => Math.round(value) + 0);
    return { corner, width: source?.width, red: source?.data && source.data[0] > 240, warnings, worker: answers[0] };
  }`;
const WORKER = `
  import { describe } from './describe.js';
  onmessage = ({ data }) => describe(data).catch(String).then((result) => postMessage(result));`;
const PAGE = "import { describe } from './describe.js'; globalThis.onPage = describe;";
const MAIN = `${PAGE}
  let worker;
  globalThis.inWorker = (url) => new Promise((resolve, reject) => {
    worker ??= new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }).postMessage(url);
  });`;
const STRICT = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'self' 'wasm-unsafe-eval'";
const html = (script: string) => `<!doctype html><link rel="icon" href="data:,">${script}`;

let app: string;
let eager: string[];
let models: Record<string, Uint8Array>;

test.beforeAll(async () => {
  app = await newApp({ 'describe.js': DESCRIBE, 'worker.js': WORKER, 'page.js': PAGE });
  eager = await buildApp(app, MAIN);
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

/** Serves a folder as static files, with a page of its own if one is given. */
async function serving(folder: string, headers: Record<string, string>, page: string, visit: (address: string) => Promise<void>) {
  const server = createHttpServer(({ url }, response) => {
    try {
      const body = url === '/' ? page || readFileSync(join(folder, 'index.html')) : readFileSync(join(folder, url!));
      response.writeHead(200, { ...headers, 'content-type': url === '/' ? 'text/html' : 'text/javascript' }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    await visit(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  } finally {
    server.close().closeAllConnections();
  }
}

/** `worker` is where the decoders' workers should come from. Returns what each model had the page fetch. */
async function expectEveryModel(page: Page, address: string, worker?: 'file' | 'blob', loaders = ['onPage']) {
  let requests: string[] = [];
  page.on('request', (request) => request.url().startsWith('http') && requests.push(request.url()));
  await page.addInitScript(() => {
    for (const kind of [HTMLCanvasElement, OffscreenCanvas]) {
      kind.prototype.getContext = () => void console.error('The loader opened a context') as never;
    }
  });
  await page.goto(address);
  await page.waitForFunction(() => 'onPage' in globalThis);
  const fetched: Record<string, string[]> = {};
  for (const loader of loaders) {
    for (const [name, bytes] of Object.entries(models)) {
      requests = fetched[`${loader} ${name}`] = [];
      expect(await page.evaluate(([loader, url]) => Reflect.get(globalThis, loader)(url), [loader, dataUrl(bytes)]), `${loader} ${name}`)
        .toEqual({
          corner: [1, 1, 0], width: 16, warnings: [], red: name === 'ktx2' || undefined,
          worker: /draco|ktx2/.test(name) ? worker : undefined,
        });
    }
  }
  await page.goto('about:blank');
  expect(Object.values(fetched).flat().filter((url) => !url.startsWith('http://127.0.0.1:'))).toEqual([]);
  return fetched;
}

test("in a consumer's Vite build under a strict policy, decoders come on demand and run in workers", async ({ page }) => {
  expect(eager.join('')).not.toContain('WebAssembly');
  await serving(join(app, 'dist'), { 'content-security-policy': STRICT }, '', async (address) => {
    const fetched = await expectEveryModel(page, address, 'file', ['onPage', 'inWorker']);
    expect(fetched['onPage plain']).toEqual([]);
    for (const name of ['draco', 'meshopt', 'ktx2', 'zip']) {
      expect([...new Set(fetched[`onPage ${name}`].join().match(/(?<=\/)(draco|ktx2|meshopt|zip)/g))]).toEqual([name]);
    }
  });
});

test('where workers are forbidden, they run on the page', async ({ page, expectedProblems }) => {
  expectedProblems.push(/worker-src/);
  await serving(join(app, 'dist'), { 'content-security-policy': `${STRICT}; worker-src 'none'` }, '', async (address) => {
    await expectEveryModel(page, address);
  });
});

test("they run in workers from a consumer's Vite dev server", async ({ page }) => {
  const root = await newApp({
    'describe.js': DESCRIBE, 'worker.js': WORKER, 'main.js': MAIN, 'index.html': html('<script type="module" src="main.js"></script>'),
  });
  const server = await createServer({ root, configFile: false, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  try {
    await server.listen();
    await expectEveryModel(page, server.resolvedUrls!.local[0], 'file', ['onPage', 'inWorker']);
  } finally {
    await server.close();
  }
});

test("and from a bundler that leaves the workers' files behind", async ({ page }) => {
  // As esbuild and Rollup do.
  const plugins = [{ name: 'no-assets', enforce: 'pre' as const, transform: (code: string) => code.replaceAll('new URL(', 'new (URL)(') }];
  const rolldownOptions = { input: join(app, 'page.js'), output: { entryFileNames: 'page.js' } };
  await build({ root: app, configFile: false, logLevel: 'error', plugins, build: { outDir: 'bare', minify: false, rolldownOptions } });
  await serving(join(app, 'bare'), {}, html('<script type="module" src="page.js"></script>'), async (address) => {
    await expectEveryModel(page, address, 'blob');
  });
});

test("and with no bundler, from the page's origin or another", async ({ page }) => {
  const folder = join(await installedPackage(), '../..');
  writeFiles(folder, { 'describe.js': DESCRIBE, 'page.js': PAGE });
  const pageFor = (origin: string) => {
    const imports = {
      'shadecast/gltf': `${origin}node_modules/shadecast/dist/lib/gltf.js`,
    };
    return html(`<script type="importmap">${JSON.stringify({ imports })}</script><script type="module" src="page.js"></script>`);
  };
  await serving(folder, { 'access-control-allow-origin': '*' }, pageFor('/'), async (library) => {
    await expectEveryModel(page, library, 'file');
    await serving(folder, {}, pageFor(library), async (address) => void await expectEveryModel(page, address, 'blob'));
  });
});

test('Node decodes with none of loaders.gl installed', async () => {
  writeFiles(app, {
    'node.js': `import { describe } from './describe.js';
      for (const url of ${JSON.stringify([models.draco, models.ktx2].map(dataUrl))}) console.log(JSON.stringify(await describe(url)));`,
  });
  const [draco, ktx2] = (await run(app, process.execPath, 'node.js')).trim().split('\n').map((line) => JSON.parse(line));
  expect(draco.corner).toEqual([1, 1, 0]);
  expect(ktx2).toEqual({ corner: [1, 1, 0], width: 16, red: true, warnings: [] });
  const { packages } = JSON.parse(readFileSync(join(app, '../package-lock.json'), 'utf8'));
  expect(Object.keys(packages).filter((name) => name.includes('loaders.gl'))).toEqual([]);
});

test("no built file evaluates text, or uses the names of Node's that bundlers rewrite", async () => {
  const folder = join(await installedPackage(), 'dist/lib');
  const scripts = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  expect(scripts).toContain('ktx2-worker.js');
  const risky = /\b(eval[.(](?! \*)|Function\(|require\(|__filename|__dirname)/;
  expect(scripts.filter((name) => risky.test(readFileSync(join(folder, name), 'utf8')))).toEqual([]);
});

test('for a plain GLB, the loader adds at most 22 kB gzipped to the core', async () => {
  const sizeOf = async (...lines: string[]) => gzippedKilobytes(await buildApp(await newApp(), lines.join('\n')));
  const core = "import * as core from 'shadecast'; globalThis.core = core;";
  const loader = "import { loadGltf } from 'shadecast/gltf'; globalThis.loadGltf = loadGltf;";
  const added = await sizeOf(core, loader) - await sizeOf(core);
  console.log(`shadecast/gltf: ${added.toFixed(1)} kB gzipped beside the core, and ${(await sizeOf(loader)).toFixed(1)} kB alone`);
  expect(added).toBeGreaterThan(5);
  expect(added).toBeLessThanOrEqual(22);
});
