import type { Geometry } from '../scene/geometry.js';

/** Larger meshes are taken as open, since the test would delay their first frame. */
const MAX_TRIANGLES = 100_000;

function mix(a: number, b: number): number {
  const hash = Math.imul(a ^ (a >>> 15), 0x85ebca6b) + b | 0;
  return Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
}

/**
 * Whether a mesh is watertight and faces outwards, in which case a light outside it sees only its front faces.
 * In such a mesh every edge has a twin running the other way, so hashes of the edges cancel in a sum.
 */
export function isSolid(geometry: Geometry): boolean {
  const { positions, indices } = geometry.packed;
  const count = geometry.elementCount;
  if (count > MAX_TRIANGLES * 3) return false;
  const box = geometry.localBox();
  const size = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  // Seams repeat vertices with rounding errors; the odd scale keeps round coordinates away from the grid's steps.
  const cell = (at: number, axis: number): number => Math.floor(((positions[at + axis] - box[axis]) / size) * 16411.37 + 0.283);
  const hash = (at: number): number => mix(mix(mix(1, cell(at, 0)), cell(at, 1)), cell(at, 2));
  const edge = (from: number, to: number): number => mix(mix(from, 1), to) - mix(mix(to, 1), from);
  let balance = 0;
  let volume = 0;
  for (let i = 0; i + 2 < count; i += 3) {
    const a = (indices ? indices[i] : i) * 3;
    const b = (indices ? indices[i + 1] : i + 1) * 3;
    const c = (indices ? indices[i + 2] : i + 2) * 3;
    const [hashA, hashB, hashC] = [hash(a), hash(b), hash(c)];
    balance = (balance + edge(hashA, hashB) + edge(hashB, hashC) + edge(hashC, hashA)) | 0;
    const areaX = (positions[b + 1] - positions[a + 1]) * (positions[c + 2] - positions[a + 2])
      - (positions[b + 2] - positions[a + 2]) * (positions[c + 1] - positions[a + 1]);
    volume += areaX * (positions[a] + positions[b] + positions[c] - 3 * box[0]);
  }
  return balance === 0 && volume > 0;
}
