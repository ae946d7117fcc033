// A function or method tagged `@onlyWith Lamp` is never called unless a Lamp has been made. The build has it defined by that class's
// constructor, so that in a program without the class it shakes out, with all that it alone uses.
import { posix } from 'node:path';
import type MagicString from 'magic-string';
import ts from 'typescript';
import { isOurs } from './typed-syntax.js';

type Part = ts.FunctionDeclaration | ts.MethodDeclaration;

function ownerOf(node: ts.Node): string | undefined {
  return /@onlyWith (\w+)/.exec(node.getSourceFile().text.slice(node.pos, node.getStart()))?.[1];
}

function refuse(node: ts.Node, reason: string): never {
  throw new Error(`${node.getSourceFile().fileName}: @onlyWith ${reason}, at "${node.getText().split('\n')[0]}"`);
}

function taggedIn(file: ts.SourceFile): Part[] {
  const tagged = file.statements.flatMap((one): ts.Node[] => (ts.isClassDeclaration(one) ? [one, ...one.members] : [one])).filter(ownerOf);
  return tagged.map((node) => {
    const isPlain = (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && node.body && !node.asteriskToken;
    const isMovable = isPlain && !/\b(super|static|async)\b|[.\s]#\w/.test(node.getText());
    return isMovable ? node : refuse(node, 'is for plain functions and methods, with no super or #private');
  });
}

/** Moves a part to the end of its file, and returns the statement that defines it. */
function detach(part: Part, text: MagicString): string {
  const name = text.slice(part.name!.getStart(), part.name!.end);
  const rest = text.slice(part.name!.end, part.end);
  if (ts.isMethodDeclaration(part)) {
    text.overwrite(part.getStart(), part.end, '');
    return `${(part.parent as ts.ClassDeclaration).name!.text}.prototype.${name} = function ${rest};`;
  }
  text.overwrite(part.getStart(), part.end, `${part.modifiers ? 'export ' : ''}let ${name};`);
  return `${name} = function ${rest};`;
}

export function onlyWith(program: ts.Program): (file: ts.SourceFile, text: MagicString) => void {
  const files = program.getSourceFiles().filter(isOurs);
  const parts = files.flatMap(taggedIn);
  const classes = files.flatMap((file) => file.statements.filter(ts.isClassDeclaration));
  for (const part of parts) {
    if (classes.filter(({ name }) => name?.text === ownerOf(part)).length !== 1) refuse(part, 'must name one class');
  }
  return (file, text) => {
    const own = parts.filter((part) => part.getSourceFile() === file);
    for (const owner of new Set(own.map(ownerOf))) {
      const definitions = own.filter((part) => ownerOf(part) === owner).map((part) => detach(part, text));
      text.append(`\nexport function defineFor${owner}() {\n${definitions.join('\n')}\n}`);
    }
    for (const owner of classes.filter((one) => one.parent === file)) {
      const name = owner.name!.text;
      const sources = [...new Set(parts.filter((part) => ownerOf(part) === name).map((part) => part.getSourceFile().fileName))];
      if (!sources.length) continue;
      const aliases = sources.map((source, i) => {
        const path = `./${posix.relative(posix.dirname(file.fileName), source)}`;
        text.append(`\nimport { defineFor${name} as defineFor${name}${i} } from '${path}';`);
        return `defineFor${name}${i}(); `;
      });
      text.append(`\nlet definedFor${name};`);
      const calls = `if (!definedFor${name}) { definedFor${name} = true; ${aliases.join('')}}`;
      const body = owner.members.find(ts.isConstructorDeclaration)?.body;
      const inherited = owner.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) ? 'super(...given);' : '';
      if (body) text.appendLeft(body.getStart() + 1, calls);
      else text.appendLeft(owner.end - 1, `constructor(...given) { ${calls} ${inherited} }`);
    }
  };
}
