import type { BufferGeometry, MeshStandardMaterial } from 'three';
import { NEAREST_FILTER, WRAPS } from './constants.js';
import { imageOf, isFlipped, isSrgb, readerOf, texelsOf } from './pixels.js';
import { clamp } from './values.js';

function wrap(at: number, size: number, mode: number): number {
  if (WRAPS[mode] === 'clamp') return clamp(at, 0, size - 1);
  const phase = ((at % (2 * size)) + 2 * size) % (2 * size);
  return WRAPS[mode] === 'mirror' && phase >= size ? 2 * size - 1 - phase : phase % size;
}

/** Moves a run of vertices along their normals by a displacement map. Done once here, it also gives them true bounds. */
export function displace(
  positions: ArrayLike<number>, { attributes }: BufferGeometry, material: MeshStandardMaterial, first: number,
): ArrayLike<number> {
  const map = material.displacementMap!;
  const { normal, [`uv${map.channel || ''}`]: uv } = attributes;
  const texels = texelsOf(imageOf(map));
  if (!texels || !normal || !uv) return positions;
  const { width, height } = texels;
  const read = readerOf(texels, isSrgb(map));
  const m = map.matrix.elements;
  const snap = (place: number): number => (map.magFilter === NEAREST_FILTER ? Math.floor(place) : place - 0.5);
  const moved = Float32Array.from(positions);
  for (let at = 0, vertex = first; at < moved.length; vertex++) {
    const [u, v] = [0, 1].map((row) => m[row] * uv.getX(vertex) + m[row + 3] * uv.getY(vertex) + m[row + 6]);
    const [x, y] = [snap(u * width), snap((isFlipped(map) ? 1 - v : v) * height)];
    let level = 0;
    for (let corner = 0; corner < 4; corner++) {
      const [column, row] = [Math.floor(x) + (corner & 1), Math.floor(y) + (corner >> 1)];
      level += read(wrap(column, width, map.wrapS), wrap(row, height, map.wrapT), 0) * (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
    }
    const way = [normal.getX(vertex), normal.getY(vertex), normal.getZ(vertex)];
    const lift = (level * material.displacementScale + material.displacementBias) / Math.hypot(...way);
    for (const part of way) moved[at++] += part * lift || 0;
  }
  return moved;
}
