import { mat4 } from 'gl-matrix';
import type { Sprite } from 'three';
import type { Mirroring } from './mirroring.js';

const placed: mat4 = [];

/** The matrix that turns a sprite's square to the camera. It is rewritten by the next call. */
export function spriteMatrix({ matrixWorld: { elements: world }, center, material }: Sprite, { eye, slope }: Mirroring): mat4 {
  mat4.copy(placed, eye);
  let depth = 0;
  for (let i = 0; i < 3; i++) depth += eye[8 + i] * (eye[12 + i] - (placed[12 + i] = world[12 + i]));
  const scale = slope && !material.sizeAttenuation ? depth : 1;
  mat4.rotateZ(placed, placed, material.rotation ?? 0);
  mat4.scale(placed, placed, [scale * Math.hypot(world[0], world[1], world[2]), scale * Math.hypot(world[4], world[5], world[6]), 1]);
  return mat4.translate(placed, placed, [0.5 - center.x, 0.5 - center.y, 0]);
}
