import { vec3 } from 'gl-matrix';
import type { Camera, Vec3 } from 'shadecast';
import { checkNumbers } from './checks.js';
import { along, heightAt, poseOf, stretchOf } from './pose.js';
import { boxOf, type Viewport } from './viewport.js';

export interface Projection {
  /** CSS pixels from the picture's top left corner. They mean nothing for a point behind a perspective camera. */
  readonly x: number;
  readonly y: number;
  /** How far in front of the camera the point is, along its line of sight. */
  readonly depth: number;
  /** Whether it is within the picture and between the near and far planes. Something may still hide it. */
  readonly inView: boolean;
}

/** Where a point in the world is drawn on the canvas. */
export function project(point: ArrayLike<number>, camera: Camera, canvas: Viewport): Projection {
  checkNumbers(point, 3, 'The point');
  const { eye, right, up, back } = poseOf(camera);
  const { width, height } = boxOf(canvas);
  const offset = along(point as Vec3, eye, -1);
  const depth = -vec3.dot(offset, back);
  const scale = height / heightAt(camera, depth) || 0;
  const x = width * (0.5 - camera.shift[0]) + vec3.dot(offset, right) * scale * stretchOf(camera, width, height);
  const y = height * (0.5 + camera.shift[1]) - vec3.dot(offset, up) * scale;
  return { x, y, depth, inView: depth >= camera.near && depth <= camera.far && x >= 0 && x <= width && y >= 0 && y <= height };
}
