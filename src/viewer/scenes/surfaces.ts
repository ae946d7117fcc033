// Smooth shapes, for a scene that is looked at closely.
import { vec3 } from 'gl-matrix';
import { Geometry, type Vec2, type Vec3 } from 'shadecast';

const STEP = 1e-4;

/** `at` takes an angle about Y, and a share of the way from the bottom to the top. */
function surface(columns: number, rows: number, at: (angle: number, up: number) => Vec3): Geometry {
  const [positions, normals, indices]: number[][] = [[], [], []];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const [angle, up] = [(2 * Math.PI * column) / columns, row / rows];
      // A pole has no tangents of its own.
      const near = Math.min(Math.max(up, 10 * STEP), 1 - 10 * STEP);
      const around = vec3.sub([], at(angle + STEP, near), at(angle - STEP, near));
      const rising = vec3.sub([], at(angle, near + STEP), at(angle, near - STEP));
      positions.push(...at(angle, up));
      normals.push(...vec3.normalize([], vec3.cross([], around, rising)));
      const corner = row * (columns + 1) + column;
      if (row && column) indices.push(corner, corner - 1, corner - columns - 2, corner, corner - columns - 2, corner - columns - 1);
    }
  }
  return new Geometry({ positions, normals, indices });
}

const power = (value: number, exponent: number): number => Math.sign(value) * Math.abs(value) ** exponent;

/** A superellipsoid: exponents of 1 are round, and smaller ones more square, seen from the side and from above. */
export function cushion([width, height, depth]: Vec3, side: number, plan: number, flare: number = 0): Geometry {
  return surface(32, 24, (angle, up) => {
    const [y, reach] = [power(-Math.cos(up * Math.PI), side), power(Math.sin(up * Math.PI), side) / 2];
    return [width * reach * power(Math.sin(angle), plan) * (1 + flare * y), (height * y) / 2, depth * reach * power(Math.cos(angle), plan)];
  });
}

/** A profile of radius and height, from the bottom up, with its corners rounded, turned about Y. `flutes` ribs it. */
export function turned(profile: readonly Vec2[], flutes: number = 0): Geometry {
  const points = [profile[0], ...profile, profile.at(-1)!];
  return surface(flutes * 6 || 36, profile.length * 4, (angle, up) => {
    const i = Math.min(Math.floor(up * profile.length), profile.length - 1);
    const t = up * profile.length - i;
    const weights = [(1 - t) ** 2 / 2, 0.5 + t * (1 - t), t ** 2 / 2];
    const [radius, y] = [0, 1].map((axis) => weights.reduce((sum, weight, k) => sum + weight * points[i + k][axis], 0));
    const ribbed = radius * (flutes ? 0.95 + 0.05 * (Math.sin((angle * flutes) / 2) ** 2 + 0.02) ** 0.4 : 1);
    return [ribbed * Math.sin(angle), y, ribbed * Math.cos(angle)];
  });
}
