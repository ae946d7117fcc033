import type { Knobs, Tuning } from '../support/peers/adapter.js';

/**
 * The least error that a patient user would reach. For each choice of faces it starts from the middle of both ladders, and steps
 * to the best of the eight neighbours until none is better.
 */
export async function leastError({ bias, normalBias, faces }: Knobs, errorOf: (tuning: Tuning) => Promise<number>) {
  let least = Infinity;
  for (const drawn of faces) {
    const tried = new Set<string>();
    let best = { i: bias.length >> 1, j: normalBias.length >> 1, error: Infinity };
    for (let centre; centre !== best;) {
      centre = best;
      for (const i of [centre.i, centre.i - 1, centre.i + 1].filter((i) => i in bias)) {
        for (const j of [centre.j, centre.j - 1, centre.j + 1].filter((j) => j in normalBias && !tried.has(`${i} ${j}`))) {
          tried.add(`${i} ${j}`);
          const error = await errorOf({ bias: bias[i], normalBias: normalBias[j], faces: drawn });
          if (error < best.error) best = { i, j, error };
        }
      }
    }
    least = Math.min(least, best.error);
  }
  return least;
}
