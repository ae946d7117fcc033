import { vec3 } from 'gl-matrix';
import type { Bounds, Camera, SceneNode, Vec3 } from 'shadecast';
import { applyOptions, check, checkNumbers } from './checks.js';
import { along, anglesOf, clamp, direction, heightAt, place, poseOf, targets } from './pose.js';
import { boxOf, type Viewport } from './viewport.js';

export interface FrameOptions {
  /** How much larger the view is than what it must hold. The default is 1.1. */
  margin?: number;
  /** Fits the box as it is seen from here. By default it is the sphere around the box, which stays in view from every side. */
  tight?: boolean;
}

/**
 * Moves a camera, upright and facing as it did, to where it sees all of a node or a box; and moves its near and far planes if they
 * do not suit that size. Its `OrbitControls`, present or future, circle the centre. Null if there is nothing to see.
 */
export function frame(
  subject: SceneNode | Bounds, camera: Camera, canvas: Viewport, options?: FrameOptions,
): { target: Vec3; distance: number } | null {
  const { margin, tight } = applyOptions({ margin: 1.1, tight: false }, options);
  check(margin > 0 && margin < Infinity, 'The margin', 'above 0');
  const { right: side, back } = poseOf(camera);
  const [azimuth, polar] = anglesOf(back, side);
  const [right, up] = [direction(azimuth + 90, 90), direction(azimuth, polar - 90)];
  const { width, height } = boxOf(canvas);
  const bounds = (subject as SceneNode)?.computeBounds ? (subject as SceneNode).computeBounds() : subject as Bounds;
  if (bounds === null) return null;
  for (const corner of [bounds?.min, bounds?.max]) checkNumbers(corner, 3, 'Unless a node is framed, min and max');
  const size = along(bounds.max, bounds.min, -1);
  const target = along(bounds.min, size, 0.5);
  const radius = Math.hypot(...size) / 2 || 1;
  const aspect = camera.aspect !== 'auto' ? camera.aspect : width && height ? width / height : 1;

  // How far each corner needs the view to reach upwards, and how much nearer than the centre it is.
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => {
    const offset = size.map((length, axis) => length * ((corner >> axis & 1) - 0.5));
    const reach = Math.max(Math.abs(vec3.dot(offset, up)), Math.abs(vec3.dot(offset, right)) / aspect, radius / 100);
    return [margin * reach, vec3.dot(offset, back)];
  });
  const narrower = Math.min(aspect, 1);
  let distance = 3 * radius;
  if (camera.type === 'perspective') {
    const slope = heightAt(camera, 0.5);
    distance = tight
      ? Math.max(...corners.map(([reach, nearer]) => reach / slope + nearer))
      : radius / Math.sin(Math.atan(slope * narrower / margin));
  } else camera.height = 2 * (tight ? Math.max(...corners.map(([reach]) => reach)) : margin * radius / narrower);

  // Too near a plane wastes the depth buffer, and too far a one cuts into the subject.
  const gap = distance - Math.max(...corners.map(([, nearer]) => nearer));
  camera.near = Math.min(camera.type === 'perspective' ? clamp(camera.near, radius / 500, radius / 20) : camera.near, gap / 2);
  camera.far = Math.max(camera.far, 10 * (distance + radius));
  place(camera, along(target, back, distance), azimuth, polar);
  targets.set(camera, Object.freeze(target));
  return { target, distance };
}
