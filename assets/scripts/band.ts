// The players and their gear. Each is made at the origin, facing +Z.
import { figure } from './figure.js';
import { GLOSS, made, MATT, METAL, moved, type Piece, type Surface } from './glb.js';
import { ball, box, cylinder, extrude, lathe, type Outline, pair, pipe, type Point, range, rod, type Shape, spread } from './shape.js';

const [CHROME, BRASS, BLACK, IVORY, RED] = [0xd8dade, 0xf0c060, 0x2a282c, 0xf2eee2, 0xc8262c];
const SATIN: Surface = { name: 'satin', roughness: 0.55 };

function stand([x, y, z]: Point): Shape[] {
  const feet = range(3).map((i) => rod([0, 0.28, 0], [0.24, 0, 0], 0.013, 4).turned('y', i * 120).at(x, 0, z));
  return [rod([x, 0.25, z], [x, y, z], 0.016, 4), ...feet];
}

/** A guitar's outline, about 0.5 m long, with its neck towards +Y. */
function waisted(): Outline {
  const half: Outline = [[0.08, -0.24], [0.17, -0.18], [0.19, -0.08], [0.11, 0.04], [0.14, 0.14], [0.1, 0.22], [0.03, 0.24]];
  return [...half, ...half.map(([x, y]): [number, number] => [-x, y]).reverse()];
}

function stringed(colour: number, depth: number): Piece[] {
  return [
    ...made(GLOSS, colour, extrude(waisted(), depth), box(0.07, 0.14, 0.03).at(0, 0.76, depth / 2)),
    ...made(GLOSS, BLACK, box(0.045, 0.7, 0.03).at(0, 0.35, depth / 2), box(0.11, 0.03, 0.02).at(0, -0.1, depth / 2)),
  ];
}

const singer = [
  ...figure({ skin: 0x9a6444, top: 0xa82838, trousers: 0x7a4c34, hair: 0x2c1c18, head: 'afro',
    arms: [[[-0.3, 1.24, 0.2], [-0.06, 1.48, 0.27]], [[0.42, 1.66, 0.04], [0.58, 1.98, 0.1]]] }),
  ...made(MATT, 0xa82838, lathe([[0.42, 0.42], [0.24, 0.88], [0.15, 1.1]], 10).scaled(1, 1, 0.8)),
  ...made(METAL, CHROME, rod([-0.07, 1.42, 0.3], [-0.03, 1.58, 0.2], 0.018), ball(0.04, 6).at(-0.03, 1.59, 0.19)),
];

const guitarist = [
  ...figure({ skin: 0xe0b090, top: 0x3f7fc4, trousers: 0x3a3848, hair: 0xb5652a, head: 'long',
    arms: [[[-0.36, 1.2, 0.08], [-0.12, 1.04, 0.24]], [[0.32, 1.14, 0.06], [0.44, 1.3, 0.22]]],
    legs: [[[-0.24, 0.5, 0], [-0.4, 0.05, -0.1]], [[0.26, 0.54, 0.18], [0.34, 0.05, 0.14]]] }),
  ...moved(stringed(RED, 0.06), (shape) => shape.turned('z', -62).at(-0.08, 1.02, 0.16)),
];

const bassist = [
  ...figure({ skin: 0xc08a60, top: 0xd9d2c4, trousers: 0x4a3a50, hair: BLACK, head: 'hat',
    arms: [[[-0.24, 1.18, 0.24], [0.12, 1.02, 0.5]], [[0.46, 1.36, 0.06], [0.32, 1.62, 0.34]]] }),
  ...moved(stringed(0xb4602a, 0.11), (shape) => shape.scaled(1.9).at(0, 0.62, 0).turned('z', -6).turned('x', -4).at(0.14, 0, 0.38)),
  ...made(METAL, CHROME, rod([0.14, 0, 0.38], [0.16, 0.2, 0.37], 0.015)),
];

const trumpeter = [
  ...figure({ skin: 0x7a4c34, top: 0xe0a030, trousers: 0x3a3848, hair: 0xe8dcc0, head: 'hat',
    arms: [[[-0.32, 1.4, 0.24], [-0.04, 1.72, 0.36]], [[0.3, 1.36, 0.22], [0.04, 1.66, 0.3]]] }),
  ...moved(made(METAL, BRASS, lathe([[0.014, 0], [0.022, 0.4], [0.05, 0.52], [0.12, 0.58]], 10).turned('x', 90).smooth(),
    pipe([[0, 0, 0.12], [0, -0.09, 0.14], [0, -0.09, 0.36], [0, 0, 0.38]], 0.015),
      spread(0.2, 0.3, 3).map((z) => rod([0, -0.09, z], [0, 0.07, z], 0.012))),
  (shape) => shape.turned('x', -24).at(0, 1.62, 0.11)),
];

const pianist = [
  ...figure({ skin: 0xd8a078, top: 0xc03a78, trousers: 0x3a3848, hair: 0x201a20, head: 'long',
    arms: [[[-0.3, 1.17, 0.12], [-0.26, 1.08, 0.44]], [[0.32, 1.18, 0.12], [0.3, 1.1, 0.44]]] }),
  ...made(GLOSS, RED, box(1.4, 0.1, 0.4, 0.02).at(0, 0.97, 0.58)),
  ...made(GLOSS, IVORY, box(1.28, 0.02, 0.16).at(0, 1.025, 0.47)),
  ...made(METAL, CHROME, [0.46, 0.7].flatMap((z) => pair(rod([-0.48, 0, z], [0.48, 0.93, z], 0.022)))),
];

function drum(radius: number, depth: number, place: (shape: Shape) => Shape): Piece[] {
  return moved([
    ...made(GLOSS, RED, cylinder(radius, depth, 14)),
    ...made(MATT, IVORY, cylinder(radius - 0.02, depth + 0.03, 14)),
    ...made(METAL, CHROME, [-0.5, 0.5].map((end) => cylinder(radius + 0.012, 0.02, 14).at(0, end * depth, 0))),
  ], place);
}

const CYMBALS: Point[] = [[-0.85, 1.5, 0.7], [0.8, 1.62, 0.75], [0.85, 1, 0.2], [-1.15, 1.2, 0.2]];

const drummer = [
  ...moved(figure({ skin: 0xb07850, top: 0x40b0a0, trousers: 0x3a3848, hair: 0x30221c,
    arms: [[[-0.44, 1.52, 0.1], [-0.46, 1.82, 0.2]], [[0.36, 1.22, 0.1], [0.28, 1.3, 0.4]]],
    legs: [[[-0.26, 0.9, 0.4], [-0.26, 0.33, 0.42]], [[0.3, 0.9, 0.38], [0.36, 0.33, 0.4]]] }), (shape) => shape.at(0, -0.28, 0)),
  ...made(MATT, IVORY, rod([-0.46, 1.54, 0.2], [-0.26, 1.88, 0.1], 0.012), rod([0.28, 1.02, 0.4], [0.1, 1.22, 0.7], 0.012)),
  ...made(MATT, BLACK, cylinder(0.2, 0.08).at(0, 0.56, 0)),
  ...drum(0.36, 0.42, (shape) => shape.turned('x', 90).at(0, 0.37, 0.9)),
  ...[-0.21, 0.21].flatMap((x) => drum(0.16, 0.2, (shape) => shape.turned('x', -22).at(x, 0.92, 0.8))),
  ...drum(0.23, 0.38, (shape) => shape.at(-0.64, 0.55, 0.5)),
  ...drum(0.2, 0.14, (shape) => shape.at(0.55, 0.7, 0.55)),
  ...made(METAL, CHROME, [...CYMBALS, [0, 0.55, 0], [-0.64, 0.4, 0.5], [0.55, 0.65, 0.55]].flatMap((top) => stand(top as Point))),
  ...made(METAL, BRASS, CYMBALS.map((top) => lathe([[0.28, 0], [0.06, 0.025], [0.02, 0.06]], 12).turned('x', 14).turned('z',
    top[0] * 10).at(...top))),
];

/** One surface for a whole player, since each is drawn again in some sixty shadow views. */
const satin = (pieces: Piece[]): Piece[] => pieces.map((piece) => ({ ...piece, surface: SATIN }));
const placed = (pieces: Piece[], turn: number, at: Point): Piece[] =>
  moved(pieces, (shape) => shape.scaled(1.15).turned('y', turn).at(...at));

export const players: Record<string, Piece[]> = {
  singer: satin(singer),
  guitarist: satin(guitarist),
  trumpeter: satin(trumpeter),
  backline: satin([...placed(drummer, 22, [-3.9, 0.5, -2.4]), ...placed(pianist, -25, [3.9, 0.5, -2.5]),
    ...placed(bassist, -25, [5.3, 0, 0.4])]),
};
