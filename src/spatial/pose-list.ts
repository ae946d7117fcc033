import type { Pose } from '../scene/pose.js';

/** A slot is three texels: the rows of a joint's matrix, or one morph target's place and weight. Each becomes a #define. */
export const POSE_LAYOUT = { POSE_SLOTS: 256, RIG_WIDTH: 2048 } as const;
const SLOT_FLOATS = 12;

/** The poses that one frame draws, each once however many views it is in, as the texels of a texture. Twin: pose.glsl. */
export class PoseList {
  floats = new Float32Array(0);
  slots = 0;

  /** For each listed pose: its first slot, and how many of its morph targets have a weight. */
  private readonly places = new WeakMap<Pose, Int32Array>();
  private frame = 0;

  get rows(): number {
    return Math.ceil(this.slots / POSE_LAYOUT.POSE_SLOTS) | 0;
  }

  reset(): void {
    this.slots = 0;
    this.frame++;
  }

  /** A posed instance is only shifted, so the rest of its transform is free to say where its pose is, and how its rig is laid out. */
  describe(pose: Pose, instances: Float32Array, at: number): void {
    if (!this.places.has(pose)) this.places.set(pose, Int32Array.of(0, 0, -1));
    const place = this.places.get(pose)!;
    if (place[2] !== this.frame) this.append(pose, place);
    instances[at] = place[0];
    instances[at + 1] = pose.matrices.length;
    instances[at + 2] = place[1];
    instances[at + 4] = pose.rig.jointTexels;
    instances[at + 5] = pose.rig.morphTexels;
    instances[at + 6] = pose.mesh.geometry.packed.positions.length / 3;
  }

  private append({ matrices, anchor, rig, mesh: { morphWeights } }: Pose, place: Int32Array): void {
    const targets = Math.min(morphWeights.length, rig.offsetBoxes.length);
    this.reserve(matrices.length + targets);
    const { floats } = this;
    place[0] = this.slots;
    for (let m = 0; m < matrices.length; m++) {
      const matrix = matrices[m];
      for (let row = 0, at = this.slots++ * SLOT_FLOATS; row < 3; row++, at += 4) {
        for (let column = 0; column < 3; column++) floats[at + column] = matrix[row + column * 4];
        floats[at + 3] = matrix[row + 12] - anchor[row + 12];
      }
    }
    for (let target = 0; target < targets; target++) {
      if (!morphWeights[target]) continue;
      floats[this.slots * SLOT_FLOATS] = target;
      floats[this.slots++ * SLOT_FLOATS + 1] = morphWeights[target];
    }
    place[1] = this.slots - place[0] - matrices.length;
    place[2] = this.frame;
  }

  private reserve(more: number): void {
    if ((this.slots + more) * SLOT_FLOATS <= this.floats.length) return;
    const larger = new Float32Array(Math.ceil((2 * (this.slots + more)) / POSE_LAYOUT.POSE_SLOTS) * POSE_LAYOUT.POSE_SLOTS * SLOT_FLOATS);
    larger.set(this.floats);
    this.floats = larger;
  }
}
