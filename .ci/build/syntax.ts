import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ESTree, parseSync } from 'vite';

export type Node = ESTree.Node;

export const slashed = (path: string): string => path.replaceAll('\\', '/');

export function filesUnder(folder: string, pattern: RegExp): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => slashed(join(folder, name)));
  return paths.filter((path) => pattern.test(path)).sort();
}

export function parse(id: string, code = readFileSync(id, 'utf8')): ESTree.Program {
  return parseSync(id, code, { preserveParens: true }).program;
}

/** Parents come first. `visit` returns false to leave out a node's children. */
export function walk(node: Node, visit: (node: Node) => unknown): void {
  if (node.type && visit(node) === false) return;
  for (const child of Object.values(node)) if (child && typeof child === 'object') walk(child, visit);
}

/** The text of a string, or of a part of a template. */
export function textOf(node: Node): string | undefined {
  if (node.type === 'TemplateElement') return node.value.cooked ?? undefined;
  return node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}
