// Lamp housings. Each `head` has its light at the origin, shining along -Z; each `yoke` turns about Y to carry it.
import { GLOSS, made, MATT, METAL, type Piece, type Surface } from './glb.js';
import { band, box, cylinder, lathe, type Outline, pair, pipe, range, rod, type Shape, spread } from './shape.js';

/** The scenes tint this to follow the light. */
const LENS: Surface = { name: 'lens', roughness: 0.2, glow: [4, 3.8, 3.2] };
const [YELLOW, STEEL, DARK] = [0xe2a52a, 0xb9bec6, 0x35373d];

/** A profile of [radius, distance forwards], turned about the beam. */
const barrel = (profile: Outline, sides: number, capped: boolean = true): Shape =>
  lathe(profile, sides, capped).turned('x', -90).smooth(30);

function mast(height: number): Piece[] {
  const leg = (y: number, side: number): [number, number, number] => [side * (0.42 - (0.26 * y) / height), y, 0.42 - (0.26 * y) / height];
  const levels = spread(0.1, height, 8);
  const face = [rod(leg(0, 1), leg(height, 1), 0.035), ...pipe(levels.map((y, i) => leg(y, i % 2 ? 1 : -1)), 0.018, 4)];
  return [
    ...made(METAL, STEEL, range(4).flatMap((i) => face.map((shape) => shape.turned('y', i * 90)))),
    ...made(GLOSS, YELLOW, box(1.1, 0.14, 1.1, 0.03).at(0, 0.07, 0), box(0.5, 0.06, 0.5, 0.02).at(0, height, 0)),
  ];
}

/** With the head 5 m up, the yoke stands on the mast. */
export const searchlight: Record<string, Piece[]> = {
  head: [
    ...made(GLOSS, YELLOW, barrel([[0.12, -0.56], [0.3, -0.48], [0.4, -0.32], [0.4, 0.2]], 20)),
    ...made(METAL, STEEL, barrel([[0.4, 0.16], [0.45, 0.17], [0.45, 0.26], [0.37, 0.26], [0.37, 0.2]], 20, false),
      spread(-0.28, -0.12, 3).map((z) => barrel([[0.425, z], [0.425, z + 0.03]], 20)), cylinder(0.06, 1.12).turned('z', 90),
      pipe([[-0.2, 0, 0.5], [-0.2, 0, 0.68], [0.2, 0, 0.68], [0.2, 0, 0.5]], 0.02)),
    ...made(MATT, DARK, band(0.44, 0.46, 10, 170, 10, 0.26).at(0, 0, -0.38), cylinder(0.11, 0.14).at(0, 0.44, 0.05)),
    ...made(LENS, 0xffffff, barrel([[0.37, 0.21], [0.25, 0.27], [0.08, 0.3]], 20)),
  ],
  yoke: made(GLOSS, DARK, band(0.48, 0.54, 172, 368, 13, 0.14), cylinder(0.16, 0.2).at(0, -0.6, 0)),
  mast: mast(4.3),
};

/** A moving head, hanging from its base. */
export const movingHead: Record<string, Piece[]> = {
  head: [
    ...made(GLOSS, DARK, barrel([[0.1, -0.36], [0.2, -0.26], [0.22, 0], [0.17, 0.16]], 10)),
    ...made(LENS, 0xffffff, barrel([[0.14, 0.16], [0.08, 0.2]], 10)),
  ],
  yoke: made(GLOSS, DARK, pair(box(0.06, 0.5, 0.16).at(0.26, 0.18, 0)), box(0.58, 0.07, 0.18).at(0, 0.43, 0),
    cylinder(0.2, 0.22, 10).at(0, 0.57, 0)),
};
