export type Patch = readonly [target: object, property: string, value: unknown];

interface Held {
  original: unknown;
  value: unknown;
  /** The value as the target stored it, which may be a copy. */
  stored: unknown;
}

export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  const plain = (value: unknown): boolean => Array.isArray(value) || (value as object | null)?.constructor === Object;
  return plain(a) && plain(b) && JSON.stringify(a) === JSON.stringify(b);
}

/** The user's edits, laid over a scene's own values. It writes only what differs, so that cached shadows stay valid. */
export class Overlay {
  private held = new Map<object, Map<string, Held>>();

  /** Makes these the only edits; of two for one property the later wins. What is no longer edited gets its own value back. */
  apply(patches: readonly Patch[]): void {
    const next = new Map<object, Map<string, Held>>();
    for (const [target, property, value] of patches) {
      const current: unknown = Reflect.get(target, property);
      const before = this.held.get(target)?.get(property);
      if (!next.has(target)) next.set(target, new Map());
      const original = before && same(current, before.stored) ? before.original : current;
      next.get(target)!.set(property, { original, value, stored: current });
    }
    for (const [target, properties] of this.held) {
      for (const [property, { original }] of properties) if (!next.get(target)?.has(property)) Reflect.set(target, property, original);
    }
    this.held = next;
    for (const [target, properties] of next) {
      for (const [property, held] of properties) if (!same(held.stored, held.value)) this.write(target, property, held);
    }
  }

  /** Puts back any edit that the scene's animation has overwritten. */
  reassert(): void {
    for (const [target, properties] of this.held) {
      for (const [property, held] of properties) {
        const current: unknown = Reflect.get(target, property);
        if (same(current, held.stored)) continue;
        held.original = current;
        this.write(target, property, held);
      }
    }
  }

  /** The scene's own value, whether or not it is edited. */
  original(target: object, property: string): unknown {
    const held = this.held.get(target)?.get(property);
    return held ? held.original : Reflect.get(target, property);
  }

  private write(target: object, property: string, held: Held): void {
    Reflect.set(target, property, held.value);
    held.stored = Reflect.get(target, property);
  }
}
