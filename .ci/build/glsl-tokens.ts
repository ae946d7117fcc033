/** Ends a directive. */
export const LINE_END = '\n';

const NUMBER = String.raw`0[xX][\da-fA-F]+[uU]?|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?[uUfF]?`;
const OPERATOR = String.raw`<<=|>>=|\+\+|--|<<|>>|&&|\|\||\^\^|[-+*/%<>=!&|^]=`;
const TOKEN = new RegExp(String.raw`^#\w+|"[^"]*"|${NUMBER}|\w+|${OPERATOR}|\S`, 'g');

export const isName = (token = ''): boolean => /^[a-zA-Z_]/.test(token);

/** Without comments. A directive runs from a token such as `#if` to LINE_END; a space follows a macro's name if it has no parameters. */
export function tokenize(source: string): string[] {
  return source.replace(/\\\r?\n/g, '').replace(/\/\/.*|\/\*[^]*?\*\//g, ' ').split('\n').flatMap((text) => {
    const line = text.trim().replace(/^#\s+/, '#');
    const tokens: string[] = line.match(TOKEN) ?? [];
    if (/^#define\s+\w+\s+\S/.test(line)) tokens.splice(2, 0, ' ');
    return line.startsWith('#') ? [...tokens, LINE_END] : tokens;
  });
}

function shortestFloat(token: string): string {
  const [digits, exponent] = Number.parseFloat(token).toExponential().split('e');
  const whole = digits.replace('.', '');
  const plain = String(Number.parseFloat(token)).replace(/^\d+$/, '$&.').replace(/^0(?=\.\d)/, '');
  const scientific = `${whole}e${Number(exponent) - whole.length + 1}`;
  return scientific.length < plain.length ? scientific : plain;
}

/** Says the same in fewer characters, or in those that the rest of the code uses. */
export function simplify(tokens: readonly string[]): string[] {
  const callees: string[] = [];
  return tokens.map((token, i) => {
    if (token === '(') callees.push(tokens[i - 1]);
    if (token === ')') callees.pop();
    if (!/^(\d*\.\d|\d+[.eE])/.test(token)) return token;
    const float = shortestFloat(token);
    // A constructor converts its arguments. Up to 255, an integer of any precision is exact.
    const converted = /^(vec|mat)\d(x\d)?$/.test(callees.at(-1) ?? '') && /^[(,] [,)]$/.test(`${tokens[i - 1]} ${tokens[i + 1]}`);
    return converted && /^\d+\.$/.test(float) && Number(float) < 256 ? float.slice(0, -1) : float;
  });
}

function wouldMerge(left: string, right: string): boolean {
  if (/\w$|\d\.$/.test(left) && /^(\w|\.\d)/.test(right)) return true;
  return /^(\/[/*])/.test(left + right) || (!/^#/.test(left) && !!left.trim() && (left + right).match(TOKEN)![0] !== left);
}

/** With no space that the compiler does not need. It ends with a new line, since a directive may be joined to it. */
export function print(tokens: readonly string[]): string {
  const text = tokens.map((token, i) => {
    const before = tokens[i - 1] ?? LINE_END;
    if (token.startsWith('#')) return before === LINE_END ? token : `\n${token}`;
    return wouldMerge(before, token) ? ` ${token}` : token;
  }).join('');
  return text.replace(/[^\n]$/, '$&\n').replace(/^#if defined\((\w+)\)$/gm, '#ifdef $1');
}
