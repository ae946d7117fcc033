import { ShadecastError } from '../errors.js';
import type { Color } from '../maths/types.js';
import { linearOfCss } from './css-color.js';

/** Returns the value to store, or throws an error that names the property. */
export type Check<T> = (value: unknown, label: string) => T;

function describe(value: unknown): string {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `[${Array.prototype.slice.call(value, 0, 8).map(String).join(', ')}]`;
  if (typeof value === 'string') return `"${value}"`;
  return typeof value === 'object' && value ? 'another kind of object' : String(value);
}

export function reject(label: string, expected: string, value: unknown): never {
  throw new ShadecastError('INVALID_VALUE', `${label} must be ${expected}, but is ${describe(value)}.`);
}

export function satisfying<T>(expected: string, test: (value: unknown) => boolean): Check<T> {
  return (value, label) => (test(value) ? (value as T) : reject(label, expected, value));
}

export function numberWhere(expected: string, test: (value: number) => boolean): Check<number> {
  return satisfying(expected, (value) => typeof value === 'number' && test(value));
}

export function between(low: number, high: number): Check<number> {
  return numberWhere(`a number from ${low} to ${high}`, (n) => n >= low && n <= high);
}

export function integer(low: number, high: number): Check<number> {
  return numberWhere(`a whole number from ${low} to ${high}`, (n) => Number.isInteger(n) && n >= low && n <= high);
}

export function oneOf<const T>(...choices: T[]): Check<T> {
  return satisfying(`one of ${choices.map(describe).join(', ')}`, (value) => choices.includes(value as T));
}

/** Lets one special value, such as null or 'auto', past another check. */
export function or<const S, T>(special: S, check: Check<T>): Check<S | T> {
  return (value, label) => (value === special ? special : check(value, `${label}, unless ${describe(special)},`));
}

export function instanceOf<T>(kind: abstract new (...args: never[]) => T, name: string): Check<T> {
  return satisfying(`${/^[aeiou]/i.test(name) ? 'an' : 'a'} ${name}`, (value) => value instanceof kind);
}

/** Throws unless `value` holds `length` finite numbers; any count will do if `length` is -1. */
export function assertNumbers(value: unknown, length: number, label: string): asserts value is ArrayLike<number> {
  const list = value as ArrayLike<number>;
  let valid = (Array.isArray(value) || ArrayBuffer.isView(value)) && (length < 0 || list.length === length);
  for (let i = 0; valid && i < list.length; i++) valid = Number.isFinite(list[i]);
  if (!valid) reject(label, `${length < 0 ? 'a list of' : length} finite numbers`, value);
}

/** Stores a frozen copy, so that a change in place fails loudly instead of going unseen. */
export function numbers<T extends readonly number[]>(length: number, expected = '', test?: (list: number[]) => boolean): Check<T> {
  return (value, label) => {
    assertNumbers(value, length, label);
    const copy = Array.from(value);
    if (test && !test(copy)) reject(label, expected, value);
    return Object.freeze(copy) as T;
  };
}

export const flag: Check<boolean> = oneOf(true, false);
export const finite: Check<number> = numberWhere('a finite number', Number.isFinite);
export const nonNegative: Check<number> = numberWhere('a finite number, 0 or more', (n) => n >= 0 && n < Infinity);
export const positive: Check<number> = numberWhere('a finite number above 0', (n) => n > 0 && n < Infinity);
export const positiveOrInfinite: Check<number> = numberWhere('a number above 0, or Infinity', (n) => n > 0);
export const fraction: Check<number> = between(0, 1);

const linearColor = numbers<Color>(3, 'three numbers, each 0 or more', (list) => list.every((n) => n >= 0));
export const color: Check<Color> = (value, label) =>
  linearColor(typeof value === 'string' ? linearOfCss(value) ?? reject(label, 'a solid CSS colour', value) : value, label);
