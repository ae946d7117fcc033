import { mat4 } from 'gl-matrix';
import type { Quat, Vec3 } from '../maths/types.js';
import { SceneNode } from '../scene/node.js';

export interface Pose {
  position: Vec3;
  rotation: Quat;
}

function column(matrix: ArrayLike<number>, index: number, sign: number = 1): Vec3 {
  return [sign * matrix[index * 4], sign * matrix[index * 4 + 1], sign * matrix[index * 4 + 2]];
}

function isIdentity(matrix: ArrayLike<number>): boolean {
  return Array.from(matrix).every((value, i) => value === (i % 5 ? 0 : 1));
}

/** Where a light or camera stands and faces in the world, whatever its parents' scale. */
export function worldPose(node: SceneNode): Pose {
  const world = node.worldMatrix;
  const flattened = [1, 2].some((axis) => !Math.hypot(...column(world, axis)));
  const isOwn = !node.matrix && (!node.parent || isIdentity(node.parent.worldMatrix));
  if (flattened || isOwn) return { position: column(world, 3), rotation: node.rotation };
  const [x, y, z] = column(world, 1);
  const length = Math.hypot(x, y, z);
  const { rotation } = new SceneNode().lookAt(column(world, 2, -1), [x / length, y / length, z / length]);
  return { position: column(world, 3), rotation };
}

/** The position and rotation that put a child of `parent` where the parentless `node` is. */
export function poseUnder(parent: SceneNode | null, node: SceneNode): Pose {
  const parentFromWorld = parent && !isIdentity(parent.worldMatrix) && mat4.invert([], Array.from(parent.worldMatrix));
  if (!parentFromWorld) return { position: node.position, rotation: node.rotation };
  const local = mat4.multiply([], parentFromWorld, Array.from(node.worldMatrix));
  return { position: column(local, 3), rotation: new SceneNode().lookAt(column(local, 2, -1), column(local, 1)).rotation };
}
