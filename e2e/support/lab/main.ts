import * as core from 'shadecast';
import * as tools from '../../kit/index.js';

const entries = import.meta.glob('../../../src/*/index.ts');
const pageModules = import.meta.glob('../../**/*.page.ts');

function loadModule(name: string) {
  const load = entries[`../../../src/${name}/index.ts`]
    ?? Object.entries(pageModules).find(([path]) => path.endsWith(`/${name}.page.ts`))?.[1];
  if (!load) throw new Error(`There is no entry or .page.ts module named "${name}".`);
  return load();
}

Object.assign(globalThis, { shadecast: core, kit: tools, load: loadModule });

declare global {
  const shadecast: typeof core;
  const kit: typeof tools;
  /** Imports another entry, such as 'gltf', or the file NAME.page.ts from anywhere in e2e/. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  function load(name: string): Promise<any>;
}
