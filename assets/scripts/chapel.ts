// A nave 8 m wide along Z, with windows in its left wall and behind the altar. The viewer adds the glass.
import { made, MATT, METAL, moved, type Piece, type Surface } from './glb.js';
import { hash, noise, paint, type Rgb } from './picture.js';
import { arc, ball, band, box, cylinder, extrude, lathe, type Outline, pair, range, rod, type Shape, spread } from './shape.js';

const [HALF_WIDTH, WALL_HEIGHT, THICKNESS, BAY] = [4, 7.4, 0.36, 3.6];
const [FRONT, BACK] = [-11, 10.6];
const BAYS = range(6).map((i) => FRONT + BAY * (i + 0.5));
const [DRESSED, OAK] = [0xcfc3ad, 0x5c3d26];

/** Mottling that repeats with the texture. */
function mottle(x: number, y: number): number {
  const at = (u: number, v: number): number => 0.5 * noise(u * 5 + 20, v * 5 + 20) + 0.3 * noise(u * 17 + 50, v * 17 + 50);
  const [s, t] = [(x + 1) / 2, (y + 1) / 2];
  return (at(x, y) * (1 - s) + at(x - 2, y) * s) * (1 - t) + (at(x, y - 2) * (1 - s) + at(x - 2, y - 2) * s) * t;
}

function masonry(columns: number, rows: number, [red, green, blue]: Rgb): (x: number, y: number) => Rgb {
  return (x, y) => {
    const row = Math.floor(((y + 1) / 2) * rows);
    const along = ((x + 1) / 2) * columns + 0.5 * (row % 2) + 0.3 * hash(row, rows);
    const [stone, up] = [Math.floor(along) % columns, ((y + 1) / 2) * rows];
    const joint = Math.min((0.5 - Math.abs((along % 1) - 0.5)) / columns, (0.5 - Math.abs((up % 1) - 0.5)) / rows);
    // Few shades make a small file.
    const shade = Math.round(60 * (0.8 + 0.12 * hash(stone, row) + 0.2 * mottle(x, y)) * Math.min(0.62 + joint * 110, 1)) / 60;
    return [red * shade, green * shade, (blue + 0.04 * hash(row, stone, 3)) * shade];
  };
}

const ASHLAR: Surface = { name: 'ashlar', roughness: 0.95, texture: paint(384, masonry(4, 8, [0.8, 0.75, 0.65])), tile: 2.8 };
const FLAGS: Surface = { name: 'flagstones', roughness: 0.6, texture: paint(384, masonry(4, 4, [0.78, 0.76, 0.7])), tile: 3.2 };

/** A pointed arch from its right foot to its left, each side an arc about the other's foot, or nearer for a lower one. */
function arch(half: number, spring: number, centre: number = half, grow: number = 0): [number, number][] {
  const radius = half + centre + grow;
  const right = arc(radius, 0, (Math.acos(centre / radius) * 180) / Math.PI, 11, -centre, spring);
  return [...right, ...right.slice(0, -1).reverse().map(([x, y]): [number, number] => [-x, y])];
}

function archBand(half: number, spring: number, centre: number, width: number, depth: number): Shape {
  return extrude([...arch(half, spring, centre, width), ...arch(half, spring, centre).reverse()], depth).smooth(20);
}

/** A stretch of wall in X and Y around one lancet, and the lancet's dressed stone. */
function lancet(width: number, top: number, half: number, sill: number, spring: number): Piece[] {
  const side = width / 2;
  const above: Outline = [[side, sill], [side, top], [-side, top], [-side, sill], [-half, sill], ...arch(half, spring).reverse(),
    [half, sill]];
  return [
    ...made(ASHLAR, 0, extrude(above, THICKNESS), box(width, sill, THICKNESS).at(0, sill / 2, 0)),
    ...made(MATT, DRESSED, archBand(half - 0.02, spring, half, 0.17, THICKNESS + 0.12),
      pair(box(0.17, spring - sill, THICKNESS + 0.12, 0.03).at(half + 0.065, (spring + sill) / 2, 0)),
      box(2 * half + 0.5, 0.16, THICKNESS + 0.26, 0.04).at(0, sill - 0.06, 0)),
  ];
}

const tracery = made(MATT, DRESSED, box(0.08, 3.1, 0.14).at(0, 3.45, 0), band(0.42, 0.49, 0, 359.9, 25, 0.14).at(0, 5.92, 0),
  pair(archBand(0.39, 4.85, 0.39, 0.07, 0.13).at(0.43, 0, 0)));

const windows = BAYS.flatMap((z) =>
  moved([...lancet(BAY, WALL_HEIGHT, 0.88, 1.9, 5.1), ...tracery], (shape) => shape.turned('y', 90).at(-HALF_WIDTH - THICKNESS / 2, 0, z)));

const blindWall = [
  ...made(ASHLAR, 0, box(THICKNESS, WALL_HEIGHT, BACK - FRONT).at(HALF_WIDTH + THICKNESS / 2, WALL_HEIGHT / 2, (FRONT + BACK) / 2),
    box(9, 13, THICKNESS).at(0, 6.5, BACK + THICKNESS / 2)),
  ...made(MATT, DRESSED, BAYS.flatMap((z) => [archBand(1.15, 3.6, 1.15, 0.16, 0.24), ...pair(cylinder(0.09, 3.6).at(1.23, 1.8, 0))]
    .map((shape) => shape.turned('y', 90).at(HALF_WIDTH, 0, z)))),
];

const ROSE = { y: 8.5, radius: 1.5 };
const roseWall: Outline = [[0, 6.7], [4.5, 6.7], [4.5, 13], [0, 13], ...arc(ROSE.radius, 90, -90, 19, 0, ROSE.y)];
const altarWall = moved([
  ...[-1.7, 0, 1.7].flatMap((x) => moved(lancet(1.7, 6.7, 0.55, 2.3, x ? 4.7 : 5.3), (shape) => shape.at(x, 0, 0))),
  ...made(ASHLAR, 0, pair(box(1.95, 6.7, THICKNESS).at(3.525, 3.35, 0), extrude(roseWall, THICKNESS))),
  ...made(MATT, DRESSED, [band(ROSE.radius - 0.03, ROSE.radius + 0.2, 0, 359.9, 37, 0.5), band(0.36, 0.43, 0, 359.9, 25, 0.14),
    ...range(12).map((i) => box(1.1, 0.06, 0.13).at(0.95, 0, 0).turned('z', i * 30))].map((shape) => shape.at(0, ROSE.y, 0))),
], (shape) => shape.at(0, 0, FRONT - THICKNESS / 2));

const shaft = (radius: number): Shape => lathe([
  [radius + 0.1, 0], [radius + 0.1, 0.5], [radius + 0.03, 0.58], [radius + 0.06, 0.65], [radius, 0.72], [radius, 6.7],
  [radius + 0.04, 6.74],
  [radius, 6.8], [radius + 0.11, 7.15], [radius + 0.13, 7.3],
], 12).smooth(35);
const frames = made(MATT, DRESSED, spread(FRONT, BACK, 7).flatMap((z) => [
  ...pair(shaft(0.17).at(3.75, 0, 0), shaft(0.09).at(3.93, 0, 0.27), shaft(0.09).at(3.93, 0, -0.27)),
  archBand(3.62, 7.3, 1, 0.4, 0.24), archBand(3.84, 7.3, 1, 0.2, 0.62),
].map((shape) => shape.at(0, 0, z))), pair(box(0.16, 0.18, BACK - FRONT, 0.04).at(3.98, 7.3, -0.2),
  box(0.12, 0.5, BACK - FRONT).at(4, 0.25, -0.2)));
const vault = made(ASHLAR, 0, archBand(HALF_WIDTH, 7.3, 1, 0.5, BACK - FRONT + 1).at(0, 0, -0.2));

const pew = made(MATT, OAK, box(2.1, 0.05, 0.42, 0.015).at(0, 0.45, 0), box(2.1, 0.3, 0.04, 0.012).at(0, 0.76, 0.22),
  pair(extrude([[-0.28, 0], [0.24, 0], [0.24, 0.56], [-0.08, 0.66], [-0.14, 0.95], [-0.21, 1], [-0.28, 0.95]], 0.06).turned('y',
    90).at(1.05, 0, 0)));

function candlestick(height: number): Piece[] {
  const profile: Outline = [[0.16, 0], [0.05, 0.08], [0.02, 0.2], [0.05, height / 2], [0.018, height / 2 + 0.08], [0.02, height - 0.06],
    [0.09, height]];
  return [
    ...made(METAL, 0xc9a24d, lathe(profile, 10).smooth(40)),
    ...made(MATT, 0xf3ead2, cylinder(0.028, 0.3, 8).at(0, height + 0.15, 0)),
  ];
}

const sanctuary = [
  ...made(FLAGS, 0, box(8, 0.16, 3.6).at(0, 0.08, -9.2), box(8, 0.16, 3.1).at(0, 0.24, -9.45)),
  ...made(MATT, DRESSED, box(2, 0.9, 0.8, 0.03).at(0, 0.77, -9.8), box(2.3, 0.12, 1, 0.03).at(0, 1.28, -9.8)),
  ...made(MATT, 0x8e1f24, box(0.8, 0.7, 1.03).at(0, 1, -9.8)),
  ...made(METAL, 0xc9a24d, box(0.05, 0.8, 0.05).at(0, 1.74, -10), box(0.42, 0.05, 0.05).at(0, 1.9, -10), ball(0.1).at(0, 1.36, -10)),
  ...[-1.8, 1.8].flatMap((x) => moved(candlestick(1.25), (shape) => shape.at(x, 0.32, -9.2))),
];

const font = made(MATT, DRESSED, lathe([[0.42, 0], [0.42, 0.14], [0.2, 0.24], [0.17, 0.62], [0.46, 0.82], [0.48, 1.06], [0.39, 1.06],
  [0.3, 0.9]], 8));
const corona = made(METAL, 0x2b2622, band(0.72, 0.76, 0, 359.9, 25, 0.09).turned('x', 90), rod([0, 1.2, 0], [0, 7, 0], 0.012),
  range(3).map((i) => rod([0.74, 0, 0], [0, 1.2, 0], 0.01).turned('y', i * 120)),
  range(9).map((i) => cylinder(0.02, 0.2, 6).at(0.74, 0.14, 0).turned('y', i * 40)));

export const chapel: Record<string, Piece[]> = {
  building: [...windows, ...blindWall, ...altarWall, ...frames, ...vault, ...made(FLAGS, 0, box(9, 0.2, 23).at(0, -0.1, -0.2))],
  sanctuary, pew, font, corona,
};
