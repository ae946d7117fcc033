import { gzipSync } from 'node:zlib';
import { build, preview, type Rolldown } from 'vite';
import { writeFiles } from './consumer.js';

/** Builds a page with a canvas and this script, with Vite's defaults. Returns the code that the page loads at once. */
export async function buildApp(app: string, script: string) {
  const canvas = '<canvas style="width: 320px; height: 180px"></canvas>';
  writeFiles(app, {
    'main.ts': script,
    'index.html': `<!doctype html><link rel="icon" href="data:,">${canvas}<script type="module" src="./main.ts"></script>`,
  });
  const config = { root: app, configFile: false, logLevel: 'error', build: { reportCompressedSize: false } } as const;
  const chunks = (await build(config) as Rolldown.RolldownOutput).output.filter((file) => file.type === 'chunk');
  const eager = new Set(chunks.filter((chunk) => chunk.isEntry));
  for (const { imports } of eager) for (const chunk of chunks) if (imports.includes(chunk.fileName)) eager.add(chunk);
  return [...eager].map(({ code }) => code);
}

export const gzippedKilobytes = (files: string[]) => files.reduce((sum, code) => sum + gzipSync(code).length, 0) / 1000;

/** Serves what `buildApp` built, for as long as `visit` takes. */
export async function servingApp<T>(app: string, visit: (address: string) => Promise<T>) {
  const server = await preview({ root: app, configFile: false, logLevel: 'error', preview: { host: '127.0.0.1', port: 0 } });
  try {
    return await visit(server.resolvedUrls!.local[0]);
  } finally {
    await server.close();
  }
}
