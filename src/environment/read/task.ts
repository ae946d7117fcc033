import { ShadecastError } from '../../errors.js';
import type { Panorama } from '../panorama.js';

type Failure = 'FETCH_FAILED' | 'TOO_LARGE' | 'WRONG_FORMAT' | 'UNSUPPORTED' | 'TRUNCATED' | 'INVALID' | 'NOT_PANORAMA';
export type Bytes = Uint8Array<ArrayBuffer>;
/** Long work that yields wherever it may pause. */
export type Steps<T = void> = Generator<void, T>;
export type Decoder = (bytes: Bytes, task: Task) => Promise<Panorama>;

const MAX_PIXELS = 2 ** 28;
const MAX_SIDE = 2 ** 15;
/** A picture this small is a swatch or a gradient, and has no shape to speak of. */
const SWATCH = 16;
const SLICE_MS = 10;

/** The bytes as text, one letter each. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (const byte of bytes.subarray(start, end)) text += String.fromCharCode(byte);
  return text;
}

/** One read: its errors, its limits, and its share of the page's time. */
export class Task {
  private sliceStart = performance.now();

  constructor(private readonly name: string, readonly signal?: AbortSignal) {}

  fail(code: Failure, problem: string, cause?: unknown): never {
    throw new ShadecastError(`ENVIRONMENT_${code}`, `${this.name}: ${problem}.`, cause === undefined ? undefined : { cause });
  }

  truncated(): never {
    return this.fail('TRUNCATED', 'it ends before its picture does. Download it again');
  }

  /** Checks the size that a file declares, before any memory is taken for it. */
  checkShape(width: number, height: number): void {
    const size = `it is ${width} x ${height} pixels`;
    if (!(width > 0 && height > 0)) this.fail('INVALID', `it says that ${size}`);
    if (width * height > MAX_PIXELS || width > MAX_SIDE) {
      this.fail('TOO_LARGE', `${size}, and the limit is ${MAX_PIXELS} in all. A width of 4096 is all that is used`);
    }
    // 16:9 is let through, since frames of 360° video are stored so.
    if (Math.max(width, height) > SWATCH && (width < 1.7 * height || width > 2.5 * height)) {
      this.fail('NOT_PANORAMA', `${size}, but a panorama is twice as wide as it is high. Use an equirectangular (latitude-longitude) one`);
    }
  }

  private get isDue(): boolean {
    return performance.now() - this.sliceStart > SLICE_MS;
  }

  /** Lets the page paint, and the user cancel. Uses a message because hidden tabs throttle timers. */
  async breathe(): Promise<void> {
    if (this.isDue) {
      const { port1, port2 } = new MessageChannel();
      await new Promise((resolve) => {
        port1.onmessage = resolve;
        port2.postMessage(0);
      });
      port1.close();
      this.sliceStart = performance.now();
    }
    this.signal?.throwIfAborted();
  }

  async run<T>(steps: Steps<T>): Promise<T> {
    for (;;) {
      const { done, value } = steps.next();
      if (done) return value;
      if (this.isDue) await this.breathe();
    }
  }
}
