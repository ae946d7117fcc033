// Code that is needed only once a program has made a lamp, say, is tagged `@carriedBy Lamp`. The build moves it into a function that
// only that class calls, so a program that never imports the class leaves it out. A tagged function or method exists once the first
// such object is made. A tagged constant is set when the class is loaded, and its module must import nothing but shaders.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MagicString from 'magic-string';
import type { Plugin } from 'vite';
import { root } from '../entries.js';
import { arrowOf } from './arrows.js';
import { filesUnder, type Node, parse, slashed, walk } from './syntax.js';

const TAG = /@carriedBy ([\w ]+?)\s*\*\/\s*(export const)?/g;

const MISPLACED = '@carriedBy must end the comment on a top-level function, an exported constant or a plain method.';

const carryName = (carriers: string): string => `carry${carriers.replaceAll(' ', '')}`;

/** Leaves each tagged declaration empty, and exports a function for each set of carriers that fills theirs in. */
export function withCarriedCodeMoved(code: string): string {
  const tags = new Map([...code.matchAll(TAG)].map((tag) => [tag.index + tag[0].length - (tag[2]?.length ?? 0), tag[1]]));
  if (!tags.size) return code;
  const text = new MagicString(code);
  const fills = new Map<string, string[]>();
  const textOf = ({ start, end }: Node): string => code.slice(start, end);
  const fill = (carriers: string, line: string): unknown => fills.set(carriers, [...fills.get(carriers) ?? [], line]);
  const replace = (node: Node, leave: string): void => {
    text.overwrite(node.start, node.end, leave);
    tags.delete(node.start);
  };
  const takeMethod = (member: Node): string => {
    // Outside its class, an accessor would be read once, and `super` would mean Object.
    const isPlain = member.type === 'MethodDefinition' && member.kind === 'method' && !member.static && !/\bsuper\./.test(textOf(member));
    if (!isPlain) throw new Error(MISPLACED);
    replace(member, '');
    return textOf(member);
  };
  for (const statement of parse('module.js', code).body) {
    const exported = statement.type === 'ExportNamedDeclaration';
    const declaration = exported ? statement.declaration : statement;
    if (declaration?.type === 'ClassDeclaration') {
      const members = declaration.body.body.filter(({ start }) => tags.has(start));
      for (const carriers of new Set(members.map(({ start }) => tags.get(start)))) {
        const methods = members.filter(({ start }) => tags.get(start) === carriers).map(takeMethod);
        fill(carriers!, `Object.assign(${declaration.id!.name}.prototype, { ${methods.join(',\n')} });`);
      }
    } else if (declaration && tags.has(statement.start)) {
      const [id, value] = declaration.type === 'VariableDeclaration'
        ? [declaration.declarations[0].id, declaration.declarations[0].init!] : [(declaration as { id: Node }).id, declaration];
      fill(tags.get(statement.start)!, `${textOf(id)} = ${arrowOf(value, code) ?? textOf(value)};`);
      replace(statement, `${exported ? 'export ' : ''}var ${textOf(id)};`);
    }
  }
  if (tags.size) throw new Error(MISPLACED);
  for (const [carriers, lines] of fills) text.append(`\nexport function ${carryName(carriers)}() {\n${lines.join('\n')}\n}\n`);
  return text.toString();
}

interface Load {
  readonly file: string;
  readonly carriers: string;
  readonly constant: boolean;
}

/** Makes each carrier class in a module fill in what it carries. */
export function withCarriersLoading(code: string, loads: readonly Load[]): string {
  const names = [...new Set(loads.flatMap(({ carriers }) => carriers.split(' ')))];
  if (!names.some((name) => code.includes(`class ${name} `))) return code;
  const text = new MagicString(code);
  walk(parse('module.js', code), (node) => {
    if (node.type !== 'ClassDeclaration' || !names.includes(node.id!.name)) return;
    const calls = ['', ''];
    loads.forEach(({ file, carriers, constant }, i) => {
      if (!carriers.split(' ').includes(node.id!.name)) return;
      text.append(`\nimport { ${carryName(carriers)} as carry${i}${node.id!.name} } from ${JSON.stringify(file)};`);
      calls[+constant] += `carry${i}${node.id!.name}();`;
    });
    const maker = node.body.body.find((member) => member.type === 'MethodDefinition' && member.kind === 'constructor');
    const done = `carriedBy${node.id!.name}`;
    const once = `if (!${done}) { ${done} = true; ${calls[0]} }`;
    text.append(`\nvar ${done};`);
    if (maker) text.appendLeft(maker.end - 1, `;${once}`);
    else text.appendLeft(node.end - 1, `constructor(...given) { ${node.superClass ? 'super(...given);' : ''} ${once} }`);
    if (calls[1]) text.appendLeft(node.end - 1, ` static { ${calls[1]} }`);
  });
  return text.toString();
}

export function carried(): Plugin {
  const loads = filesUnder(join(root, 'src'), /(?<!\.test)\.ts$/).flatMap((file) => {
    const tags = new Map([...readFileSync(file, 'utf8').matchAll(TAG)].map(([, carriers, constant]) => [carriers, !!constant]));
    return [...tags].map(([carriers, constant]) => ({ file: slashed(file), carriers, constant }));
  });
  return {
    name: 'carried',
    enforce: 'post',
    transform: (code, id) => (/\/src\/.*\.ts$/.test(id) ? withCarriersLoading(withCarriedCodeMoved(code), loads) : null),
  };
}
