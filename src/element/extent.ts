import { Mesh, type SceneNode, type Vec3 } from 'shadecast';

/** The room that a model takes. */
export interface Extent {
  readonly centre: Vec3;
  readonly size: Vec3;
  /** From the centre to the farthest point, and to the farthest from the upright through it. */
  readonly radius: number;
  readonly girth: number;
}

/** The vertices of a mesh as drawn, and the matrix that takes them to the world. Of a posed mesh, only its box is known. */
function pointsOf(mesh: Mesh): [points: ArrayLike<number>, matrix: ArrayLike<number>] {
  if (!mesh.skin && !mesh.morphWeights.some(Boolean)) return [mesh.geometry.data.positions, mesh.worldMatrix];
  const box = mesh.computeBounds();
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => box?.min.map((low, i) => (corner >> i & 1 ? box.max[i] : low)) ?? []);
  return [corners, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]];
}

export function measure(root?: SceneNode): Extent {
  const { min, max } = root?.computeBounds() ?? { min: [0, 0, 0], max: [0, 0, 0] };
  const size = max.map((high, axis) => high - min[axis]) as unknown as Vec3;
  const centre = size.map((length, axis) => min[axis] + length / 2) as unknown as Vec3;
  let [farthest, widest] = [0, 0];
  const visit = (node: SceneNode): void => {
    if (!node.visible) return;
    node.children.forEach(visit);
    if (!(node instanceof Mesh)) return;
    const [points, m] = pointsOf(node);
    for (let i = 0; i < points.length; i += 3) {
      const x = m[0] * points[i] + m[4] * points[i + 1] + m[8] * points[i + 2] + m[12] - centre[0];
      const y = m[1] * points[i] + m[5] * points[i + 1] + m[9] * points[i + 2] + m[13] - centre[1];
      const z = m[2] * points[i] + m[6] * points[i + 1] + m[10] * points[i + 2] + m[14] - centre[2];
      widest = Math.max(widest, x * x + z * z);
      farthest = Math.max(farthest, x * x + y * y + z * z);
    }
  };
  if (root) visit(root);
  const radius = Math.sqrt(farthest) || 1;
  return { centre, size, radius, girth: Math.sqrt(widest) || radius };
}
