// A bundler drops an unused declaration only if it can see that making it has no effect. These edits tell it so.
import MagicString from 'magic-string';
import { type Node, parse, walk } from './syntax.js';

const INERT = /^(Identifier|Literal|Property|(Object|Array|Parenthesized|Unary)Expression|Class\w+|\w+Definition)$/;
const PURE = '/* @__PURE__ */ ';

/** What runs when a declaration is reached, beyond what every bundler knows to be harmless. */
function effectsOf(declaration: Node): Node[] {
  const effects: Node[] = [];
  walk(declaration, (node) => {
    if (/Function/.test(node.type) || (node.type === 'PropertyDefinition' && !node.static && !node.computed)) return false;
    const isArithmetic = node.type === 'BinaryExpression' && node.left.type === 'Literal' && node.right.type === 'Literal';
    if (!INERT.test(node.type) && node.type !== 'PrivateIdentifier' && !isArithmetic) effects.push(node);
  });
  return effects;
}

/** Marks every top-level variable and class as free of effects. Other statements stay as they are. */
export function withPureDeclarations(code: string): string {
  const text = new MagicString(code);
  for (const statement of parse('module.js', code).body) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (declaration?.type === 'ClassDeclaration' && effectsOf(declaration).length) {
      const { name } = declaration.id!;
      text.appendRight(declaration.start, `const ${name} = ${PURE}(() => `).appendLeft(declaration.end, ')();');
    }
    for (const { init } of declaration?.type === 'VariableDeclaration' ? declaration.declarations : []) {
      const effects = init ? effectsOf(init) : [];
      if (effects.some(({ type }) => type === 'AwaitExpression')) continue;
      if (effects.every(({ type }) => type === 'CallExpression' || type === 'NewExpression')) {
        for (const { start } of effects) text.appendRight(start, PURE);
      } else {
        text.appendRight(init!.start, `${PURE}(() => (`).appendLeft(init!.end, '))()');
      }
    }
  }
  return text.toString();
}
