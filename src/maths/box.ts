// Axis-aligned boxes as six numbers (min x, y, z, max x, y, z) at an offset, so that thousands fit in one array.

export function createBox(): Float64Array {
  const box = new Float64Array(6);
  emptyBox(box, 0);
  return box;
}

export function emptyBox(out: Float64Array, at: number): void {
  out[at] = out[at + 1] = out[at + 2] = Infinity;
  out[at + 3] = out[at + 4] = out[at + 5] = -Infinity;
}

export function isEmptyBox(box: Float64Array, at: number): boolean {
  return !(box[at] <= box[at + 3] && box[at + 1] <= box[at + 4] && box[at + 2] <= box[at + 5]);
}

/** Whether it has no height, to float32's precision. */
export function isLevel(box: Float64Array, at: number): boolean {
  return box[at + 4] - box[at + 1] <= 1e-7 * (box[at + 3] - box[at] + box[at + 5] - box[at + 2]);
}

export function holdsPoint(box: Float64Array, point: Float64Array): boolean {
  return point[0] >= box[0] && point[1] >= box[1] && point[2] >= box[2] && point[0] <= box[3] && point[1] <= box[4] && point[2] <= box[5];
}

export function boxesTouch(a: Float64Array, b: Float64Array): boolean {
  return a[0] <= b[3] && a[1] <= b[4] && a[2] <= b[5] && b[0] <= a[3] && b[1] <= a[4] && b[2] <= a[5];
}

export function copyBox(out: Float64Array, at: number, box: Float64Array, from: number): void {
  for (let i = 0; i < 6; i++) out[at + i] = box[from + i];
}

export function growBox(out: Float64Array, at: number, box: Float64Array, from: number): void {
  for (let i = 0; i < 3; i++) {
    if (box[from + i] < out[at + i]) out[at + i] = box[from + i];
    if (box[from + i + 3] > out[at + i + 3]) out[at + i + 3] = box[from + i + 3];
  }
}

export function boxOfPoints(out: Float64Array, points: ArrayLike<number>): void {
  emptyBox(out, 0);
  for (let i = 0; i < points.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[i + axis];
      if (value < out[axis]) out[axis] = value;
      if (value > out[axis + 3]) out[axis + 3] = value;
    }
  }
}

/** The box around a transformed box (Arvo 1990). `out` may not be `box`. */
export function transformBox(out: Float64Array, at: number, box: Float64Array, from: number, matrix: ArrayLike<number>): void {
  if (isEmptyBox(box, from)) return emptyBox(out, at);
  for (let row = 0; row < 3; row++) {
    let low = matrix[12 + row];
    let high = low;
    for (let column = 0; column < 3; column++) {
      const a = matrix[column * 4 + row] * box[from + column];
      const b = matrix[column * 4 + row] * box[from + column + 3];
      low += Math.min(a, b);
      high += Math.max(a, b);
    }
    out[at + row] = low;
    out[at + row + 3] = high;
  }
}

/** Zero for a point inside the box. */
export function nearestDistance(box: Float64Array, at: number, point: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) sum += Math.max(box[at + i] - point[i], 0, point[i] - box[at + i + 3]) ** 2;
  return Math.sqrt(sum);
}

export function farthestDistance(box: Float64Array, at: number, point: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) sum += Math.max(point[i] - box[at + i], box[at + i + 3] - point[i]) ** 2;
  return Math.sqrt(sum);
}
