import type { GLTFNode } from '@loaders.gl/gltf';
import { quat, vec3 } from 'gl-matrix';
import type { SceneNode } from '../scene/node.js';
import { IDENTITY } from './schema.js';
import type { Task } from './task.js';

const MAX_SHEAR = 1e-3;

/** gl-matrix's own decomposition loses mirroring, and gives NaN for a scale of 0. */
function applyMatrix(task: Task, target: SceneNode, matrix: number[], name: string): void {
  const axes = [0, 4, 8].map((at) => matrix.slice(at, at + 3));
  // A length that float32 cannot tell from 0 may have no finite inverse.
  const scale = axes.map((axis) => Math.fround(Math.hypot(...axis)) && Math.hypot(...axis));
  if (vec3.dot(vec3.cross([], axes[0], axes[1]), axes[2]) < 0) scale[0] *= -1;
  axes.forEach((axis, i) => vec3.scale(axis, axis, scale[i] && 1 / scale[i]));
  for (let i = 0; i < 3; i++) {
    const [next, last] = [axes[(i + 1) % 3], axes[(i + 2) % 3]];
    if (!scale[i]) vec3.cross(axes[i], next, last);
    if (Math.abs(vec3.dot(next, last)) > MAX_SHEAR) task.warn('GLTF_REPAIRED', `the shear of ${name} is lost: glTF forbids it`);
  }
  if ([3, 7, 11, 15].some((at) => Math.abs(matrix[at] - IDENTITY[at]) > MAX_SHEAR)) {
    task.warn('GLTF_REPAIRED', `the matrix of ${name} does not end in the row 0, 0, 0, 1, which is used instead. It may be transposed`);
  }
  target.position = matrix.slice(12, 15);
  target.rotation = quat.fromMat3([0, 0, 0, 1], axes.flat());
  target.scale = scale;
}

export function applyTransform(task: Task, target: SceneNode, node: GLTFNode, name: string): void {
  const { translation, rotation, scale, matrix } = node;
  const hasMatrix = matrix?.some((value, i) => value !== IDENTITY[i]);
  if (matrix && (translation || rotation || scale)) {
    task.warn('GLTF_REPAIRED', `${name} has a matrix beside its translation, rotation or scale; ${hasMatrix ? 'it is' : 'they are'} used`);
  }
  if (hasMatrix) return applyMatrix(task, target, matrix!, name);
  if (translation) target.position = translation;
  if (scale) target.scale = scale;
  if (!rotation) return;
  const length = quat.length(rotation);
  if (length > 1e-30) target.rotation = rotation;
  if (Math.abs(length - 1) < 0.05) return;
  task.warn('GLTF_REPAIRED', `the rotation of ${name} has the length ${length}; it is ${length > 1e-30 ? 'scaled to 1' : 'ignored'}`);
}
