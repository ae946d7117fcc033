// A view is a position and the point looked at, with +Y up. Orbiting and flying are two ways to change the same pair.
import { vec3 } from 'gl-matrix';
import type { Bounds, Vec2, Vec3 } from 'shadecast';
import { clamp } from '../state/codecs.js';

export interface View {
  position: Vec3;
  target: Vec3;
}

export const RADIANS = Math.PI / 180;
/** Nearer to vertical, `lookAt` changes its up vector and the picture would spin. */
const MAX_PITCH = 84 * RADIANS;
const FLOOR_CLEARANCE = 0.1;
const DISTANCE_LIMITS = [0.2, 400] as const;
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

export function axesOf({ position, target }: View): { right: Vec3; up: Vec3; forward: Vec3 } {
  const { yaw, pitch } = toAngles(between(position, target));
  return { right: fromAngles(yaw - Math.PI / 2, 0), up: fromAngles(yaw, pitch + Math.PI / 2), forward: fromAngles(yaw, pitch) };
}

/** Circles the target, and stays above the floor. */
export function orbit({ position, target }: View, byYaw: number, byPitch: number): View {
  const { yaw, pitch, length } = toAngles(between(target, position));
  const lowest = Math.min(pitch, Math.asin(clamp((FLOOR_CLEARANCE - target[1]) / length, -1, 1)));
  const direction = fromAngles(yaw + byYaw, clamp(pitch + byPitch, Math.max(lowest, -MAX_PITCH), MAX_PITCH));
  return { target, position: along(target, direction, length) };
}

/** Turns on the spot. */
export function look({ position, target }: View, byYaw: number, byPitch: number): View {
  const { yaw, pitch, length } = toAngles(between(position, target));
  return { position, target: along(position, fromAngles(yaw + byYaw, clamp(pitch + byPitch, -MAX_PITCH, MAX_PITCH)), length) };
}

export function dolly({ position, target }: View, factor: number): View {
  const offset = between(target, position);
  const distance = Math.hypot(...offset);
  const next = clamp(distance * factor, Math.min(DISTANCE_LIMITS[0], distance), Math.max(DISTANCE_LIMITS[1], distance));
  return { target, position: along(target, offset, next / distance) };
}

export function translate({ position, target }: View, offset: Vec3): View {
  return { position: along(position, offset, 1), target: along(target, offset, 1) };
}

/** How far a point at this depth moves to follow a drag of so many screen heights, right and down. */
export function dragOffset(view: View, fov: number, depth: number, [dx, dy]: Vec2): Vec3 {
  const { right, up } = axesOf(view);
  const height = 2 * depth * Math.tan((fov * RADIANS) / 2);
  return along(along([0, 0, 0], right, dx * height), up, -dy * height);
}

/** Where a point is seen, in screen heights right of and below the centre, and how far in front of the camera it is. */
export function project(view: View, fov: number, point: Vec3): { x: number; y: number; depth: number } {
  const { right, up, forward } = axesOf(view);
  const offset = between(view.position, point);
  const depth = vec3.dot(offset, forward);
  const height = 2 * depth * Math.tan((fov * RADIANS) / 2);
  return { x: vec3.dot(offset, right) / height, y: -vec3.dot(offset, up) / height, depth };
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
export function frame(from: View, { min, max }: Bounds, fov: number): View {
  const diagonal = between(min, max);
  const target = along(min, diagonal, 0.5);
  const { yaw, pitch } = toAngles(between(from.target, from.position));
  const distance = (1.45 * Math.hypot(...diagonal)) / 2 / Math.sin((fov * RADIANS) / 2);
  return { target, position: along(target, fromAngles(yaw, Math.max(pitch, 12 * RADIANS)), distance) };
}
