// A model's lights hang deep in its tree, but links and handles speak of the world.
import { mat4, quat, vec3 } from 'gl-matrix';
import { type Quat, Scene, SceneNode, type Vec3 } from 'shadecast';
import { unit } from '../controls/view.js';

const isFree = ({ parent }: SceneNode): boolean => !parent || parent instanceof Scene;

export function axisOf({ worldMatrix }: SceneNode, axis: number): Vec3 {
  return [worldMatrix[4 * axis], worldMatrix[4 * axis + 1], worldMatrix[4 * axis + 2]];
}

export function positionOf(node: SceneNode): Vec3 {
  return axisOf(node, 3);
}

export function directionOf(node: SceneNode): Vec3 {
  const [x, y, z] = axisOf(node, 2);
  return unit([-x, -y, -z]);
}

function facing(direction: Vec3, up: Vec3): Quat {
  return vec3.length(vec3.cross([], direction, unit(up))) > 1e-6 ? new SceneNode().lookAt(direction, unit(up)).rotation : [0, 0, 0, 1];
}

export function rotationOf(node: SceneNode): Quat {
  return isFree(node) ? node.rotation : facing(directionOf(node), axisOf(node, 1));
}

/** The value of a node's own property that gives it this position or rotation in the world. */
export function toLocal(node: SceneNode, property: 'position' | 'rotation', value: readonly number[]): readonly number[] {
  const fromWorld = !isFree(node) && mat4.invert([], Array.from(node.parent!.worldMatrix));
  if (!fromWorld) return value;
  if (property === 'position') return vec3.transformMat4([], value, fromWorld) as number[];
  const turn = quat.normalize([], value);
  const local = (axis: Vec3): Vec3 =>
    unit(vec3.transformMat4([], vec3.transformQuat([], axis, turn), [...fromWorld].fill(0, 12, 15)) as [number, number, number]);
  return facing(local([0, 0, -1]), local([0, 1, 0]));
}
