// An open-air bandshell. The boards are at y = 0, and the audience is towards +Z, 1 m lower.
import { players } from './band.js';
import { countryside } from './countryside.js';
import { figure, type Figure } from './figure.js';
import { made, MATT, METAL, moved, type Piece, type Surface } from './glb.js';
import { movingHead } from './lamps.js';
import { hash } from './picture.js';
import { arc, ball, band, box, cylinder, extrude, lathe, pair, pipe, type Point, range, rod, Shape, spread } from './shape.js';

const [PLASTER, NAVY, GOLD, BLACK] = [0xd9d6d2, 0x39405e, 0xd8a850, 0x2a2a30];
const BULB: Surface = { name: 'bulb', roughness: 0.5, glow: [7, 3.6, 1.2] };
const BOARDS: Surface = { name: 'boards', roughness: 0.55 };
const [BACK, HALF_WIDTH] = [-4.6, 8.6];
/** Each one's radius and Z. */
const RIBS = [[6.3, BACK + 0.3], [7, BACK + 1.7], [7.7, BACK + 3.1]];

/** How far the stage reaches towards the audience. */
const apron = (x: number): number => 4.8 - 2.6 * (x / HALF_WIDTH) ** 2;
/** Lays a shape drawn in X and Y on the floor, with its Y towards the back. */
const laid = (shape: Shape): Shape => shape.turned('x', -90);

function deck(): Piece[] {
  const edges = spread(-HALF_WIDTH, HALF_WIDTH, 44);
  const boards = edges.slice(1).flatMap((right, i) => {
    const left = edges[i];
    const colour = [0xb49a7e, 0xaa9074, 0xbba286, 0xa58a70][Math.floor(hash(i) * 4)];
    const [a, b, c, d]: Point[] = [[left, 0, apron(left)], [right, 0, apron(right)], [right, 0, BACK], [left, 0, BACK]];
    return made(BOARDS, colour, new Shape([[a, b, c], [a, c, d]]));
  });
  const front = spread(-HALF_WIDTH, HALF_WIDTH, 25);
  const skirt = extrude([...front.map((x): [number, number] => [x, 0.15 - apron(x)]), [HALF_WIDTH, -BACK], [-HALF_WIDTH, -BACK]], 0.97);
  return [
    ...boards,
    ...made(MATT, NAVY, laid(skirt).at(0, -0.515, 0)),
    ...made(METAL, GOLD, pipe(front.map((x) => [x, -0.05, apron(x)]), 0.06, 4)),
    ...made(MATT, 0x8a8490, pair(cylinder(1.8, 0.25, 24).at(3.7, 0.125, -2), cylinder(1.55, 0.5, 24).at(3.7, 0.25, -2))),
  ];
}

/** A pale wall to catch shadows, framed by ribs with gaps that let the suns through. */
function shell(): Piece[] {
  return [
    ...made(MATT, PLASTER, extrude(arc(6.5, 0, 180, 33), 0.2).at(0, 0, BACK)),
    ...made(MATT, 0x8d8ca0, RIBS.map(([radius, z]) => band(radius, radius + 0.42, 0, 180, 33, 0.6).at(0, 0, z))),
    ...made(MATT, NAVY, RIBS.flatMap(([radius, z]) => pair(box(0.7, 0.9, 0.85, 0.05).at(radius + 0.18, 0.45, z)))),
  ];
}

const bulbs = made(BULB, 0,
  spread(-HALF_WIDTH, HALF_WIDTH, 25).map((x) => ball(0.04, 4).at(x, -0.26, apron(x) - 0.08)),
  RIBS.flatMap(([radius, z]) => arc(radius + 0.2, 10, 170, 29).map(([x, y]) => ball(0.045, 4).at(x, y, z + 0.34))));

/** The park behind the shell, clear of the camera's orbit. */
function trees(): Piece[] {
  return range(26).flatMap((i) => {
    const [[x, z]] = arc(18.5 + 4.5 * hash(i, 1), 160 + i * 8.8, 0, 2);
    const tall = hash(i, 2) < 0.6;
    return moved(countryside[tall ? 'cypress' : 'oak'], (shape) => shape.scaled(1 + 0.5 * hash(i, 3)).turned('y', i * 70).at(x, -1, z));
  });
}

/** A triangular truss bent into an arch. */
function truss(radius: number, z: number): Piece[] {
  const chord = (outwards: number, forwards: number): Point[] => arc(radius + outwards, 0, 180, 41).map(([x, y]) => [x, y, z + forwards]);
  const chords = [chord(0, 0), chord(0.4, 0.22), chord(0.4, -0.22)];
  const lacing = [1, 2].flatMap((other) => pipe(chords[0].map((point, i) => (i % 2 ? point : chords[other][i])), 0.018, 3));
  return made(METAL, 0xb0b4c0, chords.flatMap((points) => pipe(points.filter((_, i) => i % 2 === 0), 0.027, 4)), lacing);
}

function speakers(): Piece[] {
  const cone = (radius: number): Shape => lathe([[radius, 0], [radius, 0.03], [radius * 0.3, 0.005]], 10).turned('x', 90);
  const placed = (...shapes: Shape[]): Shape[] => pair(...shapes.map((shape) => shape.turned('y', -18).at(7, 0, 1.6)));
  return [
    ...made(BOARDS, BLACK, placed(box(1.2, 1.1, 0.8, 0.04).at(0, 0.55, 0), box(0.9, 1.1, 0.7, 0.04).at(0, 1.66, 0.05))),
    ...made(BOARDS, 0x60606c, placed(cone(0.42).at(0, 0.55, 0.4), cone(0.27).at(0, 1.45, 0.4), cone(0.15).at(0, 1.95, 0.4))),
  ];
}

/** A cage about a point light, whose bars throw spokes of shadow. The floor is 1.5 m below. */
const lantern = made(METAL, GOLD,
  range(10).flatMap((i) => pipe(arc(0.3, -80, 80, 6).map(([x, y]) => [x, y * 1.2, 0]), 0.014, 3).map((bar) => bar.turned('y', i * 36))),
  cylinder(0.07, 0.06, 8).at(0, 0.37, 0), rod([0, -1.5, 0], [0, -0.34, 0], 0.025), lathe([[0.2, -1.5], [0.04, -1.4]], 8));

/** The shell that hides a footlight from the audience. */
const footlight = made(METAL, GOLD, laid(band(0.2, 0.23, 190, 350, 7, 0.4)).at(0, -0.08, 0));

const DOWN: Figure['arms'] = [[[-0.26, 1.15, 0], [-0.24, 0.9, 0.1]], [[0.26, 1.15, 0], [0.24, 0.9, 0.1]]];
const UP: Figure['arms'] = [[[-0.36, 1.68, 0.06], [-0.4, 2, 0.14]], [[0.34, 1.7, 0.06], [0.3, 2.03, 0.14]]];
const fan = (arms: Figure['arms'], top: number): Piece[] =>
  figure({ skin: 0xb98c70, top, trousers: 0x30303c, hair: 0x54403c, arms, sides: 4 });

export const stage: Record<string, Piece[]> = {
  set: [...deck(), ...shell(), ...truss(8, 2), ...speakers()],
  bulbs,
  trees: trees(),
  ...players,
  ...movingHead,
  lantern,
  footlight,
  'fan-0': fan(DOWN, 0x8a8cb4),
  'fan-1': fan([DOWN[0], UP[1]], 0xb4748c),
  'fan-2': fan(UP, 0x6ea0b0),
  'fan-3': fan([UP[0], DOWN[1]], 0xa89cb0),
};
