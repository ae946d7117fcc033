import { allUsable, type Values } from './accessors.js';
import type { Task } from './task.js';
import { compact, CORNERS, type Indices, isList, MODES, reachOf } from './topology.js';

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

export async function layOut(task: Task, mode: number, given: Indices | null, points: Floats, user: string): Promise<Layout> {
  const vertexCount = points.array.length / points.size;
  const placed = allUsable(points.array);
  let indices = given;
  let reach = reachOf(indices, vertexCount);
  if (!isList(mode) || (given?.length ?? vertexCount) % CORNERS[MODES[mode]] || reach > vertexCount || !placed) {
    const { listShapes } = await task.codeFor('strips and damaged meshes', import('./shapes.js'));
    indices = listShapes(task, mode, given, points, user);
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
