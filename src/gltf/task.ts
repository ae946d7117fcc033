import { ShadecastError } from '../errors.js';
import { clamp } from '../maths/types.js';
import { type Limit, LIMITS } from './limits.js';

export interface GltfWarning {
  readonly code: 'GLTF_IGNORED_EXTENSION' | 'GLTF_MISSING_TEXTURE' | 'GLTF_REPAIRED' | 'GLTF_IGNORED' | 'GLTF_SEVERAL_MODELS';
  readonly message: string;
}

/** In bytes. `total` grows when a .gltf turns out to name further files. */
export interface GltfProgress {
  readonly loaded: number;
  readonly total: number;
}

type Failure = 'FETCH_FAILED' | 'NO_MODEL' | 'WRONG_FORMAT' | 'UNSUPPORTED_VERSION' | 'TRUNCATED' | 'MISSING_FILE' | 'UNSUPPORTED_EXTENSION'
  | 'NODE_CYCLE' | 'OUT_OF_RANGE' | 'INVALID' | 'TOO_LARGE' | 'DECODE_FAILED' | 'NO_SUCH_SCENE';

const WORK_SLICE_MS = 50;

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\s+/g, ' ').replace(/\.$/, '');
}

/** One load: its errors, warnings, limits, progress and cancellation. */
export class Task {
  /** The file that errors name. */
  name = 'glTF data';
  readonly warnings: GltfWarning[] = [];
  /** Aborted when the load is cancelled or fails, so that whatever is still under way stops. */
  readonly controller = new AbortController();
  private readonly said = new Set<string>();
  private readonly spent: Partial<Record<Limit, number>> = {};
  private readonly onProgress?: (progress: GltfProgress) => void;
  private queue: Promise<unknown> = Promise.resolve();
  private loaded = 0;
  private total = 0;
  private sliceStart = performance.now();

  constructor(onProgress?: (progress: GltfProgress) => void) {
    this.onProgress = onProgress;
  }

  fail(code: Failure, problem: string, cause?: unknown): never {
    throw new ShadecastError(`GLTF_${code}`, `${this.name}: ${problem}.`, cause === undefined ? undefined : { cause });
  }

  warn(code: GltfWarning['code'], problem: string): void {
    if (!this.said.has(problem)) this.warnings.push({ code, message: `${this.name}: ${problem}.` });
    this.said.add(problem);
  }

  limit(what: Limit, amount: number): void {
    if (amount <= LIMITS[what]) return;
    const [asked, allowed] = [amount, LIMITS[what]].map((count) => count.toLocaleString('en'));
    this.fail('TOO_LARGE', `it has at least ${asked} ${what}, and the limit is ${allowed}. Simplify or split the model`);
  }

  /** Adds to a running total that has a limit. */
  spend(what: Limit, amount: number): void {
    const total = (this.spent[what] ?? 0) + amount;
    this.limit(what, total);
    this.spent[what] = total;
  }

  /** A number from the file, brought into range with a warning: exporters often overshoot. */
  number(value: unknown, fallback: number, label: string, low = 0, high = Infinity): number {
    if (value === undefined) return fallback;
    const used = Number.isFinite(value) ? clamp(value as number, low, high) : fallback;
    if (used !== value) this.warn('GLTF_REPAIRED', `${label} is ${JSON.stringify(value)}; ${used} is used instead`);
    return used;
  }

  numbers<T extends readonly number[]>(list: unknown, fallback: T, label: string, low = 0, high = Infinity): T {
    if (list === undefined) return fallback;
    if (!Array.isArray(list)) this.warn('GLTF_REPAIRED', `${label} is not a list of numbers; the default is used instead`);
    const given: unknown[] = Array.isArray(list) ? list : [];
    return fallback.map((initial, i) => this.number(given[i], initial, `${label}[${i}]`, low, high)) as never;
  }

  progress(moreLoaded: number, moreExpected: number): void {
    this.loaded += moreLoaded;
    this.total += moreExpected;
    if (!this.controller.signal.aborted) this.onProgress?.({ loaded: this.loaded, total: this.total });
  }

  /** Runs heavy steps one at a time with a breath before each; started together, they would all run in one long task. */
  inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.queue.then(() => this.breathe()).then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Lets the page paint, and the user cancel, during long work. Uses a message because hidden tabs throttle timers. */
  async breathe(): Promise<void> {
    if (performance.now() - this.sliceStart > WORK_SLICE_MS) {
      const { port1, port2 } = new MessageChannel();
      await new Promise((resolve) => {
        port1.onmessage = resolve;
        port2.postMessage(0);
      });
      port1.close();
      this.sliceStart = performance.now();
    }
    this.controller.signal.throwIfAborted();
  }
}
