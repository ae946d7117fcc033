import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..');

/** The package's entries, from `exports` in package.json: "./gltf" is src/gltf/index.ts, built as gltf.js. */
export const entries = Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).exports)
  .filter((path) => /^\.(\/[\w-]+)?$/.test(path))
  .map((path) => ({ name: path.slice(2) || 'index', specifier: `shadecast${path.slice(1)}`, source: join(root, 'src', path, 'index.ts') }));
