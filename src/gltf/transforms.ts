import type { GLTFNode } from '@loaders.gl/gltf';
import { quat, vec3 } from 'gl-matrix';
import type { Quat, Vec3 } from '../maths/types.js';
import type { SceneNode } from '../scene/node.js';
import type { Task } from './task.js';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const MAX_SHEAR = 1e-3;

/** gl-matrix's own decomposition loses mirroring, and gives NaN for a scale of 0. */
function applyMatrix(task: Task, target: SceneNode, matrix: number[], name: string): void {
  const axes = [0, 4, 8].map((at) => matrix.slice(at, at + 3));
  const scale = axes.map((axis) => Math.hypot(...axis));
  if (vec3.dot(vec3.cross([], axes[0], axes[1]), axes[2]) < 0) scale[0] *= -1;
  axes.forEach((axis, i) => vec3.scale(axis, axis, scale[i] && 1 / scale[i]));
  for (let i = 0; i < 3; i++) {
    const [next, last] = [axes[(i + 1) % 3], axes[(i + 2) % 3]];
    if (!scale[i]) vec3.cross(axes[i], next, last);
    if (Math.abs(vec3.dot(next, last)) > MAX_SHEAR) task.warn('GLTF_REPAIRED', `the shear of ${name} is lost: glTF forbids it`);
  }
  target.position = matrix.slice(12, 15);
  target.rotation = quat.fromMat3([0, 0, 0, 1], axes.flat());
  target.scale = scale;
}

export function applyTransform(task: Task, target: SceneNode, node: GLTFNode, name: string): void {
  const { translation, rotation, scale, matrix } = node;
  if (matrix) applyMatrix(task, target, task.numbers(matrix, IDENTITY, `the matrix of ${name}`, -Infinity), name);
  if (translation) target.position = task.numbers<Vec3>(translation, [0, 0, 0], `the translation of ${name}`, -Infinity);
  if (scale) target.scale = task.numbers<Vec3>(scale, [1, 1, 1], `the scale of ${name}`, -Infinity);
  if (!rotation) return;
  const quaternion = task.numbers<Quat>(rotation, [0, 0, 0, 1], `the rotation of ${name}`, -Infinity);
  if (quat.length(quaternion)) target.rotation = quaternion;
  else task.warn('GLTF_REPAIRED', `the rotation of ${name} is all zeros; none is used instead`);
}
