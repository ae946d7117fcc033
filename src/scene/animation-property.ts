import { type Cursor, type Keys, sample } from './animation-keys.js';
import { averageRotations } from './animation-rotations.js';

/** @internal How numbers become one property of one kind of object. */
export interface Driver<T = never> {
  readonly isRotation?: boolean;
  /** `value` is reused, so it must not be kept or changed. */
  write(target: T, value: ArrayLike<number>): void;
}

/** @internal What a clip's tracks share. */
export class Playhead implements Cursor {
  time = 0;
  key = 0;
  weight = 1;
  /** Whether it has been given a weight. Of the clips that have not, only the last to pose a property counts. */
  blends = false;
  fadeGoal = 1;
  /** In seconds; 0 when there is no fade. */
  fadeLeft = 0;
}

/** @internal One clip's part in one property. */
export class Track {
  active = false;

  constructor(readonly property: AnimatedProperty, readonly keys: Keys, readonly playhead: Playhead) {}
}

/** By length. Properties are written one at a time, and a crowd's would not fit in the processor's cache if each had its own. */
const scratch: (readonly [Float64Array, Float64Array])[] = [];
const poses = [0.5];

/** @internal One property of a model, and the blend of the tracks that drive it now. */
export class AnimatedProperty {
  /** Those with a weight above 0 that have been posed, in no order. */
  readonly active: Track[] = [];
  /** Whether its tracks have changed since it was written. */
  private stale = false;
  private readonly isRotation: boolean;
  private readonly value: Float64Array;

  constructor(readonly targets: readonly object[], readonly driver: Driver, readonly rest: Float64Array) {
    this.isRotation = driver.isRotation ?? false;
    [this.value] = scratch[rest.length] ??= [rest.slice(), rest.slice()];
  }

  /** Notes that a track has moved, and whether it now takes part. */
  touch(track: Track, takesPart: boolean): void {
    this.stale ||= takesPart || track.active;
    if (takesPart === track.active) return;
    const { active } = this;
    if (takesPart) {
      let at = 0;
      while (at < active.length && (track.playhead.blends || active[at].playhead.blends)) at++;
      if (at < active.length) active[at].active = false;
      active[at] = track;
    } else {
      active.splice(active.indexOf(track), 1);
    }
    track.active = takesPart;
  }

  write(): void {
    if (!this.stale) return;
    this.stale = false;
    const { active, targets, value } = this;
    if (active.length === 1 && active[0].playhead.weight >= 1) sample(value, active[0].keys, active[0].playhead, this.isRotation);
    else this.blend();
    for (let i = 0; i < targets.length; i++) this.driver.write(targets[i] as never, value);
  }

  private blend(): void {
    const { active, rest, value, isRotation } = this;
    const part = scratch[rest.length][1];
    let total = 0;
    for (let k = 0; k < active.length; k++) total += active[k].playhead.weight;
    // The two halves of a cross-fade may miss 1 by rounding, and a rest value may be infinite.
    const restWeight = total < 1 - 1e-9 ? 1 - total : 0;
    const count = active.length + (restWeight ? 1 : 0);
    for (let i = 0; i < value.length; i++) value[i] = 0;
    for (let k = 0; k < count; k++) {
      const isRest = k === active.length;
      if (!isRest) sample(part, active[k].keys, active[k].playhead, isRotation);
      const source = isRest ? rest : part;
      const share = isRest ? restWeight : active[k].playhead.weight / (total + restWeight);
      if (isRotation) for (let i = 0; i < 5; i++) poses[5 * k + i] = i < 4 ? source[i] : share;
      else for (let i = 0; i < value.length; i++) value[i] += share * source[i];
    }
    if (isRotation) averageRotations(value, poses, count);
  }
}
