import type { Keys } from '../scene/animation-keys.js';
import { type Accessors, allUsable, isUsable } from './accessors.js';
import type { Document, Item } from './document.js';

type Channel = Item<'animations'>['channels'][number];
type Sampler = Item<'animations'>['samplers'][number];

/** What a channel drives, as KHR_animation_pointer would name it. */
export function pointerOf({ target }: Channel): string {
  const { node, path, extensions } = target ?? {};
  return extensions?.KHR_animation_pointer?.pointer ?? `/nodes/${node ?? '?'}/${path ?? '?'}`;
}

/** What a channel's keys must be like. */
export interface KeyFormat {
  /** Numbers for each key. */
  readonly width: number;
  /** Morph weights are written as single numbers, however many there are to a key. */
  readonly kind?: 'weights' | 'rotation' | 'flag';
}

/** Quantised rotations are not quite of unit length. One of no length becomes NaN. */
function toUnits(rotations: Float32Array): Float32Array {
  let units = rotations;
  for (let at = 0; at < rotations.length; at += 4) {
    const length = Math.sqrt(rotations[at] ** 2 + rotations[at + 1] ** 2 + rotations[at + 2] ** 2 + rotations[at + 3] ** 2);
    if (Math.abs(length - 1) < 1e-6) continue;
    if (units === rotations) units = rotations.slice();
    for (let i = at; i < at + 4; i++) units[i] /= length;
  }
  return units;
}

/** Reads a sampler, less any key that cannot be used, in order of time. */
export async function readKeys(
  { task }: Document, accessors: Accessors, { input, output, interpolation: stated }: Sampler, format: KeyFormat, name: string,
): Promise<Omit<Keys, 'offset'>> {
  const { kind } = format;
  const [{ array: times }, { array: given }] = await Promise.all([
    accessors.floats(input, 'its input', 1), accessors.floats(output, 'its output', ...kind === 'weights' ? [] : [format.width]),
  ]);
  const parts = stated === 'CUBICSPLINE' ? 3 : 1;
  const interpolation = parts > 1 ? 'cubic' : stated === 'STEP' || kind === 'flag' ? 'step' : 'linear';
  const evenly = given.length / times.length / parts;
  const width = kind === 'weights' && Number.isInteger(evenly) && evenly ? evenly : format.width;
  const stride = width * parts;
  const count = Math.floor(given.length / stride);
  const miscounted = `has ${times.length} times, but ${given.length} numbers at ${format.width * parts} to a key`;
  // Three times too many or too few is the wrong interpolation, and then values cannot be told from tangents.
  if (evenly === 3 * format.width || 3 * evenly === format.width) task.defect('INVALID', `it ${miscounted}`);
  if (evenly !== format.width) task.warn('GLTF_REPAIRED', `${name} ${miscounted}; those that pair up are used`);

  const values = kind === 'flag' ? given.map((value) => (value ? 1 : 0)) : kind === 'rotation' && parts === 1 ? toUnits(given) : given;
  const finite = allUsable(values);
  const isSound = (key: number): boolean => {
    const at = key * stride + (parts > 1 ? width : 0);
    if (!isUsable(times[key]) || (!finite && !allUsable(values.subarray(at, at + width)))) return false;
    return kind !== 'rotation' || Boolean(values[at] || values[at + 1] || values[at + 2] || values[at + 3]);
  };
  const inOrder = times.every((time, key) => key < count && isSound(key) && !(time < times[key - 1]));
  if (times.length && finite && inOrder) return { interpolation, times, values, width };

  const paired = [...times.keys()].slice(0, count);
  const kept = paired.filter(isSound).sort((a, b) => times[a] - times[b]);
  if (!kept.length) task.defect('INVALID', 'it has no usable keys');
  if (!finite || String(kept) !== String(paired)) {
    task.warn('GLTF_REPAIRED', `${name} has keys that are out of order, NaN or no rotation; the rest are used in order`);
  }
  task.spend('bytes of decoded geometry and animation', kept.length * (stride + 1) * 4);
  const sorted = new Float32Array(kept.length * stride).map((_, i) => values[kept[Math.floor(i / stride)] * stride + (i % stride)]);
  return {
    interpolation, width, times: Float32Array.from(kept, (key) => times[key]),
    values: sorted.map((value) => (isUsable(value) ? value : 0)),
  };
}
