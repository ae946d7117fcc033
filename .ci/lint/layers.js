import { dirname, join, relative, resolve, sep } from 'node:path';
import { entries, root } from '../entries.js';
import { importRule } from './imports.js';

/** These import "shadecast" and "shadecast/..." as any user would, and nothing imports them by path. */
const ON_PUBLIC_ENTRIES = ['controls', 'element', 'three', 'viewer'];

/** The other parts of src/, lowest first. Each may import from its own row and the rows before it. */
const LAYERS = [
  ['errors', 'maths'],
  ['scene'],
  ['spatial'],
  ['shadows'],
  ['gpu'],
  ['passes'],
  ['renderer'],
  ['index'],
  entries.map(({ name }) => name),
];
const THREE = /^three($|\/)/;
const PEERS = /^(three($|[/-])|babylonjs|@babylonjs\/|playcanvas)/;
const ENTRIES = /^shadecast($|\/)/;

/** Empty for a file outside src/, such as a shader or an asset. */
const partOf = (file) => relative(join(root, 'src'), file).split(sep)[0].split('.')[0];
const layerOf = (part) => LAYERS.findIndex((row) => row.includes(part));

export const layers = importRule((file, specifier, typesOnly) => {
  const from = partOf(file);
  const isTest = file.endsWith('.test.ts');
  if (from === 'three' && THREE.test(specifier)) return typesOnly || isTest ? null : 'Take only types from three.js: write "import type".';
  if (PEERS.test(specifier)) return 'Other engines belong in e2e/, never in src/.';
  if (isTest) return null;
  const isOutsider = ON_PUBLIC_ENTRIES.includes(from);
  if (ENTRIES.test(specifier)) return isOutsider ? null : 'The library imports its own files by relative path.';
  const to = specifier.startsWith('.') && partOf(resolve(dirname(file), specifier));
  if (!to || to === from) return null;
  if (isOutsider) return `src/${from} stands on the public entries alone: import from "shadecast" or "shadecast/...".`;
  const above = `Imports run one way: ${from} lies below ${to}.`;
  if (ON_PUBLIC_ENTRIES.includes(to)) return above;
  const unlisted = [from, to].find((part) => layerOf(part) < 0);
  if (unlisted) return `Give src/${unlisted} a place in .ci/lint/layers.js, or among the exports in package.json.`;
  return layerOf(to) > layerOf(from) ? above : null;
});
