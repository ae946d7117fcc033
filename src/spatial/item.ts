import type { Geometry } from '../scene/geometry.js';
import type { Material } from '../scene/material.js';
import type { Mesh } from '../scene/mesh.js';
import type { Batch } from './batch.js';
import type { TreeEntry } from './box-tree.js';
import type { Look } from './look.js';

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
  solid: boolean;
}

/** A mesh as the index last saw it. */
export class Item implements TreeEntry {
  slot = -1;
  readonly matrix: Float64Array;
  /** Colour and opacity. */
  red = 0.5;
  green = 0.5;
  blue = 0.5;
  opacity = 0.5;

  material: MaterialUsage | null = null;
  source: GeometryUsage | null = null;
  /** For the camera. */
  batch: Batch | null = null;
  /** For shadow views, with both sides drawn; null if it casts nothing. */
  casterBatch: Batch | null = null;
  /** For shadow views from outside a solid mesh, or with faces culled by request. */
  sidedBatch: Batch | null = null;

  /** Whether it is flat and horizontal. */
  level = false;

  meshVersion = -1;
  worldVersion = -1;
  geometryVersion = -1;
  cutoutStamp: string | number | null = null;
  /** The index's tick at which it last moved; 0 if it counts as still. */
  movedAt = 0;

  constructor(readonly mesh: Mesh) {
    this.matrix = mesh.world();
  }
}
