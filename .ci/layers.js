import { dirname, join, relative, resolve, sep } from 'node:path';

/** The parts of src/, lowest first. Each may import from its own row and the rows before it. */
const LAYERS = [
  ['errors', 'maths'],
  ['scene'],
  ['spatial'],
  ['shadows'],
  ['gpu'],
  ['passes'],
  ['renderer'],
  ['index', 'gltf', 'setup', 'inspect'],
  ['viewer'],
];
const PEERS = /^(three($|[/-])|babylonjs|@babylonjs\/|playcanvas)/;
const ENTRIES = /^shadecast($|\/)/;

const source = join(import.meta.dirname, '../src');
/** Empty for a file outside src/, such as a shader or an asset. */
const partOf = (file) => relative(source, file).split(sep)[0].split('.')[0];
const layerOf = (part) => LAYERS.findIndex((row) => row.includes(part));

function objection(file, specifier) {
  if (PEERS.test(specifier)) return 'Other engines belong in e2e/, never in src/.';
  if (file.endsWith('.test.ts')) return null;
  const from = partOf(file);
  if (ENTRIES.test(specifier)) return from === 'viewer' ? null : 'The library imports its own files by relative path.';
  const to = specifier.startsWith('.') && partOf(resolve(dirname(file), specifier));
  if (!to || to === from) return null;
  if (from === 'viewer') return 'The viewer uses the public entries alone: import from "shadecast" or "shadecast/...".';
  const unlisted = [from, to].find((part) => layerOf(part) < 0);
  if (unlisted) return `Give src/${unlisted} a place in .ci/layers.js.`;
  return layerOf(to) > layerOf(from) ? `Imports run one way: ${from} lies below ${to}.` : null;
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration'({ source: node }) {
      const message = typeof node?.value === 'string' && objection(context.filename, node.value);
      if (message) context.report({ node, message });
    },
  }),
};
