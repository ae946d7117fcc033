import type { EventDispatcher } from 'three';
import type * as Rare from './rare.js';
import { Warnings } from './warnings.js';

let rare: typeof Rare | undefined;

/**
 * This code is as large as the adapter, so a page does not wait for it. It is asked for at once all the same, since `render` cannot
 * wait either: it is nearly always here before the pictures that need it.
 */
let loading: Promise<unknown> | null = import('./rare.js').then((code) => (rare = code), () => (loading = null));

type Disposable = EventDispatcher<{ dispose: object }>;

/** What is kept for each geometry, material or texture, until that is disposed of or collected. */
export class Cache<V> {
  private readonly entries = new WeakMap<Disposable, V[]>();

  /** A list for its variants. */
  of(source: Disposable): V[] {
    let variants = this.entries.get(source);
    if (!variants) {
      this.entries.set(source, (variants = []));
      source.addEventListener('dispose', this.forget);
    }
    return variants;
  }

  has(source: Disposable): boolean {
    return this.entries.has(source);
  }

  private readonly forget = ({ target }: { target: Disposable }): void => {
    target.removeEventListener('dispose', this.forget);
    this.entries.delete(target);
  };
}

/** What every mirror needs to know of the frame that is being mirrored. */
export class Mirroring {
  readonly warnings = new Warnings();
  /** What is shared is looked at once for each value of this. */
  frame = 0;
  shadows = false;
  localClipping = false;
  pixelRatio = 1;
  /** The tangent of half the camera's field of view; 0 if it is orthographic. */
  slope = 0;
  /** The camera's place, and its unit right, up and back axes, as a matrix. */
  readonly eye: number[] = [];
  /** `scene.environmentIntensity`; or 0 while the environment is some material's `envMap`, which must light no other. */
  environmentIntensity = 1;
  /** Set while something waits for `rare`. */
  waiting: Promise<unknown> | null = null;

  rare(): typeof Rare | undefined {
    if (!rare) this.waiting = loading;
    if (!rare && !loading) this.warnings.add('THREE_TEXTURE', 'the code for some of its pictures did not load.');
    return rare;
  }
}
