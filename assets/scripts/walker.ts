// A person 1.75 m tall, facing +Z, in parts that each hang from their joint at the origin.
import { made, MATT, type Piece } from './glb.js';
import { ball, lathe, type Outline, type Shape } from './shape.js';

const [SKIN, COAT, TROUSERS, HAIR] = [0xc8967a, 0xe6dfd2, 0x4a5262, 0x35261e];

const turned = (profile: Outline): Shape => lathe(profile, 12).smooth(70);
const round = (radius: number): Shape => ball(radius, 12).smooth(70);

export const walker: Record<string, Piece[]> = {
  body: [
    ...made(MATT, COAT, turned([[0.225, -0.2], [0.19, 0], [0.155, 0.18], [0.185, 0.38], [0.195, 0.48], [0.15, 0.545], [0.055, 0.58]])
      .scaled(1, 1, 0.66)),
    ...made(MATT, 0xa8372c, turned([[0.06, 0.53], [0.095, 0.56], [0.085, 0.61], [0.05, 0.63]])),
    ...made(MATT, SKIN, round(0.092).scaled(0.9, 1.2, 1).at(0, 0.72, 0.015)),
    ...made(MATT, HAIR, round(0.102).scaled(0.92, 1.05, 1).at(0, 0.745, -0.012), round(0.05).at(0, 0.73, -0.12)),
  ],
  arm: [
    ...made(MATT, COAT, round(0.056), turned([[0.046, -0.29], [0.056, 0]]), round(0.046).at(0, -0.29, 0),
      turned([[0.038, -0.24], [0.046, 0]]).turned('x', -18).at(0, -0.29, 0)),
    ...made(MATT, SKIN, round(0.036).scaled(0.7, 1.7, 1).at(0, -0.56, 0.088)),
  ],
  thigh: made(MATT, TROUSERS, turned([[0.058, -0.43], [0.085, 0]]), round(0.058).at(0, -0.43, 0)),
  shin: [
    ...made(MATT, TROUSERS, turned([[0.04, -0.43], [0.058, -0.12], [0.057, 0]])),
    ...made(MATT, 0x2a2220, round(0.05).scaled(0.95, 0.85, 2.5).at(0, -0.445, 0.05)),
  ],
};
