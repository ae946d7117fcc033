import { type Declaration, declarationsOf, type Statement, statementsOf, unboundNames } from './glsl-outline.js';
import { isName } from './glsl-tokens.js';
import { addAll, pair, spellings, tally } from './names.js';

/** Swizzles, which a macro would replace, and the keywords, reserved words and built-ins of GLSL ES 3.00 that have two letters. */
const FORBIDDEN = /^(do|if|in|[xyzw]+|[rgba]+|[stpq]+)$/;
const LOWER = 'etnrioascludfpmhgvybxwkjqz';
const UPPER = LOWER.toUpperCase();

const namesOf = (declarations: readonly Declaration[], ...kinds: Declaration['kind'][]): string[] =>
  declarations.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);

const includesWithin = ({ tokens }: Statement): boolean => tokens.lastIndexOf('#include') > tokens.indexOf('{');

/**
 * Shortens names alike in all the files, since any of them may be joined. Only what a file declares is renamed, so built-ins and
 * the defines given at run time stay. Each function's own names start again from the same letters, which gzip makes much of.
 */
export class GlslNames {
  private readonly structs = new Set<string>();
  /** What some statement mentions without having it as a local, so that a local of this name may not be all that it means. */
  private readonly open = new Set<string>();
  /** The tokens of each macro, which may mean the variables of a function that uses it. */
  private readonly macros = new Map<string, string[]>();
  private readonly globals: Map<string, string>;
  private readonly forLocals: string[];

  /** `mentioned` has the words in the script's strings. `agreed` has new names for defines, which the script is given too. */
  constructor(files: readonly (readonly string[])[], mentioned: Iterable<string>, agreed: ReadonlyMap<string, string> = new Map()) {
    const tokens = files.flat();
    addAll(this.structs, tokens.filter((_, i) => tokens[i - 1] === 'struct'));
    const declared = new Set<string>();
    const tested = new Set<string>();
    const callable = new Set(this.structs);
    const fixed = new Set(['main', ...mentioned, ...tokens.filter((_, i) => tokens[i - 1] === '.')]);
    for (const statement of files.flatMap(statementsOf)) {
      const { code, directives } = statement;
      const declarations = declarationsOf(statement, this.structs);
      const locals = namesOf(declarations, 'parameter', 'local');
      const macros = directives.filter(([kind]) => kind === '#define');
      const macroNames = macros.map(([, name]) => name);
      addAll(declared, [...namesOf(declarations, 'function', 'global'), ...macroNames]);
      addAll(callable, [...namesOf(declarations, 'function'), ...macroNames]);
      addAll(fixed, namesOf(declarations, 'uniform', 'field'));
      addAll(tested, directives.filter(([kind]) => kind !== '#define').flat());
      if (code[0] === 'layout') addAll(fixed, code.slice(0, code.indexOf(')')).filter((name) => /^[a-z]/.test(name)));
      addAll(this.open, code.filter((name, i) => code[i - 1] !== '.' && (!locals.includes(name) || code[i + 1] === '(')));
      for (const macro of macros) this.macros.set(macro[1], [...this.macros.get(macro[1]) ?? [], ...macro]);
      addAll(this.open, [...macros.flat(), ...(includesWithin(statement) ? locals : [])]);
    }
    // A variable may have the name of a built-in function that is called elsewhere.
    addAll(fixed, tokens.filter((name, i) => tokens[i + 1] === '(' && !callable.has(name)));

    // A macro that a condition tests may also be defined at run time.
    const renamed = [...declared].filter((name) => !fixed.has(name) && !tested.has(name));
    const isFree = (name: string): boolean => !FORBIDDEN.test(name) && !this.open.has(name) && !tested.has(name);
    const twoLetters = spellings(LOWER, LOWER + UPPER, 2).filter(isFree);
    const counts = tally(tokens);
    const capitals = [...UPPER].filter((name) => isFree(name) && !counts.has(name));
    const commonest = [...renamed].sort((a, b) => counts.get(b)! - counts.get(a)!).slice(0, capitals.length);
    this.globals = new Map([...pair(renamed, twoLetters), ...pair(commonest, capitals), ...agreed]);
    this.forLocals = [...[...LOWER].filter((name) => !this.open.has(name) && !tested.has(name)), ...twoLetters.slice(renamed.length)];
  }

  shorten(tokens: readonly string[]): string[] {
    return statementsOf(tokens).flatMap((statement) => {
      const locals = pair(this.ownNames(statement), this.forLocals);
      return statement.tokens.map((token, i) =>
        (isName(token) && statement.tokens[i - 1] !== '.' ? locals.get(token) ?? this.globals.get(token) ?? token : token));
    });
  }

  /** The names that surely mean a function's own variables, wherever they stand in it. */
  private ownNames(statement: Statement): string[] {
    if (includesWithin(statement)) return [];
    const inMacros = new Set(statement.tokens.flatMap((token) => this.macros.get(token) ?? []));
    for (const token of inMacros) addAll(inMacros, this.macros.get(token) ?? []);
    const declarations = declarationsOf(statement, this.structs);
    const unbound = unboundNames(statement, declarations);
    return namesOf(declarations, 'parameter', 'local').filter((name) => !inMacros.has(name) && !(unbound.has(name) && this.open.has(name)));
  }
}
