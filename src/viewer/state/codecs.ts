import type { Fog, ShadowBias, Vec3 } from 'shadecast';

/** How one kind of value is written in a link. `parse` gives undefined for text that is not of the kind. */
export interface Codec<T> {
  /** Completes "It must be …". */
  expected: string;
  parse(text: string, onClamp: () => void): T | undefined;
  format(value: T): string | undefined;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const FLAGS = new Map(Object.entries({ 1: true, true: true, on: true, '': true, 0: false, false: false, off: false }));

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** Keeps links short. Values are rounded before they are used, so a link holds exactly what was drawn. */
export function round(value: number, decimals: number = 4): number {
  return Number(value.toFixed(decimals)) + 0;
}

export function roundAll<T extends ArrayLike<number>>(values: T, decimals: number = 4): T {
  return Array.from(values, (value) => round(value, decimals)) as unknown as T;
}

export function number(low: number, high: number, whole: boolean = false): Codec<number> {
  return {
    expected: `a ${whole ? 'whole ' : ''}number from ${low} to ${high}`,
    parse(text: string, onClamp: () => void): number | undefined {
      if (!DECIMAL.test(text.trim())) return undefined;
      const value = clamp(whole ? Math.round(Number(text)) : Number(text), low, high);
      if (value !== Number(text)) onClamp();
      return value;
    },
    format: String,
  };
}

export function list<T extends readonly number[] = Vec3>(
  item: Codec<number>, expected: string, test: (values: number[]) => boolean,
): Codec<T> {
  return {
    expected,
    parse(text: string, onClamp: () => void): T | undefined {
      const values = text.split(',').map((part) => item.parse(part, onClamp));
      return values.every((value) => value !== undefined) && test(values) ? (values as readonly number[] as T) : undefined;
    },
    format: (values: T): string => values.join(','),
  };
}

export function choice<const T extends string>(...choices: T[]): Codec<T> {
  return {
    expected: `one of ${choices.join(', ')}`,
    parse: (text: string): T | undefined => choices.find((name) => name.toLowerCase() === text.trim().toLowerCase()),
    format: String,
  };
}

/** Adds one word, such as "auto", that stands for a special value. */
export function orWord<const S, T>(word: string, special: S, codec: Codec<T>): Codec<S | T> {
  return {
    expected: `${word}, or ${codec.expected}`,
    parse: (text: string, onClamp: () => void): S | T | undefined => (text === word ? special : codec.parse(text, onClamp)),
    format: (value: S | T): string | undefined => (value === special ? word : codec.format(value as T)),
  };
}

export const flag: Codec<boolean> = {
  expected: '1 or 0',
  parse: (text: string): boolean | undefined => FLAGS.get(text.trim().toLowerCase()),
  format: (value: boolean): string => (value ? '1' : '0'),
};

export const text: Codec<string> = { expected: 'text', parse: (value: string): string => value.slice(0, 200), format: String };
export const vector: Codec<Vec3> = list(number(-1e9, 1e9), 'three numbers, as in 1,2.5,-3', (values) => values.length === 3);
export const color: Codec<Vec3> = list(number(0, 1e6), 'linear red, green and blue, as in 1,0.5,0', (values) => values.length === 3);

/** A whole address, or a path on this site. */
export function isAddress(value: string): boolean {
  return /^(https?:\/\/|\.{0,2}\/)\S/i.test(value) && value.length <= 2000;
}

/** Text that `read` accepts. A file of the user's own is held in the state like a name, but has no place in a link. */
export function named<T>(expected: string, read: (value: string) => string | undefined): Codec<string | T> {
  return { expected, parse: (value) => read(value.trim()), format: (value) => (typeof value === 'string' ? value : undefined) };
}

const fogTerms = list<number[]>(number(-1e9, 1e9), 'red, green and blue, then a density, or then a near and a farther distance', (terms) =>
  terms.slice(0, 3).every((value) => value >= 0) && (terms.length === 4 ? terms[3] >= 0 : terms.length === 5 && terms[4] > terms[3]));

export const fog: Codec<Fog | null> = orWord('none', null, {
  expected: `${fogTerms.expected}; with smooth: before them for that curve`,
  parse(value: string, onClamp: () => void): Fog | undefined {
    const [red, green, blue, first, far] = fogTerms.parse(value.replace(/^smooth:/, ''), onClamp) ?? [];
    if (first === undefined) return undefined;
    const curve = value.startsWith('smooth:') ? { curve: 'smooth' as const } : {};
    return { color: [red, green, blue], ...curve, ...(far === undefined ? { density: first } : { near: first, far }) };
  },
  format: (value: Fog): string => (value.curve === 'smooth' ? 'smooth:' : '')
    + [...value.color, ...('density' in value ? [value.density] : [value.near, value.far])].join(','),
});

const biasTerms = list<number[]>(number(-1e6, 1e6), 'four numbers: constant, slope, factor and units', (values) => values.length === 4);

export const bias: Codec<ShadowBias> = orWord('auto', 'auto', orWord('off', 'off', {
  expected: biasTerms.expected,
  parse(value: string, onClamp: () => void): Exclude<ShadowBias, string> | undefined {
    const terms = biasTerms.parse(value, onClamp);
    return terms && { constant: terms[0], slope: terms[1], polygonOffset: [terms[2], terms[3]] };
  },
  format: ({ constant = 0, slope = 0, polygonOffset = [0, 0] }): string => [constant, slope, ...polygonOffset].join(','),
}));
