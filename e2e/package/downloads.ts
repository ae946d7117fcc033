import { buildApp, gzippedKilobytes } from './bundle.js';
import { newApp } from './consumer.js';
import { firstProgram } from './samples.js';

const wholeOf = (...entries: string[]) =>
  entries.map((entry, i) => `import * as entry${i} from '${entry}'; globalThis.entry${i} = entry${i};`).join('\n');

/** Limits are in kB, minified by a consumer's Vite and gzipped. */
export const DOWNLOADS = [
  { name: "The README's first program", limit: 70, script: firstProgram() },
  { name: 'All of `shadecast`', limit: 80, script: wholeOf('shadecast') },
  { name: 'All of `shadecast` and `shadecast/gltf`', limit: 115, script: wholeOf('shadecast', 'shadecast/gltf') },
];

export const kilobytesOf = async (script: string) => gzippedKilobytes(await buildApp(await newApp(), script));
