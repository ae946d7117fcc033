import type { PerspectiveCamera, Scene, ToneMapping } from 'shadecast';
import { create } from './parts.js';

/** What a picture asks of its tag. */
export interface Subject {
  readonly scene: Scene;
  readonly camera: PerspectiveCamera;
  /** Called before each frame while it is wanted. */
  advance(seconds: number): void;
  onDrawn(): void;
  onError(error: unknown): void;
}

/** One tag's picture, and how far behind its scene that is. It holds nothing of WebGL. */
export class Picture {
  /** Keeps the last frame while no renderer's canvas stands in its place. */
  readonly still: HTMLCanvasElement;
  /** In CSS pixels. */
  size = { width: 0, height: 0 };
  exposure = 1;
  toneMapping: ToneMapping = 'neutral';
  onScreen = false;
  /** A token for the shaders and uploads that it needs, or null while there is nothing to draw. */
  content: object | null = null;
  /** Each is given the canvas once, when that holds the best frame to be had; or null, if there will be none. */
  readonly captures: ((canvas: HTMLCanvasElement | null) => void)[] = [];

  /** Whether it has changed since the last tick, and since it was last drawn. */
  changed = false;
  stale = false;
  settled = true;
  /** In how many ticks running it has changed. */
  streak = 0;
  drawnAt = 0;

  constructor(readonly holder: HTMLElement, readonly subject: Subject) {
    this.still = create(holder, 'canvas', { width: '0', height: '0' });
  }

  get wanted(): boolean {
    return !!this.content && (this.onScreen || this.captures.length > 0);
  }

  get moving(): boolean {
    return this.streak > 2;
  }

  /** A tag with no size can still be captured, at a canvas's default size. */
  get shape(): { width: number; height: number } {
    return this.size.width && this.size.height ? this.size : { width: 300, height: 150 };
  }

  touch(): void {
    this.changed = this.stale = true;
    this.settled = false;
  }

  serve(canvas: HTMLCanvasElement | null): void {
    for (const capture of this.captures.splice(0)) capture(canvas);
  }
}

/** Makes one canvas a copy of another. */
export function copyCanvas(to: HTMLCanvasElement, from: HTMLCanvasElement): CanvasRenderingContext2D {
  if (to.width !== from.width || to.height !== from.height) [to.width, to.height] = [from.width, from.height];
  const context = to.getContext('2d')!;
  context.globalCompositeOperation = 'copy';
  context.drawImage(from, 0, 0);
  return context;
}
