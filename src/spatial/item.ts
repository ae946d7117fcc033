import { createBox } from '../maths/box.js';
import type { Geometry } from '../scene/geometry.js';
import type { Material } from '../scene/material.js';
import type { Mesh } from '../scene/mesh.js';
import type { Pose } from '../scene/pose.js';
import type { Batch } from './batch.js';
import type { TreeEntry } from './box-tree.js';
import type { Look } from './look.js';
import type { Shape } from './shape.js';

/** A material or geometry as last seen, and the items to refresh when it changes. */
export interface Usage<T> {
  readonly source: T;
  readonly items: Set<Item>;
  version: number;
}

export interface MaterialUsage extends Usage<Material> {
  look: Look;
}

export interface GeometryUsage extends Usage<Geometry> {
  shape: Shape;
  /** Worked out when first asked. */
  convex?: boolean;
  dome?: boolean;
}

/** A mesh as the index last saw it. */
export class Item implements TreeEntry {
  slot = -1;
  /** World from the geometry; for a posed mesh, from its posed vertices. */
  matrix: Float64Array;
  pose: Pose | null = null;
  /** In the world. */
  readonly box = createBox();
  /** Colour and opacity. */
  red = 0.5;
  green = 0.5;
  blue = 0.5;
  opacity = 0.5;
  order = 0;

  material: MaterialUsage | null = null;
  source: GeometryUsage | null = null;
  /** For the camera. */
  batch: Batch | null = null;
  /** For shadow views, with both sides drawn; null if it casts nothing. */
  casterBatch: Batch | null = null;
  /** For shadow views from outside a solid mesh, or with faces culled by request. */
  sidedBatch: Batch | null = null;
  /** For a lamp inside it, if only some of it glows: the rest. */
  frameBatch: Batch | null = null;

  /** Whether it gives off light all over, or where its emissive map says; and whether light shows on it. */
  glow: 'none' | 'even' | 'mapped' = 'none';
  lit = false;
  ground = false;
  /** Why it is left out of every shadow map although it is set to cast. */
  exemption: 'sky' | 'outline' | null = null;
  /** Whether it is in the shadow maps. */
  casts = false;
  castTriangles = 0;
  /** If it casts: whether some light passes it, tinted; and whether there may be places where none does. */
  tints = false;
  blocks = false;
  /** Its place in the index's `tinters`, or -1. */
  tinterAt = -1;

  /** The index's version when it last changed. */
  changedAt = 0;
  meshVersion = -1;
  worldVersion = -1;
  geometryVersion = -1;
  poseVersion = -1;
  cutoutStamp: string | number | null = null;
  /** The index's tick at which it last moved; 0 if it counts as still. */
  movedAt = 0;
  /** For how many ticks running it had then moved. */
  framesMoving = 0;

  constructor(readonly mesh: Mesh) {
    this.matrix = mesh.world();
  }
}
