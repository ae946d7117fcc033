import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, posix, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, type Plugin, type Rolldown } from 'vite';
import { withoutEval } from './embind.js';
import { root } from './entries.js';

/** The Emscripten decoders that loaders.gl ships. */
const LIBRARIES: Record<string, { owner: string; glue: string; wasm: string; factory: string; credit: string }> = {
  draco: {
    owner: '@loaders.gl/draco', glue: 'draco_wasm_wrapper.js', wasm: 'draco_decoder.wasm', factory: 'DracoDecoderModule',
    credit: 'Draco, copyright The Draco Authors',
  },
  ktx2: {
    owner: '@loaders.gl/textures', glue: 'basis_transcoder.js', wasm: 'basis_transcoder.wasm', factory: 'BASIS',
    credit: 'Basis Universal, copyright Binomial LLC',
  },
};
/** Packages whose code is built into the library, and so is not installed with a licence file of its own. */
const BUNDLED = ['@loaders.gl/gltf', 'fflate', 'meshoptimizer'];
const VIRTUAL = /^\0?virtual:(glue|wasm|worker|worker-text|worker-entry)\/(\w+)(-text)?$/;

function pathIn(owner: string, path: string): string {
  return resolve(dirname(createRequire(import.meta.url).resolve(owner)), path);
}

function readLibrary(owner: string, file: string): Buffer {
  return readFileSync(pathIn(owner, `libs/${file}`));
}

function glueOf(name: string): string {
  const { owner, glue, factory, credit } = LIBRARIES[name];
  // Given its binary, the glue has no need of Node's modules, which bundlers would warn of.
  const code = readLibrary(owner, glue).toString()
    .replace(/typeof (process|module|exports|define|require|__filename)\b/g, '"undefined"')
    .replace(/globalThis\.process\b|\b__(file|dir)name\b|require\("\w+"\)|\b(module\.exports(\.default)?|exports\.\w+)=\w+/g, '(void 0)');
  const notice = `/*! ${credit}; Apache License 2.0. Its JavaScript is changed to load as an ES module, and without eval. */`;
  return `${notice}\n${withoutEval(code)}\nexport default ${factory};`;
}

function licences(): string {
  const credits = Object.values(LIBRARIES).map(({ credit }) => `${credit}, is included under the Apache License 2.0.`).join('\n');
  const apache = ['BASIS-NOTICE', 'BASIS-LICENSE'].map((file) => readLibrary('@loaders.gl/textures', file).toString());
  const bundled = BUNDLED.map((name) => {
    const file = resolve(root, 'node_modules', name, name === 'meshoptimizer' ? 'LICENSE.md' : 'LICENSE');
    return `Parts of ${name.replace(/^@|\/.*/g, '')} are included under this licence:\n\n${readFileSync(file, 'utf8')}`;
  });
  return [credits, ...apache, ...bundled].join('\n\n');
}

/** One classic script with no imports, so that it runs alike from a file and from a blob. */
async function buildWorker(name: string, plugins: Plugin[]): Promise<string> {
  const { output } = await build({
    configFile: false, root, publicDir: false, logLevel: 'error', plugins: [plugins, decoders()],
    build: {
      write: false, reportCompressedSize: false,
      rolldownOptions: { input: `virtual:worker-entry/${name}`, output: { format: 'iife', comments: { legal: true } } },
    },
  }) as Rolldown.RolldownOutput;
  return output[0].code;
}

/**
 * Makes the modules that src/gltf/decoders/virtual.d.ts declares. The WebAssembly is inside an ordinary module, so behind a
 * dynamic import any bundler serves it on demand, with no files to copy. Each worker's script is there as a file and as text,
 * built with `workerPlugins`.
 */
export function decoders(workerPlugins: Plugin[] = []): Plugin {
  const scripts = new Map<string, Promise<string>>();
  const files = new Map<string, string>();
  const scriptOf = (name: string): Promise<string> =>
    scripts.get(name) ?? scripts.set(name, buildWorker(name, workerPlugins)).get(name)!;
  const sourceOf = (file: string): string => JSON.stringify(resolve(root, 'src/gltf/decoders', file));
  return {
    name: 'decoders',
    resolveId(id: string): string | null {
      // The loader that loaders.gl exports round this parser brings code that fetches scripts from a CDN and evaluates them.
      if (id === 'virtual:draco-parser') return pathIn('@loaders.gl/draco', 'lib/draco-parser.js');
      return VIRTUAL.test(id) ? `\0${id.replace('\0', '')}` : null;
    },
    async load(id: string): Promise<string | null> {
      const [, kind, name] = VIRTUAL.exec(id) ?? [];
      if (kind === 'glue') return glueOf(name);
      if (kind === 'wasm') {
        return `export default "${gzipSync(readLibrary(LIBRARIES[name].owner, LIBRARIES[name].wasm), { level: 9 }).toString('base64')}";`;
      }
      if (kind === 'worker-text') return `export default ${JSON.stringify(await scriptOf(name))};`;
      if (kind === 'worker-entry') {
        return `import { serve } from ${sourceOf('codec.ts')}; import { start } from ${sourceOf(`${name}-codec.ts`)}; serve({ start });`;
      }
      if (kind !== 'worker') return null;
      const text = `text: () => import('virtual:worker-text/${name}-text')`;
      if (this.environment.mode !== 'build') return `export default { ${text} };`;
      files.set(name, this.emitFile({ type: 'asset', name: `${name}-worker.js`, source: await scriptOf(name) }));
      return `export default { ${text}, locate: () => LOCATE_WORKER_${name} };`;
    },
    renderChunk(code: string, { fileName }: Rolldown.RenderedChunk): string | null {
      if (!code.includes('LOCATE_WORKER_')) return null;
      return code.replace(/LOCATE_WORKER_(\w+)/g, (_, name: string) => {
        const relative = posix.relative(posix.dirname(fileName), this.getFileName(files.get(name)!));
        const path = JSON.stringify(relative.startsWith('.') ? relative : `./${relative}`);
        return `[new URL(${path}, import.meta.url), import.meta.url, ${path}, ${JSON.stringify(posix.basename(fileName))}]`;
      });
    },
    generateBundle(): void {
      if (files.size) this.emitFile({ type: 'asset', fileName: 'decoder-licences.txt', source: licences() });
    },
  };
}
