// Each stands on the floor about the origin, and faces +Z.
import { GLOSS, made, MATT, METAL, type Piece } from './glb.js';
import { hash } from './picture.js';
import { ball, box, cylinder, lathe, pair, range, rod, type Shape, spread } from './shape.js';

export const [OAK, WALNUT, LINEN, SLATE] = [0xc49a66, 0x6b4a32, 0xeee8dc, 0x3a3d45];

/** A box that stands on `y`. */
export function block(width: number, height: number, depth: number, x: number, y: number, z: number, bevel: number = 0): Shape {
  return box(width, height, depth, bevel).at(x, y + height / 2, z);
}

function legs(width: number, height: number, depth: number, thickness: number): Shape[] {
  return [-1, 1].flatMap((side) => pair(block(thickness, height, thickness, width / 2 - thickness, 0, side * (depth / 2 - thickness))));
}

export function table(width: number, height: number, depth: number, colour: number = OAK): Piece[] {
  return made(GLOSS, colour, block(width, 0.04, depth, 0, height - 0.04, 0), legs(width, height - 0.04, depth, 0.05));
}

export const chair: Piece[] = made(MATT, WALNUT, block(0.42, 0.04, 0.42, 0, 0.43, 0), legs(0.44, 0.43, 0.44, 0.035),
  block(0.42, 0.07, 0.03, 0, 0.85, -0.2), spread(-0.18, 0.18, 4).map((x) => block(0.03, 0.38, 0.025, x, 0.47, -0.2)));

export function sofa(seats: number, colour: number): Piece[] {
  const width = seats * 0.68;
  const places = range(seats).map((i) => (i - (seats - 1) / 2) * 0.68);
  return [
    ...made(MATT, colour, block(width, 0.62, 0.16, 0, 0.12, -0.38, 0.04), pair(block(0.17, 0.48, 0.9, width / 2 + 0.08, 0.12, 0, 0.05)),
      places.flatMap((x) => [block(0.67, 0.32, 0.75, x, 0.12, 0.08, 0.05), block(0.64, 0.42, 0.18, x, 0.43, -0.23, 0.06)])),
    ...made(MATT, 0xe0a63c, box(0.38, 0.36, 0.13, 0.05).turned('x', -22).at(places[0], 0.61, -0.06)),
    ...made(MATT, WALNUT, legs(width + 0.3, 0.12, 0.85, 0.05)),
  ];
}

export function bed(width: number, colour: number): Piece[] {
  const pillows = width > 1.2 ? [-0.4, 0.4] : [0];
  return [
    ...made(MATT, WALNUT, block(width + 0.1, 0.2, 2.1, 0, 0.1, 0), block(width + 0.1, 1, 0.06, 0, 0, -1.05), legs(width, 0.1, 2, 0.06)),
    ...made(MATT, LINEN, block(width, 0.2, 2, 0, 0.3, 0, 0.05), pillows.map((x) => block(0.62, 0.14, 0.4, x, 0.5, -0.74, 0.06))),
    ...made(MATT, colour, block(width + 0.06, 0.24, 1.35, 0, 0.31, 0.35, 0.05)),
  ];
}

export function cabinet(width: number, height: number, depth: number, colour: number, top: number = colour): Piece[] {
  const doors = Math.max(Math.round(width / 0.55), 1);
  const places = range(doors).map((i) => ((i + 0.5) / doors - 0.5) * width);
  return [
    ...made(MATT, colour, places.map((x) => block(width / doors - 0.012, height - 0.04, depth - 0.03, x, 0, 0))),
    ...made(GLOSS, top, block(width, 0.04, depth, 0, height - 0.04, 0)),
  ];
}

export function bookcase(width: number): Piece[] {
  const shelves = spread(0.05, 1.85, 6);
  const books = shelves.slice(0, -1).flatMap((y, row) => range(Math.floor(width / 0.09) - 1).flatMap((i) =>
    (hash(row, i) < 0.25 ? [] : made(
    MATT, [0x9c3b32, 0x2f5573, 0xd9c9a3, 0x3f6b4e, 0xd18f35][Math.floor(hash(i, row, 1) * 5)],
    block(0.08, 0.2 + 0.09 * hash(i, row, 2), 0.2, 0.09 * (i + 1) - width / 2, y + 0.03, 0),
  ))));
  return [...made(MATT, OAK, shelves.map((y) => block(width, 0.03, 0.3, 0, y, 0)), pair(block(0.03, 1.88, 0.3, width / 2, 0, 0))),
    ...books];
}

export const plant: Piece[] = [
  ...made(MATT, 0xb8704a, lathe([[0.13, 0], [0.19, 0.36]], 10).smooth(40)),
  ...made(MATT, 0x4c8a48, range(13).flatMap((i) => [
    rod([0, 0.3, 0], [0.16, 0.6 + 0.06 * i, 0], 0.008, 3), ball(0.17, 6).scaled(1.3, 0.08, 0.65).turned('z', 25).at(0.32, 0.68 + 0.06 * i,
      0),
  ].map((shape) => shape.turned('y', i * 137.5)))),
];

export const bath: Piece[] = [
  ...made(GLOSS, 0xf6f6f4, lathe([[0.3, 0], [0.4, 0.56], [0.36, 0.56], [0.28, 0.14]], 16).smooth(40).scaled(2.1, 1, 1)),
  ...made(METAL, 0xcccccc, rod([0, 0, -0.46], [0, 0.8, -0.46], 0.02), rod([0, 0.8, -0.46], [0, 0.76, -0.25], 0.02)),
];

export const stool: Piece[] = made(MATT, SLATE, cylinder(0.17, 0.04).at(0, 0.66, 0),
  range(3).map((i) => rod([0.2, 0, 0], [0.1, 0.65, 0], 0.015).turned('y', i * 120)));

export function tree(seed: number): Piece[] {
  const random = (...keys: number[]): number => hash(seed, ...keys) - 0.5;
  return [
    ...made(MATT, 0x5a4634, rod([0, 0, 0], [0, 2.2, 0], 0.13, 6, 0.07)),
    ...range(14).flatMap((i) => made(MATT, i % 2 ? 0x4f7d45 : 0x62904b, ball(0.62 + 0.35 * random(i), 6).turned('z', 40 * i)
      .at(1.9 * random(i, 1), 2.7 + 1.6 * random(i, 2), 1.9 * random(i, 3)))),
  ];
}
