// Fractions pass between the functions here in typed arrays and fields: as arguments, each would be put on the heap.

/** @internal The keys of one property, laid out as in glTF. Clones of a model share them. */
export interface Keys {
  readonly interpolation: 'step' | 'linear' | 'cubic';
  /** In seconds, ascending; at least one. */
  readonly times: Float32Array;
  /** `width` numbers for each key; a cubic key has an in-tangent, a value and an out-tangent. Linear rotations are of unit length. */
  readonly values: Float32Array;
  readonly width: number;
  /** Where the property's numbers start among those `width`. */
  readonly offset: number;
}

/** @internal */
export interface Cursor {
  readonly time: number;
  /** The key last found. A clip's tracks mostly have the same times, so it is the first to be tried. */
  key: number;
}

/** @internal A quaternion for `slerp` to turn towards and, fifth, how far. */
export const turn: Float64Array = new Float64Array(5);

/** @internal Makes a quaternion of unit length. A spline between opposite ones passes through zero, which becomes no rotation. */
export function normalize(q: Float64Array): void {
  const length = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  if (length) for (let i = 0, scale = 1 / length; i < 4; i++) q[i] *= scale;
  else q[3] = 1;
}

/** @internal Turns `q` along the shorter arc as `turn` says. The result is not of unit length. */
export function slerp(q: Float64Array): void {
  const t = turn[4];
  const dot = q[0] * turn[0] + q[1] * turn[1] + q[2] * turn[2] + q[3] * turn[3];
  const gap = 1 - Math.abs(dot);
  let from = 1 - t;
  let to = t;
  if (gap > 0.01) {
    const angle = Math.acos(1 - gap);
    from = Math.sin(from * angle);
    to = Math.sin(to * angle);
  } else {
    // Neighbouring keys are nearly always this close. The series for sin(tθ) / sin θ in 1 - cos θ is then as exact as they are.
    from *= 1 + (gap / 3) * (1 - from * from) * (1 + (gap / 10) * (4 - from * from));
    to *= 1 + (gap / 3) * (1 - to * to) * (1 + (gap / 10) * (4 - to * to));
  }
  if (dot < 0) to = -to;
  for (let i = 0; i < 4; i++) q[i] = from * q[i] + to * turn[i];
}

/** Moves the cursor to the last key at or before its time, or to the first. */
function findKey(cursor: Cursor, times: Float32Array): number {
  // Keys are float32, so a step at 0.1 s must be reached by a time of 0.1.
  const time = Math.fround(cursor.time);
  const last = times.length - 1;
  let low = cursor.key <= last && times[cursor.key] <= time ? cursor.key : 0;
  for (let high = low < last && times[low + 1] > time ? low : last; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return (cursor.key = low);
}

/** @internal Fills `out` with the value at the cursor's time. Numbers that the keys lack are 0. */
export function sample(out: Float64Array, keys: Keys, cursor: Cursor, isRotation: boolean): void {
  const { times, values, width, offset, interpolation } = keys;
  const key = findKey(cursor, times);
  const cubic = interpolation === 'cubic';
  const at = (cubic ? 3 * key + 1 : key) * width + offset;
  const size = Math.min(out.length, width - offset);
  for (let i = 0; i < out.length; i++) out[i] = i < size ? values[at + i] : 0;
  if (interpolation !== 'step' && key < times.length - 1 && cursor.time > times[key]) {
    const span = times[key + 1] - times[key];
    const t = (cursor.time - times[key]) / span;
    if (cubic) {
      const blend = t * t * (3 - 2 * t);
      for (let i = 0; i < size; i++) {
        const tangents = (1 - t) * values[at + width + i] - t * values[at + 2 * width + i];
        out[i] += blend * (values[at + 3 * width + i] - out[i]) + span * t * (1 - t) * tangents;
      }
    } else if (isRotation) {
      for (let i = 0; i < 4; i++) turn[i] = values[at + 4 + i];
      turn[4] = t;
      slerp(out);
    } else {
      for (let i = 0; i < size; i++) out[i] += t * (values[at + width + i] - out[i]);
    }
  }
  if (isRotation) normalize(out);
}
