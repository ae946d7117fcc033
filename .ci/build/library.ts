import { join } from 'node:path';
import type { Plugin, Rolldown, UserConfig } from 'vite';
import { decoders } from '../decoders-plugin.js';
import { entries, root } from '../entries.js';
import { carried } from './carried.js';
import { libraryProgram, writeDeclarations } from './declarations.js';
import { licences, shake, shorten } from './library-plugins.js';
import { slashed } from './syntax.js';

const LIB = join(root, 'dist/lib');
const STANDALONE = join(root, 'dist/standalone');

const wasmChunk = (id: string): string | null => /virtual:wasm\/(\w+)/.exec(id)?.[1].concat('-wasm') ?? null;

/** The decoders' WebAssembly is most of the package, so dist/lib takes it from dist/standalone, which is whole by itself. */
function oneCopyOfWasm(): Plugin {
  return {
    name: 'one-copy-of-wasm',
    generateBundle({ dir }: Rolldown.NormalizedOutputOptions, bundle: Rolldown.OutputBundle): void {
      if (dir !== LIB) return;
      for (const file of Object.values(bundle)) {
        if (file.type === 'chunk' && file.name.endsWith('-wasm')) file.code = `export * from '../../standalone/${file.fileName}';\n`;
      }
    },
  };
}

/** Puts in one chunk what the core entry imports, of the files that match. */
function coreChunk(name: string, pattern: RegExp): (id: string, graph: Rolldown.ChunkingContext) => string | null {
  let core: Set<string> | undefined;
  return (id, graph) => {
    if (!core) {
      core = new Set(graph.getModuleInfo(slashed(join(root, 'src/index.ts')))!.importedIds);
      for (const module of core) graph.getModuleInfo(module)!.importedIds.forEach((imported) => core!.add(imported));
    }
    return core.has(id) && pattern.test(id) ? name : null;
  };
}

/**
 * dist/lib is for bundlers, and keeps the names of its classes and functions; dist/standalone is minified. Of other packages just
 * the parts in use are built in, so neither has a bare import, and users install nothing else.
 */
export function library(program = libraryProgram()): UserConfig {
  const shortening = shorten(program);
  const shared = { format: 'es', entryFileNames: '[name].js', chunkFileNames: 'chunks/[name].js', minifyInternalExports: true } as const;
  // Shaders compress better side by side. With no bundler each chunk is a request, so there the rest of the core is one too.
  const groups = [{ name: wasmChunk }, { name: coreChunk('shaders', /\.glsl$/) }];
  const output: Rolldown.OutputOptions[] = [
    { ...shared, dir: LIB, comments: { jsdoc: false }, codeSplitting: { groups } },
    {
      ...shared, dir: STANDALONE, minify: true, comments: { legal: true, annotation: false, jsdoc: false },
      codeSplitting: { groups: [...groups, { name: coreChunk('core', /./) }] },
    },
  ];
  const types: Plugin = { name: 'types', writeBundle: ({ dir }): void => void (dir === LIB && writeDeclarations(program)) };
  return {
    plugins: [shortening, carried(), shake(), decoders(shortening), oneCopyOfWasm(), licences(), types],
    publicDir: false,
    build: {
      outDir: LIB,
      minify: false,
      reportCompressedSize: false,
      lib: { entry: Object.fromEntries(entries.map(({ name, source }) => [name, source])) },
      rolldownOptions: { output, checks: { bundlerTimings: false } },
    },
  };
}
