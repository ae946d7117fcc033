// A bungalow 14 m by 10, with its garden. The viewer adds the ceiling and the lamps.
import { bath, bed, block, bookcase, cabinet, chair, LINEN, OAK, plant, SLATE, sofa, stool, table, tree, WALNUT } from './furniture.js';
import { GLOSS, made, MATT, moved, type Piece } from './glb.js';
import { hash } from './picture.js';
import { ball, cylinder, lathe, range, spread } from './shape.js';

const [HEIGHT, THICKNESS, DOOR_HEAD] = [2.3, 0.16, 2.02];

/** A door has no sill, and a window has bars. */
type Opening = readonly [from: number, to: number, sill?: number];

function place(pieces: Piece[], x: number, z: number, turn: number = 0): Piece[] {
  return moved(pieces, (shape) => shape.turned('y', turn).at(x, 0, z));
}

/** Along X, at z = 0. */
function wall(from: number, to: number, openings: Opening[]): Piece[] {
  const span = (a: number, b: number, low: number, high: number, depth: number = THICKNESS): ReturnType<typeof block> =>
    block(b - a, high - low, depth, (a + b) / 2, low, 0);
  const ends = [from, ...openings.flatMap(([a, b]) => [a, b]), to];
  return [
    ...made(MATT, 0xece6da, range(ends.length / 2).map((i) => span(ends[2 * i], ends[2 * i + 1], 0, HEIGHT)),
      openings.flatMap(([a, b, sill]) => [span(a, b, DOOR_HEAD, HEIGHT), ...(sill ? [span(a, b, 0, sill)] : [])])),
    ...made(MATT, 0x30323a, span(from, to, HEIGHT, HEIGHT + 0.02), openings.flatMap(([a, b, sill]) => (!sill ? [] : [
      ...spread(a + 0.025, b - 0.025, Math.round((b - a) / 0.65) + 1).map((x) => span(x - 0.025, x + 0.025, sill, DOOR_HEAD, 0.06)),
      span(a, b, 1.5, 1.54, 0.05),
    ]))),
  ];
}

const alongX = (z: number, ...openings: Opening[]): Piece[] => place(wall(-7.08, 7.08, openings), 0, z);
const alongZ = (x: number, from: number, to: number, ...openings: Opening[]): Piece[] =>
  place(wall(from + 0.08, to - 0.08, openings), x, 0, -90);

const walls = [
  alongX(-5, [-5.6, -3.6, 1.2], [0.9, 2.6, 1], [4.5, 6.1, 0.9]),
  alongX(-1.2, [-3.7, -2.8], [-1.7, -0.8], [0.5, 1.4], [3.8, 4.7]),
  alongX(0.8, [-2.9, -1.7], [0.4, 1.6]),
  alongX(5, [-6.2, -1.6, 0.08], [0.4, 3.4, 0.08], [4.4, 6.4, 0.95]),
  alongZ(-7, -5, -1.2, [-4, -2.2, 0.8]), alongZ(-7, -1.2, 0.8), alongZ(-7, 0.8, 5, [3.6, 4.6, 0.8]),
  alongZ(7, -5, -1.2, [-3.8, -2.2, 0.8]), alongZ(7, -1.2, 0.8, [-0.7, 0.3]), alongZ(7, 0.8, 5),
  alongZ(-2.4, -5, -1.2), alongZ(0.1, -5, -1.2), alongZ(3.4, -5, -1.2), alongZ(-0.6, 0.8, 5, [1.7, 3.7]),
].flat();

/** Boards along X, each of its own shade, whose tops are at `top`. */
function boards(left: number, right: number, back: number, front: number, top: number, shades: number[]): Piece[] {
  return range(Math.round((front - back) / 0.2)).flatMap((row) => {
    const joints = range(8).map((i) => left + 2.2 * (i + hash(row, i) * 0.8)).filter((x) => x < right);
    return [left, ...joints].flatMap((x, i) => {
      const end = joints[i] ?? right;
      return made(GLOSS, shades[Math.floor(hash(row, i, 9) * shades.length)],
        block(end - x, 0.1, 0.2, (x + end) / 2, top - 0.1, back + 0.2 * row + 0.1));
    });
  });
}

const rug = (colour: number, width: number, depth: number, x: number, z: number): Piece[] =>
  made(MATT, colour, block(width, 0.015, depth, x, 0, z));

const rooms = [
  boards(-7, 7, -5, 5, 0, [0xb98d5e, 0xb08455, 0xc19768]),
  // The bedroom, the bathroom, the study and the nursery.
  place(bed(1.7, 0x5f7f96), -4.7, -3.8), ...[-6.1, -3.3].map((x) => place(cabinet(0.5, 0.5, 0.42, OAK), x, -4.65)),
  rug(0xd8cdb8, 3, 2, -4.7, -3),
  rug(0x8fbcc0, 2.34, 3.64, -1.15, -3.1), place(bath, -1.15, -4.3), place(cabinet(1.1, 0.85, 0.5, OAK, LINEN), -2.05, -2.9, 90),
  place(table(1.6, 0.75, 0.7, WALNUT), 1.8, -4.5), place(chair, 1.7, -3.85, 165), place(bookcase(1.9), 0.36, -3.5, 90),
  place(plant, 2.9, -3.1),
  place(bed(0.95, 0xd9826b), 4.1, -3.85), rug(0xe5c878, 1.7, 1.7, 5.7, -3.1), place(cabinet(1.1, 0.7, 0.42, 0x8fb39a), 6.2, -4.65),
  // The hall, the sitting room and the kitchen.
  rug(0x9c4238, 11, 0.9, 0, -0.2), place(table(1.2, 0.8, 0.32, WALNUT), 2.6, -0.93), place(plant, -6.5, -0.6),
  place(sofa(3, 0x3f6f73), -4.9, 1.42), place(sofa(1, 0xb5583c), -6.2, 3.3, 100), place(table(1.2, 0.4, 0.65, WALNUT), -4.7, 2.9),
  rug(0xddd3c0, 3, 2.3, -4.8, 2.9), place(plant, -1.15, 4.45),
  place(table(1, 0.75, 1.9), 2.9, 2.9), ...[2.3, 2.9, 3.5].flatMap((z) => [place(chair, 2.25, z, 90), place(chair, 3.55, z, -90)]),
  place(cabinet(2.75, 0.9, 0.6, 0x4c6a5c, LINEN), 5.5, 1.2), place(cabinet(3.3, 0.9, 0.6, 0x4c6a5c, LINEN), 6.6, 3.15, -90),
  place(cabinet(1.7, 0.9, 0.7, 0x4c6a5c, LINEN), 5.2, 3.1, 90), ...[2.7, 3.5].map((z) => place(stool, 4.55, z)),
].flat();

const bush = (x: number, z: number, i: number): Piece[] =>
  made(MATT, i % 2 ? 0x4a7744 : 0x5c8a4c, ball(0.4 + 0.25 * hash(i), 7).turned('z', 50 * i).at(x, 0.2, z));

const garden = [
  boards(-7, 4, 5, 8, -0.04, [0x8c7660, 0x83705c, 0x958068]),
  made(MATT, 0xa9a69e, range(7).map((i) => block(0.75, 0.06, 1.2, 7.6 + 0.9 * i, -0.12, -0.2)),
    range(9).map((i) => block(1.1, 0.06, 0.7, 9.4, -0.12, 1 + 0.85 * i)),
    range(5).map((i) => block(0.75, 0.06, 1, 4.6 + 0.9 * i, -0.12, 7.4))),
  moved([...place(table(1.1, 0.72, 1.1, SLATE), -4.4, 6.7), ...place(chair, -5.2, 6.7, 90), ...place(chair, -3.6, 6.6, -80),
    ...place(plant, 3.5, 5.5)],
    (shape) => shape.at(0, -0.04, 0)),
  made(MATT, 0xd9d4c8, spread(-12, 12, 81).map((x) => block(0.12, 1.1, 0.03, x, -0.1, -8)),
    [0.2, 0.7].map((y) => block(24, 0.07, 0.03, 0, y, -8.03))),
  ...[[-10.2, 3.6], [-10, -4.6], [10.4, -4.8], [-4, -9.6], [5, -10], [12.6, 4.5], [-13, -0.5]].map(([x, z], i) =>
    moved(place(tree(i), x, z), (shape) => shape.at(0, -0.1, 0))),
  ...[[-7.9, 7.6], [-8, 6.5], [-8.7, 7.2], [5, 5.8], [6, 5.9], [7.7, 4.4], [7.8, 3.4], [7.8, -4.4], [11, 1.6], [-6, 8.9], [1.5, 8.9],
    [2.4, 9]]
    .map(([x, z], i) => bush(x, z, i)),
].flat();

export const house: Record<string, Piece[]> = {
  walls, rooms, garden,
  /** About its bulb. */
  shade: made(MATT, 0xffffff, lathe([[0.2, -0.12], [0.14, 0.12]], 14).smooth(40)),
  /** A metre high, to be stretched up to a bulb. */
  stand: made(MATT, SLATE, cylinder(0.015, 1, 6).at(0, -0.5, 0), cylinder(0.1, 0.03).at(0, -0.985, 0)),
};
