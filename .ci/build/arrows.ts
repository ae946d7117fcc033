import MagicString from 'magic-string';
import { type Node, parse } from './syntax.js';

/** A function declaration as an arrow, which minifies better, if it can be one. */
export function arrowOf(node: Node, code: string): string | undefined {
  if (node.type !== 'FunctionDeclaration' || node.generator) return undefined;
  const { id, body, async, start, end } = node;
  if (/\b(this|arguments)\b/.test(code.slice(start, end))) return undefined;
  return `${async ? 'async ' : ''}${code.slice(id!.end, body!.start).trim()} => ${code.slice(body!.start, end)}`;
}

/** Top-level functions move to the top as they become arrows, since a declaration is in force from there. */
export function withArrows(code: string): string {
  const text = new MagicString(code);
  for (const statement of parse('module.js', code).body) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    const arrow = declaration && arrowOf(declaration, code);
    if (declaration?.type !== 'FunctionDeclaration' || !arrow) continue;
    text.appendLeft(0, `${code.slice(statement.start, declaration.start)}const ${declaration.id!.name} = ${arrow};\n`);
    text.update(statement.start, statement.end, '');
  }
  return text.toString();
}
