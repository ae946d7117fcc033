import type { GeometryData } from '../scene/geometry.js';

export type Indices = Uint8Array | Uint16Array | Uint32Array;
type Mode = NonNullable<GeometryData['mode']>;

/** What each of glTF's primitive modes is drawn as. */
export const MODES: readonly Mode[] = ['points', 'lines', 'lines', 'lines', 'triangles', 'triangles', 'triangles'];
export const CORNERS: Record<Mode, number> = { points: 1, lines: 2, triangles: 3 };

export function isList(mode: number): boolean {
  return mode < 2 || mode === 4;
}

export function reachOf(indices: Indices | null, vertexCount: number): number {
  let last = indices ? -1 : vertexCount - 1;
  for (let i = 0; indices && i < indices.length; i++) if (indices[i] > last) last = indices[i];
  return last + 1;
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
