import { ShadecastError } from '../errors.js';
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
const MAX_WARNINGS = 1000;

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\s+/g, ' ').replace(/\.$/, '');
}

export function label(kind: string, index: number, item?: { name?: unknown }): string {
  return item?.name && typeof item.name === 'string' ? `${kind} "${item.name}"` : `${kind} ${index}`;
}

/** A value from the file, short enough for a message. */
export function show(value: unknown): string {
  const brief = (item: unknown): string =>
    (typeof item === 'string' ? JSON.stringify(item.slice(0, 80)) : typeof item === 'object' && item ? '{…}' : String(item));
  if (!Array.isArray(value)) return value === undefined ? 'missing' : brief(value);
  return `[${value.slice(0, 16).map(brief).join(', ')}${value.length > 16 ? ', …' : ''}]`;
}

/** A fault in one part of a file. It costs that part, and fails the load only if nothing is then left to draw. */
export class Defect extends ShadecastError {
  constructor(code: Failure, file: string, readonly problem: string) {
    super(`GLTF_${code}`, `${file}: ${problem}.`);
  }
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

  /** Waits for a part of the loader that few files need, and that is therefore fetched on demand. */
  codeFor<T>(what: string, module: Promise<T>, code: Failure = 'FETCH_FAILED'): Promise<T> {
    return module.catch((error) => this.fail(code, `the code for ${what} could not be fetched (${messageOf(error)})`, error));
  }

  defect(code: Failure, problem: string): never {
    throw new Defect(code, this.name, problem);
  }

  /** Resolves to nothing, with a warning that names `part`, if the work meets a defect. */
  async attempt<T>(part: string, work: () => T | Promise<T>, onDefect?: (defect: Defect) => void): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Defect)) throw error;
      this.warn('GLTF_IGNORED', `${part} is left out: ${error.problem}`);
      onDefect?.(error);
      return undefined;
    }
  }

  warn(code: GltfWarning['code'], problem: string): void {
    const { said, warnings } = this;
    if (said.has(problem) || said.size > MAX_WARNINGS) return;
    warnings.push({ code, message: `${this.name}: ${said.size < MAX_WARNINGS ? problem : 'there are more faults than these'}.` });
    said.add(problem);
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
