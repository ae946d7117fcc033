// Each reads one part of a file, and names its path if it is wrong.
import { type Fields, INFINITE, invalid, isFields } from './format.js';

export function fieldsAt(value: unknown, path: string): Fields {
  return isFields(value) ? value : invalid(`${path} must be an object.`);
}

export function listAt(value: unknown, path: string): unknown[] {
  return Array.isArray(value) ? value : invalid(`${path} must be a list.`);
}

export function itemAt<T>(index: unknown, items: readonly T[], section: string, path: string): T {
  return (typeof index === 'number' && items[index]) || invalid(`${path} must be the index of one of the ${items.length} ${section}.`);
}

export function typeAt<T extends string>(type: unknown, kinds: Record<T, unknown>, path: string): T {
  if (typeof type === 'string' && Object.hasOwn(kinds, type)) return type as T;
  return invalid(`${path}.type must be one of ${Object.keys(kinds).join(', ')}, but is ${JSON.stringify(type)}.`);
}

export function checkKeys(fields: Fields, keys: readonly string[], path: string): void {
  const unknown = Object.keys(fields).find((key) => !keys.includes(key));
  if (unknown !== undefined) invalid(`${path} has no field "${unknown}". Its fields are ${keys.join(', ')}.`);
}

/** Sets the fields on a new object, whose own setters are the judges of each value. Returns what they stored. */
export function fill(target: object, value: unknown, keys: readonly string[], path: string): Fields {
  const fields = fieldsAt(value, path);
  const stored: Fields = {};
  checkKeys(fields, keys, path);
  for (const [key, given] of Object.entries(fields)) {
    if (given === undefined) continue;
    try {
      (target as Fields)[key] = given === INFINITE ? Infinity : given;
    } catch (error) {
      const { message } = error as Error;
      invalid(message.startsWith(`${key}.`) ? `${path}.${message}` : `${path}.${message.replace(/^\w+\.(shadow\.)?/, '')}`);
    }
    stored[key] = (target as Fields)[key];
  }
  return stored;
}
