import { ShadecastError } from 'shadecast';

export function check(condition: unknown, label: string, expected: string): asserts condition {
  if (!condition) throw new ShadecastError('INVALID_VALUE', `${label} must be ${expected}.`);
}

export function checkNumbers(list: ArrayLike<number>, length: number, label: string): void {
  check(list?.length === length && Array.from(list).every(Number.isFinite), label, `${length} finite numbers`);
}

/** Sets each given option. It must be a property that `target` has, and of that property's type unless that is null. */
export function applyOptions<T extends object>(target: T, options: Partial<T> | object = {}): T {
  for (const [name, value] of Object.entries(options)) {
    const old = target[name as keyof T];
    check(name in target, `The option "${name}"`, 'spelt as in the types');
    if (value === undefined) continue;
    check(old === null || (typeof value === typeof old && !Number.isNaN(value)), `The option "${name}"`, `of the type ${typeof old}`);
    target[name as keyof T] = value;
  }
  return target;
}
