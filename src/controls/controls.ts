import type { Camera, Vec2 } from 'shadecast';
import { applyOptions, check } from './checks.js';
import { followGestures, type Listen } from './gestures.js';
import { poseOf } from './pose.js';

export interface ControlsOptions
  extends Partial<Pick<Controls, 'enabled' | 'enableRotate' | 'enablePan' | 'enableZoom' | 'damping' | 'touchAction' | 'onChange'>> {
  /** What hears the keys: by default the element, which is made focusable. `window` needs no focus, and null means no keys. */
  keyboard?: EventTarget | null;
}

const ARROWS: Record<string, Vec2 | undefined> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** An arrow key is a drag of this share of the element's height. */
const ARROW_STEP = 0.03;
/** After a stall, motion carries on instead of jumping. */
const LONGEST_STEP = 0.25;
/** A glide ends once so little of its last push is left. */
const AT_REST = 1e-3;

/** What orbiting and flying share. Input adds to the motion that is pending, and each frame carries out a share of that. */
export abstract class Controls {
  readonly camera: Camera;
  enableRotate = true;
  enablePan = true;
  /** If false, the wheel scrolls the page. */
  enableZoom = true;
  /** The seconds in which a movement covers about two thirds of its way; 0 for none. */
  damping = 0.08;
  /** Called once in each frame in which the controls have moved the camera. */
  onChange: ((byUser: boolean) => void) | null = null;

  /** @internal Motion that is still to be made; each kind of controls has its own six terms. */
  protected pending = [0, 0, 0, 0, 0, 0];
  /** @internal */
  protected readonly pointers: ReadonlyMap<number, Vec2>;
  /** @internal When the user last steered, by `performance.now()`. */
  protected lastInput = -Infinity;
  readonly #element: HTMLElement;
  readonly #life = new AbortController();
  readonly #calm = matchMedia('(prefers-reduced-motion: reduce)');
  readonly #ownTouchAction: string;
  #touchAction: 'none' | 'pan-x' | 'pan-y' = 'none';
  #enabled = true;
  #request = 0;
  #time = 0;
  /** The share of the last push that is still pending, and of the user's last. */
  #left = 0;
  #usersLeft = 0;

  /** @internal */
  protected constructor(camera: Camera, element: HTMLElement, shiftPans: boolean) {
    poseOf(camera);
    check(element?.style, 'What the controls listen to', 'an element, such as the canvas');
    this.camera = camera;
    this.#element = element;
    this.#ownTouchAction = element.style.touchAction;
    this.pointers = followGestures(element, this, this.listen, shiftPans);
    this.listen(this.#calm, 'change', () => this.wake());
  }

  /** Whether the user can steer. The program always can. */
  get enabled(): boolean {
    return this.#enabled;
  }
  set enabled(enabled: boolean) {
    this.#enabled = enabled && !this.#life.signal.aborted;
    this.#element.style.touchAction = this.#enabled ? this.#touchAction : this.#ownTouchAction;
  }

  /** With 'pan-y', a finger that starts up or down scrolls the page, and one that starts sideways turns the camera. */
  get touchAction(): 'none' | 'pan-x' | 'pan-y' {
    return this.#touchAction;
  }
  set touchAction(action: 'none' | 'pan-x' | 'pan-y') {
    check(/^(none|pan-[xy])$/.test(action), 'touchAction', "'none', 'pan-x' or 'pan-y'");
    this.#touchAction = action;
    this.enabled = this.#enabled;
  }

  /**
   * Brings the camera up to the present, and says whether it moved. The controls do this by themselves in each frame; a page with
   * its own loop may call it just before drawing, so as never to be a frame behind.
   */
  update(): boolean {
    if (!this.#request) return false;
    const now = performance.now();
    const seconds = Math.min((now - this.#time) / 1000, LONGEST_STEP);
    const isCalm = this.#calm.matches;
    this.#time = now;
    const goesOn = this.drive(seconds, isCalm);
    const kept = this.damping > 0 && !isCalm ? Math.exp(-seconds / this.damping) : 0;
    const moves = this.#left > 0;
    const byUser = this.#usersLeft >= AT_REST;
    this.#usersLeft *= kept;
    if (moves) this.carryOut((this.#left *= kept) < AT_REST ? 1 : 1 - kept);
    if (this.#left < AT_REST) {
      this.#left = this.#usersLeft = 0;
      if (!goesOn) this.#sleep();
    }
    if (moves) this.onChange?.(byUser);
    return moves;
  }

  /** Ends any glide at once, where it was going. */
  finish(): void {
    if (this.#left) this.carryOut(1);
    this.#left &&= AT_REST / 2;
  }

  /** Stops listening and moving, and leaves the element as it was. */
  dispose(): void {
    this.#life.abort();
    this.enabled = false;
    this.#sleep();
  }

  /** @internal */
  gesture(turn: Vec2 | null, pan?: Vec2 | null, zoom?: number): void {
    if (turn && this.enableRotate) this.turn(turn);
    if (pan && this.enablePan) this.pan(pan);
    if (zoom && this.enableZoom) this.zoom(zoom);
    this.lastInput = performance.now();
    this.#usersLeft = this.#left;
  }

  /** @internal Takes the options, once the subclass has its defaults. */
  protected start({ keyboard = this.#element, ...options }: ControlsOptions = {}): void {
    const element = this.#element;
    try {
      applyOptions(this, { enabled: true, ...options });
    } catch (error) {
      this.dispose();
      throw error;
    }
    if (keyboard === element && !element.hasAttribute('tabindex')) {
      element.tabIndex = 0;
      this.#life.signal.onabort = (): void => element.removeAttribute('tabindex');
    }
    if (!keyboard) return;
    this.listen(keyboard, 'keydown', (event) => {
      // Keys that the browser or the focused control has a use for are left alone.
      const fields = `input,select,textarea,[contenteditable]${/^(Space|Shift)/.test(event.code) ? ',button,a,summary' : ''}`;
      const focused = event.composedPath()[0] as Element;
      const taken = focused.closest?.(`${fields},dialog`);
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || (taken && !taken.contains(element))) return;
      if (this.enabled && this.press(event)) event.preventDefault();
    });
  }

  /** @internal Listens until the controls are disposed of. */
  protected readonly listen: Listen = (target, type, listener, capture) =>
    target.addEventListener(type, listener as EventListener, { signal: this.#life.signal, passive: false, capture });

  /** @internal Says whether the key was one of ours. */
  protected press({ key, code, shiftKey }: KeyboardEvent): boolean {
    const arrow = ARROWS[key] ?? ARROWS[code];
    if (arrow) return this.arrow([arrow[0] * ARROW_STEP, arrow[1] * ARROW_STEP], shiftKey);
    const zooms = this.enableZoom && /^[-+=]$/.test(key);
    if (zooms) this.gesture(null, null, key === '-' ? 1.1 : 1 / 1.1);
    return zooms;
  }

  /** @internal Adds to the motion that is pending. */
  protected push(...motion: number[]): void {
    motion.forEach((term, i) => (this.pending[i] += term));
    this.#left = 1;
    this.wake();
  }

  /** @internal */
  protected wake(): void {
    if (this.#request || this.#life.signal.aborted) return;
    const tick = (): void => {
      this.#request = requestAnimationFrame(tick);
      this.update();
    };
    this.#time = performance.now();
    this.#request = requestAnimationFrame(tick);
  }

  #sleep(): void {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
  }

  private carryOut(share: number): void {
    this.move(this.pending.map((term) => term * share));
    this.pending = this.pending.map((term) => term * (1 - share));
  }

  /** @internal Pushes whatever goes on by itself for so long, and says whether there is more to come. */
  protected abstract drive(seconds: number, isCalm: boolean): boolean;
  /** @internal Moves the camera now. */
  protected abstract move(motion: number[]): void;
  /** @internal */
  protected abstract arrow(way: Vec2, shiftKey: boolean): boolean;
  /** @internal */
  protected abstract turn(drag: Vec2): void;
  /** @internal */
  protected abstract pan(drag: Vec2): void;
  /** @internal */
  protected abstract zoom(factor: number): void;
}
