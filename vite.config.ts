import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin, UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import { glsl } from './.ci/build/glsl-plugin.js';
import { decoders } from './.ci/decoders-plugin.js';
import { entries, root } from './.ci/entries.js';

const alias = entries.map(({ specifier, source }) => ({ find: new RegExp(`^${specifier}$`), replacement: source }));

/** Builds every page in the root, whichever root that is: the tests build theirs with this file too. */
function pages(): Plugin {
  return {
    name: 'pages',
    config({ root: folder = '.', build }: UserConfig): UserConfig {
      const input = readdirSync(folder).filter((name) => name.endsWith('.html')).map((name) => resolve(folder, name));
      return build?.lib || build?.rolldownOptions?.input ? {} : { build: { rolldownOptions: { input } } };
    },
  };
}

const viewer: UserConfig = {
  plugins: [glsl(), decoders(), pages()],
  root: resolve(root, 'src/viewer'),
  publicDir: resolve(root, 'public'),
  cacheDir: resolve(root, 'node_modules/.vite'),
  base: './',
  worker: { plugins: (): Plugin[] => [glsl()] },
  resolve: { alias },
  server: { fs: { allow: [root] } },
  // The one large chunk is the KTX2 decoder, which loads only for a model that needs it.
  build: { outDir: resolve(root, 'dist/viewer'), emptyOutDir: true, chunkSizeWarningLimit: 800 },
};

const tests = { plugins: [glsl(), decoders()], resolve: { alias }, test: { include: ['**/*.test.ts'] } };

export default defineConfig(async ({ mode }) => {
  if (mode === 'test') return tests;
  // Imported late, since it loads the TypeScript compiler.
  return mode === 'lib' ? { ...(await import('./.ci/build/library.js')).library(), resolve: { alias } } : viewer;
});
