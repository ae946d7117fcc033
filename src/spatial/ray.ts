import { List } from '../maths/list.js';
import type { Geometry } from '../scene/geometry.js';
import type { BoxTree } from './box-tree.js';
import type { Item } from './item.js';
import { areaNormal, corners, readTriangle } from './shape.js';
import { FAN, TriangleTree } from './triangle-tree.js';

const UP = Float64Array.of(0, 1, 0);
const ACROSS = Float64Array.of(1, 0, 0);

const origin = new Float64Array(3);
const direction = new Float64Array(3);
const sweep = new Float64Array(3);
const edge = new Float64Array(3);
const planes = new Float64Array(24);
const along = new List<Item>();

/** gl-matrix's functions meet every kind of array, and then allocate each number that they read. */
function cross(out: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let x = 0, y = 1, z = 2; x < 3; y = z, z = x++) out[x] = a[y] * b[z] - a[z] * b[y];
}

/** Finds the nearest triangle along a line. Set `origin` and `direction`, `aim`, then test what it may meet. */
export class Ray {
  readonly origin = new Float64Array(3);
  /** Of unit length. */
  readonly direction = new Float64Array(3);
  /** How far it gets. In an array, so that reading it allocates nothing. */
  readonly reach = new Float64Array(1);
  hit: Item | null = null;
  hitFront = false;
  /** Boxes and triangles tested since it was aimed, for callers that keep to a budget. */
  work = 0;
  /** The count at which a test gives up. */
  mostWork = 2 ** 30 - 1;

  aim(): this {
    this.work = 0;
    this.reach[0] = Infinity;
    this.hit = null;
    return this;
  }

  /** Aims along one of `count` directions spread evenly over the sphere, from straight up to straight down. */
  aimSpread(index: number, count: number): this {
    const up = 1 - (2 * index + 1) / count;
    const out = Math.sqrt(1 - up * up);
    this.direction[0] = out * Math.cos(index * 2.399963);
    this.direction[1] = up;
    this.direction[2] = out * Math.sin(index * 2.399963);
    return this.aim();
  }

  /** The items in a role whose boxes the ray may pass through. The list is shared: empty it after use. */
  candidates(tree: BoxTree<Item>, role: number): List<Item> {
    const { direction: forward } = this;
    cross(edge, forward, Math.abs(forward[1]) < 0.9 ? UP : ACROSS);
    cross(sweep, forward, edge);
    for (let p = 0; p < 5; p++) {
      const normal = p < 2 ? edge : p < 4 ? sweep : forward;
      planes[p * 4 + 3] = 0;
      for (let i = 0; i < 3; i++) {
        planes[p * 4 + i] = p % 2 ? -normal[i] : normal[i];
        planes[p * 4 + 3] -= planes[p * 4 + i] * this.origin[i];
      }
    }
    tree.query(along, role, planes, 5);
    this.work += 32 + along.length;
    return along;
  }

  /** Shortens the ray if it meets this mesh, as now posed, and returns whether it did. */
  test(item: Item): boolean {
    const geometry = item.mesh.posed();
    const tree = TriangleTree.of(geometry);
    this.work += 8 + tree.grow(tree.count);
    if (!tree.count || !this.enter(item.matrix)) return false;
    const before = this.reach[0];
    this.visit(geometry, tree, tree.levels.length - 1, 0);
    if (this.reach[0] === before) return false;
    this.hit = item;
    this.hitFront = this.hitFront !== !!item.pose?.mirrored;
    return true;
  }

  /** Puts the ray in a mesh's own space, by Cramer's rule. False if the mesh is flattened. */
  private enter(matrix: ArrayLike<number>): boolean {
    for (let row = 0, u = 4, v = 8; row < 3; u = v, v = 4 * row++) {
      let determinant = 0;
      origin[row] = direction[row] = 0;
      for (let x = 0, y = 1, z = 2; x < 3; y = z, z = x++) {
        const cofactor = matrix[u + y] * matrix[v + z] - matrix[u + z] * matrix[v + y];
        determinant += cofactor * matrix[4 * row + x];
        origin[row] += cofactor * (this.origin[x] - matrix[12 + x]);
        direction[row] += cofactor * this.direction[x];
      }
      if (!determinant) return false;
      origin[row] /= determinant;
      direction[row] /= determinant;
    }
    return true;
  }

  private visit(geometry: Geometry, tree: TriangleTree, level: number, node: number): void {
    const boxes = tree.levels[level];
    let enter = 0;
    let leave = this.reach[0];
    for (let axis = 0; axis < 3; axis++) {
      const low = (boxes[node * 6 + axis] - origin[axis]) / direction[axis];
      const high = (boxes[node * 6 + axis + 3] - origin[axis]) / direction[axis];
      // A ray in the plane of a box's side gives NaN, which narrows nothing.
      if (Math.min(low, high) > enter) enter = Math.min(low, high);
      if (Math.max(low, high) < leave) leave = Math.max(low, high);
    }
    if (++this.work > this.mostWork || enter > leave * (1 + 1e-9)) return;
    const end = Math.min((node + 1) * FAN, level ? tree.levels[level - 1].length / 6 : tree.count);
    for (let child = node * FAN; child < end; child++) {
      if (level) this.visit(geometry, tree, level - 1, child);
      else this.testTriangle(geometry, child);
    }
  }

  /** Möller and Trumbore's test. */
  private testTriangle(geometry: Geometry, triangle: number): void {
    readTriangle(geometry, triangle);
    this.work += 2;
    let facing = 0;
    let distance = 0;
    for (let i = 0; i < 3; i++) {
      edge[i] = origin[i] - corners[0][i];
      facing -= direction[i] * areaNormal[i];
      distance += edge[i] * areaNormal[i];
    }
    distance /= facing;
    if (!(distance > 0 && distance < this.reach[0])) return;
    cross(sweep, edge, direction);
    let u = 0;
    let v = 0;
    for (let i = 0; i < 3; i++) {
      u += ((corners[2][i] - corners[0][i]) * sweep[i]) / facing;
      v -= ((corners[1][i] - corners[0][i]) * sweep[i]) / facing;
    }
    if (u < -1e-9 || v < -1e-9 || u + v > 1 + 1e-9) return;
    this.reach[0] = distance;
    this.hitFront = facing > 0;
  }
}
