import { allUsable, type Values } from './accessors.js';
import type { Task } from './task.js';
import { CORNERS, type Indices, isList, MODES, reachOf } from './topology.js';

const [LINE_LOOP, LINE_STRIP, TRIANGLE_STRIP, TRIANGLE_FAN] = [2, 3, 5, 6];

/** Turns loops, strips and fans into lists, and drops an unfinished last line or triangle. */
function toList(mode: number, indices: Indices | null, vertexCount: number): Indices | null {
  const count = indices?.length ?? vertexCount;
  const corners = CORNERS[MODES[mode]];
  const list = (shapes: number, corner: (shape: number, i: number) => number): Indices => {
    const result = new Uint32Array(count < corners ? 0 : shapes * corners);
    for (let i = 0; i < result.length; i++) {
      const at = corner(Math.floor(i / corners), i % corners);
      result[i] = indices ? indices[at] : at;
    }
    return result;
  };
  switch (mode) {
    case LINE_LOOP: return list(count, (line, i) => (line + i) % count);
    case LINE_STRIP: return list(count - 1, (line, i) => line + i);
    // Every other triangle of a strip is wound the other way.
    case TRIANGLE_STRIP: return list(count - 2, (triangle, i) => triangle + (triangle % 2 && i ? 3 - i : i));
    case TRIANGLE_FAN: return list(count - 2, (triangle, i) => (i === 2 ? 0 : triangle + i + 1));
    default: return count % corners ? list(Math.floor(count / corners), (shape, i) => shape * corners + i) : indices;
  }
}

/** As `toList`, for indices whose largest value starts a new strip: glTF forbids that, but WebGL does it. */
function restartedToList(mode: number, indices: Indices): Indices {
  const restart = 256 ** indices.BYTES_PER_ELEMENT - 1;
  const joined: number[] = [];
  for (let start = 0, end = 0; start < indices.length; start = ++end) {
    while (end < indices.length && indices[end] !== restart) end++;
    for (const index of toList(mode, indices.subarray(start, end), 0)!) joined.push(index);
  }
  return Uint32Array.from(joined);
}

/** Keeps the points, lines or triangles whose corners all pass the test. */
function keepShapes(indices: Indices | null, vertexCount: number, corners: number, test: (vertex: number) => boolean): Indices {
  const kept = new Uint32Array(indices?.length ?? vertexCount);
  let length = 0;
  for (let at = 0; at < kept.length; at += corners) {
    let sound = true;
    for (let i = 0; i < corners; i++) sound &&= test((kept[length + i] = indices ? indices[at + i] : at + i));
    if (sound) length += corners;
  }
  return kept.slice(0, length);
}

/** Lists a primitive's shapes, less those with a corner that is missing or nowhere. */
export function listShapes(task: Task, mode: number, given: Indices | null, points: Values<Float32Array>, user: string): Indices | null {
  const { array, size } = points;
  const vertexCount = array.length / size;
  const corners = CORNERS[MODES[mode]];
  const count = given?.length ?? vertexCount;
  // A strip, fan or loop has up to three times the indices as a list.
  if (!isList(mode)) task.spend('bytes of decoded geometry and animation', count * 12);
  const unfinished = isList(mode) ? count % corners : count < corners;
  if (unfinished) task.warn('GLTF_REPAIRED', `${user} has ${count} corners for its ${MODES[mode]}; the last, unfinished, is left out`);
  let indices = toList(mode, given, vertexCount);
  const reach = reachOf(indices, vertexCount);
  const placed = allUsable(array);
  if (reach <= vertexCount && placed) return indices;
  const problems = [
    ...reach > vertexCount ? [`the index ${reach - 1}, but only ${vertexCount} vertices`] : [],
    ...placed ? [] : ['positions that are NaN or infinite'],
  ];
  const problem = `${user} has ${problems.join(', and ')}`;
  if (given && !isList(mode) && reach > vertexCount) indices = restartedToList(mode, given);
  indices = keepShapes(indices, vertexCount, corners, (at) => at < vertexCount && allUsable(array, at * size, (at + 1) * size));
  if (!indices.length) task.defect(placed ? 'OUT_OF_RANGE' : 'INVALID', problem);
  task.warn('GLTF_REPAIRED', `${problem}; the ${MODES[mode]} that use them are left out`);
  return indices;
}
