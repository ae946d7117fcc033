/** A ray's points are `origin + t * way`. A matrix changes both but not `t`, so hits in different spaces compare. */
export class Ray {
  /** The origin, the way, and the way's reciprocals. */
  private readonly terms = new Float64Array(9);
  /** Keeps rounding from letting a ray slip past the very edge of a box. */
  private slack = 0;
  near = 0;
  far = 0;
  /** Of the last triangle that was met: the weights of its second and third corners, and whether they wind anticlockwise. */
  u = 0;
  v = 0;
  isFront = false;

  /** Becomes a ray of the world, taken into another space. */
  set(origin: ArrayLike<number>, way: ArrayLike<number>, m: ArrayLike<number>): void {
    const { terms } = this;
    for (let i = 0; i < 3; i++) {
      terms[i] = m[i] * origin[0] + m[4 + i] * origin[1] + m[8 + i] * origin[2] + m[12 + i];
      terms[3 + i] = m[i] * way[0] + m[4 + i] * way[1] + m[8 + i] * way[2];
      terms[6 + i] = 1 / (terms[3 + i] || 1e-100);
    }
    this.slack = 1e-9 * (Math.abs(terms[0]) + Math.abs(terms[1]) + Math.abs(terms[2])) + 1e-30;
  }

  /** The `t` at which it enters a box, stored from `at` as its least corner and its greatest; Infinity if it does not. */
  enter(boxes: Float32Array, at: number): number {
    const { terms, slack } = this;
    let { near, far } = this;
    if (boxes[at] > boxes[at + 3]) return Infinity;
    for (let i = 0; i < 3; i++) {
      const low = (boxes[at + i] - slack - terms[i]) * terms[6 + i];
      const high = (boxes[at + 3 + i] + slack - terms[i]) * terms[6 + i];
      near = Math.max(near, Math.min(low, high));
      far = Math.min(far, Math.max(low, high));
    }
    return near <= far ? near : Infinity;
  }

  /** The `t` at which it meets the triangle whose corners begin at `a`, `b` and `c` (Möller and Trumbore); else Infinity. */
  meet(points: ArrayLike<number>, a: number, b: number, c: number): number {
    const { terms } = this;
    const dx = terms[3], dy = terms[4], dz = terms[5];
    const ax = points[a], ay = points[a + 1], az = points[a + 2];
    const bx = points[b] - ax, by = points[b + 1] - ay, bz = points[b + 2] - az;
    const cx = points[c] - ax, cy = points[c + 1] - ay, cz = points[c + 2] - az;
    const ox = terms[0] - ax, oy = terms[1] - ay, oz = terms[2] - az;
    const px = dy * cz - dz * cy, py = dz * cx - dx * cz, pz = dx * cy - dy * cx;
    const qx = oy * bz - oz * by, qy = oz * bx - ox * bz, qz = ox * by - oy * bx;
    const scale = 1 / (bx * px + by * py + bz * pz);
    const u = (ox * px + oy * py + oz * pz) * scale;
    const v = (dx * qx + dy * qy + dz * qz) * scale;
    const t = (cx * qx + cy * qy + cz * qz) * scale;
    // Neighbours overlap by a hair, so that no ray passes between them.
    if (!(u >= -1e-7 && v >= -1e-7 && u + v <= 1 + 1e-7 && t >= this.near && t < this.far)) return Infinity;
    this.u = u;
    this.v = v;
    this.isFront = scale > 0;
    return t;
  }
}

export function emptyBoxes(count: number): Float32Array {
  const boxes = new Float32Array(6 * count).fill(Infinity);
  for (let at = 3; at < boxes.length; at += 6) boxes[at] = boxes[at + 1] = boxes[at + 2] = -Infinity;
  return boxes;
}

/** Grows the box at `at` to hold the point that begins at `from`. */
export function include(boxes: Float32Array, at: number, points: ArrayLike<number>, from: number): void {
  for (let i = 0; i < 3; i++) {
    const value = points[from + i];
    if (value < boxes[at + i]) boxes[at + i] = value;
    if (value > boxes[at + 3 + i]) boxes[at + 3 + i] = value;
  }
}
