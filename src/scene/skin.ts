import { assertNumbers, type Check, reject } from './checks.js';
import { SceneNode } from './node.js';

export interface Skin {
  readonly joints: readonly SceneNode[];
  /** Sixteen numbers for each joint, column-major. */
  readonly inverseBindMatrices: ArrayLike<number>;
}

/** @internal */
export const skin: Check<Skin> = (value, label) => {
  const { joints, inverseBindMatrices } = (value ?? {}) as Skin;
  if (!Array.isArray(joints) || !joints.every((joint) => joint instanceof SceneNode)) reject('mesh.skin.joints', 'a list of nodes', joints);
  assertNumbers(inverseBindMatrices, joints.length * 16, `${label} inverseBindMatrices`);
  return Object.freeze({ joints: Object.freeze([...joints]), inverseBindMatrices: Float64Array.from(inverseBindMatrices) });
};
