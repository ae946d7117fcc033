import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { preview } from 'vite';
import { entries as packageEntries } from '../../.ci/entries.js';
import { projectRoot } from '../support/server.js';
import { expect, test } from '../support/test.js';
import { buildApp, cleanEnvironment, freshRepository, installInto, run, samplesIn, writeFiles } from './consumer.js';

const entries = packageEntries.map(({ specifier }) => specifier);

let scratch: string;
let clone: string;
let packed: Promise<string>;

test.beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), 'shadecast-package-'));
  clone = join(scratch, 'clone');
  await freshRepository(clone);
});
test.afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** The folder of an app that has installed the tarball. */
function consumer() {
  return packed ??= (async () => {
    await run(clone, process.execPath, '.ci/install.js');
    await run(clone, 'npm', 'pack', '--pack-destination', scratch);
    const app = join(scratch, 'from-tarball');
    await installInto(app, join(scratch, readdirSync(scratch).find((name) => name.endsWith('.tgz'))!));
    return app;
  })();
}

async function expectReadmeExampleToDraw(page: Page, app: string) {
  await buildApp(app, samplesIn('README.md')[0]);
  const server = await preview({ root: app, configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
  try {
    await page.goto(server.resolvedUrls!.local[0]);
    await expect.poll(async () => {
      const { data } = PNG.sync.read(await page.locator('canvas').screenshot({ path: test.info().outputPath('example.png') }));
      return new Set(new Uint32Array(new Uint8Array(data).buffer)).size;
    }, { message: 'colours in the picture' }).toBeGreaterThan(40);
  } finally {
    await server.close();
  }
}

test('npm start installs and serves the viewer on a fresh clone', async ({ page }) => {
  const group = process.platform !== 'win32';
  const server = spawn('npm start -- --host 127.0.0.1 --port 0', { cwd: clone, env: cleanEnvironment, shell: true, detached: group });
  try {
    const url = await new Promise<string>((resolve, reject) => {
      let output = '';
      for (const stream of [server.stdout, server.stderr]) {
        stream.on('data', (text) => {
          output += stripVTControlCharacters(String(text));
          const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
          if (address) resolve(address[0]);
        });
      }
      server.on('exit', () => reject(new Error(output)));
    });
    await page.setViewportSize({ width: 320, height: 180 });
    await page.goto(`${url}?scene=gobo&t=2.5&ui=0`);
    await expect(page.locator('html')).toHaveAttribute('data-state', 'ready', { timeout: 90_000 });
    await page.goto('about:blank');
  } finally {
    if (server.exitCode === null) {
      if (group) process.kill(-server.pid!);
      else await run(clone, 'taskkill', '/t', '/f', '/pid', String(server.pid));
    }
  }
  expect(await run(clone, 'git', 'status', '--porcelain'), 'files changed by starting').toBe('');
});

test("the README's example draws when installed from npm pack", async ({ page }) => {
  await expectReadmeExampleToDraw(page, await consumer());
});

test("the README's example draws when installed from a git URL", async ({ page }) => {
  const app = join(scratch, 'from-git');
  await installInto(app, `git+${pathToFileURL(clone)}`);
  await expectReadmeExampleToDraw(page, app);
});

test('every entry imports in Node, with no DOM', async () => {
  const app = await consumer();
  for (const entry of entries) {
    const script = `console.log(Object.keys(await import('${entry}')).length)`;
    expect(Number(await run(app, process.execPath, '--input-type=module', '-e', script)), entry).toBeGreaterThan(0);
  }
  expect(existsSync(join(app, 'node_modules/three')), 'three.js among the dependencies').toBe(false);
});

test('the types resolve for a consumer, and every sample in the docs compiles against them', async () => {
  const app = await consumer();
  const docs = readdirSync(join(projectRoot, 'docs')).filter((name) => name.endsWith('.md'));
  const pages = ['README.md', ...docs.map((name) => `docs/${name}`)];
  const samples = pages.flatMap((page) => samplesIn(page).map((code, i) => [`samples/${page.replace(/\W/g, '-')}-${i + 1}.ts`, code]));
  expect(samples.length).toBeGreaterThan(0);
  const compilerOptions = { strict: true, noEmit: true, target: 'ES2022', moduleDetection: 'force', types: [], lib: ['ES2023', 'DOM'] };
  const config = (module: string, ...include: string[]) => JSON.stringify({ compilerOptions: { ...compilerOptions, module }, include });
  writeFiles(app, {
    ...Object.fromEntries(samples),
    'entries.ts': [
      ...entries.map((entry, i) => `export * as entry${i} from '${entry}';`),
      "import { SpotLight } from 'shadecast';",
      '// @ts-expect-error If the types were lost, this would pass.',
      "new SpotLight().intensity = 'bright';",
    ].join('\n'),
    'tsconfig.bundler.json': config('preserve', 'samples', 'entries.ts'),
    'tsconfig.node.json': config('nodenext', 'entries.ts'),
  });
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
  await Promise.all(['bundler', 'node'].map((kind) => run(app, process.execPath, tsc, '-p', `tsconfig.${kind}.json`)));
});

for (const [limit, ...used] of [[80, 'shadecast'], [115, 'shadecast', 'shadecast/gltf']] as const) {
  test(`the whole of ${used.join(' and ')} is at most ${limit} kB gzipped in a consumer's build`, async () => {
    const script = used.map((entry, i) => `import * as entry${i} from '${entry}'; globalThis.entry${i} = entry${i};`).join('\n');
    const chunks = await buildApp(await consumer(), script);
    const eager = new Set(chunks.filter((chunk) => chunk.isEntry));
    for (const { imports } of eager) for (const chunk of chunks) if (imports.includes(chunk.fileName)) eager.add(chunk);
    const kilobytes = [...eager].reduce((sum, { code }) => sum + gzipSync(code).length, 0) / 1000;
    console.log(`${used.join(' + ')}: ${kilobytes.toFixed(1)} kB gzipped`);
    expect(kilobytes).toBeGreaterThan(10);
    expect(kilobytes).toBeLessThanOrEqual(limit);
  });
}
