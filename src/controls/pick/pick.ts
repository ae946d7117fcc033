import { mat4, vec3 } from 'gl-matrix';
import { type Camera, Mesh, SceneNode, type Vec2, type Vec3 } from 'shadecast';
import { applyOptions, check, checkNumbers } from '../checks.js';
import { along, clamp, heightAt, ORIGIN, poseOf, stretchOf } from '../pose.js';
import { boxOf, type Viewport } from '../viewport.js';
import { alphaAt } from './alpha.js';
import { Ray } from './ray.js';
import { type Shape, shapeOf, turnNormal } from './shape.js';

export interface Hit {
  readonly mesh: Mesh;
  /** In the world. */
  readonly point: Vec3;
  /** In the world, of unit length, on the side that is seen. It is smooth if the geometry has normals, and ignores normal maps. */
  readonly normal: Vec3;
  /** From the camera; for an orthographic one, from its plane. */
  readonly distance: number;
  /** The triangle's number in the geometry. */
  readonly triangle: number;
  readonly uv: Vec2 | null;
}

export interface PickOptions {
  /** Meshes for which this is false are seen through. */
  filter?: (mesh: Mesh) => boolean;
}

type Pointer = { readonly clientX: number; readonly clientY: number } | ArrayLike<number>;

/** A place on a triangle. */
interface Spot {
  readonly mesh: Mesh;
  readonly shape: Shape;
  readonly triangle: number;
  readonly weights: Vec3;
  readonly isFront: boolean;
}

/** A blended surface with less alpha than this cannot be seen. */
const CLEAR = 0.02;

/** The pointer's place from the camera's axis, right and up, in the picture's heights; null outside it. */
function locate(pointer: Pointer, camera: Camera, canvas: Viewport): Vec2 | null {
  const { left, top, width, height } = boxOf(canvas);
  let at = pointer as ArrayLike<number>;
  if (pointer && 'clientX' in pointer) {
    check('offsetWidth' in canvas, 'With an event, the canvas', 'an element');
    // A CSS transform may have scaled the canvas. Its offset size is rounded, so a ratio within a pixel of 1 is 1.
    const rect = canvas.getBoundingClientRect();
    const unscale = (shown: number, own: number): number => (Math.abs(shown - own) < 1 ? 1 : own / shown);
    at = [
      (pointer.clientX - rect.left) * unscale(rect.width, canvas.offsetWidth) - left,
      (pointer.clientY - rect.top) * unscale(rect.height, canvas.offsetHeight) - top,
    ];
  } else checkNumbers(at, 2, 'Unless it is an event, the pointer');
  const isInside = at[0] >= 0 && at[0] <= width && at[1] >= 0 && at[1] <= height && height > 0;
  const across = (at[0] + width * (camera.shift[0] - 0.5)) / stretchOf(camera, width, height);
  return isInside ? [across / height, 0.5 + camera.shift[1] - at[1] / height] : null;
}

function interpolate({ shape: { tree }, triangle, weights }: Spot, valueOf: (vertex: number) => number): number {
  return weights.reduce((sum, weight, corner) => sum + weight * valueOf(tree.vertex(triangle, corner)), 0);
}

function uvAt(spot: Spot, uvs: ArrayLike<number> | null | undefined): Vec2 | null {
  return uvs ? [interpolate(spot, (vertex) => uvs[2 * vertex]), interpolate(spot, (vertex) => uvs[2 * vertex + 1])] : null;
}

/** Twins: cutOut in material.glsl, and the fade in patterns.glsl. */
function isDrawn(spot: Spot): boolean {
  const { shape, mesh: { material: { doubleSided, alphaMode, alphaCutoff, opacity, colorMap, pattern } } } = spot;
  if (!spot.isFront && !doubleSided) return false;
  const across = (axis: number): number => interpolate(spot, (vertex) => shape.positions[3 * vertex + axis]);
  if (pattern && Math.hypot(across(0), across(2)) > pattern.fadeDistance!) return false;
  if (alphaMode === 'opaque') return true;
  const { colors, uvs, uvs2 } = shape.data;
  let alpha = opacity;
  if (colors) alpha *= interpolate(spot, (vertex) => clamp(shape.morphed('colors', 4 * vertex + 3), 0, 1));
  if (colorMap) alpha *= alphaAt(colorMap, uvAt(spot, colorMap.uvSet ? uvs2 : uvs) ?? [0, 0]);
  return alpha + 1e-9 >= (alphaMode === 'mask' ? alphaCutoff : CLEAR);
}

function normalAt({ mesh, shape, triangle, weights, isFront }: Spot): Vec3 {
  const vertices = weights.map((_, corner) => shape.tree.vertex(triangle, corner));
  let normal: vec3 = [0, 0, 0];
  if (shape.data.normals) vertices.forEach((vertex, corner) => vec3.scaleAndAdd(normal, normal, shape.normal(vertex), weights[corner]));
  if (!vec3.length(normal)) {
    const [a, b, c] = vertices.map((vertex) => [0, 1, 2].map((axis) => shape.positions[3 * vertex + axis]));
    normal = vec3.scale(normal, vec3.cross(normal, vec3.subtract(b, b, a), vec3.subtract(c, c, a)), shape.isMirrored ? -1 : 1);
  }
  return along(ORIGIN, turnNormal(normal, mesh.worldMatrix as mat4) as unknown as Vec3, isFront ? 1 : -1);
}

const isShown = (node: SceneNode | null): boolean => !node || (node.visible && isShown(node.parent));

/**
 * The nearest surface at or below `root` that is drawn under a pointer, or null. The pointer is an event, or CSS pixels from the
 * picture's top left corner.
 */
export function pick(pointer: Pointer, root: SceneNode, camera: Camera, canvas: Viewport, options?: PickOptions): Hit | null {
  const { filter } = applyOptions({ filter: (_: Mesh): boolean => true }, options);
  check(root instanceof SceneNode, 'What is picked from', 'a scene or a node (for a loaded model, its root)');
  const { eye, right, up, back } = poseOf(camera);
  const at = locate(pointer, camera, canvas);
  if (!at || !isShown(root)) return null;
  // The way is one unit of depth long, so that `t` compares with the near and far planes.
  const height = heightAt(camera, 1);
  const aside = along(along(ORIGIN, right, at[0] * height), up, at[1] * height);
  const isPerspective = camera.type === 'perspective';
  const origin = along(eye, aside, isPerspective ? 0 : 1);
  const way = along(isPerspective ? aside : ORIGIN, back, -1);
  const ray = Object.assign(new Ray(), { near: camera.near, far: camera.far });

  const meshFromWorld = new Float64Array(16);
  const aim = (mesh: Mesh): boolean => {
    if (!mat4.invert(meshFromWorld, mesh.worldMatrix as mat4)) return false;
    ray.set(origin, way, meshFromWorld);
    return true;
  };
  const candidates: { mesh: Mesh; shape: Shape; entry: number }[] = [];
  const gather = (node: SceneNode): void => {
    if (!node.visible) return;
    if (node instanceof Mesh && node.geometry.data.mode === 'triangles' && filter(node) && aim(node)) {
      const shape = shapeOf(node, meshFromWorld);
      const entry = ray.enter(shape.box, 0);
      if (entry < Infinity) candidates.push({ mesh: node, shape, entry });
    }
    for (const child of node.children) gather(child);
  };
  gather(root);

  let nearest = null as Spot | null;
  for (const { mesh, shape, entry } of candidates.sort((a, b) => a.entry - b.entry)) {
    if (entry > ray.far) break;
    aim(mesh);
    shape.tree.search(ray, (triangle) => {
      const spot: Spot = { mesh, shape, triangle, weights: [1 - ray.u - ray.v, ray.u, ray.v], isFront: ray.isFront !== shape.isMirrored };
      if (isDrawn(spot)) nearest = spot;
      return nearest === spot;
    });
  }
  return nearest && {
    mesh: nearest.mesh,
    point: along(origin, way, ray.far),
    normal: normalAt(nearest),
    distance: ray.far * Math.hypot(...way),
    triangle: nearest.triangle,
    uv: uvAt(nearest, nearest.shape.data.uvs),
  };
}
