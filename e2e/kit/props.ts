import {
  boxGeometry, type Color, DirectionalLight, type Geometry, type Light, Mesh, OrthographicCamera, PerspectiveCamera, PhongMaterial,
  planeGeometry, PointLight, type Quat, Scene, type SceneNode, SpotLight, type Vec3,
} from 'shadecast';

export type LightType = Light['type'];

/** What a white surface shows when it faces a `light`. */
export const FULL_LIGHT = 0.9;

export const radians = (degrees: number) => degrees * Math.PI / 180;
export const times = (vector: Vec3, factor: number) => vector.map((value) => value * factor) as unknown as Vec3;
export const plus = (a: Vec3, b: Vec3) => a.map((value, i) => value + b[i]) as unknown as Vec3;
export const range = (count: number) => Array.from({ length: count }, (_, i) => i);
export const steps = (from: number, to: number, count: number) => range(count).map((i) => from + (to - from) * i / (count - 1));

export function turn(axis: Vec3, degrees: number): Quat {
  const half = radians(degrees) / 2;
  return [...times(axis, Math.sin(half) / Math.hypot(...axis)), Math.cos(half)];
}

/** Seeded numbers from `low` to `high`: Park and Miller's minimal standard generator. */
export function seeded(seed: number) {
  let state = (seed * 1_000_003 + 12_345_678) % 0x7fffffff;
  return (low = 0, high = 1) => low + (high - low) * (state = state * 48_271 % 0x7fffffff) / 0x7fffffff;
}

export function matte(options: ConstructorParameters<typeof PhongMaterial>[0] = {}) {
  return new PhongMaterial({ specular: [0, 0, 0], ...options });
}

export const mesh = (geometry: Geometry, position: Vec3 = [0, 0, 0], material = matte()) => new Mesh(geometry, material, { position });
export const box = (size: Vec3, position: Vec3) => mesh(boxGeometry(...size), position);
export const floor = (size = 20) => mesh(planeGeometry(size));

/** A scene with no ambient light. */
export const sceneOf = (...nodes: SceneNode[]) => new Scene({ ambient: [0, 0, 0] }).add(...nodes);

/** A light that does not fade with distance. A spot is even across its cone, whose half-angle is `cone`. */
export function light<T extends LightType>(type: T, position: Vec3, target: Vec3 = [0, 0, 0], cone = 45) {
  const options = { position, intensity: FULL_LIGHT * Math.PI };
  const falloff = [1, 0, 0] as const;
  const made = type === 'directional' ? new DirectionalLight(options)
    : type === 'point' ? new PointLight({ ...options, falloff })
    : new SpotLight({ ...options, falloff, innerAngle: cone * 0.97, outerAngle: cone });
  return made.lookAt(target) as Extract<Light, { type: T }>;
}

export function camera(position: Vec3, target: Vec3 = [0, 0, 0], options: ConstructorParameters<typeof PerspectiveCamera>[0] = {}) {
  return new PerspectiveCamera({ position, ...options }).lookAt(target);
}

/** Looks down on the floor from just above it, so that no caster hides its own shadow. +X is right and -Z is up. */
export function floorCamera(height: number, x = 0, z = 0) {
  return new OrthographicCamera({ position: [x, 0.2, z], height, near: 0.1, far: 1 }).lookAt([x, 0, z], [0, 0, -1]);
}

/** Where the ray from a light through a point meets the plane y = 0. */
export function shadowOf(point: Vec3, source: Light): Vec3 {
  const matrix = source.worldMatrix;
  const back = range(3).map((i) => (source.type === 'directional' ? matrix[8 + i] : matrix[12 + i] - point[i]));
  return [point[0] - back[0] * point[1] / back[1], 0, point[2] - back[2] * point[1] / back[1]];
}

export function image(size: number, pixel: (u: number, v: number) => readonly number[]) {
  const data = range(size * size).flatMap((i) => pixel((i % size + 0.5) / size, (Math.floor(i / size) + 0.5) / size));
  return { width: size, height: size, data: new Uint8ClampedArray(data) };
}

/** A gobo of square cells, `color` wherever a row has a '#'. */
export function stencil(rows: readonly string[], color: Color = [1, 1, 1]) {
  const cell = (at: number) => Math.floor(at * rows.length);
  return image(rows.length * 8, (u, v) => [...times(color, rows[cell(v)][cell(u)] === '#' ? 255 : 0), 255]);
}

/** The distance over which a rising or falling profile, sampled every `spacing`, goes from 10% to 90%. */
export function edgeWidth(profile: number[], spacing: number) {
  const rising = profile[0] < profile.at(-1)! ? profile : profile.toReversed();
  if (!(rising[0] < 0.05 && rising.at(-1)! > 0.95)) throw new Error(`No edge: the profile runs from ${rising[0]} to ${rising.at(-1)}.`);
  const crossing = (level: number, before: number) => before + (level - rising[before]) / (rising[before + 1] - rising[before]);
  const start = crossing(0.1, rising.findIndex((value) => value > 0.1) - 1);
  return (crossing(0.9, rising.findLastIndex((value) => value < 0.9)) - start) * spacing;
}

/** The code of the error that `action` throws, or null if it throws none. */
export function errorCode(action: () => unknown) {
  try {
    action();
    return null;
  } catch (error) {
    return (error as { code?: string }).code ?? String(error);
  }
}
