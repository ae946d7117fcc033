// A view is a position and the point looked at, with +Y up. Orbiting and flying are two ways to change the same pair.
import { vec3 } from 'gl-matrix';
import { type Bounds, PerspectiveCamera, type Vec2, type Vec3 } from 'shadecast';
import { frame } from 'shadecast/controls';

export interface View {
  position: Vec3;
  target: Vec3;
}

export const RADIANS = Math.PI / 180;
/** Below this aspect ratio the view keeps its width, and grows taller. */
const NARROW = 1.2;
const MAX_FITTED_FOV = 88;

export function along(from: Vec3, direction: Vec3, distance: number): Vec3 {
  return [from[0] + direction[0] * distance, from[1] + direction[1] * distance, from[2] + direction[2] * distance];
}

export function between(from: Vec3, to: Vec3): Vec3 {
  return [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
}

export function unit(vector: Vec3): Vec3 {
  return along([0, 0, 0], vector, 1 / (Math.hypot(...vector) || 1));
}

export function toAngles([x, y, z]: Vec3): { yaw: number; pitch: number; length: number } {
  return { yaw: Math.atan2(x, z), pitch: Math.atan2(y, Math.hypot(x, z)), length: Math.hypot(x, y, z) };
}

export function fromAngles(yaw: number, pitch: number): Vec3 {
  return [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
}

function axesOf({ position, target }: View): { right: Vec3; up: Vec3; forward: Vec3 } {
  const { yaw, pitch } = toAngles(between(position, target));
  return { right: fromAngles(yaw - Math.PI / 2, 0), up: fromAngles(yaw, pitch + Math.PI / 2), forward: fromAngles(yaw, pitch) };
}

/** How far a point at this depth moves to follow a drag of so many screen heights, right and down. */
export function dragOffset(view: View, fov: number, depth: number, [dx, dy]: Vec2): Vec3 {
  const { right, up } = axesOf(view);
  const height = 2 * depth * Math.tan((fov * RADIANS) / 2);
  return along(along([0, 0, 0], right, dx * height), up, -dy * height);
}

/** The point seen in line with `point` on the sphere about `centre` through `start`, on the half that `start` is on. */
export function slideOnSphere({ position }: View, centre: Vec3, start: Vec3, point: Vec3): Vec3 {
  const ray = unit(between(position, point));
  const nearest = along(position, ray, vec3.dot(between(position, centre), ray));
  const halfChord = Math.sqrt(Math.max(vec3.squaredDistance(centre, start) - vec3.squaredDistance(centre, nearest), 0));
  return along(nearest, ray, vec3.dot(between(centre, start), between(position, start)) < 0 ? -halfChord : halfChord);
}

/** The vertical field of view that keeps a scene's sides in sight on an upright screen. */
export function fitFov(fov: number, aspect: number): number {
  if (!(aspect < NARROW)) return fov;
  const widened = (2 * Math.atan((Math.tan((fov * RADIANS) / 2) * NARROW) / aspect)) / RADIANS;
  return Math.max(fov, Math.min(widened, MAX_FITTED_FOV));
}

/** Looks at a box from the same side as `from`, and from a little above, with room around it for its shadows. */
export function viewOfBox(from: View, bounds: Bounds, fov: number, margin: number = 1.45): View {
  const { yaw, pitch } = toAngles(between(from.target, from.position));
  const back = fromAngles(yaw, Math.max(pitch, 12 * RADIANS));
  // The margin is on the distance, and for a square picture, so that a link with no camera looks the same in any window.
  const { target, distance } = frame(bounds, new PerspectiveCamera({ fov }), { width: 1, height: 1 }, { margin: 1 })!;
  return { target, position: along(target, back, margin * distance) };
}
