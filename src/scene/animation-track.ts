import { quat } from 'gl-matrix';
import type { Mesh } from './mesh.js';
import type { SceneNode } from './node.js';

/** @internal The keys of one property, laid out as in glTF. */
export interface AnimationTrack {
  readonly targets: readonly SceneNode[];
  readonly property: 'position' | 'rotation' | 'scale' | 'morphWeights';
  readonly interpolation: 'step' | 'linear' | 'cubic';
  /** In seconds, ascending; at least one. */
  readonly times: Float32Array;
  /** `size` numbers for each key; a cubic key has an in-tangent, a value and an out-tangent. */
  readonly values: Float32Array;
  readonly size: number;
}

const from = [0, 0, 0, 1];
const to = [0, 0, 0, 1];

/** The last key at or before `time`, or the first. */
function findKey(times: Float32Array, time: number): number {
  let low = 0;
  for (let high = times.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

function sample(out: number[], { times, values, size, interpolation, property }: AnimationTrack, time: number): void {
  // Keys are float32, so a step at 0.1 s must be reached by a time of 0.1.
  const key = findKey(times, Math.fround(time));
  const stride = interpolation === 'cubic' ? 3 * size : size;
  const at = key * stride + (interpolation === 'cubic' ? size : 0);
  if (interpolation === 'step' || key === times.length - 1 || time <= times[key]) {
    for (let i = 0; i < size; i++) out[i] = values[at + i];
    return;
  }
  const span = times[key + 1] - times[key];
  const t = (time - times[key]) / span;
  if (interpolation === 'cubic') {
    const blend = t * t * (3 - 2 * t);
    for (let i = 0; i < size; i++) {
      const tangents = (1 - t) * values[at + size + i] - t * values[at + 2 * size + i];
      out[i] = values[at + i] + blend * (values[at + stride + i] - values[at + i]) + span * t * (1 - t) * tangents;
    }
  } else if (property === 'rotation') {
    for (let i = 0; i < 4; i++) {
      from[i] = values[at + i];
      to[i] = values[at + 4 + i];
    }
    // Quantised keys are not quite of unit length.
    quat.slerp(out, quat.normalize(from, from), quat.normalize(to, to), t);
  } else {
    for (let i = 0; i < size; i++) out[i] = values[at + i] + t * (values[at + size + i] - values[at + i]);
  }
}

/** @internal Poses the track's targets at `time`, through `scratch`, which holds `size` numbers. */
export function applyTrack(track: AnimationTrack, time: number, scratch: number[]): void {
  sample(scratch, track, time);
  // A spline between opposite quaternions passes through zero, which is no rotation at all.
  if (track.property === 'rotation' && !quat.squaredLength(scratch)) return;
  for (let i = 0; i < track.targets.length; i++) (track.targets[i] as Mesh)[track.property] = scratch;
}
