import { mat4, vec3 } from 'gl-matrix';
import { copyBox, createBox, emptyBox, growBox, transformBox } from '../maths/box.js';
import { createMatrix, isMirrored } from '../maths/types.js';
import { Geometry } from './geometry.js';
import type { SceneNode } from './node.js';
import { eachInfluence, type Rig, rigOf } from './rig.js';
import type { Skin } from './skin.js';

/** What a pose is made from. */
interface Posable extends SceneNode {
  readonly geometry: Geometry;
  readonly skin: Skin | null;
  readonly morphWeights: readonly number[];
}

const inverseBind = createMatrix();
const morphReach = new Float64Array(6);
const part = createBox();
const moved = createBox();

/** Where a skinned or morphed mesh's joints are, and a box that it must lie in. The GPU moves the vertices. */
export class Pose {
  /** Rises whenever it changes. */
  version = 0;
  rig!: Rig;
  /** World from the geometry: the mesh's own, for vertices that no joint moves, and then each joint's. */
  matrices: Float64Array[] = [];
  readonly box = createBox();
  /** A shift to the middle of the box, about which float32 can hold the pose wherever in the world it is. */
  readonly anchor = createMatrix();
  /** Whether most of the joints turn the winding round. */
  mirrored = false;

  private meshVersion = -1;
  private worldVersion = -1;
  private shape: Geometry | null = null;
  private shapeVersion = -1;

  constructor(readonly mesh: Posable) {}

  update(): this {
    const { mesh } = this;
    const rig = rigOf(mesh.geometry);
    const skin = rig.jointTexels ? mesh.skin : null;
    let { worldVersion } = mesh;
    for (let i = 0; skin && i < skin.joints.length; i++) worldVersion += skin.joints[i].worldVersion;
    if (mesh.version === this.meshVersion && worldVersion === this.worldVersion && rig === this.rig) return this;
    if (rig !== this.rig) this.shape = null;
    this.meshVersion = mesh.version;
    this.worldVersion = worldVersion;
    this.rig = rig;
    this.version++;
    this.placeJoints(skin);
    this.bound();
    return this;
  }

  /** Whether `geometry` has nothing to work out. */
  get baked(): boolean {
    return this.shapeVersion === this.version;
  }

  /** The posed positions, relative to `anchor`, for rays and exact bounds. No frame needs them. Twin: pose.glsl. */
  geometry(): Geometry {
    const { matrices, anchor, mesh: { geometry, morphWeights } } = this;
    const { positions, indices, mode, morphTargets } = geometry.packed;
    const shape = (this.shape ??= new Geometry({ positions: positions.slice(), indices, mode }));
    if (this.baked) return shape;
    this.shapeVersion = this.version;
    const out = shape.packed.positions;
    out.set(positions);
    morphTargets.forEach((target, t) => morphWeights[t] && target.positions?.forEach((offset, i) => (out[i] += morphWeights[t] * offset)));
    const [bound, placed, sum] = [0, 1, 2].map(() => new Float64Array(3));
    let total = 0;
    const pull = (joint: number, weight: number): void => {
      if (joint + 1 >= matrices.length) return;
      vec3.transformMat4(placed, bound, matrices[joint + 1]);
      for (let axis = 0; axis < 3; axis++) sum[axis] += placed[axis] * weight;
      total += weight;
    };
    for (let at = 0; at < out.length; at += 3) {
      for (let i = 0; i < 3; i++) bound[i] = out[at + i];
      sum.fill((total = 0));
      eachInfluence(geometry, at / 3, pull);
      if (!total) pull(-1, 1);
      for (let i = 0; i < 3; i++) out[at + i] = sum[i] / total - anchor[12 + i];
    }
    shape.changed();
    return shape;
  }

  private placeJoints(skin: Skin | null): void {
    const count = skin?.joints.length ?? 0;
    if (this.matrices.length !== count + 1) this.matrices = [this.mesh.world(), ...Array.from({ length: count }, createMatrix)];
    let mirroring = 0;
    for (let joint = 0; joint < count; joint++) {
      for (let i = 0; i < 16; i++) inverseBind[i] = skin!.inverseBindMatrices[joint * 16 + i];
      mat4.multiply(this.matrices[joint + 1], skin!.joints[joint].world(), inverseBind);
      mirroring += +isMirrored(this.matrices[joint + 1]);
    }
    const own = isMirrored(this.mesh.world());
    this.mirrored = count ? mirroring > count / 2 : own;
  }

  /** A skinned vertex lies between the places that its joints would each give it, so their boxes together hold it. */
  private bound(): void {
    const { box, matrices, rig: { jointBoxes, offsetBoxes }, mesh: { geometry, morphWeights } } = this;
    morphReach.fill(0);
    for (let t = 0; t < offsetBoxes.length && t < morphWeights.length; t++) {
      for (let side = 0; side < 6; side++) {
        morphReach[side] += morphWeights[t] * offsetBoxes[t][morphWeights[t] < 0 ? (side + 3) % 6 : side];
      }
    }
    emptyBox(box, 0);
    const skinned = matrices.length > 1;
    const parts = skinned ? jointBoxes.length / 6 : 1;
    for (let joint = 0; joint < parts; joint++) {
      copyBox(part, 0, skinned ? jointBoxes : geometry.localBox(), joint * 6);
      for (let side = 0; side < 6; side++) part[side] += morphReach[side];
      transformBox(moved, 0, part, 0, matrices[joint + 1 < Math.min(parts, matrices.length) ? joint + 1 : 0]);
      growBox(box, 0, moved, 0);
    }
    for (let i = 0; i < 3; i++) this.anchor[12 + i] = (box[i] + box[i + 3]) / 2 || 0;
  }
}
