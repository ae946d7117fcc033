import { mat3, mat4, vec3 } from 'gl-matrix';
import type { GeometryData, Mesh } from 'shadecast';
import { emptyBoxes, include } from './ray.js';
import { TriangleTree } from './tree.js';

/** What is known of a geometry until it is next set. */
interface Extent {
  /** Around all the vertices; then around those that each joint moves. */
  readonly boxes: Float32Array;
  /** The furthest that each morph target moves a vertex along an axis. */
  readonly reaches: number[];
  /** Whether every vertex has a joint. */
  readonly allBound: boolean;
  still?: Shape;
}

const extents = /* @__PURE__ */ new WeakMap<GeometryData, Extent>();
const poses = /* @__PURE__ */ new WeakMap<Mesh, Shape>();
const blended = /* @__PURE__ */ new Float64Array(16);

function largest(values: ArrayLike<number> = []): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

function measure({ positions, joints, weights, morphTargets = [] }: GeometryData): Extent {
  const influences = joints ? 3 * joints.length / positions.length : 0;
  const boxes = emptyBoxes(joints ? 2 + Math.min(largest(joints) | 0, 0xffff) : 1);
  let allBound = true;
  for (let at = 0, k = 0; at < positions.length; at += 3) {
    let isBound = false;
    include(boxes, 0, positions, at);
    for (const end = k + influences; k < end; k++) {
      if (!(weights![k] > 0)) continue;
      isBound = true;
      include(boxes, 6 + 6 * (joints![k] >>> 0), positions, at);
    }
    allBound &&= isBound;
  }
  return { boxes, allBound, reaches: morphTargets.map((target) => largest(target.positions)) };
}

/** A geometry in one pose, in its mesh's space. It follows the core's skinning, which is not public. */
export class Shape {
  /** Holds it for certain, and costs nothing for each vertex. */
  readonly box: Float32Array;
  /** Whether most of the joints mirror it, which turns its front faces round. */
  readonly isMirrored: boolean;
  private triangles?: TriangleTree;
  private points?: ArrayLike<number>;

  constructor(readonly data: GeometryData, extent: Extent, readonly morphs: readonly number[] = [], readonly palette: mat4[] = []) {
    const { boxes, reaches, allBound } = extent;
    const reach = reaches.reduce((sum, each, i) => sum + each * Math.abs(morphs[i] ?? 0), 0);
    const box = this.box = emptyBoxes(1);
    const add = (at: number, matrix?: mat4): void => {
      for (let corner = 0; corner < 8 && boxes[at] <= boxes[at + 3]; corner++) {
        const point = [0, 1, 2].map((axis) => (corner >> axis & 1 ? boxes[at + 3 + axis] + reach : boxes[at + axis] - reach));
        include(box, 0, matrix ? vec3.transformMat4(point, point, matrix) : point, 0);
      }
    };
    // A skinned vertex lies among the places that its joints would give it; with no joint, it stays.
    if (!allBound || boxes.length > 6 + 6 * palette.length || !palette.length) add(0);
    palette.forEach((matrix, joint) => add(6 + 6 * joint, matrix));
    this.isMirrored = palette.filter((matrix) => mat4.determinant(matrix) < 0).length > palette.length / 2;
  }

  get positions(): ArrayLike<number> {
    return this.points ??= this.morphs.length || this.palette.length ? this.pose() : this.data.positions;
  }

  get tree(): TriangleTree {
    return this.triangles ??= new TriangleTree(this.positions, this.data.indices);
  }

  /** One number of an array, morphed. */
  morphed(name: 'normals' | 'colors', at: number): number {
    const { data, morphs } = this;
    return morphs.reduce((sum, weight, i) => sum + weight * (data.morphTargets![i][name]?.[at] ?? 0), data[name]![at]);
  }

  normal(vertex: number): vec3 {
    const normal = [0, 1, 2].map((axis) => this.morphed('normals', 3 * vertex + axis));
    return this.blend(vertex) ? turnNormal(normal, blended) : normal;
  }

  /** Leaves the vertex's skinning matrix in `blended`, and says whether it has one. */
  private blend(vertex: number): boolean {
    const { data: { joints, weights, positions }, palette } = this;
    const influences = palette.length && 3 * joints!.length / positions.length;
    let total = 0;
    for (let k = vertex * influences; k < (vertex + 1) * influences; k++) {
      const weight = weights![k];
      const matrix = weight > 0 && palette[joints![k] >>> 0];
      if (!matrix) continue;
      for (let i = 0; i < 16; i++) blended[i] = (total ? blended[i] : 0) + weight * matrix[i];
      total += weight;
    }
    return total > 0;
  }

  private pose(): Float32Array {
    const points = new Float32Array(this.data.positions);
    this.morphs.forEach((weight, i) => {
      const offsets = this.data.morphTargets![i].positions;
      if (weight && offsets) for (let at = 0; at < points.length; at++) points[at] += weight * offsets[at];
    });
    for (let at = 0; at < points.length; at += 3) {
      if (!this.blend(at / 3)) continue;
      const x = points[at], y = points[at + 1], z = points[at + 2];
      const m = blended;
      // The last term is the sum of the weights.
      for (let i = 0; i < 3; i++) points[at + i] = (m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i]) / m[15];
    }
    return points;
  }
}

export function turnNormal(normal: vec3, matrix: mat4): vec3 {
  const turn = mat3.normalFromMat4([], matrix);
  return vec3.normalize(normal, turn ? vec3.transformMat3(normal, normal, turn) : normal);
}

const same = (a: ArrayLike<number>, b: ArrayLike<number>): boolean =>
  a.length === b.length && Array.prototype.every.call(a, (value, i) => value === b[i]);

/** A mesh's shape as it is now. Meshes that are not deformed share their geometry's; a pose is kept until it changes. */
export function shapeOf(mesh: Mesh, meshFromWorld: mat4): Shape {
  const { geometry: { data }, skin, morphWeights } = mesh;
  if (!extents.has(data)) extents.set(data, measure(data));
  const extent = extents.get(data)!;
  const morphs = morphWeights.slice(0, extent.reaches.length);
  if (!(skin && data.joints) && !morphs.some(Boolean)) return extent.still ??= new Shape(data, extent);
  const palette = !skin || !data.joints ? [] : skin.joints.map((joint, j) => {
    const matrix = mat4.multiply(new Float64Array(16), meshFromWorld, joint.worldMatrix as mat4);
    return mat4.multiply(matrix, matrix, Array.prototype.slice.call(skin.inverseBindMatrices, 16 * j, 16 * j + 16));
  });
  const last = poses.get(mesh);
  const isCurrent = last?.data === data && same(last.morphs, morphs) && last.palette.length === palette.length
    && palette.every((matrix, j) => same(matrix, last.palette[j]));
  if (!isCurrent) poses.set(mesh, new Shape(data, extent, morphs, palette));
  return poses.get(mesh)!;
}
