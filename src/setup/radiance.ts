import { finish, resample } from '../environment/grid.js';
import { type Panorama, unpackRgb9e5 } from '../environment/panorama.js';

const LONGEST_RUN = 127;
/** The format has no run-length form for narrower rows. */
const MIN_WIDTH = 8;

/** Writes one channel of a row as runs and literals, and returns the next free place. */
function writeRuns(values: Uint8Array, out: Uint8Array, at: number): number {
  for (let x = 0, literal = -1; x < values.length;) {
    let run = 1;
    while (run < LONGEST_RUN && values[x + run] === values[x]) run++;
    if (run > 2) [out[at++], literal] = [128 + run, -1];
    else {
      if (literal < 0 || out[literal] === LONGEST_RUN) literal = at++;
      out[literal]++;
      run = 1;
    }
    out[at++] = values[x];
    x += run;
  }
  return at;
}

/** A Radiance .hdr file, twice as wide as it is high. Each texel comes back within 0.4% of its brightest channel. */
export function writeRadiance(panorama: Panorama): Uint8Array {
  const wanted = Math.max(2 * Math.min(panorama.height, 2048), 2 * Math.ceil(panorama.width / 2), MIN_WIDTH);
  const fits = panorama.width === wanted && panorama.height === wanted / 2;
  const { width, height, texels, scale } = fits ? panorama : finish(resample(panorama, wanted)).pack(panorama.scale);
  const header = new TextEncoder().encode(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`);
  const out = new Uint8Array(header.length + height * (8 + Math.ceil(width * 4.1)));
  const channels = [0, 1, 2, 3].map(() => new Uint8Array(width));
  const color = new Float64Array(3);
  out.set(header);
  let at = header.length;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      unpackRgb9e5(texels[y * width + x], color);
      const peak = Math.max(color[0], color[1], color[2]) * scale;
      const exponent = peak > 1e-37 ? Math.floor(Math.log2(peak * (256 / 255.5))) + 1 : -128;
      const steps = exponent > -128 ? scale * 2 ** (8 - exponent) : 0;
      for (let i = 0; i < 3; i++) channels[i][x] = color[i] * steps + 0.5;
      channels[3][x] = exponent + 128;
    }
    out.set([2, 2, width >> 8, width & 255], at);
    at = channels.reduce((next, values) => writeRuns(values, out, next), at + 4);
  }
  return out.subarray(0, at);
}
