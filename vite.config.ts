import { readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Plugin, UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import { decoders } from './.ci/decoders-plugin.js';
import { entries, root } from './.ci/entries.js';

const { dependencies } = JSON.parse(readFileSync(resolve(root, 'package.json'), 'utf8'));
const alias = entries.map(({ specifier, source }) => ({ find: new RegExp(`^${specifier}$`), replacement: source }));

function compactGlsl(source: string): string {
  return source
    .replace(/\/\/.*/g, '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => (line.startsWith('#') ? `\n${line}\n` : line.replace(/ ?([{}(),;=*/<>?:&|]) ?/g, '$1').replace(/\w$/, '$& ')))
    .join('')
    .replace(/\n+/g, '\n');
}

/** A .glsl file becomes a string, and each `#include` an import, so that a bundle holds shared code once. */
function glsl(): Plugin {
  return {
    name: 'glsl',
    load(id: string): string | null {
      if (!id.endsWith('.glsl')) return null;
      const imports: string[] = [];
      const parts = readFileSync(id, 'utf8').split(/^#include "(.+)"$/m).map((part, i) => {
        if (i % 2 === 0) return JSON.stringify(`${compactGlsl(part)}\n`);
        imports.push(`import part${i} from ${JSON.stringify(resolve(dirname(id), part))};`);
        return `part${i}`;
      });
      return `${imports.join('\n')}\nexport default ${parts.join(' + ')};`;
    },
  };
}

const library: UserConfig = {
  plugins: [glsl(), decoders()],
  publicDir: false,
  resolve: { alias },
  build: {
    outDir: 'dist/lib',
    minify: false,
    lib: { entry: Object.fromEntries(entries.map(({ name, source }) => [name, source])), formats: ['es'] },
    // Of any other package, such as loaders.gl, just the parts in use are built in, and users need not install it.
    rolldownOptions: { external: Object.keys(dependencies), output: { chunkFileNames: 'chunks/[name].js' } },
  },
};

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

export default defineConfig(({ mode }) => {
  if (mode === 'test') return tests;
  return mode === 'lib' ? library : viewer;
});
