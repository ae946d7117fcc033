// What the rules for shells ask of a mesh.
import type { Item } from './item.js';

/** Below this a colour is not a glow but a tinge. */
const MIN_GLOW = 0.05;

export function isBright({ lit, batch, red, green, blue }: Item): boolean {
  const { uniforms } = batch!.look;
  return (lit ? Math.max(uniforms[0], uniforms[1], uniforms[2]) : Math.max(red, green, blue)) >= MIN_GLOW;
}

/** Whether only its inner side shows. */
export function isInsideOut({ source, batch }: Item): boolean {
  return source!.shape.insideOut && !batch!.look.doubleSided;
}

const sides = new Float64Array(3);

/** Which of its own axes a sheet or a pane is thin along; -1 if it is neither. */
export function thinAxis({ mesh, matrix, pose }: Item): number {
  const own = mesh.geometry.localBox();
  for (let i = 0; i < 3; i++) {
    sides[i] = (own[i + 3] - own[i]) ** 2 * (matrix[4 * i] ** 2 + matrix[4 * i + 1] ** 2 + matrix[4 * i + 2] ** 2);
  }
  for (let i = 0; i < 3 && !pose; i++) if (64 * sides[i] < Math.min(sides[(i + 1) % 3], sides[(i + 2) % 3])) return i;
  return -1;
}
