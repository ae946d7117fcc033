import type { GeometryData } from '../scene/geometry.js';

export type Indices = Uint8Array | Uint16Array | Uint32Array;
type Mode = NonNullable<GeometryData['mode']>;

/** What each of glTF's primitive modes is drawn as. */
export const MODES: readonly Mode[] = ['points', 'lines', 'lines', 'lines', 'triangles', 'triangles', 'triangles'];
export const CORNERS: Record<Mode, number> = { points: 1, lines: 2, triangles: 3 };
const [LINE_LOOP, LINE_STRIP, TRIANGLE_STRIP, TRIANGLE_FAN] = [2, 3, 5, 6];

/** Turns loops, strips and fans into lists, and drops an unfinished last line or triangle. */
export function toList(mode: number, indices: Indices | null, vertexCount: number): Indices | null {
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
export function restartedToList(mode: number, indices: Indices): Indices {
  const restart = 256 ** indices.BYTES_PER_ELEMENT - 1;
  const joined: number[] = [];
  for (let start = 0, end = 0; start < indices.length; start = ++end) {
    while (end < indices.length && indices[end] !== restart) end++;
    for (const index of toList(mode, indices.subarray(start, end), 0)!) joined.push(index);
  }
  return Uint32Array.from(joined);
}

/** Keeps the points, lines or triangles whose corners all pass the test. */
export function keepShapes(indices: Indices | null, vertexCount: number, corners: number, test: (vertex: number) => boolean): Indices {
  const kept = new Uint32Array(indices?.length ?? vertexCount);
  let length = 0;
  for (let at = 0; at < kept.length; at += corners) {
    let sound = true;
    for (let i = 0; i < corners; i++) sound &&= test((kept[length + i] = indices ? indices[at + i] : at + i));
    if (sound) length += corners;
  }
  return kept.slice(0, length);
}

/** Renumbers indices to count only the vertices that they use; `used` lists those. */
export function compact(indices: Indices): { indices: Indices; used: number[] } {
  const renumbered = new Map<number, number>();
  const result = new Uint32Array(indices.length);
  for (let i = 0; i < indices.length; i++) {
    if (!renumbered.has(indices[i])) renumbered.set(indices[i], renumbered.size);
    result[i] = renumbered.get(indices[i])!;
  }
  return { indices: result, used: [...renumbered.keys()] };
}
