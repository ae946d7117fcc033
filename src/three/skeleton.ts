import { mat4 } from 'gl-matrix';
import { SceneNode, type Skin } from 'shadecast';
import type { SkinnedMesh } from 'three';

const IDENTITY = /* @__PURE__ */ mat4.identity([]);
const joint: mat4 = [];
const worldFromBones: mat4 = [];

/** Moves a skin's joints, each to the whole of its bone's transform, so that any edit to the binding shows. */
export function mirrorSkeleton(mesh: SkinnedMesh, skin: Skin | null): Skin {
  const { bones, boneInverses } = mesh.skeleton;
  if (skin?.joints.length !== bones.length) {
    skin = { joints: bones.map(() => new SceneNode()), inverseBindMatrices: bones.flatMap(() => IDENTITY as number[]) };
  }
  // These two cancel when it is attached, but rounding would make a still skin seem to move.
  const detached = mesh.bindMode === 'detached'
    && mat4.multiply(worldFromBones, mesh.matrixWorld.elements, mesh.bindMatrixInverse.elements);
  for (let i = 0; i < bones.length; i++) {
    mat4.multiply(joint, bones[i]?.matrixWorld.elements ?? IDENTITY, boneInverses[i].elements);
    mat4.multiply(joint, joint, mesh.bindMatrix.elements);
    skin.joints[i].matrix = detached ? mat4.multiply(joint, detached, joint) : joint;
  }
  return skin;
}
