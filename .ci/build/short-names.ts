import { pair, spellings } from './names.js';
import type { PropertyNames } from './property-names.js';

const LOWER = 'etnrioascludfpmhgvybxwkjqz';
const UPPER = LOWER.toUpperCase();
const DIGITS = '0123456789';

const plain = (name: string): string => name.replaceAll('_', '').toLowerCase();

/**
 * The keys of tables of defines, which change alike in the script and the shaders. One stays if it could also be built at run
 * time: from another spelling, as COLOR_MAP is from colorMap, or by a template.
 */
export function shortDefines({ safe, untyped, taken, prefixes }: PropertyNames, shaderWords: ReadonlySet<string>): Map<string, string> {
  const spelt = new Set([...taken].filter((word) => /[a-z]/.test(word)).map(plain));
  const defines = [...untyped, ...safe].filter((name) => /^[A-Z][A-Z\d_]{2,}$/.test(name) && shaderWords.has(name)
    && !spelt.has(plain(name)) && !prefixes.some((prefix) => name.startsWith(prefix)));
  // No name that the shaders' own minifier makes has two letters and begins with a capital.
  return pair(defines, spellings(UPPER, UPPER, 2).filter((name) => !taken.has(name) && !shaderWords.has(name) && name !== 'GL'));
}

/**
 * Names that never meet on one object share a short one. On objects that users hold it is `$` and a digit, which their subclasses
 * and their own notes will not be called.
 */
export function shortProperties({ safe, exposed, together, loose, taken }: PropertyNames): Map<string, string> {
  const isFree = (name: string): boolean => !taken.has(name);
  const guarded = ['', ...LOWER, ...UPPER].flatMap((last) => [...DIGITS].map((digit) => `$${digit}${last}`)).filter(isFree);
  const bare = [...LOWER, ...UPPER, ...spellings(LOWER, LOWER + UPPER + DIGITS, 2)].filter(isFree);
  const short = new Map<string, string>();
  const reserved = new Set<string>();
  for (const name of [...safe.filter((one) => !loose.has(one)), ...safe.filter((one) => loose.has(one))]) {
    const neighbours = together.filter((names) => names.includes(name)).flat();
    const used = loose.has(name) ? reserved : new Set(neighbours.map((other) => short.get(other)));
    short.set(name, (exposed.has(name) ? guarded : bare).find((candidate) => !used.has(candidate))!);
    reserved.add(short.get(name)!);
  }
  return short;
}
