import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript';
import { entries, root } from '../entries.js';
import { importRule } from './imports.js';

const scanned = new Map();

/** The project's own script that a specifier names, if it names one. */
function targetOf(file, specifier) {
  if (!specifier.startsWith('.')) return entries.find((entry) => entry.specifier === specifier)?.source;
  const path = resolve(dirname(file), specifier);
  return [path.replace(/\.js$/, '.ts'), path, `${path}.ts`, resolve(path, 'index.ts')]
    .find((name) => /\.[jt]s$/.test(name) && existsSync(name));
}

function importsOf(file) {
  const { mtimeMs } = statSync(file, { throwIfNoEntry: false }) ?? {};
  if (mtimeMs === undefined) return [];
  if (scanned.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = typescript.preProcessFile(readFileSync(file, 'utf8'));
    scanned.set(file, { mtimeMs, targets: importedFiles.flatMap(({ fileName }) => targetOf(file, fileName) ?? []) });
  }
  return scanned.get(file).targets;
}

/** Imports of types count too, which the published rules of this kind pass over: they tie two files together all the same. */
export const circles = importRule((file, specifier) => {
  const start = targetOf(file, specifier);
  if (!start) return null;
  // A Map visits what is added during the loop, so this is a breadth-first search, and finds the shortest circle.
  const routes = new Map([[start, [file, start]]]);
  for (const [at, route] of routes) {
    if (at === file) return `This import closes a circle: ${route.map((step) => relative(root, step)).join(' > ')}.`;
    for (const next of importsOf(at)) if (!routes.has(next)) routes.set(next, [...route, next]);
  }
  return null;
});
