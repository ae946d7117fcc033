import type { RendererOptions } from 'shadecast';
import type { View } from '../controls/view.js';
import { demos } from '../scenes/index.js';
import { round, roundAll } from '../state/codecs.js';
import { pickOptions, type Quality, resolveOptions } from '../state/options.js';
import { same } from '../state/overlay.js';
import { clearing, DEFAULTS, merge, splitLightKey, type State } from '../state/parameters.js';
import type { UserModel } from './model.js';
import { reconcile } from './reconcile.js';
import { Screen } from './screen.js';
import { World } from './world.js';

interface Events {
  /** The state has changed; the picture has not yet. */
  state(): void;
  /** The scene now matches the state. */
  applied(): void;
  drawn(): void;
  settled(): void;
  problems(problems: string[]): void;
  error(error: unknown): void;
}

/** Parameters that are read afresh for each frame, and so need no shader or upload. */
const PER_FRAME = ['t', 'camera', 'target', 'fov', 'navigation', 'ui', 'wipe'];
/** After a stall, animation carries on instead of jumping. */
const LONGEST_STEP = 0.25;
/** How long the picture must rest before it is refined, so that the pauses in a drag start nothing. */
const IDLE_MILLISECONDS = 200;
const OF_THE_MODEL = ['modelView', 'clip', 'variant'];

/** Holds the state, and draws a frame whenever, and only when, the picture no longer matches it. */
export class Viewer {
  readonly screen: Screen;
  /** The preset that suits this device. */
  readonly quality: Quality;
  state: State = {};
  /** Null until the first scene has loaded. */
  world: World | null = null;
  model: UserModel | null = null;

  private readonly listeners: { [K in keyof Events]: Events[K][] } = {
    state: [], applied: [], drawn: [], settled: [], problems: [], error: [],
  };
  private readonly defaults: RendererOptions;
  /** Kept for reuse: a page that makes too many contexts loses its oldest. */
  private readonly wipeCanvas = Object.assign(document.createElement('canvas'), { id: 'wipe-picture' });
  private arriving: World | null = null;
  private wipe: Screen | null = null;
  private applied: State = {};
  private lastDrawn: State | null = null;
  private broken = false;
  private lastError: unknown;
  private clock = 0;
  private lastTick: number | null = null;
  private stale = false;
  private dirty = false;
  private ticking = false;
  private tasks = 0;
  /** Counts frames, so that a wait can tell whether it has been overtaken. */
  private frames = 0;
  private shownFrames = 0;
  private settledFrames = 0;
  private awaitedFrames = 0;
  private waiting: (() => void)[] = [];

  constructor(canvas: HTMLCanvasElement, quality: Quality) {
    this.screen = new Screen(canvas, () => this.redraw());
    this.quality = quality;
    this.defaults = pickOptions(this.screen.renderer);
    new ResizeObserver(() => this.redraw()).observe(canvas);
    document.addEventListener('visibilitychange', () => {
      this.lastTick = null;
      this.schedule();
    });
    this.watchPixelRatio();
  }

  get time(): number {
    return this.state.t ?? this.clock;
  }

  get paused(): boolean {
    return this.state.t !== undefined;
  }
  set paused(paused: boolean) {
    this.update({ t: paused ? round(this.time, 3) : undefined });
  }

  /** True while the picture changes by itself. */
  get moving(): boolean {
    return !this.paused && !this.broken && !!this.world?.moves(this.state);
  }

  get view(): View {
    return this.world!.viewAt(this.state, this.time);
  }
  set view({ position, target }: View) {
    this.update({ camera: roundAll(position), target: roundAll(target) });
  }

  on<K extends keyof Events>(event: K, listener: Events[K]): void {
    this.listeners[event].push(listener);
  }

  optionsFor(state: State): RendererOptions {
    return resolveOptions(this.defaults, this.world?.options ?? {}, this.quality, state);
  }

  /** Changes some parameters. One that is undefined, or back at its default, leaves the state. */
  update(changes: State): void {
    const next = merge(this.state, changes);
    const defaults: State = { ...DEFAULTS, scene: undefined, ...this.optionsFor({ quality: next.quality }) };
    const unchanged = (Object.keys(changes) as (keyof State)[]).filter((key) => same(next[key], defaults[key]));
    this.stale ||= Object.keys(changes).some((key) => !PER_FRAME.includes(key));
    this.setState(merge(next, Object.fromEntries(unchanged.map((key) => [key, undefined]))));
  }

  /** Replaces the whole state. Resolves once it has been drawn, or has failed. */
  open(state: State): Promise<void> {
    this.stale = true;
    this.setState(state);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /**
   * Shows a model, framed, and takes charge of it; in another scene if `from` is a state of that. If it is cancelled or cannot be
   * drawn, the last one comes back.
   */
  async setModel(model: UserModel | null, signal?: AbortSignal, from: State = this.state): Promise<void> {
    const { model: previous, state, world } = this;
    const isOwn = (key: string): boolean =>
      OF_THE_MODEL.includes(key) || !!world?.staging?.lights.some((light) => light === world.lights.get(splitLightKey(key)?.id ?? ''));
    this.model = model;
    await this.open(merge(from, { camera: undefined, target: undefined, ...(previous && clearing(from, isOwn)) }));
    const { broken, lastError } = this;
    if (this.model !== model || !(broken || signal?.aborted)) return previous?.dispose();
    this.model = previous;
    await this.open(state);
    model?.dispose();
    if (broken) throw lastError;
  }

  /** Keeps the page's state at "loading" until the work is done. */
  async track<T>(work: Promise<T>): Promise<T> {
    this.tasks++;
    this.publish();
    try {
      return await work;
    } finally {
      this.tasks--;
      this.publish();
    }
  }

  redraw(): void {
    this.dirty = true;
    this.publish();
    this.schedule();
  }

  /** The picture as it is now, wipe included. A WebGL canvas can be read only in the task that drew it. */
  snapshot(): HTMLCanvasElement {
    this.draw();
    this.redraw();
    const { width, height } = this.screen.canvas;
    const copy = Object.assign(document.createElement('canvas'), { width, height });
    const context = copy.getContext('2d')!;
    context.drawImage(this.screen.canvas, 0, 0);
    context.rect(0, 0, Math.round(width * (this.state.wipe ?? DEFAULTS.wipe)), height);
    context.clip();
    if (this.wipe) context.clearRect(0, 0, width, height);
    if (this.wipe) context.drawImage(this.wipe.canvas, 0, 0, width, height);
    return copy;
  }

  private emit<K extends keyof Events>(event: K, ...args: Parameters<Events[K]>): void {
    for (const listener of this.listeners[event]) Reflect.apply(listener, null, args);
  }

  private setState(state: State): void {
    this.clock = this.time;
    this.state = state;
    this.emit('state');
    this.redraw();
  }

  private publish(): void {
    const { dataset } = document.documentElement;
    const isLoading = this.dirty || this.stale || this.tasks || this.shownFrames < this.awaitedFrames;
    const state = isLoading ? 'loading' : this.world && !this.broken ? 'ready' : 'failed';
    const settled = String(state === 'ready' && this.settledFrames === this.frames);
    if (dataset.state !== state || dataset.settled !== settled) Object.assign(dataset, { state, settled });
  }

  /** Moving the window to another monitor changes the ratio without resizing anything. */
  private watchPixelRatio(): void {
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', () => {
      this.redraw();
      this.watchPixelRatio();
    }, { once: true });
  }

  private schedule(): void {
    if (this.ticking || document.hidden) return;
    this.ticking = true;
    requestAnimationFrame((now) => void this.tick(now));
  }

  private async tick(now: number): Promise<void> {
    try {
      if (this.stale) await this.track(this.sync());
      if (!document.hidden) {
        if (this.moving) this.clock += Math.min((now - (this.lastTick ?? now)) / 1000, LONGEST_STEP);
        const isAwaited = this.dirty;
        this.dirty = false;
        this.draw();
        if (isAwaited) this.awaitedFrames = this.frames;
        if (isAwaited || !this.moving) this.follow().catch((error) => this.recover(error));
      }
    } catch (error) {
      this.recover(error);
    }
    this.ticking = false;
    this.lastTick = this.moving ? now : null;
    this.publish();
    this.release();
    if (this.dirty || this.stale || this.moving) this.schedule();
  }

  private release(): void {
    if (this.stale || this.dirty || this.shownFrames < this.awaitedFrames) return;
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** Follows the last frame until it is on the screen and then, if nothing else happens, refines it. */
  private async follow(): Promise<void> {
    const { frames, screen, world } = this;
    await Promise.all([screen.finished(), this.wipe?.finished()]);
    this.shownFrames = Math.max(this.shownFrames, frames);
    this.publish();
    this.release();
    const isIdle = (): boolean => frames === this.frames && !this.dirty && !this.stale && !this.moving;
    // The two sides of a wipe share one scene, and only one of them could be refined.
    if (world?.demo.scene.environment && !this.wipe) {
      await new Promise((resume) => setTimeout(resume, IDLE_MILLISECONDS));
      if (!isIdle() || !(await screen.renderer.settle(world.demo.scene, world.camera))) return;
      this.emit('settled');
    }
    if (isIdle()) this.settledFrames = frames;
    this.publish();
  }

  /** Goes back to the last state that was drawn. If that fails too, it rests, instead of failing in every frame. */
  private recover(error: unknown): void {
    this.stale = this.dirty = false;
    if (this.lastDrawn && !this.broken) void this.open(this.lastDrawn);
    this.broken = true;
    this.lastError = error;
    this.emit('error', error);
  }

  /** Loads what the state needs, brings the scene into line with it, and waits for shaders and uploads. */
  private async sync(): Promise<void> {
    this.stale = false;
    const wanted = this.state;
    const name = wanted.scene ?? DEFAULTS.scene;
    const world = [this.world, this.arriving].find((each) => each?.name === name) ?? new World(name, await demos[name].create());
    this.arriving = world;
    await world.resources.fetch(wanted);
    if (this.stale && this.world) return;
    if (world !== this.world) {
      this.clock = 0;
      this.world?.setModel(null);
    }
    this.world = world;
    world.setModel(this.model);
    world.lights.sync(wanted);
    const { changes, problems } = reconcile(wanted, world);
    this.applied = merge(wanted, changes);
    if (problems.length) {
      this.setState(merge(this.state, changes));
      this.emit('problems', problems);
    }
    this.setWipe(!!this.applied.compare);
    for (const [screen, state] of this.sides()) {
      this.configure(screen, state);
      await screen.renderer.prepare(world.demo.scene, world.camera);
    }
    this.emit('applied');
  }

  private setWipe(wanted: boolean): void {
    if (wanted === !!this.wipe) return;
    this.wipe?.dispose();
    this.wipe = wanted ? new Screen(this.wipeCanvas, () => this.redraw()) : null;
    if (this.wipe) this.screen.canvas.after(this.wipe.canvas);
  }

  /** The main side comes last, so that the scene is left as the panel shows it. */
  private sides(): [Screen, State][] {
    const { applied, wipe, screen } = this;
    const { compare } = applied;
    return wipe && compare ? [[wipe, { ...applied, [compare.key]: compare.value }], [screen, applied]] : [[screen, applied]];
  }

  private configure(screen: Screen, state: State): void {
    this.world!.apply(state);
    screen.configure(this.world!, state, this.optionsFor(state));
    this.pose();
  }

  private pose(): void {
    const { clientWidth, clientHeight } = this.screen.canvas;
    // While another scene is on its way, its camera means nothing to this one.
    const state = (this.state.scene ?? DEFAULTS.scene) === this.world!.name && !this.stale ? this.state : this.applied;
    this.world!.pose(state, this.time, clientWidth / clientHeight);
  }

  private draw(): void {
    if (!this.world) return;
    for (const [screen, state] of this.sides()) {
      if (this.wipe) this.configure(screen, state);
      else this.pose();
      screen.renderer.render(this.world.demo.scene, this.world.camera);
    }
    this.frames++;
    if (!this.stale) this.lastDrawn = this.applied = this.state;
    this.broken = false;
    this.emit('drawn');
  }
}
