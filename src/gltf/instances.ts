import { clamp } from '../maths/types.js';
import type { NodeOptions } from '../scene/node.js';
import { type Accessors, allUsable } from './accessors.js';
import { type Document, isSize } from './document.js';

export interface Instance {
  readonly place: NodeOptions;
  /** Multiplies the material's colour and opacity. */
  readonly tint?: readonly number[];
}

/** EXT_mesh_gpu_instancing. Each instance will be `partCount` meshes. */
export async function readInstances(
  document: Document, accessors: Accessors, attributes: Record<string, number>, partCount: number, node: string,
): Promise<Instance[]> {
  const { task, json } = document;
  const declared = Object.values(attributes).map((index) => json.accessors![index].count).filter(isSize);
  task.spend('nodes and instances', declared.reduce((most, count) => Math.max(most, count), 1) * Math.max(partCount, 1));
  const counts: number[] = [];
  const read = async (key: string, ...sizes: number[]): Promise<(i: number) => Float32Array | undefined> => {
    const part = `${key} of the instances of ${node}`;
    const values = key in attributes && await task.attempt(part, () => accessors.floats(attributes[key], 'it', ...sizes));
    if (values) counts.push(values.array.length / values.size);
    return (i) => (values ? values.array.subarray(i * values.size, (i + 1) * values.size) : undefined);
  };
  const colorKey = 'COLOR_0' in attributes ? 'COLOR_0' : '_COLOR_0';
  accessors.expectFractions(attributes[colorKey], true, `${colorKey} of the instances of ${node}`);
  const columns = await Promise.all([read('TRANSLATION', 3), read('ROTATION', 4), read('SCALE', 3), read(colorKey, 3, 4)]);
  const count = counts.length ? Math.min(...counts) : 1;
  if (counts.some((other) => other !== count)) {
    task.warn('GLTF_REPAIRED', `the instances of ${node} have lists of different lengths; the first ${count} are used`);
  }
  const instances: Instance[] = [];
  for (let i = 0; i < count; i++) {
    const row = columns.map((column) => column(i));
    const [position, rotation, scale, color] = row;
    if (row.some((values) => values && !allUsable(values))) {
      task.warn('GLTF_IGNORED', `the instances of ${node} that have NaN or infinite values are left out`);
      continue;
    }
    const turns = rotation?.some(Boolean);
    if (turns === false) task.warn('GLTF_REPAIRED', `some instances of ${node} have a rotation of all zeros; it is ignored`);
    const tint = color && [0, 1, 2, 3].map((at) => clamp(color[at] ?? 1, 0, at < 3 ? Infinity : 1));
    instances.push({ place: { position, rotation: turns ? rotation : undefined, scale }, tint });
  }
  return instances;
}
