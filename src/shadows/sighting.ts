import { vec3 } from 'gl-matrix';
import { createBox } from '../maths/box.js';
import { createMatrix } from '../maths/types.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';

/** Rays go both ways along this many lines: the mesh's three axes, and the rest spread evenly. */
const LINES = 19;

const ray = new Ray();
const way = new Float64Array(3);
const points = new Float64Array(6 * LINES);

/** What a lamp sees of one mesh. The rays turn with the mesh, so they are not cast again while the two move together. */
export class Sighting {
  /** The mesh's unit axes, at the lamp. */
  readonly worldFromSeen = createMatrix();
  /** Around the places met, along those axes. */
  readonly seen = createBox();
  /** Whether it covers three tenths of all directions, whether it lies on opposite sides, and whether it has no corners. */
  covers = false;
  surrounds = false;
  round = false;

  /** The mesh's scale and its offset from the lamp, along each of its axes, and the version of its shape. */
  private readonly pose = new Float64Array(7).fill(NaN);

  update(item: Item, lamp: Float64Array): this {
    const { matrix, box } = item;
    const { worldFromSeen, pose } = this;
    const tolerance = 1e-6 * (box[3] - box[0] + box[4] - box[1] + box[5] - box[2]);
    let same = pose[6] === (pose[6] = item.mesh.geometry.version + item.poseVersion);
    for (let axis = 0; axis < 3; axis++) {
      const scale = Math.sqrt(matrix[4 * axis] ** 2 + matrix[4 * axis + 1] ** 2 + matrix[4 * axis + 2] ** 2);
      let offset = 0;
      for (let i = 0; i < 3; i++) offset += (worldFromSeen[4 * axis + i] = matrix[4 * axis + i] / scale) * (matrix[12 + i] - lamp[i]);
      worldFromSeen[12 + axis] = lamp[axis];
      if (Math.abs(scale / pose[axis] - 1) < 1e-6 && Math.abs(offset - pose[axis + 3]) < tolerance) continue;
      same = false;
      pose[axis] = scale;
      pose[axis + 3] = offset;
    }
    if (!same) this.look(item, lamp);
    return this;
  }

  private look(item: Item, lamp: Float64Array): void {
    const { worldFromSeen, seen } = this;
    let hits = 0;
    let crossings = 0;
    seen.fill(0);
    ray.origin.set(lamp);
    for (let line = 0; line < LINES; line++) {
      if (line < 3) way.fill(0)[line] = 1;
      else way.set(ray.aimSpread(line - 3, 2 * (LINES - 3)).direction);
      const before = hits;
      for (let side = 0; side < 2; side++) {
        for (let i = 0; i < 3; i++) way[i] *= -1;
        vec3.normalize(ray.direction, vec3.subtract(ray.direction, vec3.transformMat4(ray.direction, way, worldFromSeen), lamp));
        if (!ray.aim().test(item)) continue;
        for (let i = 0; i < 3; i++) {
          points[3 * hits + i] = way[i] * ray.reach[0];
          seen[i] = Math.min(seen[i], points[3 * hits + i]);
          seen[i + 3] = Math.max(seen[i + 3], points[3 * hits + i]);
        }
        hits++;
      }
      crossings += +(hits === before + 2);
    }
    ray.aim();
    this.covers = hits >= 0.3 * 2 * LINES;
    this.surrounds = this.round = crossings >= 2;
    for (let at = 0; at < 3 * hits; at += 3) {
      for (let i = 0; i < 3; i++) way[i] = (2 * points[at + i] - seen[i] - seen[i + 3]) / (seen[i + 3] - seen[i]);
      this.round &&= vec3.length(way) < 1.25;
    }
  }
}
