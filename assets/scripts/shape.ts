import earcut from 'earcut';
import { vec3 } from 'gl-matrix';

export type Point = readonly [number, number, number];
export type Outline = readonly (readonly [number, number])[];
type Triangle = readonly [Point, Point, Point];

export const RADIANS = Math.PI / 180;

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** `count` evenly spaced values, both ends included. */
export function spread(from: number, to: number, count: number): number[] {
  return range(count).map((i) => from + ((to - from) * i) / (count - 1));
}

/** Points on a circle, anticlockwise from +X, with angles in degrees. */
export function arc(radius: number, from: number, to: number, count: number, x: number = 0, y: number = 0): [number, number][] {
  return spread(from * RADIANS, to * RADIANS, count).map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

export function circle(radius: number, sides: number): Outline {
  return arc(radius, 180 / sides, 360 - 180 / sides, sides);
}

export function chamfered(width: number, height: number, bevel: number): Outline {
  const [x, y] = [width / 2, height / 2];
  if (!bevel) return [[x, y], [-x, y], [-x, -y], [x, -y]];
  return [
    [x, y - bevel], [x - bevel, y], [bevel - x, y], [-x, y - bevel], [-x, bevel - y], [bevel - x, -y], [x - bevel, -y], [x, bevel - y],
  ];
}

/** Triangles. Every method returns a changed copy. */
export class Shape {
  /** Faces that meet at less than `crease` degrees are shaded as one curved surface. */
  constructor(readonly triangles: readonly Triangle[], readonly crease: number = 0) {}

  map(move: (point: Point) => Point): Shape {
    return new Shape(this.triangles.map(([a, b, c]) => [move(a), move(b), move(c)]), this.crease);
  }

  at(x: number, y: number, z: number): Shape {
    return this.map((point) => [point[0] + x, point[1] + y, point[2] + z]);
  }

  scaled(x: number, y: number = x, z: number = x): Shape {
    const scaled = this.map((point) => [point[0] * x, point[1] * y, point[2] * z]);
    return x * y * z < 0 ? scaled.inverted() : scaled;
  }

  turned(axis: 'x' | 'y' | 'z', degrees: number): Shape {
    const rotate = { x: vec3.rotateX, y: vec3.rotateY, z: vec3.rotateZ }[axis];
    return this.map((point) => rotate([0, 0, 0], point, [0, 0, 0], degrees * RADIANS) as [number, number, number]);
  }

  smooth(crease: number = 65): Shape {
    return new Shape(this.triangles, crease);
  }

  inverted(): Shape {
    return new Shape(this.triangles.map(([a, b, c]) => [a, c, b]), this.crease);
  }
}

/** The shapes, and their mirror images across X. */
export function pair(...shapes: Shape[]): Shape[] {
  return shapes.flatMap((shape) => [shape, shape.scaled(-1, 1, 1)]);
}

/** A solid through outlines in X and Y, at rising Z. All have the same number of points and run anticlockwise. */
export function loft(sections: readonly (readonly [z: number, outline: Outline])[], capped: boolean = true): Shape {
  const rings = sections.map(([z, outline]) => outline.map(([x, y]): Point => [x, y, z]));
  const triangles = rings.slice(1).flatMap((ring, r) => ring.flatMap((point, i): Triangle[] => {
    const next = (i + 1) % ring.length;
    return [[rings[r][i], rings[r][next], ring[next]], [rings[r][i], ring[next], point]];
  }));
  for (const end of capped ? [0, rings.length - 1] : []) {
    const indices = earcut(sections[end][1].flat());
    for (let i = 0; i < indices.length; i += 3) {
      const [a, b, c] = indices.slice(i, i + 3).map((index) => rings[end][index]);
      triangles.push(end ? [a, b, c] : [a, c, b]);
    }
  }
  return new Shape(triangles);
}

export function extrude(outline: Outline, depth: number): Shape {
  return loft([[-depth / 2, outline], [depth / 2, outline]]);
}

/** Part of a ring, in X and Y. */
export function band(inner: number, outer: number, from: number, to: number, count: number, depth: number): Shape {
  return extrude([...arc(outer, from, to, count), ...arc(inner, to, from, count)], depth).smooth(30);
}

export function box(width: number, height: number, depth: number, bevel: number = 0): Shape {
  const [full, z] = [chamfered(width, height, bevel), depth / 2];
  if (!bevel) return extrude(full, depth);
  const end = chamfered(width - 2 * bevel, height - 2 * bevel, 1e-5);
  return loft([[-z, end], [bevel - z, full], [z - bevel, full], [z, end]]);
}

/** A profile of [radius, y], from the bottom up, turned about Y. */
export function lathe(profile: Outline, sides: number, capped: boolean = true): Shape {
  return loft(profile.map(([radius, y]) => [y, circle(radius, sides)]), capped).turned('x', -90);
}

/** Along Y, centred on the origin. */
export function cylinder(radius: number, height: number, sides: number = 12): Shape {
  return lathe([[radius, -height / 2], [radius, height / 2]], sides).smooth(40);
}

export function ball(radius: number, sides: number = 8): Shape {
  return lathe(arc(radius, -90, 90, Math.ceil(sides / 2) + 2), sides, false);
}

export function rod(from: Point, to: Point, radius: number, sides: number = 5, endRadius: number = radius): Shape {
  const [x, y, z] = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
  return loft([[0, circle(radius, sides)], [Math.hypot(x, y, z), circle(endRadius, sides)]], radius > 0.028)
    .turned('x', -Math.atan2(y, Math.hypot(x, z)) / RADIANS).turned('y', Math.atan2(x, z) / RADIANS).at(...from)
    .smooth(radius > 0.04 ? 0 : 125);
}

/** Rods from each point to the next. */
export function pipe(points: readonly Point[], radius: number, sides: number = 5): Shape[] {
  return points.slice(1).map((point, i) => rod(points[i], point, radius, sides));
}
