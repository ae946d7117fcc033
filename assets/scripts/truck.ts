// A delivery truck of the 1950s, 4.6 m long, facing +Z with its tyres on y = 0.
import { GLOSS, made, MATT, METAL, moved, type Piece, type Surface } from './glb.js';
import {
  arc, ball, band, box, cylinder, extrude, lathe, loft, type Outline, pair, pipe, type Point, range, rod, type Shape, spread,
} from './shape.js';

const [TEAL, DEEP_TEAL, CREAM, ORANGE, BLACK, CHROME, WOOD] = [0x2f9c9a, 0x1d5f68, 0xf1e6cc, 0xe8762c, 0x2b2b2e, 0xdfe2e6, 0xc2925a];
// Clear enough to cast nothing, so that the cab's pillars and wheel show in its shadow.
const GLASS: Surface = { name: 'glass', roughness: 0.2, opacity: 0.3 };
const HEADLAMP: Surface = { name: 'headlamp', roughness: 0.3, glow: [2.4, 2, 1.3] };
const [FRONT_AXLE, REAR_AXLE, WHEEL_RADIUS] = [1.5, -1.3, 0.43];

/** Turns a shape drawn in X and Y to face sideways, with its X pointing backwards. */
const sideways = (shape: Shape): Shape => shape.turned('y', 90);

function wheels(): Piece[] {
  const wheel = [
    ...made(MATT, BLACK, lathe([[0.25, -0.11], [0.38, -0.14], [0.43, -0.09], [0.43, 0.09], [0.38, 0.14], [0.25, 0.11]], 18).smooth(30)),
    ...made(GLOSS, CREAM, lathe([[0.29, 0.1], [0.28, 0.15], [0.23, 0.15], [0.2, 0.12]], 18).smooth(30)),
    ...made(METAL, CHROME, lathe([[0.13, 0.12], [0.11, 0.18], [0.05, 0.21]], 10).smooth()),
    ...made(MATT, BLACK, range(6).map((i) => box(0.04, 0.02, 0.05).at(0.165, 0.12, 0).turned('y', i * 60))),
  ];
  return [FRONT_AXLE, REAR_AXLE].flatMap((z) => [
    ...made(MATT, BLACK, rod([-0.7, WHEEL_RADIUS, z], [0.7, WHEEL_RADIUS, z], 0.06)),
    ...[-1, 1].flatMap((side) => moved(wheel, (shape) => shape.turned('z', -90 * side).at(0.78 * side, WHEEL_RADIUS, z))),
  ]);
}

function nose(): Piece[] {
  const section = (half: number, top: number): Outline =>
    [[half, 0.62], ...arc(0.26, 0, 90, 4, half - 0.26, top - 0.26), ...arc(0.26, 90, 180, 4, 0.26 - half, top - 0.26), [-half, 0.62]];
  const wing = extrude([[0.86, 0.1], [0.62, 0.3], ...arc(0.6, 55, 170, 7), ...arc(0.5, 170, 12, 9)], 0.44).smooth(35);
  const lamp = (shape: Shape): Shape[] => pair(shape.turned('x', 90).at(0.72, 1.13, 1.93));
  return [
    ...made(GLOSS, TEAL, loft([[1.05, section(0.7, 1.44)], [1.9, section(0.54, 1.36)], [2.1, section(0.48, 1.29)],
      [2.15, section(0.42, 1.2)]]).smooth(40)),
    ...made(GLOSS, DEEP_TEAL, pair(sideways(wing).at(0.76, WHEEL_RADIUS, FRONT_AXLE))),
    ...made(MATT, BLACK, box(0.66, 0.46, 0.04).at(0, 0.9, 2.15), pair(box(0.36, 0.05, 0.8).at(0.8, 0.54, 0.35))),
    ...made(METAL, CHROME,
      spread(0.7, 1.1, 5).map((y) => box(0.76, 0.04, 0.06).at(0, y, 2.17)),
      box(1.9, 0.13, 0.1, 0.03).at(0, 0.52, 2.26), pair(box(0.08, 0.28, 0.1, 0.02).at(0.45, 0.56, 2.3)),
      rod([0, 1.44, 1.1], [0, 1.365, 1.92], 0.02), lamp(lathe([[0.02, -0.2], [0.11, -0.1], [0.145, 0.04], [0.145, 0.08]], 12).smooth(50))),
    ...made(HEADLAMP, 0xffffff, lamp(lathe([[0.12, 0.08], [0.07, 0.115]], 12).smooth())),
  ];
}

function cab(): Piece[] {
  const mirrorArm = pipe([[0.78, 1.3, 0.98], [1.18, 1.42, 1.02], [1.18, 1.9, 1.02], [0.72, 1.98, 0.86]], 0.016);
  const steering = arc(0.19, 0, 360, 11).map(([x, y]): Point => [0.36 + x, 1.52 + y * 0.8, 0.72 + y * 0.5]);
  return [
    ...made(GLOSS, TEAL, box(1.62, 0.86, 1.2, 0.07).at(0, 1.01, 0.55)),
    ...made(GLOSS, CREAM,
      box(1.56, 0.17, 1.04, 0.075).at(0, 2.05, 0.46), box(1.4, 0.025, 0.26).turned('x', 18).at(0, 2, 1.05),
      pair(rod([0.72, 1.4, 1.07], [0.69, 2.02, 0.88], 0.055, 4), box(0.09, 0.62, 0.24).at(0.73, 1.72, 0.1)),
      rod([0, 1.42, 1.1], [0, 2, 0.91], 0.025), pair(box(0.02, 0.06, 1.04).at(0.81, 1.27, 0.55))),
    ...made(GLASS, 0x9fd4e6, box(1.36, 0.6, 0.01).turned('x', -17).at(0, 1.71, 0.99),
      pair(sideways(extrude([[-1.04, 1.44], [-0.2, 1.44], [-0.2, 1.98], [-0.87, 1.98]], 0.01)).at(0.72, 0, 0))),
    ...made(MATT, 0x7a4528, pair(box(0.52, 0.4, 0.14, 0.04).at(0.35, 1.55, 0.16))),
    ...made(MATT, BLACK, box(1.36, 0.02, 0.86).at(0, 1.44, 0.53), pipe(steering, 0.018), rod([0.36, 1.42, 0.9], [0.36, 1.52, 0.72], 0.02),
      rod([0.17, 1.52, 0.72], [0.55, 1.52, 0.72], 0.015), pair(...[0.24, 1].map((z) => box(0.01, 0.66, 0.012).at(0.81, 1.01, z)))),
    ...made(METAL, CHROME, pair(...mirrorArm, box(0.19, 0.32, 0.05, 0.02).at(1.2, 1.67, 0.99), box(0.04, 0.03, 0.15).at(0.83, 1.16, 0.38)),
      pipe([[-0.88, 0.6, 0.06], [-0.88, 2.55, 0.06], [-0.98, 2.7, 0.06]], 0.04, 8), cylinder(0.075, 0.7, 10).at(-0.88, 1.4, 0.06)),
    ...made(GLOSS, ORANGE, spread(-0.35, 0.35, 3).map((x) => ball(0.045, 6).at(x, 2.14, 0.82))),
  ];
}

function body(): Piece[] {
  const onSides = (shape: Shape, lift: number): Shape[] => pair(sideways(shape).at(0.95 + lift, 1.84, -1.17));
  const rays = range(12).map((i) => extrude([[0.33, -0.055], [0.5, 0], [0.33, 0.055]], 0.01).turned('z', i * 30));
  return [
    ...made(MATT, BLACK, pair(box(0.12, 0.2, 4.4).at(0.42, 0.6, 0)), box(1.2, 0.25, 2.1).at(0, 0.82, -1.15),
      pair(box(0.34, 0.36, 0.02).at(0.78, 0.4, -1.9)), box(0.015, 1.3, 0.02).at(0, 1.72, -2.3)),
    ...made(GLOSS, CREAM, box(1.9, 1.52, 2.26, 0.08).at(0, 1.72, -1.17)),
    ...made(GLOSS, TEAL, box(1.94, 0.3, 2.3, 0.03).at(0, 1.05, -1.17)),
    ...made(GLOSS, DEEP_TEAL, pair(sideways(band(0.5, 0.58, 10, 170, 9, 0.42)).at(0.79, WHEEL_RADIUS, REAR_AXLE))),
    ...made(GLOSS, ORANGE, box(1.92, 0.05, 2.28).at(0, 1.27, -1.17), onSides(cylinder(0.28, 0.01, 20).turned('x', 90), 0.004),
      rays.flatMap((ray) => onSides(ray, 0.004))),
    ...made(GLOSS, DEEP_TEAL, onSides(extrude([...arc(0.28, -90, 90, 11), ...arc(0.396, 45, -45, 9, -0.28).slice(1, -1)], 0.01), 0.012)),
    ...made(GLOSS, 0xd8261c, pair(box(0.16, 0.12, 0.06, 0.02).at(0.76, 1.05, -2.33))),
    ...made(METAL, CHROME, box(1.7, 0.08, 0.22, 0.02).at(0, 0.58, -2.3), pair(rod([0.12, 1.25, -2.32], [0.12, 2.3, -2.32], 0.018)),
      cylinder(0.17, 0.55).turned('x', 90).at(0.68, 0.66, -0.38)),
  ];
}

function ladder(length: number): Shape[] {
  const rungs = spread(0.15, length - 0.15, Math.round(length / 0.3)).map((z) => rod([-0.2, 0, z], [0.2, 0, z], 0.02, 4));
  return [...pair(box(0.04, 0.07, length).at(0.2, 0, length / 2)), ...rungs];
}

function rack(): Piece[] {
  const rail = (y: number): Shape[] =>
    pipe([[0.84, y, -0.15], [0.84, y, -2.2], [-0.84, y, -2.2], [-0.84, y, -0.15], [0.84, y, -0.15]], 0.024);
  const posts = spread(-2.2, -0.15, 5).flatMap((z) => pair(rod([0.84, 2.46, z], [0.84, 2.9, z], 0.02)));
  return [
    ...made(GLOSS, DEEP_TEAL, rail(2.62), rail(2.9), posts,
      spread(-1.9, -0.45, 4).map((z) => rod([-0.84, 2.62, z], [0.84, 2.62, z], 0.022)),
      ladder(2).map((shape) => shape.turned('x', -90).at(-0.5, 0.9, -2.39))),
    ...made(MATT, WOOD, ladder(3.7).map((shape) => shape.at(0.45, 2.96, -2.35))),
    ...made(MATT, 0xb98a58, box(0.6, 0.42, 0.62, 0.015).turned('y', 8).at(-0.38, 2.85, -1.68)),
    ...made(MATT, 0xa8482e, box(0.66, 0.26, 0.48, 0.04).turned('y', -10).at(-0.36, 2.77, -0.7)),
    ...made(MATT, CREAM, box(0.1, 0.43, 0.63).turned('y', 8).at(-0.38, 2.85, -1.68)),
  ];
}

export const truck: Record<string, Piece[]> = { truck: [...wheels(), ...nose(), ...cab(), ...body(), ...rack()] };
