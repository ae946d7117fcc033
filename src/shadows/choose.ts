// Step 1 of planning: which lights get the places that there are.
import type { List } from '../maths/list.js';
import { KeySorter } from '../maths/sort.js';

/** A light takes another's place only when it matters this much more, so that two near-equals do not trade places. */
export const TAKEOVER_RATIO = 1.5;

const sorter = new KeySorter();

/** Makes `holders` the `capacity` candidates with the highest values of one property. Those that hold a place have the edge. */
export function chooseLights<K extends string, T extends Record<K, number>>(
  candidates: List<T>, by: K, capacity: number, holders: Set<T>,
): void {
  const { items, length } = candidates;
  const count = Math.min(length, capacity);
  let order: Uint32Array | null = null;
  if (length > capacity) {
    sorter.reserve(length);
    for (let i = 0; i < length; i++) {
      const value: number = items[i][by];
      sorter.floatKeys[i] = holders.has(items[i]) ? -value * TAKEOVER_RATIO - 1e-37 : -value;
    }
    order = sorter.sortFloats(length);
  }
  let same = holders.size === count;
  for (let i = 0; i < count && same; i++) same = holders.has(items[order ? order[i] : i]);
  if (same) return;
  holders.clear();
  for (let i = 0; i < count; i++) holders.add(items[order ? order[i] : i]);
}
