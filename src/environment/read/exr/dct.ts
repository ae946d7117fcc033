/** Where each coefficient of an 8 x 8 square lies, in the order in which they are stored: along its diagonals, to and fro. */
export const ZIGZAG = /* @__PURE__ */ Uint8Array.from({ length: 64 }, (_, i) => i).sort((a, b) => {
  const diagonal = (i: number): number => (i >> 3) + (i & 7);
  return diagonal(a) - diagonal(b) || (diagonal(a) & 1 ? a - b : b - a);
});

const [, C1, C2, C3, C4, C5, C6, C7] = Array.from({ length: 8 }, (_, i) => Math.cos(i * Math.PI / 16) / 2);

function transformLine(v: Float32Array, at: number, step: number): void {
  const x0 = v[at];
  const x1 = v[at + step];
  const x2 = v[at + 2 * step];
  const x3 = v[at + 3 * step];
  const x4 = v[at + 4 * step];
  const x5 = v[at + 5 * step];
  const x6 = v[at + 6 * step];
  const x7 = v[at + 7 * step];
  // Even frequencies are the same in both halves of the line, and odd ones opposite.
  const sum = C4 * (x0 + x4);
  const difference = C4 * (x0 - x4);
  const outer = C2 * x2 + C6 * x6;
  const inner = C6 * x2 - C2 * x6;
  const odd0 = C1 * x1 + C3 * x3 + C5 * x5 + C7 * x7;
  const odd1 = C3 * x1 - C7 * x3 - C1 * x5 - C5 * x7;
  const odd2 = C5 * x1 - C1 * x3 + C7 * x5 + C3 * x7;
  const odd3 = C7 * x1 - C5 * x3 + C3 * x5 - C1 * x7;
  v[at] = sum + outer + odd0;
  v[at + step] = difference + inner + odd1;
  v[at + 2 * step] = difference - inner + odd2;
  v[at + 3 * step] = sum - outer + odd3;
  v[at + 4 * step] = sum - outer - odd3;
  v[at + 5 * step] = difference - inner - odd2;
  v[at + 6 * step] = difference + inner - odd1;
  v[at + 7 * step] = sum + outer - odd0;
}

/** The inverse cosine transform of an 8 x 8 square, in place. Only its first `rows` rows hold anything. */
export function inverseDct(square: Float32Array, rows: number): void {
  for (let y = 0; y < rows; y++) transformLine(square, 8 * y, 1);
  for (let x = 0; x < 8; x++) transformLine(square, x, 8);
}
