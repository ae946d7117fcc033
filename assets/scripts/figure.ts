import { made, MATT, type Piece } from './glb.js';
import { ball, box, lathe, type Point, rod } from './shape.js';

export interface Figure {
  skin: number;
  top: number;
  trousers: number;
  hair: number;
  head?: 'hat' | 'afro' | 'long';
  /** For the figure's right side, then its left. */
  arms: readonly [elbow: Point, hand: Point][];
  legs?: readonly [knee: Point, foot: Point][];
  /** Of the limbs: fewer for a crowd. */
  sides?: number;
}

const STANDING: Figure['legs'] = [[[-0.16, 0.5, 0.05], [-0.22, 0.05, 0]], [[0.16, 0.5, 0.1], [0.24, 0.05, 0.08]]];

/** A person 1.8 m tall, facing +Z. */
export function figure({ skin, top, trousers, hair, head, arms, legs = STANDING, sides = 6 }: Figure): Piece[] {
  const torso = lathe([[0.19, 0.88], [0.16, 1.1], [0.22, 1.38], [0.19, 1.47], [0.06, 1.52]], sides + 2).scaled(1, 1, 0.62);
  const hairdo = {
    hat: [lathe([[0.23, 1.73], [0.125, 1.76], [0.105, 1.88]], 10)],
    afro: [ball(0.2).at(0, 1.76, -0.07)],
    long: [ball(0.13).at(0, 1.71, -0.03), box(0.24, 0.36, 0.1, 0.04).at(0, 1.52, -0.1)],
    short: [ball(0.122, sides).at(0, 1.71, -0.025)],
  }[head ?? 'short'];
  return [
    ...made(MATT, top, torso),
    ...made(MATT, skin, ball(0.11, sides + 1).scaled(1, 1.2, 1).at(0, 1.66, 0.01), rod([0, 1.48, 0], [0, 1.6, 0], 0.05, 4)),
    ...made(MATT, hair, hairdo),
    ...arms.flatMap(([elbow, hand], i) => [
      ...made(MATT, top, rod([i ? 0.18 : -0.18, 1.43, 0], elbow, 0.068, sides, 0.054), rod(elbow, hand, 0.054, sides, 0.04),
        ball(0.056, 4).at(...elbow)),
      ...made(MATT, skin, ball(0.056, 4).at(...hand)),
    ]),
    ...legs!.flatMap(([knee, foot], i) => [
      ...made(MATT, trousers, rod([i ? 0.085 : -0.085, 0.95, 0], knee, 0.098, sides, 0.074), rod(knee, foot, 0.076, sides, 0.056)),
      ...made(MATT, 0x26222a, box(0.11, 0.09, 0.26).at(foot[0], foot[1], foot[2] + 0.05)),
    ]),
  ];
}
