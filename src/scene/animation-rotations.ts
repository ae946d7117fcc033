import { normalize, slerp, turn } from './animation-keys.js';

const MAX_ROUNDS = 32;
const sum = new Float64Array(4);

/** Whether the pose at `a` outweighs that at `b`. A tie is broken by products of components, which a change of sign leaves alone. */
function outweighs(poses: number[], a: number, b: number): boolean {
  let lead = poses[a + 4] - poses[b + 4];
  for (let i = 0; !lead && i < 16; i++) lead = poses[a + (i & 3)] * poses[a + (i >> 2)] - poses[b + (i & 3)] * poses[b + (i >> 2)];
  return lead > 0;
}

/**
 * @internal Writes the rotation with the least weighted sum of squared angles to `count` poses, each a unit quaternion and a
 * weight. For two that is slerp; for more, unlike a chain of slerps, it does not depend on their order.
 */
export function averageRotations(out: Float64Array, poses: number[], count: number): void {
  // Starting from the heaviest settles which way round each of the others is reached.
  let first = 0;
  for (let at = 5; at < 5 * count; at += 5) if (outweighs(poses, at, first)) first = at;
  for (let i = 0; i < 4; i++) out[i] = poses[first + i];
  if (count === 2) {
    for (let i = 0; i < 4; i++) turn[i] = poses[5 - first + i];
    turn[4] = poses[9 - first] / (poses[4] + poses[9]);
    slerp(out);
    normalize(out);
  }
  // It is the fixed point of the sum of q w θ / sin θ. Each round comes far closer than the change that it makes.
  for (let round = 0, change = 1; count > 2 && round < MAX_ROUNDS && change > 1e-5; round++) {
    for (let i = 0; i < 4; i++) sum[i] = 0;
    for (let at = 0; at < 5 * count; at += 5) {
      const dot = poses[at] * out[0] + poses[at + 1] * out[1] + poses[at + 2] * out[2] + poses[at + 3] * out[3];
      const gap = 1 - Math.abs(dot);
      const stretch = gap > 0.05 ? Math.acos(1 - gap) / Math.sqrt(1 - dot * dot) : 1 + gap * (1 / 3 + gap * (2 / 15 + (gap * 2) / 35));
      const share = poses[at + 4] * (dot < 0 ? -stretch : stretch);
      for (let i = 0; i < 4; i++) sum[i] += share * poses[at + i];
    }
    normalize(sum);
    change = 0;
    for (let i = 0; i < 4; i++) {
      change += Math.abs(sum[i] - out[i]);
      out[i] = sum[i];
    }
  }
}
