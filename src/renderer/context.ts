import { ShadecastError } from '../errors.js';
import { reject } from '../scene/checks.js';
import type { Canvas } from './canvas-size.js';

/** Browsers allow about sixteen contexts, so no more than this many wait to be given back. */
const MAX_WAITING = 4;
/** Chromium refuses contexts to a site that has lost two within two minutes, and does not offer one again unasked. */
const REFUSAL_MS = 121_000;

const leases = new WeakMap<Canvas, ContextLease>();
const waiting = new Set<ContextLease>();

/**
 * A canvas's context, given back to the browser while no renderer uses it. A canvas only ever has one, so giving it back
 * means losing it, and the next renderer has it restored. That takes a moment, so the loss waits for the end of the task:
 * a renderer that is replaced at once, as in React's strict mode, hands over a live context.
 */
export class ContextLease {
  readonly gl: WebGL2RenderingContext;
  /** Resolves once the context is no longer lost by our own doing. */
  restored: Promise<unknown> = Promise.resolve();

  private users = 0;
  /** A lost context hands out no extensions, so it is fetched beforehand. */
  private control: WEBGL_lose_context | null = null;
  private lost: Promise<unknown> | null = null;
  private lastLossAt = -Infinity;
  private reminder: ReturnType<typeof setTimeout> | undefined;

  static take(canvas: Canvas): ContextLease {
    const lease = leases.get(canvas) ?? new ContextLease(canvas);
    leases.set(canvas, lease);
    waiting.delete(lease);
    lease.users++;
    if (lease.lost) lease.restore();
    return lease;
  }

  private constructor(private readonly canvas: Canvas) {
    if (typeof canvas?.getContext !== 'function') reject("The renderer's canvas", 'a canvas element or an OffscreenCanvas', canvas);
    // Multisampling is done in the renderer's own targets, and an opaque picture writes an alpha of 1, so that both can change later.
    const gl = canvas.getContext('webgl2', { antialias: false, stencil: false }) as WebGL2RenderingContext | null;
    if (!gl) {
      throw new ShadecastError('NO_WEBGL2', 'The canvas gave no WebGL2 context. The browser lacks WebGL2 or has graphics acceleration '
        + 'switched off, or the canvas already has a context of another kind.');
    }
    this.gl = gl;
    canvas.addEventListener('webglcontextlost', this.onLost);
    canvas.addEventListener('webglcontextrestored', this.onLive);
    this.onLive();
  }

  release(): void {
    if (--this.users) return;
    waiting.add(this);
    if (waiting.size > MAX_WAITING) [...waiting][0].giveBack();
    setTimeout(() => this.restored.then(() => this.giveBack()));
  }

  private readonly onLive = (): void => {
    clearTimeout(this.reminder);
    this.control = this.gl.getExtension('WEBGL_lose_context') ?? this.control;
  };

  private readonly onLost = (event: Event): void => {
    // Without this the browser never restores a context.
    event.preventDefault();
    const refusedFor = this.lastLossAt + REFUSAL_MS - performance.now();
    this.lastLossAt = performance.now();
    if (refusedFor > 0 && this.users) this.reminder = setTimeout(() => this.users && this.control?.restoreContext(), refusedFor);
  };

  private giveBack(): void {
    if (!waiting.delete(this) || this.gl.isContextLost() || !this.control) return;
    this.lost = this.after('webglcontextlost');
    this.control.loseContext();
  }

  private restore(): void {
    this.restored = this.lost!.then(() => {
      this.control!.restoreContext();
      // A browser that has no context to spare never answers.
      return Promise.race([this.after('webglcontextrestored'), new Promise((resolve) => setTimeout(resolve, 3000))]);
    });
    this.lost = null;
  }

  /** Resolves in a later task than the event, when the browser has seen what its listeners did. */
  private after(type: string): Promise<unknown> {
    return new Promise((resolve) => this.canvas.addEventListener(type, () => setTimeout(resolve), { once: true }));
  }
}
