import { emptyBox } from '../maths/box.js';
import type { Color } from '../maths/types.js';
import { type Check, color, finite, flag, instanceOf, numbers, oneOf, or } from './checks.js';
import { Geometry } from './geometry.js';
import { BaseMaterial, type Material, PbrMaterial } from './material.js';
import { type NodeOptions, SceneNode } from './node.js';
import { Pose } from './pose.js';
import { type Skin, skin } from './skin.js';
import { applyOptions, track } from './tracked.js';

export type MeshOptions = NodeOptions
  & Partial<Pick<Mesh, 'castShadow' | 'receiveShadow' | 'renderOrder' | 'shell' | 'skin' | 'morphWeights' | 'tint'>>;

export class Mesh extends SceneNode {
  declare geometry: Geometry;
  declare material: Material;
  declare castShadow: boolean;
  declare receiveShadow: boolean;
  /** Lower numbers are drawn first, among the opaque meshes and then among the blended ones. */
  declare renderOrder: number;
  /**
   * Whether it blocks light as a shell around something. With 'auto', bulbs, sky domes and toon outlines do not. 'opaque' always
   * does. 'clear' never does for a lamp within its bounds, nor for any light if it surrounds the camera or the whole scene.
   */
  declare shell: 'auto' | 'opaque' | 'clear';
  declare skin: Skin | null;
  /** One for each of the geometry's morph targets; missing ones are 0. */
  declare morphWeights: readonly number[];
  /** Multiplies the material's colour, for this mesh alone. */
  declare tint: Color;

  private lastPose: Pose | null = null;

  static {
    track(this.prototype, 'mesh', {
      geometry: [null as never, instanceOf(Geometry, 'Geometry')],
      material: [null as never, instanceOf(BaseMaterial, 'material') as Check<Material>],
      castShadow: [true, flag],
      receiveShadow: [true, flag],
      renderOrder: [0, finite],
      shell: ['auto', oneOf('auto', 'opaque', 'clear')],
      skin: [null, or(null, skin)],
      morphWeights: [[], numbers(-1)],
      tint: [[1, 1, 1], color],
    });
  }

  constructor(geometry: Geometry, material: Material = new PbrMaterial(), options: MeshOptions = {}) {
    super();
    this.geometry = geometry ?? undefined;
    this.material = material ?? undefined;
    applyOptions(this, options, 'Mesh');
  }

  /** @internal Its current pose; null if it has neither joints nor morph targets. */
  pose(): Pose | null {
    const { joints, morphTargets } = this.geometry.packed;
    this.lastPose = (joints && this.skin?.joints.length) || morphTargets.length ? this.lastPose ?? new Pose(this) : null;
    return this.lastPose && this.lastPose.update();
  }

  /** @internal Its triangles as now posed, which `placement` takes to the world. */
  posed(): Geometry {
    return this.pose()?.geometry() ?? this.geometry;
  }

  /** @internal */
  placement(): Float64Array {
    return this.pose()?.anchor ?? this.world();
  }

  /** @internal */
  override measure(box: Float64Array): boolean {
    const { positions } = this.posed().packed;
    const world = this.placement();
    emptyBox(box, 0);
    for (let axis = 0; axis < 3; axis++) {
      const [x, y, z, offset] = [world[axis], world[axis + 4], world[axis + 8], world[axis + 12]];
      for (let i = 0; i < positions.length; i += 3) {
        const value = x * positions[i] + y * positions[i + 1] + z * positions[i + 2] + offset;
        if (value < box[axis]) box[axis] = value;
        if (value > box[axis + 3]) box[axis + 3] = value;
      }
    }
    return true;
  }
}
