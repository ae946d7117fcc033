// Just enough of GLSL's shape to lint it. Every branch of an #if counts, and a macro with parameters is a function.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

export interface Loop {
  /** What stands in its brackets. */
  header: string;
  body: string;
}

/** A shader with its includes, and without comments. */
export function readShader(file: string): string {
  const code = readFileSync(file, 'utf8').replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  return code.replace(/^#include "(.+)"$/gm, (_, name) => readShader(resolve(dirname(file), name)));
}

/** The index after the bracket that closes the one at `start`. */
export function pastBracket(code: string, start: number): number {
  let [at, depth] = [start, 0];
  do depth += +'({'.includes(code[at]) - +')}'.includes(code[at]);
  while (++at < code.length && depth);
  return at;
}

function pastStatement(code: string, start: number): number {
  let at = start;
  while (at < code.length && code[at] !== ';' && code[at] !== '{') at = code[at] === '(' ? pastBracket(code, at) : at + 1;
  at = code[at] === '{' ? pastBracket(code, at) : at + 1;
  return /^\s*else\b/.test(code.slice(at)) ? pastStatement(code, at) : at;
}

/** Bodies by name. Overloads, and versions in different branches, are joined. */
export function functionsOf(code: string): Map<string, string> {
  const bodies = new Map<string, string>();
  const add = (name: string, body: string): unknown => bodies.set(name, `${bodies.get(name) ?? ''}\n${body}`);
  for (const [, name, body] of code.matchAll(/^#define (\w+)\(.*?\)(.*)/gm)) add(name, body);
  for (const { 0: head, 1: name, index } of code.matchAll(/^\w[\w ]* (\w+)\([^(){};]*\)\s*(?={)/gm)) {
    add(name, code.slice(index + head.length, pastBracket(code, index + head.length)));
  }
  return bodies;
}

/** The outermost loops, and the code outside them. */
export function loopsOf(code: string): { loops: Loop[]; rest: string } {
  const found = /\b(?:(do)\b|(?:for|while)\s*(?=\())/.exec(code);
  if (!found) return { loops: [], rest: code };
  const after = found.index + found[0].length;
  const middle = found[1] ? pastStatement(code, after) : pastBracket(code, after);
  const end = pastStatement(code, middle);
  const [first, second] = [code.slice(after, middle), code.slice(middle, end)];
  const loop = found[1] ? { header: second.replace(/^\s*while\s*|;$/g, ''), body: first } : { header: first, body: second };
  const { loops, rest } = loopsOf(code.slice(end));
  return { loops: [{ ...loop, header: loop.header.slice(1, -1) }, ...loops], rest: code.slice(0, found.index) + rest };
}

export function callsIn(code: string): string[] {
  return code.match(/\b\w+(?=\s*\()/g) ?? [];
}
