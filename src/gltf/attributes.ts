import { allUsable, type Values } from './accessors.js';
import type { Task } from './task.js';
import { compact, CORNERS, type Indices, keepShapes, MODES, restartedToList, toList } from './topology.js';

export type Floats = Values<Float32Array>;

/** Which of a primitive's vertices are drawn, and in what order. */
export interface Layout {
  readonly indices: Indices | null;
  /** The vertices to keep, if not all. */
  readonly used: readonly number[] | null;
  readonly vertexCount: number;
  /** One past the last vertex that is drawn. */
  readonly reach: number;
}

function reachOf(indices: Indices | null, vertexCount: number): number {
  let last = indices ? -1 : vertexCount - 1;
  for (let i = 0; indices && i < indices.length; i++) if (indices[i] > last) last = indices[i];
  return last + 1;
}

/** Lists a primitive's shapes, less those with a corner that is missing or nowhere. */
export function layOut(task: Task, mode: number, given: Indices | null, { array, size }: Floats, user: string): Layout {
  const vertexCount = array.length / size;
  const corners = CORNERS[MODES[mode]];
  const count = given?.length ?? vertexCount;
  const isList = mode < 2 || mode === 4;
  // A strip, fan or loop has up to three times the indices as a list.
  if (!isList) task.spend('bytes of decoded geometry and animation', count * 12);
  const unfinished = isList ? count % corners : count < corners;
  if (unfinished) task.warn('GLTF_REPAIRED', `${user} has ${count} corners for its ${MODES[mode]}; the last, unfinished, is left out`);
  let indices = toList(mode, given, vertexCount);
  let reach = reachOf(indices, vertexCount);
  const placed = allUsable(array);
  if (reach > vertexCount || !placed) {
    const problems = [
      ...reach > vertexCount ? [`the index ${reach - 1}, but only ${vertexCount} vertices`] : [],
      ...placed ? [] : ['positions that are NaN or infinite'],
    ];
    const problem = `${user} has ${problems.join(', and ')}`;
    if (given && !isList && reach > vertexCount) indices = restartedToList(mode, given);
    indices = keepShapes(indices, vertexCount, corners, (at) => at < vertexCount && allUsable(array, at * size, (at + 1) * size));
    if (!indices.length) task.defect(placed ? 'OUT_OF_RANGE' : 'INVALID', problem);
    task.warn('GLTF_REPAIRED', `${problem}; the ${MODES[mode]} that use them are left out`);
    reach = reachOf(indices, vertexCount);
  }
  // CAD exporters give hundreds of primitives one pool of vertices; each would otherwise upload, and be bounded by, them all.
  const subset = indices && (indices.length < vertexCount || !placed) ? compact(indices) : null;
  return { indices: subset?.indices ?? indices, used: subset?.used ?? null, vertexCount, reach };
}

/** `size` numbers for each vertex that is kept, with `filler` for those that the values lack. */
export function arrange(task: Task, values: Floats, { used, vertexCount }: Layout, size: number, filler: number): Float32Array {
  const { array } = values;
  if (!used && values.size === size && array.length === vertexCount * size) return array;
  const count = used?.length ?? vertexCount;
  task.spend('bytes of decoded geometry and animation', count * size * 4);
  const arranged = new Float32Array(count * size).fill(filler);
  const shared = Math.min(size, values.size);
  for (let vertex = 0; vertex < count; vertex++) {
    const from = (used ? used[vertex] : vertex) * values.size;
    for (let i = 0; i < shared && from < array.length; i++) arranged[vertex * size + i] = array[from + i];
  }
  return arranged;
}

/** Lays sets of four joints or weights side by side. */
export function interleave(sets: Float32Array[]): Float32Array | null {
  if (sets.length < 2) return sets[0] ?? null;
  const joined = new Float32Array(sets.length * sets[0].length);
  sets.forEach((set, column) => set.forEach((value, i) => (joined[((i >> 2) * sets.length + column) * 4 + (i & 3)] = value)));
  return joined;
}
