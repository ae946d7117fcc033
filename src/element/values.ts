// model-viewer's value syntax: numbers with units, `auto`, calc() and env(window-scroll-y).

export const DEGREES_PER_RADIAN = 180 / Math.PI;

/** What one of each unit is worth. The empty name is for a bare number. */
export type Units = Readonly<Record<string, number | undefined>>;

export const ANGLE: Units = { 'deg': 1, 'rad': DEGREES_PER_RADIAN, '': DEGREES_PER_RADIAN };
export const LENGTH: Units = { 'm': 1, 'cm': 0.01, 'mm': 0.001, '': 1 };
export const NUMBER: Units = { '': 1 };

/** Far more than any real value has. It bounds how deep brackets can go. */
const MAX_TOKENS = 500;
const TOKENS = /env\(\s*window-scroll-y\s*\)|calc\(|[-+]?(?:infinity|auto|[\d.]+(?:e[-+]?\d+)?[a-z%]*)|\S/g;

/** A number, and whether it had a unit. */
type Term = [value: number, hasUnit: boolean];

/** One value for each of `kinds`, undefined where it is `auto` or left out. Null if the text is not of that form. */
export function parseValues(text: string, kinds: readonly Units[], scrolled: number = 0): (number | undefined)[] | null {
  const tokens: string[] = text.toLowerCase().match(TOKENS) ?? [];
  if (tokens.length > MAX_TOKENS) return null;
  const values = kinds.map((units) => {
    const factor = (): Term => {
      const token = tokens.shift() ?? '';
      if (token.startsWith('env')) return [scrolled, false];
      if (token.endsWith('(')) {
        const inner = sum();
        return tokens.shift() === ')' ? inner : [NaN, false];
      }
      const [, digits, unit] = /^(.*?)([a-z%]*)$/.exec(token)!;
      return [Number(digits || NaN) * (unit ? units[unit] ?? NaN : 1), !!unit];
    };
    const product = (): Term => {
      let [value, hasUnit] = factor();
      while (tokens[0] === '*' || tokens[0] === '/') {
        const divides = tokens.shift() === '/';
        const other = factor();
        value = divides ? value / other[0] : value * other[0];
        hasUnit ||= other[1];
      }
      return [value, hasUnit];
    };
    const sum = (): Term => {
      let total = product();
      while (tokens[0] === '+' || tokens[0] === '-') {
        const sign = tokens.shift() === '-' ? -1 : 1;
        const other = product();
        total = total[1] || other[1] ? [inUnits(total) + sign * inUnits(other), true] : [total[0] + sign * other[0], false];
      }
      return total;
    };
    const inUnits = ([value, hasUnit]: Term): number => value * (hasUnit ? 1 : units['']!);
    // Pages write Infinity for a limit that they leave open.
    return !tokens.length || /auto|infinity/.test(tokens[0]) ? void tokens.shift() : inUnits(factor());
  });
  return tokens.length || values.some((value) => !Number.isFinite(value ?? 0)) ? null : values;
}

export interface Vector3D {
  x: number;
  y: number;
  z: number;
  /** As `camera-target` and `data-position` take it. */
  toString(): string;
}

export function vector3D([x, y, z]: readonly number[]): Vector3D {
  return { x, y, z, toString: (): string => `${x}m ${y}m ${z}m` };
}

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);
