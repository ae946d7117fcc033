import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type { Plugin, UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import { entries, root } from './.ci/entries.js';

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

const DECODERS: Record<string, { owner: string; glue: string; wasm: string; factory: string; credit: string }> = {
  'virtual:draco': {
    owner: '@loaders.gl/draco', glue: 'draco_wasm_wrapper.js', wasm: 'draco_decoder.wasm', factory: 'DracoDecoderModule',
    credit: 'Draco, copyright The Draco Authors',
  },
  'virtual:basis': {
    owner: '@loaders.gl/textures', glue: 'basis_transcoder.js', wasm: 'basis_transcoder.wasm', factory: 'BASIS',
    credit: 'Basis Universal, copyright Binomial LLC',
  },
};

function readLibrary(owner: string, file: string): Buffer {
  return readFileSync(resolve(dirname(createRequire(import.meta.url).resolve(owner)), 'libs', file));
}

/**
 * Turns each Emscripten decoder that loaders.gl ships into an ordinary module with its WebAssembly inside. Behind a
 * dynamic import, any bundler then serves it on demand from the app's own origin, with no files to copy.
 */
function decoders(): Plugin {
  return {
    name: 'decoders',
    resolveId: (id: string): string | null => (id in DECODERS ? `\0${id}` : null),
    load(id: string): string | null {
      const decoder = id.startsWith('\0') && DECODERS[id.slice(1)];
      if (!decoder) return null;
      // Given its binary, the glue has no need of Node's modules, which bundlers would warn of.
      const glue = readLibrary(decoder.owner, decoder.glue).toString()
        .replace(/typeof (process|module|exports|define)\b/g, '"undefined"')
        .replace(/globalThis\.process\b|require\("\w+"\)|\b(module\.exports(\.default)?|exports\.\w+)=\w+/g, '(void 0)');
      return [
        `/*! ${decoder.credit}; Apache License 2.0. Its JavaScript is changed to load as an ES module. */`,
        glue,
        `export default ${decoder.factory};`,
        `export const wasm = "data:application/wasm;base64,${readLibrary(decoder.owner, decoder.wasm).toString('base64')}";`,
      ].join('\n');
    },
    generateBundle(): void {
      const texts = ['BASIS-NOTICE', 'BASIS-LICENSE'].map((file) => readLibrary('@loaders.gl/textures', file).toString());
      const credits = Object.values(DECODERS).map(({ credit }) => `${credit}, is included under the Apache License 2.0.`).join('\n');
      this.emitFile({ type: 'asset', fileName: 'decoder-licences.txt', source: [credits, ...texts].join('\n\n') });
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
    rolldownOptions: { external: (id: string): boolean => /^@?[a-z]/.test(id) && !/^([a-z]:|virtual:|shadecast($|\/))/i.test(id) },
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
  build: { outDir: resolve(root, 'dist/viewer'), emptyOutDir: true, chunkSizeWarningLimit: 1500 },
};

const tests = { plugins: [glsl(), decoders()], resolve: { alias }, test: { include: ['**/*.test.ts'] } };

export default defineConfig(({ mode }) => {
  if (mode === 'test') return tests;
  return mode === 'lib' ? library : viewer;
});
