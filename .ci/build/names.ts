/** Every name of `length` characters that begins with one of `first`, and goes on with any of `rest`. */
export function spellings(first: string, rest: string, length: number): string[] {
  return length === 1 ? [...first] : spellings(first, rest, length - 1).flatMap((start) => [...rest].map((next) => start + next));
}

export function addAll<T>(set: Set<T>, items: Iterable<T>): void {
  for (const item of items) set.add(item);
}

export function tally(names: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** Pairs each name with the short name at its place. */
export function pair(names: Iterable<string>, shortNames: readonly string[]): Map<string, string> {
  const list = [...new Set(names)];
  if (list.length > shortNames.length) throw new Error(`There are ${list.length} names to shorten, and ${shortNames.length} short ones.`);
  return new Map(list.map((name, i) => [name, shortNames[i]]));
}
