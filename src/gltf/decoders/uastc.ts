// A quick encoder of UASTC, which the transcoder can turn into any GPU's format. Each block of 4 x 4 texels is one line of colours.
import type { Bytes } from '../read.js';
import type { Rgba } from './texels.js';

/** The specification's modes 5 and 14, whose ends are whole bytes. */
const OPAQUE = { code: 0xb, channels: 3, weightBits: 3 };
const CLEAR = { code: 0xd, channels: 4, weightBits: 2 };
/** The largest step of each ETC1 table. */
const ETC1_REACH = [8, 17, 29, 42, 60, 80, 106, 183];
const ETC1_NO_BIAS = 13;
/** The most by which one half's colour may differ from the other's and still be stored as a difference. */
const ETC1_MAX_DIFFERENCE = 22;
/** EAC's evenest table, and the distance between its ends. */
const [EAC_TABLE, EAC_SPAN] = [11, 19];

const texels = new Float32Array(64);
const places = new Float32Array(16);
const [mean, axis, otherMean] = [0, 1, 2].map(() => new Float32Array(4));

/** The mean of the columns from `left` to before `right`. */
function average(into: Float32Array, left: number, right: number): void {
  into.fill(0);
  for (let i = 0; i < 64; i++) if ((i >> 2) % 4 >= left && (i >> 2) % 4 < right) into[i % 4] += texels[i] / (4 * (right - left));
}

/** The ETC1 table for the two columns from `left`, whose mean it leaves in `into`. */
function etc1Table(into: Float32Array, left: number): number {
  average(into, left, left + 2);
  let reach = 0;
  for (let i = 0; i < 8; i++) {
    const at = ((i >> 1) * 4 + left + (i & 1)) * 4;
    reach = Math.max(reach, Math.abs(texels[at] + texels[at + 1] + texels[at + 2] - into[0] - into[1] - into[2]) / 3);
  }
  let table = 0;
  while (table < 7 && reach > (ETC1_REACH[table] + ETC1_REACH[table + 1]) / 2) table++;
  return table;
}

/** Finds the line by a few rounds of power iteration, and each texel's place along it. */
function fitLine(): void {
  average(mean, 0, 4);
  let farthest = 0;
  for (let i = 1; i < 64; i++) if (Math.abs(texels[i] - mean[i % 4]) > Math.abs(texels[farthest] - mean[farthest % 4])) farthest = i;
  axis.fill(0)[farthest % 4] = 1;
  for (let round = 0; ; round++) {
    places.fill(0);
    for (let i = 0; i < 64; i++) places[i >> 2] += (texels[i] - mean[i % 4]) * axis[i % 4];
    if (round === 2) return;
    axis.fill(0);
    for (let i = 0; i < 64; i++) axis[i % 4] += (texels[i] - mean[i % 4]) * places[i >> 2];
    const length = Math.hypot(axis[0], axis[1], axis[2], axis[3]) || 1;
    for (let i = 0; i < 4; i++) axis[i] /= length;
  }
}

function encodeBlock(into: Bytes, start: number): void {
  let bit = 0;
  const put = (value: number, bits: number): void => {
    for (let i = 0; i < bits; i++, bit++) into[start + (bit >> 3)] |= ((value >> i) & 1) << (bit & 7);
  };
  let [clearest, solidest] = [255, 0];
  for (let i = 3; i < 64; i += 4) {
    clearest = Math.min(clearest, texels[i]);
    solidest = Math.max(solidest, texels[i]);
  }
  const { code, channels, weightBits } = clearest < 255 ? CLEAR : OPAQUE;
  put(code, 5);

  // Hints to the transcoder: two short cuts to BC1, both declined, and ETC1's halves, which lie side by side.
  put(0, 3);
  const tables = etc1Table(mean, 0) | (etc1Table(otherMean, 2) << 3);
  put(+mean.every((value, i) => i === 3 || Math.abs(value - otherMean[i]) <= ETC1_MAX_DIFFERENCE), 1);
  put(tables, 6);
  put(ETC1_NO_BIAS, 5);
  if (channels === 4) put(EAC_TABLE | ((Math.ceil((solidest - clearest) / EAC_SPAN) || 1) << 4), 8);

  fitLine();
  let [low, high] = [0, 0];
  for (let i = 0; i < 16; i++) {
    low = Math.min(low, places[i]);
    high = Math.max(high, places[i]);
  }
  // The first texel's weight is stored without its top bit, so it must lie nearer the first end.
  if (places[0] - low > high - places[0]) [low, high] = [high, low];
  for (let i = 0; i < channels * 2; i++) {
    put(Math.min(Math.max(Math.round(mean[i >> 1] + axis[i >> 1] * (i & 1 ? high : low)), 0), 255), 8);
  }
  const steps = 2 ** weightBits - 1;
  for (let i = 0; i < 16; i++) {
    const weight = Math.round((steps * (places[i] - low)) / (high - low || 1));
    put(i ? weight : Math.min(weight, steps >> 1), i ? weightBits : weightBits - 1);
  }
}

export function encodeUastc({ width, height, data }: Rgba): Bytes {
  const blocks = new Uint8Array(Math.ceil(width / 4) * Math.ceil(height / 4) * 16);
  for (let top = 0, start = 0; top < height; top += 4) {
    for (let left = 0; left < width; left += 4, start += 16) {
      for (let i = 0; i < 64; i++) {
        texels[i] = data[(Math.min(top + (i >> 4), height - 1) * width + Math.min(left + ((i >> 2) & 3), width - 1)) * 4 + (i & 3)];
      }
      encodeBlock(blocks, start);
    }
  }
  return blocks;
}
