import { clamp } from '../maths/types.js';
import { type AnimationTrack, applyTrack } from './animation-track.js';
import { finite, flag } from './checks.js';

/** One clip of a model. It has no clock of its own: call `update` in each frame, or `seek` to any time. */
export class Animation {
  readonly name: string;
  /** In seconds. */
  readonly duration: number;
  private tracks: readonly AnimationTrack[];
  private readonly scratch: number[][];
  private position = 0;
  private running = false;
  private looping = true;
  private rate = 1;

  /** @internal */
  constructor(name: string, tracks: readonly AnimationTrack[]) {
    this.name = name;
    this.tracks = tracks;
    this.scratch = tracks.map(({ size }) => Array<number>(size).fill(0));
    this.duration = tracks.reduce((longest, { times }) => Math.max(longest, times[times.length - 1]), 0);
  }

  /** From 0 to `duration`. Setting it is the same as `seek`. */
  get time(): number {
    return this.position;
  }
  set time(seconds: number) {
    this.seek(seconds);
  }

  get playing(): boolean {
    return this.running;
  }
  set playing(value: boolean) {
    if (flag(value, 'animation.playing')) this.play();
    else this.pause();
  }

  /** If false, the clip stops at its end. */
  get loop(): boolean {
    return this.looping;
  }
  set loop(value: boolean) {
    this.looping = flag(value, 'animation.loop');
  }

  /** Scales the time given to `update`; below 0 the clip plays backwards. */
  get speed(): number {
    return this.rate;
  }
  set speed(value: number) {
    this.rate = finite(value, 'animation.speed');
  }

  /** Carries on from `time`, or starts again if the clip has ended. */
  play(): void {
    if (this.ended()) this.position = this.rate < 0 ? this.duration : 0;
    this.running = true;
  }

  pause(): void {
    this.running = false;
  }

  /** Poses the model at once, playing or not. A time outside the clip wraps round if it loops, and is clamped if not. */
  seek(seconds: number): void {
    const { duration, tracks } = this;
    const outside = finite(seconds, 'The time of an animation') < 0 || seconds > duration;
    const wraps = outside && this.looping && duration > 0;
    this.position = clamp(wraps ? seconds - Math.floor(seconds / duration) * duration : seconds, 0, duration);
    for (let i = 0; i < tracks.length; i++) applyTrack(tracks[i], this.position, this.scratch[i]);
  }

  /** Advances a playing clip. */
  update(deltaSeconds: number): void {
    finite(deltaSeconds, 'The time step of an animation');
    if (!this.running) return;
    this.seek(this.position + deltaSeconds * this.rate);
    if (this.ended()) this.running = false;
  }

  /** @internal Lets go of the model's nodes and keys. */
  release(): void {
    this.tracks = [];
    this.running = false;
  }

  private ended(): boolean {
    return !this.looping && this.position === (this.rate < 0 ? 0 : this.duration);
  }
}
