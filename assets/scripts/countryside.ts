// The pieces of the `cascades` scene, each standing at the origin. Most appear by the hundred, so they have one surface and few faces.
import { made, MATT, moved, type Piece } from './glb.js';
import { hash } from './picture.js';
import { arc, ball, box, cylinder, extrude, lathe, pair, range, rod, Shape, spread } from './shape.js';

const [BARK, STONE, TILE, WALL, SHUTTER, TIMBER] = [0x6b4e38, 0xdcc39a, 0xc4633c, 0xf2e2c2, 0x47586a, 0xa98c68];

/** A ball with its corners knocked about. */
function lump(radius: number, sides: number, seed: number): Shape {
  return ball(radius, sides).map(([x, y, z]) => {
    const swell = 0.86 + 0.28 * hash(seed, Math.round(x * 50), Math.round(y * 50), Math.round(z * 50));
    return [x * swell, y * swell, z * swell];
  });
}

/** Walls reach below the ground, so that a house can stand on a slope. */
function house(width: number, height: number, length: number): Piece[] {
  const [half, ridge] = [width / 2, height + width * 0.24];
  const [lip, eave] = [half + 0.5, height - 0.24];
  const floors = range(Math.floor(height / 2.8)).map((floor) => 1.7 + floor * 2.7);
  const roof = extrude([[lip, eave], [lip, eave + 0.25], [0, ridge + 0.25], [-lip, eave + 0.25], [-lip, eave], [0, ridge]], length + 0.8);
  const windows = floors.flatMap((y) => [
    ...spread(-length / 2 + 1.6, length / 2 - 1.6, 3).map((z) => box(width + 0.1, 1.2, 0.8).at(0, y, z)),
    ...pair(box(0.8, 1.2, length + 0.1).at(width / 4, y, 0)),
  ]);
  return [
    ...made(MATT, WALL, extrude([[half, -3], [half, height], [0, ridge], [-half, height], [-half, -3]], length),
      box(0.7, 2, 0.7).at(1.2, ridge, 1.5)),
    ...made(MATT, TILE, roof),
    ...made(MATT, SHUTTER, windows),
  ];
}

const tower = [
  ...made(MATT, STONE, box(5, 24, 5).at(0, 8, 0), box(5.6, 0.5, 5.6).at(0, 20, 0), box(5.6, 0.6, 5.6).at(0, 24.5, 0),
    range(4).map((i) => box(1.2, 4.4, 1.2).at(1.8, 22.2, 1.8).turned('y', i * 90))),
  ...made(MATT, TILE, lathe([[4, 24.8], [0, 31]], 4)),
  ...made(MATT, SHUTTER, lathe([[0.9, 21.4], [0.5, 23], [0.1, 24.2]], 6),
    [0, 90].map((turn) => cylinder(1.1, 5.1, 10).turned('x', 90).turned('y', turn).at(0, 17, 0))),
];

/** A wall along X, pierced by one arch. */
function arch(span: number, radius: number, foot: number, spring: number, top: number, depth: number): Shape {
  const half = span / 2;
  const opening = arc(radius, 180, 0, 9, 0, spring);
  return extrude([[half, foot], [half, top], [-half, top], [-half, foot], [-radius, foot], ...opening, [radius, foot]], depth);
}

/** One 10 m bay of an aqueduct. */
const bay = [
  ...made(MATT, STONE, arch(10, 3.9, -6, 7, 12, 2.2),
    [-1, 0, 1].map((i) => arch(10 / 3, 1.15, 12.3, 14.4, 16.4, 1.5).at((i * 10) / 3, 0, 0))),
  ...made(MATT, 0xc9ac80, box(10, 0.4, 2.7).at(0, 12.15, 0), box(10, 0.4, 2).at(0, 16.6, 0), box(2.6, 0.4, 2.6).at(5, 6.9, 0)),
];

const sail = [
  ...made(MATT, BARK, box(0.22, 7.6, 0.2).at(0, 3.8, 0), box(0.1, 6, 0.1).at(1.6, 4.5, 0),
    spread(1.5, 7.5, 8).map((y) => box(1.6, 0.12, 0.1).at(0.8, y, 0))),
  ...made(MATT, 0xfaf4e4, box(0.75, 5.9, 0.04).at(0.5, 4.5, -0.06)),
];

function balloon(): Piece[] {
  const envelope = lathe([[0.8, 2.6], [2.6, 5], ...arc(4.6, -28, 90, 7, 0, 9.4)], 16, false);
  const gore = (parity: number): Shape => new Shape(envelope.triangles.filter((_, i) => (i >> 1) % 2 === parity));
  return [
    ...made(MATT, 0xe2492f, gore(0)),
    ...made(MATT, 0xfbeed2, gore(1)),
    ...made(MATT, BARK, box(1.2, 0.9, 1.2).at(0, 0.45, 0), cylinder(0.8, 0.1, 8).at(0, 2.6, 0),
      range(4).map((i) => rod([0.55, 0.9, 0.55], [0.55, 2.6, 0.55], 0.04, 3).turned('y', i * 90))),
  ];
}

/** A tuft of grass with three flowers. */
function poppies(): Piece[] {
  const blade = lathe([[0.035, 0], [0, 0.45]], 3, false);
  const flower = lathe([[0, 0.4], [0.075, 0.48], [0, 0.5]], 4, false);
  const leaning = (shape: Shape, i: number): Shape => shape.turned('z', 8 + 22 * hash(i)).at(-0.07, 0, 0).turned('y', i * 137);
  return [
    ...made(MATT, 0x86ac44, range(6).map((i) => leaning(blade, i))), ...made(MATT, 0xf03a22, range(3).map((i) => leaning(flower, i))),
  ];
}

export const countryside: Record<string, Piece[]> = {
  cypress: [...made(MATT, 0x3f6b3a, lathe([[0.3, 0.7], [0.85, 1.9], [0.8, 4], [0.45, 6.6], [0, 8.6]], 7)),
    ...made(MATT, BARK, rod([0, -0.5, 0], [0, 1, 0], 0.16, 4))],
  oak: [
    ...made(MATT, 0x74983e, lump(2.2, 6, 1).scaled(1, 0.85, 1).at(0, 4, 0), lump(1.4, 5, 2).at(1.6, 3, 0.5)),
    ...made(MATT, BARK, rod([0, -0.5, 0], [0.1, 3, 0], 0.3, 4, 0.18)),
  ],
  pine: made(MATT, 0x41704a, lathe([[0.25, -1], [0.25, 1.2], [2.3, 1.2], [1, 4.2], [1.6, 4.1], [0, 8.4]], 5, false)),
  lavender: made(MATT, 0x9480cc, lathe([[0.42, -0.2], [0.6, 0.35], [0.42, 0.68], [0, 0.82]], 6, false).scaled(1, 1, 1.6)),
  poppies: poppies(),
  cloud: made(MATT, 0xffffff,
    range(5).map((i) => lump(11 - 3 * Math.abs(i - 2), 7, i).scaled(1.5, 0.6, 1).at(i * 11 - 22, 0, 6 * hash(i)))),
  vine: made(MATT, 0x86a83e,
    lathe([[0.05, -0.2], [0.08, 0.55], [0.42, 0.9], [0.3, 1.6], [0, 1.75]], 4, false).turned('y', 45).scaled(1, 1, 2.8)),
  bale: made(MATT, 0xecc866, lathe([[0.66, -0.6], [0.78, -0.5], [0.78, 0.5], [0.66, 0.6]], 10).turned('x', 90).at(0, 0.72, 0)),
  sheep: [
    ...made(MATT, 0xf6f0e2, lump(0.42, 6, 3).turned('x', 90).scaled(1, 1, 1.5).at(0, 0.7, 0)),
    ...made(MATT, 0x3a3432, box(0.2, 0.22, 0.34).turned('x', 35).at(0, 0.72, 0.7),
      [-0.32, 0.32].flatMap((z) => pair(rod([0.17, -0.1, z], [0.17, 0.5, z], 0.05, 3)))),
  ],
  fence: made(MATT, TIMBER, box(0.13, 1.5, 0.13).at(0, 0.45, 0), [0.5, 0.95].map((y) => box(0.05, 0.12, 2.5).at(0, y, 1.25))),
  cottage: house(6, 3.6, 9),
  house: house(7, 6.2, 10),
  tower,
  bay,
  mill: [
    ...made(MATT, WALL, lathe([[3.1, -2], [2.1, 10]], 10)),
    ...made(MATT, TILE, lathe([[2.5, 10], [1.8, 11.8], [0, 13]], 10)),
    ...made(MATT, SHUTTER, box(1.1, 2.4, 0.6).at(0, 1, 2.6), box(0.7, 0.9, 0.6).at(0, 6, 2.15), rod([0, 10.6, 1], [0, 10.6, 3.4], 0.25)),
  ],
  sails: range(4).flatMap((i) => moved(sail, (shape) => shape.turned('z', i * 90))),
  balloon: balloon(),
};
