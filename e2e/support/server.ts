import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, type Connect, type InlineConfig, type Plugin, preview } from 'vite';
import { entries } from '../../.ci/entries.js';

export const projectRoot = resolve(import.meta.dirname, '../..');

const PEERS = join(projectRoot, 'e2e/support/peers');

/** Gives a page the library as it is published, with its names shortened, wherever it imports an entry. */
const builtLibrary: Plugin = {
  name: 'built-library',
  enforce: 'pre',
  buildStart() {
    execFileSync(process.execPath, ['.ci/build-library.js'], { cwd: projectRoot, stdio: ['ignore', 'ignore', 'inherit'] });
  },
  load(id) {
    const entry = entries.find(({ source }) => source === resolve(id));
    return entry && `export * from ${JSON.stringify(join(projectRoot, 'dist/lib', `${entry.name}.js`))};`;
  },
};

const LAB: InlineConfig = { root: join(projectRoot, 'e2e/support/lab'), publicDir: false, build: { minify: false } };

const SITES: Record<string, InlineConfig> = {
  viewer: {},
  lab: LAB,
  built: { ...LAB, plugins: [builtLibrary], worker: { plugins: () => [builtLibrary] } },
  peers: { root: PEERS, publicDir: false, build: { lib: { entry: ['babylon.ts', 'playcanvas.ts'], formats: ['es'] } } },
};

/** Serves production builds under /viewer/, /lab/, /built/ and /peers/. Each is built when first asked for. */
export async function serve(port: number) {
  const outDir = mkdtempSync(join(tmpdir(), 'shadecast-sites-'));
  const builds: Record<string, Promise<unknown>> = {};
  const buildOnDemand: Connect.NextHandleFunction = (request, response, next) => {
    const name = request.url!.split(/[/?]/)[1];
    if (name === 'favicon.ico') return void response.writeHead(204).end();
    if (!Object.hasOwn(SITES, name)) return next();
    // An isolated page's clock is fine enough to time a frame's script.
    if (request.url!.endsWith('?isolated')) {
      response.setHeader('Cross-Origin-Opener-Policy', 'same-origin').setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    }
    if (name === 'peers' && !builds.peers) spawnSync(process.execPath, ['.ci/install.js', PEERS], { cwd: projectRoot, stdio: 'inherit' });
    builds[name] ??= build({
      ...SITES[name],
      configFile: join(projectRoot, 'vite.config.ts'),
      logLevel: 'error',
      build: { ...SITES[name].build, outDir: join(outDir, name), reportCompressedSize: false },
    });
    builds[name].then(() => next(), next);
  };
  const server = await preview({
    configFile: false,
    appType: 'mpa',
    logLevel: 'error',
    build: { outDir },
    preview: { host: '127.0.0.1', port, strictPort: true },
    plugins: [{ name: 'build-on-demand', configurePreviewServer: ({ middlewares }) => void middlewares.use(buildOnDemand) }],
  });
  return {
    url: server.resolvedUrls!.local[0],
    async close() {
      await server.close();
      rmSync(outDir, { recursive: true, force: true });
    },
  };
}
