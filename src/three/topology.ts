import type { GeometryData } from 'shadecast';
import type { BufferAttribute } from 'three';

/** How vertices are joined. */
export const TRIANGLES = 0;
export const BACK_FACES = 1;
export const WIREFRAME = 2;
export const SEGMENTS = 3;
export const STRIP = 4;
export const LOOP = 5;
export const POINTS = 6;

/** For each of those: the elements from one primitive to the next, and which of them it joins. */
const PATTERNS = [[3, 0, 1, 2], [3, 0, 2, 1], [3, 0, 1, 1, 2, 2, 0], [2, 0, 1], [1, 0, 1], [1, 0, 1], [1, 0]];

export interface Topology extends Pick<GeometryData, 'mode' | 'indices'> {
  /** The run of vertices that is used, from which `indices` count. */
  readonly first: number;
  readonly count: number;
}

/** A run of elements as a geometry of its own, so that a group takes only its own vertices, and has its own bounds. */
export function topologyOf(joining: number, index: BufferAttribute | null, start: number, length: number): Topology {
  const [step, ...corners] = PATTERNS[joining];
  const mode = joining === POINTS ? 'points' : joining < WIREFRAME ? 'triangles' : 'lines';
  const primitives = Math.max(Math.floor(length / step) - +(joining === STRIP), 0);
  if (!primitives || (!index && corners.length === step && joining !== BACK_FACES)) {
    return { mode, indices: null, first: start, count: primitives * step };
  }
  const indices = new Uint32Array(primitives * corners.length);
  let [first, last] = [Infinity, 0];
  for (let at = 0; at < indices.length; at++) {
    const element = start + ((Math.floor(at / corners.length) * step + corners[at % corners.length]) % length);
    const vertex = (indices[at] = index ? index.array[element] : element);
    first = Math.min(first, vertex);
    last = Math.max(last, vertex);
  }
  for (let at = 0; first && at < indices.length; at++) indices[at] -= first;
  const count = last - first + 1;
  return { mode, indices: count > 0xffff ? indices : new Uint16Array(indices), first, count };
}
