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

function mentions(statement: Node, name: string): boolean {
  let found = false;
  walk(statement, (node) => void (found ||= node.type === 'Identifier' && node.name === name));
  return found;
}

/** For twgl, which names each GL constant at the top level, and nowhere else. */
export function withNumbersInPlace(code: string): string {
  const numbers = new Map(Array.from(code.matchAll(/^const ([A-Z][\w$]+) += (0x[\da-fA-F]+);/gm), ([, name, value]) => [name, value]));
  const text = new MagicString(code);
  const replace = (node: Node | null): void => {
    if (node?.type === 'Identifier' && numbers.has(node.name)) text.update(node.start, node.end, numbers.get(node.name)!);
  };
  walk(parse('module.js', code), (node) => {
    if (node.type === 'CallExpression') node.arguments.forEach(replace);
    if (node.type === 'MemberExpression' && node.computed) replace(node.property);
    if (node.type === 'Property' && !node.shorthand) replace(node.value);
  });
  return text.toString();
}

/** For twgl, which fills its tables in statements after their declarations: puts each table and its statements in one function. */
export function withTablesGathered(code: string): string {
  const text = new MagicString(code);
  const { body } = parse('module.js', code);
  body.forEach((statement, i) => {
    const [{ id, init } = {}] = statement.type === 'VariableDeclaration' ? statement.declarations : [];
    if (id?.type !== 'Identifier' || init?.type !== 'ObjectExpression') return;
    const fills = (node: Node): boolean => /^(Expression|Block)Statement$/.test(node.type) && mentions(node, id.name);
    const filling = body.slice(i + 1).filter(fills);
    if (!filling.length) return;
    const statements = [statement, ...filling].map(({ start, end }) => code.slice(start, end)).join('\n');
    for (const { start, end } of [statement, ...filling.slice(0, -1)]) text.remove(start, end);
    text.update(filling.at(-1)!.start, filling.at(-1)!.end, `const ${id.name} = (() => {\n${statements}\nreturn ${id.name};\n})();`);
  });
  return text.toString();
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
