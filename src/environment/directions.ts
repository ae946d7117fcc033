// The directions in which shadows are tested. The sphere is cut in two again and again, each part holding an equal share of the
// importance, and each cell becomes one direction that stands for exactly the light in it.
import { clamp } from '../maths/types.js';
import { Layout } from './grid.js';
import { unpackRgb9e5 } from './panorama.js';
import type { Picture } from './picture.js';

/** For each direction: a unit vector; red, green and blue; and its cell's angular radius, as a root mean square. */
export const DIRECTION_FLOATS = 7;
/** Settling takes one of this many parts of each cell in turn. */
export const REFINEMENTS = 16;
/** Texels are taken from a mipmap this wide, or from finer ones while they hold more than this share of the light. */
const COARSE_WIDTH = 64;
const MAX_SHARE = 1 / 1024;
const MIN_RADIUS = 0.005;

/** A texel, or the part of one that a cut left on this side. */
interface Piece {
  readonly toward: number[];
  readonly light: number[];
  readonly importance: number;
  readonly share: number;
}

function piecesOf({ mipmaps }: Picture, below: number): Piece[] {
  const layouts = mipmaps.map(({ width }) => new Layout(width));
  const pieces: Piece[] = [];
  const visit = (level: number, x: number, y: number): void => {
    const texel = y * layouts[level].width + x;
    const area = layouts[level].solidAngle(texel);
    const [toward, color] = [[0, 0, 0], [0, 0, 0]];
    unpackRgb9e5(mipmaps[level].texels[texel], color);
    const brightness = (color[0] + 2 * color[1] + color[2]) / 4;
    if (level && brightness * area > MAX_SHARE * 4 * Math.PI) {
      for (let i = 0; i < 4; i++) visit(level - 1, 2 * x + (i & 1), 2 * y + (i >> 1));
      return;
    }
    layouts[level].direction(toward, texel);
    // A cell's error grows with its width as well as its light. The floor is for rooms that see only the dim part of a sky.
    const importance = (brightness ** 0.8 + 0.1) * area * clamp(1.2 + 2 * toward[1], below, 1);
    pieces.push({ toward, light: color.map((value) => (value + 1e-4) * area), importance, share: 1 });
  };
  const level = mipmaps.findIndex(({ width }) => width === COARSE_WIDTH);
  for (let texel = 0; texel < mipmaps[level].texels.length; texel++) visit(level, texel % COARSE_WIDTH, Math.floor(texel / COARSE_WIDTH));
  return pieces;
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
  const light = [0, 1, 2].map((i) => sum(cell, (piece) => piece.light[i]));
  const length = Math.hypot(...toward);
  const radius = Math.max(Math.acos(Math.min(length / (light[0] + light[1] + light[2]), 1)), MIN_RADIUS);
  return [...toward.map((value) => value / length), ...light, radius];
}

export class Directions {
  /** The set that `render` uses. */
  readonly live: Float32Array;
  private readonly cells: Piece[][];
  private parts: number[][][] | null = null;

  /** `count` is a power of 2. Light from well below the horizon counts for `below`, up to 1. */
  constructor(picture: Picture, readonly count: number, below: number) {
    this.cells = divide([piecesOf(picture, below)], count);
    this.live = Float32Array.from(this.cells.flatMap(describe));
  }

  /** Another set that covers the sphere. The first few lie far apart within each cell, and all together are the finest set. */
  refinement(pass: number): Float32Array {
    this.parts ??= this.cells.map((cell, i) =>
      divide([cell], REFINEMENTS).map((part) => [...describe(part).slice(0, -1), this.live[(i + 1) * DIRECTION_FLOATS - 1]]));
    const reversed = parseInt([...(pass + REFINEMENTS).toString(2).slice(1)].reverse().join(''), 2);
    return Float32Array.from(this.parts.flatMap((parts, cell) => parts[reversed ^ ((cell * 7) % REFINEMENTS)]));
  }
}

const known = new WeakMap<Picture, Record<number, Directions>>();

export function directionsOf(picture: Picture, count: number, below: number): Directions {
  if (!known.has(picture)) known.set(picture, {});
  return (known.get(picture)![count + below] ??= new Directions(picture, count, below));
}
