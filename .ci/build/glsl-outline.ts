// A .glsl file is only a piece of a shader, with every branch of its conditions in it, so no parser takes it. This finds what
// renaming needs from the shape of the tokens.
import { isName, LINE_END } from './glsl-tokens.js';

const TYPE = /^(void|bool|u?int|float|[biu]?vec[234]|mat[234](x[234])?|[iu]?sampler(2D|3D|Cube)\w*)$/;

/** A function, or anything else at the top level of a file, with the directives in it and before it. */
export interface Statement {
  readonly tokens: string[];
  /** The tokens outside directives. */
  readonly code: string[];
  readonly directives: string[][];
  /** Whether directives cut into its heading or between brackets, so that its scopes are not sure. */
  hasVariants: boolean;
}

const depthChange = (token: string): number => Number('([{'.includes(token)) - Number(')]}'.includes(token));

export function statementsOf(tokens: readonly string[]): Statement[] {
  const statements: Statement[] = [];
  const depthsAtIf: number[] = [];
  let depth = 0;
  let ended = true;
  for (let i = 0; i < tokens.length; i++) {
    if (ended) statements.push({ tokens: [], code: [], directives: [], hasVariants: false });
    const statement = statements.at(-1)!;
    const { code } = statement;
    const token = tokens[i];
    if (token.startsWith('#')) {
      const directive = tokens.slice(i, (i = tokens.indexOf(LINE_END, i)) + 1);
      statement.tokens.push(...directive);
      statement.directives.push(directive);
      if (token.startsWith('#if')) depthsAtIf.push(depth);
      // Each branch may open the same bracket.
      const cutsBrackets = /^#(el|endif)/.test(token) && depthsAtIf.at(-1) !== depth;
      statement.hasVariants ||= cutsBrackets || (code.length > 0 && !code.includes('{'));
      if (token.startsWith('#el')) depth = depthsAtIf.at(-1)!;
      if (token === '#endif') depthsAtIf.pop();
      ended = false;
    } else {
      statement.tokens.push(token);
      code.push(token);
      depth += depthChange(token);
      ended = !depth && (token === ';' || (token === '}' && code[code.indexOf('{') - 1] === ')'));
    }
  }
  return statements;
}

export interface Declaration {
  readonly name: string;
  /** Its place in the statement's `code`. */
  readonly at: number;
  readonly kind: 'function' | 'parameter' | 'local' | 'global' | 'uniform' | 'field';
}

/** A declaration is a name after a type, or after a comma in a list of them. A block's members count as globals. */
export function declarationsOf({ code, hasVariants }: Statement, structs: ReadonlySet<string>): Declaration[] {
  const found: Declaration[] = [];
  const open: string[] = [];
  const isType = (token: string): boolean => TYPE.test(token) || structs.has(token);
  const kindAt = (i: number): Declaration['kind'] => {
    if (code[i + 1] === '(') return 'function';
    if (found[0]?.kind === 'function') return open[0] === '(' && !hasVariants ? 'parameter' : 'local';
    if (open.length) return code.includes('struct') ? 'field' : 'global';
    return code.includes('uniform') ? 'uniform' : 'global';
  };
  let listDepth = -1;
  code.forEach((token, i) => {
    const before = code[i - 1];
    const afterType = isType(before === ']' ? code[code.lastIndexOf('[', i) - 1] : before);
    if (isName(token) && (afterType || (before === ',' && listDepth === open.length))) {
      const kind = kindAt(i);
      found.push({ name: token, at: i, kind });
      // A comma between parameters is followed by a type or a qualifier.
      const inHeading = kind === 'function' || (open.at(-1) === '(' && code[code.lastIndexOf('(', i) - 1] !== 'for');
      if (afterType) listDepth = inHeading ? -1 : open.length;
    }
    if (depthChange(token) > 0) open.push(token);
    if (depthChange(token) < 0) open.pop();
    if (token === ';') listDepth = -1;
  });
  return found;
}

/** The names that a function mentions anywhere that a declaration of its own is not sure to be in force. */
export function unboundNames({ tokens, hasVariants }: Statement, declarations: readonly Declaration[]): Set<string> {
  const unbound = new Set<string>();
  const scopes = [declarations.filter(({ kind }) => kind === 'parameter').map(({ name }) => name)];
  // A variable's scope begins after its initial value.
  const waiting: string[] = [];
  let parentheses = 0;
  for (let i = 0, at = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (/^(}|#el|#endif)/.test(token) && at) scopes.pop();
    if (/^({|#el|#if)/.test(token) && at) scopes.push([]);
    if (token.startsWith('#')) {
      i = tokens.indexOf(LINE_END, i);
      continue;
    }
    parentheses += Number(token === '(') - Number(token === ')');
    const declaration = declarations.find((one) => one.at === at);
    // A loop's counter is not followed, since its scope has no bracket of its own.
    if (declaration?.kind === 'local' && !parentheses && !hasVariants) waiting.push(token);
    else if (tokens[i - 1] !== '.' && !scopes.some((scope) => scope.includes(token))) unbound.add(token);
    if (token === ';') scopes.at(-1)?.push(...waiting.splice(0));
    at++;
  }
  return unbound;
}
