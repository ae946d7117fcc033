import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Plugin, UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';

const root = import.meta.dirname;
const entries: Record<string, string> = Object.fromEntries(
  ['index', 'gltf', 'inspect', 'setup']
    .map((name) => [name, resolve(root, name === 'index' ? 'src/index.ts' : `src/${name}/index.ts`)])
    .filter(([, file]) => existsSync(file)),
);
const alias = Object.entries(entries).map(([name, replacement]) => ({
  find: new RegExp(name === 'index' ? '^shadecast$' : `^shadecast/${name}$`),
  replacement,
}));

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
  plugins: [glsl()],
  publicDir: false,
  build: {
    outDir: 'dist/lib',
    minify: false,
    lib: { entry: entries, formats: ['es'] },
    rolldownOptions: { external: (id: string): boolean => /^(@?[a-z])/.test(id) && !/^[a-z]:/i.test(id) },
  },
};

const viewer: UserConfig = {
  plugins: [glsl()],
  root: resolve(root, 'src/viewer'),
  publicDir: resolve(root, 'public'),
  cacheDir: resolve(root, 'node_modules/.vite'),
  base: './',
  resolve: { alias },
  server: { fs: { allow: [root] } },
  build: { outDir: resolve(root, 'dist/viewer'), emptyOutDir: true },
};

export default defineConfig(({ mode }) => {
  if (mode === 'test') return { plugins: [glsl()], resolve: { alias }, test: { include: ['src/**/*.test.ts'] } };
  return mode === 'lib' ? library : viewer;
});
