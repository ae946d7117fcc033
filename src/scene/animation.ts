import type { Keys } from './animation-keys.js';
import { type AnimatedProperty, Playhead, Track } from './animation-property.js';
import { between, finite, flag, instanceOf, nonNegative, reject } from './checks.js';
import type { Extras } from './tracked.js';

/** @internal */
export interface Channel {
  readonly property: AnimatedProperty;
  readonly keys: Keys;
}

const weight = between(0, 1e6);

/** One clip of a model. It has no clock of its own: call `update` in each frame, or `seek` to any time. */
export class Animation {
  readonly name: string;
  extras: Extras = {};
  /** In seconds. */
  readonly duration: number;
  /** @internal */
  tracks: readonly Track[];
  private readonly playhead = new Playhead();
  private posed = false;
  private moved = false;
  private running = false;
  private looping = true;
  private rate = 1;

  /** @internal */
  constructor(name: string, channels: readonly Channel[]) {
    this.name = name;
    this.tracks = channels.map(({ property, keys }) => new Track(property, keys, this.playhead));
    this.duration = channels.reduce((longest, { keys: { times } }) => Math.max(longest, times[times.length - 1]), 0);
  }

  /** From 0 to `duration`. Setting it is the same as `seek`. */
  get time(): number {
    return this.playhead.time;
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

  /**
   * Its share in each property that it drives. Below a total of 1 the rest pose fills in; above, shares are in proportion.
   * Until they are given a weight, clips do not blend with each other: the last one updated wins.
   */
  get weight(): number {
    return this.playhead.weight;
  }
  set weight(value: number) {
    this.fadeTo(value, 0);
  }

  /** Carries on from `time`, or starts again if the clip has ended. */
  play(): void {
    if (this.ended()) this.playhead.time = this.rate < 0 ? this.duration : 0;
    this.running = true;
  }

  /** Holds the pose, which still counts in a blend. */
  pause(): void {
    this.running = false;
  }

  /** Pauses, rewinds and leaves the blend. What no other clip drives returns to the rest pose. */
  stop(): void {
    this.running = this.posed = false;
    this.playhead.time = this.playhead.fadeLeft = 0;
    this.moved = true;
    for (const track of this.tracks) track.property.touch(track, false);
    this.write();
  }

  /** Poses the model at once, playing or not. A time outside the clip wraps round if it loops, and is clamped if not. */
  seek(seconds: number): void {
    if (!Number.isFinite(seconds)) reject('The time of an animation', 'a finite number', seconds);
    this.playhead.time = seconds;
    this.pose();
    this.write();
  }

  /** Advances a playing clip, and any fade. */
  update(deltaSeconds: number): void {
    this.advance(deltaSeconds);
    this.write();
  }

  /** @internal The first half of `update`. With all clips advanced before any is written, each blend is worked out once. */
  advance(deltaSeconds: number): void {
    const { playhead, running } = this;
    const time = playhead.time + deltaSeconds * this.rate;
    if (!Number.isFinite(deltaSeconds) || !Number.isFinite(time)) reject('The time step of an animation', 'a finite number', deltaSeconds);
    const fading = playhead.fadeLeft > 0 && deltaSeconds > 0;
    if (fading) {
      // Steps that add up to the fade's length may fall short of it by rounding.
      const left = playhead.fadeLeft - deltaSeconds > 1e-9 ? playhead.fadeLeft - deltaSeconds : 0;
      playhead.weight = playhead.fadeGoal + ((playhead.weight - playhead.fadeGoal) * left) / playhead.fadeLeft;
      playhead.fadeLeft = left;
    }
    if (running) playhead.time = time;
    if (running || fading) this.pose();
    if (this.ended()) this.running = false;
  }

  /** @internal */
  write(): void {
    const { tracks, moved } = this;
    for (let i = 0; moved && i < tracks.length; i++) tracks[i].property.write();
    this.moved = false;
  }

  /** Moves `weight` evenly to `goal` over the next `seconds` given to `update`, whatever the `speed`, playing or not. */
  fadeTo(goal: number, seconds: number): void {
    const { playhead } = this;
    weight(goal, 'animation.weight');
    playhead.fadeLeft = nonNegative(seconds, 'The length of a fade');
    playhead.fadeGoal = goal;
    playhead.blends = true;
    if (!seconds) playhead.weight = goal;
    if (this.posed) this.pose();
    this.write();
  }

  /** Plays `next` and fades it in, while this clip fades out. Update both meanwhile. */
  crossFadeTo(next: Animation, seconds: number): void {
    instanceOf(Animation, 'clip')(next, 'The clip to fade to');
    this.fadeTo(0, seconds);
    // A fade that this one interrupts must end with it, or the rest pose would show through.
    for (const { property } of this.tracks) {
      for (const { playhead } of property.active) if (playhead.fadeLeft && !playhead.fadeGoal) playhead.fadeLeft = seconds || 1e-9;
    }
    if (!next.posed || !next.playhead.blends) next.weight = 0;
    next.fadeTo(1, seconds);
    next.play();
  }

  /** Whether both drive some property of the same node, light, camera or material, and so cannot both show in full. */
  conflictsWith(other: Animation): boolean {
    const { tracks } = instanceOf(Animation, 'clip')(other, 'The clip to compare with');
    const driven = new Set(tracks.map(({ property }) => property));
    return this.tracks.some(({ property }) => driven.has(property));
  }

  /** @internal Lets go of the model's nodes and keys. */
  release(): void {
    this.tracks = [];
    this.running = false;
  }

  private pose(): void {
    const { duration, tracks, playhead } = this;
    const { time } = playhead;
    if (time < 0 || time > duration) {
      const wrapped = this.looping && duration > 0 ? time - Math.floor(time / duration) * duration : time;
      playhead.time = Math.min(Math.max(wrapped, 0), duration);
    }
    this.posed = this.moved = true;
    for (let i = 0; i < tracks.length; i++) tracks[i].property.touch(tracks[i], playhead.weight > 0);
  }

  private ended(): boolean {
    return !this.looping && this.playhead.time === (this.rate < 0 ? 0 : this.duration);
  }
}
