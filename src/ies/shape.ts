import type { Web } from './parse.js';

/** Candela in a direction: degrees from the lamp's -Z, and degrees round from its +X through +Y. */
type Intensity = (polar: number, azimuth: number) => number;

export interface Distribution {
  /** The strongest intensity, in candela. */
  readonly peak: number;
  /** Intensity over the peak, as sRGB greys. Rows run from the lamp's -Z to its +Z, columns from +X through +Y and round. */
  readonly shape: { readonly width: number; readonly height: number; readonly data: Uint8ClampedArray<ArrayBuffer> };
  /** The light that leaves the luminaire, summed over all directions. */
  readonly lumens: number;
  /** Degrees from the lamp's -Z beyond which the intensity stays under 1% of the peak. */
  readonly spread: number;
}

const RADIANS = Math.PI / 180;
/** Steps along each axis to choose from. The most rows are within the 2,048 texels that every device allows. */
const ROWS = [360, 720, 900, 1800];
const COLUMNS = [4, 8, 12, 16, 24, 36, 48, 72, 144, 180, 360];

/** The index at which `angle` would stand among `angles`, with a fraction; the nearer end's if it is outside them. */
function place(angles: readonly number[], angle: number): number {
  let low = 0;
  let high = angles.length - 1;
  if (angle >= angles[high]) return high;
  if (angle <= angles[0]) return 0;
  while (high - low > 1) {
    const middle = low + high >> 1;
    if (angles[middle] <= angle) low = middle;
    else high = middle;
  }
  return low + (angle - angles[low]) / (angles[high] - angles[low]);
}

/** Bilinear. A column past the last is the first again. */
function blend({ candela, vertical: { length } }: Web, row: number, column: number): number {
  const down = (plane: number): number => {
    const at = plane * length % candela.length + Math.floor(row);
    return row % 1 ? candela[at] + row % 1 * (candela[at + 1] - candela[at]) : candela[at];
  };
  const near = down(Math.floor(column));
  return near + column % 1 * (down(Math.ceil(column)) - near);
}

/** Nothing shines beyond what was measured. A table that stops within a step of a pole, as mid-zone angles do, reaches it. */
function covers(angles: readonly number[], angle: number, lowPole: number, highPole: number): boolean {
  const first = angles[0];
  const last = angles[angles.length - 1];
  if (angle < first - 0.01) return first - lowPole < angles[1] - first;
  return angle <= last + 0.01 || highPole - last < last - angles[angles.length - 2];
}

/** Half-planes about the axis. Those of a half or a quarter of the circle are mirrored to fill it. */
function typeC(web: Web): Intensity {
  const { vertical, horizontal: [first] } = web;
  const planes = web.horizontal.map((angle) => angle - first);
  const span = Math.round(planes.at(-1)!);
  if (span > 180 && planes.at(-1)! < 360) planes.push(360);
  return (polar, azimuth) => {
    if (!covers(vertical, polar, 0, 180)) return 0;
    let turn = ((azimuth - first) % 360 + 360) % 360;
    if (span <= 180) turn = Math.min(turn, 360 - turn);
    if (span <= 90) turn = Math.min(turn, 180 - turn);
    return blend(web, place(vertical, polar), place(planes, turn));
  };
}

/** Angles up (+Y) and right (+X) of the beam. Type A's poles are above and below it, and type B's to its sides. */
function typeAOrB(web: Web): Intensity {
  const { type, vertical, horizontal } = web;
  return (polar, azimuth) => {
    const x = Math.sin(polar * RADIANS) * Math.cos(azimuth * RADIANS);
    const y = Math.sin(polar * RADIANS) * Math.sin(azimuth * RADIANS);
    const ahead = Math.cos(polar * RADIANS);
    let up = (type === 'A' ? Math.asin(y) : Math.atan2(y, ahead)) / RADIANS;
    let right = (type === 'A' ? Math.atan2(x, ahead) : Math.asin(x)) / RADIANS;
    // One plane alone can only mean a beam that is round.
    if (horizontal.length === 1) [up, right] = [y < 0 ? -polar : polar, horizontal[0]];
    if (vertical[0] === 0) up = Math.abs(up);
    if (horizontal[0] === 0) right = Math.abs(right);
    const isMeasured = covers(vertical, up, -180, 180) && covers(horizontal, right, -180, 180);
    return isMeasured ? blend(web, place(vertical, up), place(horizontal, right)) : 0;
  };
}

const finestStep = (angles: readonly number[]): number =>
  angles.reduce((finest, angle, i) => Math.min(finest, angle - angles[i - 1] || finest), 180);

/** The fewest steps that put a texel on every measured angle, since blending between those texels is then exact. */
function stepsThrough(angles: readonly number[], range: number, choices: number[]): number {
  const hitsAll = (steps: number): boolean => angles.every((angle) => Math.abs(Math.sin(angle / range * steps * Math.PI)) < 0.01);
  return choices.find(hitsAll) ?? choices.at(-1)!;
}

function chooseSteps({ type, vertical, horizontal }: Web): [rows: number, columns: number] {
  if (type === 'C') return [stepsThrough(vertical, 180, ROWS), horizontal.length > 1 ? stepsThrough(horizontal, 360, COLUMNS) : 1];
  // Their grids cross ours at an angle, so each step gets several texels.
  const wanted = 4 * 180 / Math.min(finestStep(vertical), finestStep(horizontal));
  return [ROWS.find((rows) => rows >= wanted) ?? ROWS.at(-1)!, 360];
}

const toSrgb = (linear: number): number => (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);

/** Resamples a web of any type on the grid that lamps take. */
export function distributionOf(web: Web): Distribution {
  const intensity = web.type === 'C' ? typeC(web) : typeAOrB(web);
  const peak = web.candela.reduce((a, b) => Math.max(a, b));
  const [rows, columns] = chooseSteps(web);
  const data = new Uint8ClampedArray((rows + 1) * (columns + 1) * 4).fill(255);
  const step = 180 / rows;
  let lumens = 0;
  let spread = 0;
  for (let row = 0, at = 0; row <= rows; row++) {
    const polar = row * step;
    const band = 2 * Math.PI * (Math.cos(Math.max(polar - step / 2, 0) * RADIANS) - Math.cos(Math.min(polar + step / 2, 180) * RADIANS));
    for (let column = 0; column <= columns; column++, at += 4) {
      const candela = intensity(polar, column % columns * 360 / columns);
      data[at] = data[at + 1] = data[at + 2] = 255 * toSrgb(candela / peak);
      if (column) lumens += candela * band / columns;
      if (candela >= peak / 100) spread = polar;
    }
  }
  return { peak, shape: { width: columns + 1, height: rows + 1, data }, lumens, spread };
}
