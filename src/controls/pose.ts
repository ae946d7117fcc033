import { mat4, vec3 } from 'gl-matrix';
import type { Camera, Vec3 } from 'shadecast';
import { check } from './checks.js';

export const RADIANS = Math.PI / 180;
export const ORIGIN: Vec3 = [0, 0, 0];

/** The point that each camera circles. `frame` and `OrbitControls` share it, so that they need not be told of each other. */
export const targets = /* @__PURE__ */ new WeakMap<Camera, Vec3>();

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Stops at the limits; what the program has put beyond one may come back, but goes no further. */
export const advance = (from: number, by: number, low: number, high: number): number =>
  clamp(from + by, Math.min(low, from), Math.max(high, from));

export const along = (from: Vec3, way: Vec3, distance: number): Vec3 => vec3.scaleAndAdd([], from, way, distance) as unknown as Vec3;

/** The unit vector so many degrees round from +Z towards +X, and down from +Y. */
export function direction(azimuth: number, polar: number): Vec3 {
  const across = Math.sin(polar * RADIANS);
  return [across * Math.sin(azimuth * RADIANS), Math.cos(polar * RADIANS), across * Math.cos(azimuth * RADIANS)];
}

/** The inverse of `direction`. Straight up or down, where a direction has no azimuth, the camera's right side gives it. */
export function anglesOf([x, y, z]: Vec3, right: Vec3): [azimuth: number, polar: number] {
  const across = Math.hypot(x, z);
  return [(across > 1e-9 * Math.abs(y) ? Math.atan2(x, z) : Math.atan2(-right[2], right[0])) / RADIANS, Math.atan2(across, y) / RADIANS];
}

/** A camera's place and axes in the world, without its scale, as the renderer takes them. */
export function poseOf(camera: Camera): { eye: Vec3; right: Vec3; up: Vec3; back: Vec3 } {
  check(camera?.near !== undefined, 'The camera', 'a PerspectiveCamera or an OrthographicCamera');
  const matrix = Array.from(camera.worldMatrix);
  const back = vec3.normalize([], matrix.slice(8, 11));
  const right = vec3.normalize([], vec3.cross([], matrix.slice(4, 7), back));
  return { eye: matrix.slice(12, 15), right, up: vec3.cross([], back, right), back } as unknown as ReturnType<typeof poseOf>;
}

/** Puts a camera at a point in the world, whatever its parents, with its back to `direction(azimuth, polar)`. */
export function place(camera: Camera, eye: Vec3, azimuth: number, polar: number): void {
  const parentFromWorld = camera.parent && mat4.invert([], camera.parent.worldMatrix as mat4);
  camera.position = parentFromWorld ? vec3.transformMat4([], eye, parentFromWorld) : eye;
  camera.lookAt(along(eye, direction(azimuth, polar), -1), direction(azimuth, polar - 90));
}

/** The height of what a camera sees at a depth. */
export function heightAt(camera: Camera, depth: number): number {
  return camera.type === 'perspective' ? 2 * depth * Math.tan(camera.fov * RADIANS / 2) : camera.height;
}

/** How much wider than true things are drawn, by a camera whose aspect is not the canvas's. */
export function stretchOf({ aspect }: Camera, width: number, height: number): number {
  return aspect === 'auto' ? 1 : width / height / aspect;
}
