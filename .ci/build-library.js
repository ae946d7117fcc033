// Builds dist/lib and dist/standalone, unless nothing that they are made from has changed. An install from git asks twice.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './entries.js';

const filesIn = (folder) => (existsSync(join(root, folder)) ? readdirSync(join(root, folder), { recursive: true }) : [])
  .map((name) => join(folder, name)).filter((file) => statSync(join(root, file)).isFile()).sort();

const SETTINGS = ['LICENSE', 'package.json', 'package-lock.json', 'tsconfig.json', 'vite.config.ts'];
const SOURCES = [...['src', 'glsl', '.ci'].flatMap(filesIn), ...SETTINGS].filter((file) => !/\.test\.ts$|^src.viewer/.test(file));
const OUTPUTS = ['dist/lib', 'dist/standalone'];
const STAMP = join(root, 'dist/library.sha256');

function digestOf(files) {
  const hash = createHash('sha256').update(process.env.SHADECAST_READABLE ?? '');
  for (const file of files) hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest('hex');
}

const sources = digestOf(SOURCES);
const stamp = () => `${sources} ${digestOf(OUTPUTS.flatMap(filesIn))}`;

if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp()) {
  console.log('The library is up to date.');
} else {
  for (const folder of OUTPUTS) rmSync(join(root, folder), { recursive: true, force: true });
  const { build } = await import('vite');
  await build({ root, mode: 'lib', logLevel: 'warn' });
  writeFileSync(STAMP, stamp());
  console.log(`Built ${OUTPUTS.join(' and ')}.`);
}
