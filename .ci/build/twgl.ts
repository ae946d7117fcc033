// twgl is written as one module of tables, of which a bundler can drop nothing. These edits leave the parts that the library uses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MagicString from 'magic-string';
import { root } from '../entries.js';
import { filesUnder, type Node, parse, walk } from './syntax.js';

function mentions(statement: Node, name: string): boolean {
  let found = false;
  walk(statement, (node) => void (found ||= node.type === 'Identifier' && node.name === name));
  return found;
}

/** It names each GL constant at the top level, and nowhere else. */
function withNumbersInPlace(code: string): string {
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

/** It can set a uniform of any type. This leaves the types that the shaders' uniforms have. */
function withUniformTypes(code: string, shaderTokens: readonly string[]): string {
  const spelt = new Set(shaderTokens.join(' ').toLowerCase().match(/\buniform [^;{]*/g)!.join(' ').split(' '));
  return code.replace(/^typeMap\[([A-Z\d_x]+)[$\d]*\].*/gm, (line, name: string) => {
    const type = name.replace(/^UNSIGNED_INT$/, 'uint').replace(/^FLOAT_|^(U)NSIGNED_INT_|^(I)NT_|^(B)OOL_/, '$1$2$3').replaceAll('_', '');
    return spelt.has(type.toLowerCase()) ? line : '';
  });
}

/** It fills its tables in statements after their declarations. This puts each table and its statements in one function. */
function withTablesGathered(code: string): string {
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

/** It looks for every sampler option. This leaves those that the library's source has a name for. */
function withSamplerOptions(code: string, isUsed: (name: string) => boolean): string {
  return code.replace(/^ {2}if \(options\.(\w+).*\n {4}parameteriFn.*\n {2}}\n/gm, (lines, name: string) => (isUsed(name) ? lines : ''));
}

/** The library binds its samplers itself, has no uniform that is a struct, and does not ask twgl to lay out blocks. */
const UNUSED: [RegExp, string][] = [
  [/setter: samplerSetter, +arraySetter: samplerArraySetter, bindPoint: [\w$]+,/g, 'setter: intSetter,'],
  [/(?<=let setter;\n +if \()typeInfo\.bindPoint/g, 'false'],
  [/^ +addSetterToUniformTree\(name, setter, uniformTree, uniformSetters\);/gm, ''],
  [/(?<=^typeMap\[.*)\b(Type|size|rows|cols): +\w+,/gm, ''],
];

function withoutUnusedParts(code: string): string {
  return UNUSED.reduce((text, [pattern, replacement]) => {
    if (text.search(pattern) < 0) throw new Error(`This version of twgl has nothing like ${pattern}.`);
    return text.replace(pattern, replacement);
  }, code);
}

export function trimmedTwgl(code: string, shaderTokens: readonly string[]): string {
  const sources = filesUnder(join(root, 'src'), /(?<!\.test)\.ts$/).map((file) => readFileSync(file, 'utf8'))
    .filter((text) => text.includes("'twgl.js'"));
  const imported = sources.flatMap((text) => /import {([^}]*)} from 'twgl\.js'/.exec(text)?.[1].match(/\w+/g) ?? []);
  const unknown = imported.find((name) => !/^(createUniformSetters|set(Sampler|Texture)Parameters)$/.test(name));
  if (unknown) throw new Error(`Check that twgl's ${unknown} needs nothing that .ci/build/twgl.ts cuts, and list it there.`);
  const words = new Set(sources.join().match(/\w+/g));
  const cut = withoutUnusedParts(withSamplerOptions(withUniformTypes(code, shaderTokens), (name) => words.has(name)));
  return withTablesGathered(withNumbersInPlace(cut));
}
