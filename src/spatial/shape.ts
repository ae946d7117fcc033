import { vec3 } from 'gl-matrix';
import type { Geometry } from '../scene/geometry.js';

/** Larger meshes are taken as neither solid nor convex, since the tests would delay their first frame. */
const MAX_TRIANGLES = 100_000;
/** The most planes times vertices. */
const MAX_PLANE_TESTS = 4e6;

/** What a geometry's triangles add up to. */
export interface Shape {
  readonly watertight: boolean;
  /** Watertight and facing outwards, so that a light outside it sees only its front faces. */
  readonly solid: boolean;
  /** Mostly closed and facing inwards, as a room or a toon outline is. */
  readonly insideOut: boolean;
  /** A solid's volume over its box's, or a flat sheet's area over its box's; otherwise 0. */
  readonly fullness: number;
}

/** The triangle last read: its corners, and its normal, which is as long as twice its area. */
export const corners: readonly vec3[] = [0, 1, 2].map(() => new Float64Array(3));
export const areaNormal: vec3 = new Float64Array(3);

export function triangleCount(geometry: Geometry): number {
  return geometry.packed.mode === 'triangles' ? (geometry.elementCount / 3) | 0 : 0;
}

export function readTriangle({ packed: { positions, indices } }: Geometry, triangle: number): void {
  for (let corner = 0; corner < 3; corner++) {
    const at = 3 * (indices ? indices[triangle * 3 + corner] : triangle * 3 + corner);
    for (let axis = 0; axis < 3; axis++) corners[corner][axis] = positions[at + axis];
  }
  // By hand: gl-matrix's functions meet every kind of array, and then allocate each number that they read.
  const a = corners[0];
  const b = corners[1];
  const c = corners[2];
  for (let x = 0, y = 1, z = 2; x < 3; y = z, z = x++) areaNormal[x] = (b[y] - a[y]) * (c[z] - a[z]) - (b[z] - a[z]) * (c[y] - a[y]);
}

function mix(a: number, b: number): number {
  const hash = Math.imul(a ^ (a >>> 15), 0x85ebca6b) + b | 0;
  return Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
}

/** In a watertight mesh every edge has a twin running the other way, so hashes of the edges cancel in a sum. */
export function shapeOf(geometry: Geometry): Shape {
  const count = triangleCount(geometry);
  const box = geometry.localBox();
  const sides = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
  const middle = sides.map((side, axis) => box[axis] + side / 2);
  const size = Math.max(...sides);
  // Seams repeat vertices with rounding errors; the odd scale keeps round coordinates away from the grid's steps.
  const cell = (point: vec3, axis: number): number => Math.floor(((point[axis] - box[axis]) / size) * 16411.37 + 0.283);
  const hash = (point: vec3): number => mix(mix(mix(1, cell(point, 0)), cell(point, 1)), cell(point, 2));
  const twins = (from: number, to: number): number => mix(mix(from, 1), to) - mix(mix(to, 1), from);
  const opening: vec3 = new Float64Array(3);
  let [balance, volume, area] = [0, 0, 0];
  for (let triangle = 0; triangle < count; triangle++) {
    readTriangle(geometry, triangle);
    volume += (vec3.dot(areaNormal, corners[0]) - vec3.dot(areaNormal, middle)) / 6;
    area += vec3.length(areaNormal);
    vec3.add(opening, opening, areaNormal);
    if (count > MAX_TRIANGLES) continue;
    const [a, b, c] = [hash(corners[0]), hash(corners[1]), hash(corners[2])];
    balance = (balance + twins(a, b) + twins(b, c) + twins(c, a)) | 0;
  }
  const watertight = count <= MAX_TRIANGLES && balance === 0 && Math.abs(volume) > 1e-6 * area * size;
  const solid = watertight && volume > 0;
  const insideOut = volume < -1e-6 * area * size && vec3.length(opening) < area / 2;
  const [thinnest, width, length] = [...sides].sort((a, b) => a - b);
  const sheet = thinnest <= 1e-7 * size && vec3.length(opening) / (2 * width * length);
  return { watertight, solid, insideOut, fullness: solid ? volume / (thinnest * width * length) : sheet || 0 };
}

/** Whether all of it lies behind each of its faces, as for a flat sheet or a slab. Then no part of it can shade another. */
export function isConvex(geometry: Geometry): boolean {
  const { positions } = geometry.packed;
  const box = geometry.localBox();
  const count = triangleCount(geometry);
  const tolerance = 1e-6 * Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const planes = new Set<string>();
  for (let triangle = 0; triangle < count && count <= MAX_TRIANGLES; triangle++) {
    readTriangle(geometry, triangle);
    const [x, y, z] = vec3.normalize(areaNormal, areaNormal);
    const offset = vec3.dot(areaNormal, corners[0]);
    const plane = [x, y, z, offset / tolerance / 1e5].map((value) => Math.round(value * 1e5)).join();
    if (planes.has(plane)) continue;
    if (planes.add(plane).size * positions.length / 3 > MAX_PLANE_TESTS) return false;
    for (let i = 0; i < positions.length; i += 3) {
      if (x * positions[i] + y * positions[i + 1] + z * positions[i + 2] > offset + tolerance) return false;
    }
  }
  return planes.size > 0;
}
