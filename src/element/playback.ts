import type { Animation, GltfModel } from 'shadecast/gltf';
import { warnOfValue } from './attributes.js';
import type { Emit } from './events.js';

const FADE_SECONDS = 0.3;

/** Plays one clip at a time, and fades from one to the next. */
export class Playback {
  clip: Animation | undefined;
  speed = 1;
  #model: GltfModel | null = null;
  /** It outlasts a model, so that the next one plays too. */
  #wanted = false;
  #roundsLeft = Infinity;

  constructor(private readonly emit: Emit) {}

  get playing(): boolean {
    return this.#wanted && !!this.clip;
  }

  /** With no name, or an unknown one, the first clip. */
  choose(model: GltfModel | null, name: string | null): void {
    const clips = model?.animations ?? [];
    const named = clips.find((clip) => clip.name === name);
    const last = model === this.#model ? this.clip : undefined;
    const next = (this.clip = named ?? clips.at(0));
    this.#model = model;
    if (model && name && !named) warnOfValue('animationName', name, 'one of availableAnimations');
    if (!next || next === last) return;
    if (last && this.#wanted) last.crossFadeTo(next, FADE_SECONDS);
    else {
      for (const clip of clips) clip.stop();
      next.weight = 1;
    }
    // Until a clip is named or played, the model keeps the pose that the file gives it.
    if (named || this.#wanted) next.seek(0);
    if (this.#wanted && !last) this.emit('play');
  }

  play(repetitions: number = Infinity): void {
    const was = this.#wanted;
    const { clip } = this;
    if (clip && !this.#roundsLeft) clip.seek(this.speed < 0 ? clip.duration : 0);
    this.#wanted = true;
    this.#roundsLeft = Math.max(Math.ceil(repetitions), 1) || Infinity;
    if (clip && !was) this.emit('play');
  }

  pause(): void {
    const was = this.playing;
    this.#wanted = false;
    if (was) this.emit('pause');
  }

  /** Returns whether the model moves. */
  advance(seconds: number): boolean {
    const { clip, speed } = this;
    if (!clip?.duration || !this.#wanted || !speed) return false;
    const time = clip.time + seconds * speed;
    clip.speed = speed;
    clip.play();
    this.#model!.update(seconds);
    if ((time > clip.duration || time < 0) && --this.#roundsLeft <= 0) {
      this.#roundsLeft = 0;
      this.#wanted = false;
      clip.seek(speed < 0 ? 0 : clip.duration);
      this.emit('finished');
    }
    return true;
  }
}
