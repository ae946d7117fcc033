import { emptyBox, growBox } from '../maths/box.js';
import type { Geometry } from '../scene/geometry.js';
import { triangleCount } from './shape.js';

export const FAN = 8;

const trees = new WeakMap<Geometry, TriangleTree>();

/**
 * Boxes around each run of eight triangles, each run of eight such boxes, and so on. Modelling tools write neighbours
 * together, so that serves a few hundred rays well enough, takes one pass to make, and can be made a little at a time.
 */
export class TriangleTree {
  readonly levels: Float64Array[] = [];
  readonly count: number;
  private done = 0;
  private version: number;

  static of(geometry: Geometry): TriangleTree {
    let tree = trees.get(geometry);
    if (tree?.count !== triangleCount(geometry)) trees.set(geometry, (tree = new TriangleTree(geometry)));
    if (tree.version !== geometry.version) tree.done = 0;
    tree.version = geometry.version;
    return tree;
  }

  private constructor(private readonly geometry: Geometry) {
    this.count = triangleCount(geometry);
    this.version = geometry.version;
    let nodes = this.count;
    do {
      nodes = Math.ceil(nodes / FAN);
      this.levels.push(new Float64Array(nodes * 6));
    } while (nodes > 1);
  }

  get complete(): boolean {
    return this.done >= this.count;
  }

  /** Takes in up to about this many more triangles, and returns how many it did. */
  grow(most: number): number {
    const { levels, count, done: from } = this;
    const { positions, indices } = this.geometry.packed;
    const leaves = levels[0];
    for (; this.done < count && this.done - from < most; this.done += FAN) {
      const leaf = this.done / FAN;
      emptyBox(leaves, leaf * 6);
      for (let element = this.done * 3; element < Math.min(this.done + FAN, count) * 3; element++) {
        for (let axis = 0; axis < 3; axis++) {
          const value = positions[3 * (indices ? indices[element] : element) + axis];
          if (value < leaves[leaf * 6 + axis]) leaves[leaf * 6 + axis] = value;
          if (value > leaves[leaf * 6 + axis + 3]) leaves[leaf * 6 + axis + 3] = value;
        }
      }
      for (let level = 1, run = FAN; level < levels.length; level++, run *= FAN) {
        const at = ((leaf / run) | 0) * 6;
        if (leaf % run === 0) emptyBox(levels[level], at);
        growBox(levels[level], at, leaves, leaf * 6);
      }
    }
    return this.done - from;
  }
}
