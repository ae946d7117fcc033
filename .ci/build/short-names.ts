import { pair, spellings } from './names.js';
import type { PropertyNames } from './property-names.js';

const LOWER = 'etnrioascludfpmhgvybxwkjqz';
const UPPER = LOWER.toUpperCase();
const DIGITS = '0123456789';
const SHARED_LETTERS = 20;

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
 * Names that never meet on one object share a short one. On objects that users hold it is `$` and one character, or a digit and a
 * letter, which their subclasses and their own notes will not be called.
 */
export function shortProperties({ safe, exposed, together, loose, own, foreign }: PropertyNames): Map<string, string> {
  const isFree = (name: string): boolean => !own.has(name);
  const guarded = [...LOWER, ...UPPER, ...DIGITS, ...spellings(DIGITS, LOWER + UPPER, 2)].map((name) => `$${name}`).filter(isFree);
  const bare = [...LOWER, ...UPPER, ...spellings(LOWER, LOWER + UPPER + DIGITS, 2)].filter(isFree);
  const short = new Map<string, string>();
  const given = new Set(foreign);
  const reserved: string[] = [];
  for (const name of safe) {
    const neighbours = together.filter((names) => names.includes(name)).flat();
    const used = loose.has(name) ? given : new Set([...reserved, ...neighbours.flatMap((other) => [other, short.get(other)])]);
    // The commonest letters are left to the names that can share them.
    const choices = (exposed.has(name) ? guarded : bare).slice(loose.has(name) ? SHARED_LETTERS : 0);
    const choice = choices.find((candidate) => !used.has(candidate));
    if (!choice) throw new Error(`There is no short name left for "${name}".`);
    short.set(name, choice);
    given.add(choice);
    if (loose.has(name)) reserved.push(choice);
  }
  return short;
}
