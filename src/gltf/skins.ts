import { mat4 } from 'gl-matrix';
import { createMatrix } from '../maths/types.js';
import type { Mesh } from '../scene/mesh.js';
import type { SceneNode } from '../scene/node.js';
import type { Skin } from '../scene/skin.js';
import { type Accessors, allUsable } from './accessors.js';
import type { Document } from './document.js';
import { label } from './task.js';

/** `jointAt` gives the node for an index, and the model's root for -1, which stands for a joint that is not there. */
export async function readSkin(document: Document, accessors: Accessors, index: number, jointAt: (at: number) => SceneNode): Promise<Skin> {
  const { task, json } = document;
  const source = json.skins![index];
  const name = label('skin', index, source);
  const joints = source.joints.map(jointAt);
  const stated = source.inverseBindMatrices;
  const given = stated === undefined ? undefined
    : await task.attempt(`the inverseBindMatrices of ${name}`, () => accessors.floats(stated, 'it', 16));
  const inverseBindMatrices = new Float64Array(joints.length * 16);
  joints.forEach((joint, i) => {
    let matrix: ArrayLike<number> = createMatrix();
    const own = given?.array.subarray(i * 16, (i + 1) * 16);
    if (stated !== undefined && source.joints[i] >= 0) {
      if (own?.length && allUsable(own)) {
        matrix = own;
      } else {
        task.warn('GLTF_REPAIRED', `${name} lacks a finite inverse bind matrix for some joints; they are bound as they stand`);
        const inverse = mat4.invert([], joint.world());
        if (inverse && Array.from(inverse).every(Number.isFinite)) matrix = inverse;
      }
    }
    inverseBindMatrices.set(matrix, i * 16);
  });
  return { joints, inverseBindMatrices };
}

/** Says what is amiss between a skin and a mesh that it is to move. */
export function checkSkinned({ task }: Document, { geometry: { packed: { joints, weights } } }: Mesh, skin: Skin, name: string): void {
  if (!joints) return task.warn('GLTF_IGNORED', `${name} has a skin, but a part of its mesh has no joints, and stays rigid`);
  const stray = joints.find((at, i) => !(at in skin.joints) && weights![i] > 0);
  if (stray !== undefined) task.warn('GLTF_REPAIRED', `${name} uses joint ${stray}, but its skin has ${skin.joints.length}; it is ignored`);
  if (weights!.some((weight) => weight < -1e-3)) task.warn('GLTF_REPAIRED', `${name} has joint weights below 0; they are ignored`);
}
