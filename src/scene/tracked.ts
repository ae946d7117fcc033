import { ShadecastError } from '../errors.js';
import { type Check, reject } from './checks.js';

/** Your own data, or the `extras` of a glTF file. The renderer never reads it. */
export type Extras = Record<string, unknown>;

/** Counts edits to every tracked object, so that a frame in which nothing was edited need look at none of them. */
export const edits = { count: 0 };
let nextSerial = 0;

/** An object whose properties are checked when set, and whose `version` then rises. This replaces `needsUpdate` flags. */
export abstract class Tracked {
  /** @internal Unique, and rising in order of creation. */
  readonly serial: number = nextSerial++;
  /** @internal */
  version = 0;
  /** @internal The properties that have been set. With no prototype it is a hash table, from which a number is read without allocating. */
  readonly values: Record<string, unknown> = Object.create(null);

  /** @internal */
  changed(): void {
    this.version = ++edits.count;
  }

  /** @internal Whether the program has given a property a value. A default may be suited to the device; a given value may not. */
  isSet(name: string): boolean {
    return this.values[name] !== undefined;
  }
}

function equal(a: unknown, b: unknown): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => item === b[i]));
}

type Properties<T> = { [K in keyof T]?: readonly [initial: T[K], check: Check<T[K]>] };

/** Gives a class the accessors for the properties that it `declare`s. `owner` begins their names in error messages. */
export function track<T extends Tracked>(prototype: T, owner: string, properties: Properties<T>): void {
  for (const [name, [initial, check]] of Object.entries(properties) as [string, [unknown, Check<unknown>]][]) {
    const label = `${owner}.${name}`;
    Object.freeze(initial);
    Object.defineProperty(prototype, name, {
      configurable: true,
      get(this: Tracked): unknown {
        const value = this.values[name];
        return value === undefined ? initial : value;
      },
      set(this: Tracked & Record<string, unknown>, value: unknown): void {
        if (value !== undefined && equal(value, this.values[name])) return;
        this.values[name] = check(value, label);
        this.changed();
      },
    });
  }
}

function hasSetter(target: object, name: string): boolean {
  if (!(target instanceof Tracked)) return false;
  return !!Object.getOwnPropertyDescriptor(target, name)?.set || hasSetter(Object.getPrototypeOf(target), name);
}

/** A tracked object's options are its setters, its name and its extras; its other fields are internal. */
function isOption(target: object, name: string): boolean {
  return target instanceof Tracked && name !== 'name' && name !== 'extras' ? hasSetter(target, name) : Object.hasOwn(target, name);
}

/** Sets each given option, and returns the target. A misspelt one is an error, since it would otherwise do nothing silently. */
export function applyOptions<T extends object>(target: T, options: unknown, owner: string): T {
  if (typeof options !== 'object' || !options) reject(`The options of ${owner}`, 'an object', options);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (isOption(target, name)) Reflect.set(target, name, value);
    else throw new ShadecastError('INVALID_VALUE', `${owner} has no option "${name}". Check its spelling against the types.`);
  }
  return target;
}
