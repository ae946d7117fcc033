import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { root } from '../entries.js';
import { GlslNames } from './glsl-names.js';
import { print, simplify, tokenize } from './glsl-tokens.js';
import { addAll } from './names.js';
import { filesUnder, parse, textOf, walk } from './syntax.js';

const tokensOf = (file: string): string[] => tokenize(readFileSync(file, 'utf8'));

export const shaderTokens = (): string[][] => filesUnder(join(root, 'glsl'), /\.glsl$/).map(tokensOf);

/** What the script could say to a shader: the words in its strings, and its names in capitals, which may be defines. */
function wordsOfScript(): Set<string> {
  const words = new Set<string>();
  for (const file of filesUnder(join(root, 'src'), /(?<!\.test)\.ts$/)) {
    if (file.includes('/src/viewer/')) continue;
    walk(parse(file), (node) => {
      if (node.type === 'Identifier' && /^[A-Z\d_]+$/.test(node.name)) words.add(node.name);
      addAll(words, textOf(node)?.match(/\w+/g) ?? []);
      return node.type !== 'ImportDeclaration';
    });
  }
  return words;
}

/**
 * A .glsl file becomes a string, and each `#include` an import, so that a bundle holds shared code once. A build also shortens the
 * names. The dev server leaves them, since an edit to one file would change them in all.
 */
export function glsl(defineNames?: ReadonlyMap<string, string>): Plugin {
  let names: GlslNames | undefined;
  return {
    name: 'glsl',
    load(id: string): string | null {
      if (!id.endsWith('.glsl')) return null;
      let tokens = simplify(tokensOf(id));
      if (this.environment.mode === 'build' && !process.env.SHADECAST_READABLE) {
        tokens = (names ??= new GlslNames(shaderTokens(), wordsOfScript(), defineNames)).shorten(tokens);
      }
      const imports: string[] = [];
      const parts = print(tokens).split(/^#include ?"(.+)"\n/m).flatMap((part, i) => {
        if (i % 2 === 0) return part ? JSON.stringify(part) : [];
        imports.push(`import part${i} from ${JSON.stringify(resolve(dirname(id), part))};`);
        return `part${i}`;
      });
      const text = imports.length ? `/* @__PURE__ */ [${parts.join(', ')}].join('')` : parts[0] ?? "''";
      return `${imports.join('\n')}\nexport default ${text};`;
    },
  };
}
