import { emptyBoxes, include, type Ray } from './ray.js';

const LEAF = 16;
/** A search that tests more triangles than this shows that their order is of little help. */
const TOO_MANY = 4096;

/**
 * Boxes around runs of triangles, and around pairs of boxes, as a heap. Real meshes list neighbours together, so at first the
 * runs are taken as they come, which needs just one pass. They are sorted by place only once searches prove slow.
 */
export class TriangleTree {
  private readonly count: number;
  private readonly leaves: number;
  private boxes: Float32Array;
  private order: Uint32Array | null = null;
  private slowSearches = 0;

  constructor(private readonly positions: ArrayLike<number>, private readonly indices?: ArrayLike<number> | null) {
    this.count = Math.floor((indices?.length ?? positions.length / 3) / 3);
    this.leaves = 2 ** Math.ceil(Math.log2(this.count / LEAF + 1));
    this.boxes = this.fit();
  }

  vertex(triangle: number, corner: number): number {
    return this.indices ? this.indices[3 * triangle + corner] : 3 * triangle + corner;
  }

  /** Offers each triangle that the ray meets before its `far` end, mostly nearest first. If it is taken, the ray ends there. */
  search(ray: Ray, take: (triangle: number) => boolean): void {
    if (this.slowSearches > 1 && !this.order) {
      this.order = this.sort();
      this.boxes = this.fit();
    }
    const { boxes, leaves, order, positions } = this;
    let tested = 0;
    const visit = (node: number, entry: number): void => {
      if (entry > ray.far || entry === Infinity) return;
      if (node < leaves) {
        const left = ray.enter(boxes, 12 * node);
        const right = ray.enter(boxes, 12 * node + 6);
        visit(2 * node + +(right < left), Math.min(left, right));
        return visit(2 * node + +(right >= left), Math.max(left, right));
      }
      for (let i = (node - leaves) * LEAF, end = Math.min(i + LEAF, this.count); i < end; i++, tested++) {
        const triangle = order ? order[i] : i;
        const t = ray.meet(positions, 3 * this.vertex(triangle, 0), 3 * this.vertex(triangle, 1), 3 * this.vertex(triangle, 2));
        if (t < Infinity && take(triangle)) ray.far = t;
      }
    };
    visit(1, ray.enter(boxes, 6));
    if (tested > TOO_MANY) this.slowSearches++;
  }

  /** The first pick's time is spent here, so it keeps to local variables. */
  private fitLeaf(leaf: number, boxes: Float32Array, to: number): void {
    const { order, positions } = this;
    let x0 = Infinity, y0 = Infinity, z0 = Infinity, x1 = -Infinity, y1 = -Infinity, z1 = -Infinity;
    for (let i = leaf * LEAF, end = Math.min(i + LEAF, this.count); i < end; i++) {
      for (let corner = 0; corner < 3; corner++) {
        const at = 3 * this.vertex(order ? order[i] : i, corner);
        const x = positions[at], y = positions[at + 1], z = positions[at + 2];
        if (x < x0) x0 = x;
        if (y < y0) y0 = y;
        if (z < z0) z0 = z;
        if (x > x1) x1 = x;
        if (y > y1) y1 = y;
        if (z > z1) z1 = z;
      }
    }
    boxes.set([x0, y0, z0, x1, y1, z1], to);
  }

  private fit(): Float32Array {
    const { count, leaves } = this;
    const boxes = emptyBoxes(2 * leaves);
    for (let leaf = 0; leaf * LEAF < count; leaf++) this.fitLeaf(leaf, boxes, 6 * (leaves + leaf));
    for (let node = 2 * leaves - 1; node > 1; node--) {
      if (boxes[6 * node] > boxes[6 * node + 3]) continue;
      include(boxes, 6 * (node >> 1), boxes, 6 * node);
      include(boxes, 6 * (node >> 1), boxes, 6 * node + 3);
    }
    return boxes;
  }

  /** A counting sort by each triangle's first corner, over a grid whose cells are numbered along a Z-order curve. */
  private sort(): Uint32Array {
    const { count, positions, boxes } = this;
    const bits = Math.min(7, Math.ceil(Math.log2(count) / 3));
    const spread = new Uint32Array(1 << bits);
    for (let i = 1; i < spread.length; i++) spread[i] = spread[i >> 1] << 3 | i & 1;
    const scale = (spread.length - 0.5) / Math.max(...[0, 1, 2].map((axis) => boxes[9 + axis] - boxes[6 + axis]));
    const cells = new Uint32Array(count);
    const starts = new Uint32Array((1 << 3 * bits) + 1);
    for (let i = 0; i < count; i++) {
      const at = 3 * this.vertex(i, 0);
      for (let axis = 0; axis < 3; axis++) cells[i] |= spread[(positions[at + axis] - boxes[6 + axis]) * scale | 0] << axis;
      starts[cells[i] + 1]++;
    }
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const order = new Uint32Array(count);
    for (let i = 0; i < count; i++) order[starts[cells[i]]++] = i;
    return order;
  }
}
