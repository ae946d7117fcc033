import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type ts from 'typescript';
import type { Plugin } from 'vite';
import { entries, root } from '../entries.js';
import { withArrows } from './arrows.js';
import { writeConstantsInPlace } from './constants.js';
import { glsl, shaderTokens } from './glsl-plugin.js';
import { MARK, withMarks } from './marks.js';
import { renameProperties, withoutEmptyFields } from './properties.js';
import { propertyNames } from './property-names.js';
import { withPureDeclarations } from './shake.js';
import { shortDefines, shortProperties } from './short-names.js';
import { slashed } from './syntax.js';
import { trimmedTwgl } from './twgl.js';

/** Every module is transformed once for each output. */
function remembered(transform: (code: string) => string): (code: string) => string {
  const results = new Map<string, string>();
  return (code) => results.get(code) ?? results.set(code, transform(code)).get(code)!;
}

/** Makes the library's source small. A decoder's worker is built apart, and is given the same plugins so that messages agree. */
export function shorten(program: ts.Program): Plugin[] {
  if (process.env.SHADECAST_READABLE) return [glsl()];
  const found = propertyNames(program, entries.map(({ source }) => source));
  const defines = shortDefines(found, new Set(shaderTokens().flat()));
  const names = new Map(defines);
  for (const [name, short] of shortProperties(found)) names.set(name + MARK, defines.get(name) ?? short);
  const shortened = remembered((code) => renameProperties(withoutEmptyFields(code), names));
  return [glsl(defines), {
    name: 'typed-edits',
    enforce: 'pre',
    load(id: string): string | undefined {
      const file = id.endsWith('.ts') ? program.getSourceFile(id) : undefined;
      if (!file) return undefined;
      const text = withMarks(program.getTypeChecker(), file, found.shortened);
      writeConstantsInPlace(program.getTypeChecker(), file, text);
      return text.toString();
    },
  }, {
    name: 'short-names',
    enforce: 'post',
    transform(code: string, id: string): string | null {
      return program.getSourceFile(id) ? shortened(code) : null;
    },
  }];
}

/** Lets what is unused shake out: of twgl and gl-matrix in this build, and of the library in a user's. */
export function shake(): Plugin {
  const { sideEffects } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const withEffects: string[] = sideEffects ? sideEffects.map((path: string) => path.replace(/^\.\//, '')) : [];
  const pure = remembered((code) => withPureDeclarations(withArrows(code)));
  const trimmed = remembered((code) => trimmedTwgl(code, shaderTokens().flat()));
  return {
    name: 'shake',
    enforce: 'post',
    transform(code: string, id: string): string | null {
      const path = slashed(relative(root, id));
      if (/node_modules\/twgl\.js\//.test(path)) return pure(trimmed(code));
      const isPure = /^src\/.*\.ts$|node_modules\/gl-matrix\//.test(path) && !withEffects.includes(path);
      return isPure ? pure(code) : null;
    },
  };
}

/** Of the packages that the core has built in. The decoders' are in a file of their own. */
export function licences(): Plugin {
  const textOf = (name: string): string => readFileSync(join(root, 'node_modules', name, 'LICENSE.md'), 'utf8');
  return {
    name: 'licences',
    generateBundle(): void {
      const parts = ['gl-matrix', 'twgl.js'].map((name) => `Parts of ${name} are included under this licence:\n\n${textOf(name)}`);
      const source = [readFileSync(join(root, 'LICENSE'), 'utf8'), ...parts].join('\n\n');
      this.emitFile({ type: 'asset', fileName: 'licences.txt', source });
    },
  };
}
