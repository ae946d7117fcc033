import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../maths/types.js';
import { integer, nonNegative, positive } from './checks.js';
import { Geometry } from './geometry.js';

/** A grid of quads. Seen from outside, u runs right and v down, as in a picture. */
interface Patch {
  columns: number;
  rows: number;
  at(u: number, v: number): [position: Vec3, normal: Vec3];
}

const segmentCount = integer(3, 1024);

function stitch(patches: Patch[]): Geometry {
  const positions: number[] = [];
  const normals: number[] = [];
  const uvs: number[] = [];
  const indices: number[] = [];
  const distinct = (a: number, b: number): boolean => [0, 1, 2].some((axis) => positions[a * 3 + axis] !== positions[b * 3 + axis]);
  for (const { columns, rows, at } of patches) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const [position, normal] = at(column / columns, row / rows);
        const here = positions.length / 3;
        const above = here - columns - 1;
        positions.push(...position);
        normals.push(...vec3.normalize([0, 0, 0], normal));
        uvs.push(column / columns, row / rows);
        if (!row || !column) continue;
        if (distinct(above - 1, above)) indices.push(above - 1, here - 1, above);
        if (distinct(here - 1, here)) indices.push(above, here - 1, here);
      }
    }
  }
  return new Geometry({ positions, normals, uvs, indices });
}

/** Sine and cosine of a fraction of a turn, exact at the seam so that shapes are watertight. */
function around(turns: number): [number, number] {
  return turns % 0.5 ? [Math.sin(turns * 2 * Math.PI), Math.cos(turns * 2 * Math.PI)] : [0, turns % 1 ? -1 : 1];
}

function face(normal: Vec3, down: Vec3, size: Vec3): Patch {
  const right = vec3.cross([0, 0, 0], normal, down);
  const along = (axis: number, u: number, v: number): number =>
    size[axis] * (normal[axis] / 2 + right[axis] * (u - 0.5) + down[axis] * (v - 0.5));
  return { columns: 1, rows: 1, at: (u, v) => [[along(0, u, v), along(1, u, v), along(2, u, v)], normal] };
}

/** Turns a profile, given from top to bottom, about Y. */
function lathe(columns: number, rows: number, profile: (v: number) => [radius: number, y: number, outward: number, upward: number]): Patch {
  return {
    columns,
    rows,
    at(u: number, v: number): [Vec3, Vec3] {
      const [radius, y, outward, upward] = profile(v);
      const [sin, cos] = around(u);
      return [[radius * sin, y, radius * cos], [outward * sin, upward, outward * cos]];
    },
  };
}

// Every shape is centred on the origin.

export function boxGeometry(width: number = 1, height: number = width, depth: number = width): Geometry {
  const size: Vec3 = [positive(width, 'width'), positive(height, 'height'), positive(depth, 'depth')];
  const sides: Vec3[] = [[1, 0, 0], [-1, 0, 0], [0, 0, 1], [0, 0, -1]];
  const walls = sides.map((side) => face(side, [0, -1, 0], size));
  return stitch([...walls, face([0, 1, 0], [0, 0, 1], size), face([0, -1, 0], [0, 0, -1], size)]);
}

/** Lies in X and Z, facing up. */
export function planeGeometry(width: number = 1, depth: number = width): Geometry {
  return stitch([face([0, 1, 0], [0, 0, 1], [positive(width, 'width'), 0, positive(depth, 'depth')])]);
}

export function sphereGeometry(radius: number = 0.5, segments: number = 32): Geometry {
  positive(radius, 'radius');
  return stitch([lathe(segmentCount(segments, 'segments'), Math.ceil(segments / 2), (v) => {
    const [sin, cos] = around(v / 2);
    return [radius * sin, radius * cos, sin, cos];
  })]);
}

/** Stands along Y, with caps. A `topRadius` of 0 makes a cone. */
export function cylinderGeometry(radius: number = 0.5, height: number = 1, topRadius: number = radius, segments: number = 32): Geometry {
  positive(radius, 'radius');
  nonNegative(topRadius, 'topRadius');
  const top = positive(height, 'height') / 2;
  return stitch([
    lathe(segmentCount(segments, 'segments'), 1, (v) => [topRadius * v, top, 0, 1]),
    lathe(segments, 1, (v) => [v ? radius : topRadius, v ? -top : top, height, radius - topRadius]),
    lathe(segments, 1, (v) => [radius * (1 - v), -top, 0, -1]),
  ]);
}

/** Lies flat, around Y. */
export function torusGeometry(radius: number = 0.4, tubeRadius: number = 0.1, segments: number = 32): Geometry {
  positive(radius, 'radius');
  positive(tubeRadius, 'tubeRadius');
  return stitch([lathe(segmentCount(segments, 'segments'), Math.max(3, segments >> 1), (v) => {
    const [sin, cos] = around(v);
    return [radius + tubeRadius * sin, tubeRadius * cos, sin, cos];
  })]);
}
