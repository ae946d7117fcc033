import { clamp } from '../maths/types.js';
import { label, show, type Task } from './task.js';

/** Where a value lies in the file. It is put into words only if there is something to say. */
export interface Place {
  readonly task: Task;
  readonly parent?: Place;
  readonly key?: string | number;
  /** For an item of one of the file's own lists: its kind, and the item. */
  readonly kind?: string;
  readonly item?: unknown;
  /** The length of one of those lists. */
  count(list: string): number;
  /** Told of each extension that is met. */
  meet(extension: string): void;
}

/** Returns the value, or with a warning what to use instead, which is undefined for nothing. */
export type Rule = (value: unknown, place: Place) => unknown;
/** Rules by path, such as `spot/outerConeAngle`. A path that ends in `!` must be there if its object is. */
export type Shape = Readonly<Record<string, Rule>>;
type Fields = Record<string, unknown>;

function within(parent: Place, key: string | number, kind?: string, item?: unknown): Place {
  return { task: parent.task, count: parent.count, meet: parent.meet, parent, key, kind, item };
}

function describe({ parent, key, kind, item }: Place, below = ''): string {
  const owner = kind && label(kind, key as number, item as Fields);
  if (owner || !parent) return [below.replace(/^\./, ''), owner].filter(Boolean).join(' of ');
  return describe(parent, (typeof key === 'number' ? `[${key}]` : key === 'extensions' && below ? '' : `.${key}`) + below);
}

function settle<T>(place: Place, value: unknown, used: T, problem = `is ${show(value)}`): T {
  const cure = used === undefined ? 'it is ignored' : `${show(used)} is used instead`;
  place.task.warn(used === undefined ? 'GLTF_IGNORED' : 'GLTF_REPAIRED', `${describe(place)} ${problem}; ${cure}`);
  return used;
}

function use<T>(place: Place, value: unknown, used: T): T {
  return used === value ? used : settle(place, value, used);
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Other viewers read a number in quotes as the number. */
function unquote(value: unknown): unknown {
  return typeof value === 'string' && value.trim() && Number.isFinite(Number(value)) ? Number(value) : value;
}

/** Exporters often overshoot a range. Where the range starts above 0, a 0 or less means that the value was never set. */
export function number(initial: number, low: number, high: number, zero?: number): Rule {
  return (value, place) => {
    if (value === 0 && zero) return zero;
    const given = unquote(value) as number;
    return use(place, value, Number.isFinite(given) && (given > 0 || low <= 0) ? clamp(given, low, high) : initial);
  };
}

export function vector(initial: readonly number[], low: number, high: number): Rule {
  const parts = initial.map((part) => number(part, low, high));
  return (value, place) => {
    if (!Array.isArray(value)) return settle(place, value, undefined);
    if (value.length > parts.length) settle(place, value, value.slice(0, parts.length));
    return parts.map((part, i) => part(value[i], within(place, i)));
  };
}

/** A size, index or code that its owner is no use without. A wrong number is left for whoever reads the owner to refuse. */
export const vital: Rule = (value, place) => {
  const given = unquote(value) ?? undefined;
  if (given === undefined || typeof given === 'number') return use(place, value, given);
  place.task.warn('GLTF_IGNORED', `${describe(place)} is ${show(value)}, and not a number`);
  return NaN;
};

/** Likewise, for an index that may be absent, which some exporters write as -1. */
export const link: Rule = (value, place) => (value === -1 ? settle(place, value, undefined) : vital(value, place));

/** An index that its owner can do without. */
export function index(list: string): Rule {
  return (value, place) => {
    const given = unquote(value) as number;
    if (!Number.isInteger(given)) return settle(place, value, undefined);
    if (given >= 0 && given < place.count(list)) return use(place, value, given);
    return settle(place, value, undefined, `refers to ${list}[${given}], but there are ${place.count(list)}`);
  };
}

export const uvSet: Rule = (value, place) => {
  const given = unquote(value) as number;
  return use(place, value, Number.isSafeInteger(given) && given >= 0 ? given : undefined);
};

/** One of these, however it is spelt. */
export function choice(...choices: (string | number)[]): Rule {
  return (value, place) => {
    const spelt = typeof value === 'string' ? value.trim().toLowerCase() : '';
    return use(place, value, choices.find((one) => one === value || String(one).toLowerCase() === spelt));
  };
}

export const flag: Rule = (value, place) => {
  const spelt = typeof value === 'object' ? '' : String(value).toLowerCase();
  return use(place, value, /^(true|1)$/.test(spelt) || (/^(false|0)$/.test(spelt) ? false : undefined));
};

export const text: Rule = (value, place) => {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' ? value : settle(place, value, undefined);
};

/** An item that is refused is dropped or, where positions matter, replaced by a `filler`. */
export function list(rule: Rule, filler?: () => unknown, kind?: string): Rule {
  return (value, place) => {
    if (!Array.isArray(value)) return settle(place, value, undefined) ?? [];
    return value.map((item, i) => rule(item, within(place, i, kind, item)) ?? filler?.()).filter((item) => item !== undefined);
  };
}

function apply(fields: Fields, key: string, rule: Rule, place: Place): void {
  const used = rule(fields[key], within(place, key));
  if (used === undefined) delete fields[key];
  else fields[key] = used;
}

/** An object whose keys are the file's to choose. */
export function record(rule: Rule): Rule {
  return (value, place) => {
    if (!isFields(value)) return settle(place, value, undefined) ?? {};
    for (const key of Object.keys(value)) apply(value, key, rule, place);
    return value;
  };
}

/** Repairs an object in place. Any object may have a name and extensions. */
export function object(shape: Shape, isExtensions = false): Rule {
  const rules = new Map<string, Rule>(isExtensions ? [] : [['name', text]]);
  const nested = new Map<string, Record<string, Rule>>(isExtensions ? [] : [['extensions', {}]]);
  const needed = new Set<string>();
  for (const [path, rule] of Object.entries(shape)) {
    const [key, ...below] = path.split('/');
    if (below.length) nested.set(key, { ...nested.get(key), [below.join('/')]: rule });
    else rules.set(key.replace('!', ''), rule);
    if (key.endsWith('!')) needed.add(key.slice(0, -1));
  }
  for (const [key, inner] of nested) rules.set(key, object(inner, key === 'extensions'));
  return (value, place) => {
    if (!isFields(value)) return settle(place, value, undefined);
    for (const key of Object.keys(value)) {
      if (isExtensions) place.meet(key);
      if (rules.has(key)) apply(value, key, rules.get(key)!, place);
    }
    for (const key of needed) if (!(key in value)) apply(value, key, rules.get(key)!, place);
    return value;
  };
}

/** A list of objects that are known by their position. */
export function items(shape: Shape, kind?: string): Rule {
  const rule = object(shape);
  return list((item, place) => rule(item, place) ?? rule({}, place), undefined, kind);
}
