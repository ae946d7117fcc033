// The directions in which shadows are tested. The sphere is cut in two again and again, each part holding an equal share of the
// importance, and each cell becomes one direction that stands for exactly the light in it.
import { clamp } from '../maths/types.js';
import type { Grid } from './grid.js';

/** For each direction: a unit vector, then red, green and blue. */
export const DIRECTION_FLOATS = 6;
/** Settling takes one of this many parts of each cell in turn. */
export const REFINEMENTS = 16;
/** Light from below a floor gets past it only near the horizon. The rest counts for this much. */
const BELOW_GROUND = 0.05;

/** A texel, or the part of one that a cut left on this side. */
interface Piece {
  readonly toward: number[];
  readonly light: number[];
  readonly importance: number;
  readonly share: number;
}

function piecesOf(grid: Grid, grounded: boolean): Piece[] {
  const mean = grid.power() / (4 * Math.PI) || 1;
  return Array.from({ length: grid.width * grid.height }, (_, texel) => {
    const toward = [0, 0, 0];
    const area = grid.solidAngle(texel);
    grid.direction(toward, texel);
    // A cell's error grows with its width as well as its light. The floor is for rooms that see only the dim part of a sky.
    const importance = ((grid.luminance(texel) / mean) ** 0.8 + 0.1) * area * (grounded ? clamp(1.2 + 2 * toward[1], BELOW_GROUND, 1) : 1);
    return { toward, light: [0, 1, 2].map((i) => ((grid.rgb[texel * 3 + i] / mean) + 1e-4) * area), importance, share: 1 };
  });
}

function sum(cell: readonly Piece[], of: (piece: Piece) => number): number {
  let total = 0;
  for (const piece of cell) total += of(piece) * piece.share;
  return total;
}

function halve(cell: Piece[]): Piece[][] {
  const total = sum(cell, ({ importance }) => importance);
  const spreads = [0, 1, 2].map((axis) => sum(cell, ({ toward, importance }) => importance * toward[axis] ** 2)
    - sum(cell, ({ toward, importance }) => importance * toward[axis]) ** 2 / total);
  const axis = spreads.indexOf(Math.max(...spreads));
  const sorted = [...cell].sort((a, b) => a.toward[axis] - b.toward[axis]);
  let [at, left] = [0, total / 2];
  for (; at < sorted.length - 1 && left > sorted[at].importance * sorted[at].share; at++) left -= sorted[at].importance * sorted[at].share;
  const cut = sorted[at];
  const share = Math.min(left / cut.importance, cut.share);
  return [[...sorted.slice(0, at), { ...cut, share }], [{ ...cut, share: cut.share - share }, ...sorted.slice(at + 1)]];
}

function divide(cells: Piece[][], count: number): Piece[][] {
  return cells.length < count ? divide(cells.flatMap(halve), count) : cells;
}

function describe(cell: readonly Piece[]): number[] {
  const toward = [0, 1, 2].map((axis) => sum(cell, (piece) => piece.toward[axis] * (piece.light[0] + piece.light[1] + piece.light[2])));
  return [...toward.map((value) => value / Math.hypot(...toward)), ...[0, 1, 2].map((i) => sum(cell, ({ light }) => light[i]))];
}

export class Directions {
  /** The set that `render` uses. */
  readonly live: Float32Array;
  private readonly cells: Piece[][];
  private parts: number[][][] | null = null;

  /** `count` is a power of 2. */
  constructor(grid: Grid, readonly count: number, grounded: boolean) {
    this.cells = divide([piecesOf(grid, grounded)], count);
    this.live = Float32Array.from(this.cells.flatMap(describe));
  }

  /** Another set that covers the sphere. The first few lie far apart within each cell, and all together are the finest set. */
  refinement(pass: number): Float32Array {
    this.parts ??= this.cells.map((cell) => divide([cell], REFINEMENTS).map(describe));
    const reversed = parseInt([...(pass + REFINEMENTS).toString(2).slice(1)].reverse().join(''), 2);
    return Float32Array.from(this.parts.flatMap((parts, cell) => parts[reversed ^ ((cell * 7) % REFINEMENTS)]));
  }
}

const known = new WeakMap<Grid, Directions[]>();

export function directionsOf(grid: Grid, count: number, grounded: boolean): Directions {
  if (!known.has(grid)) known.set(grid, []);
  return (known.get(grid)![count + +grounded] ??= new Directions(grid, count, grounded));
}
