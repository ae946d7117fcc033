// Step 2 of planning: how many texels each light's maps get.
import { atlasFor } from './place.js';

export const BYTES_PER_TEXEL = 4;
/** Below this a map shows nothing worth its draws, so lights lose their shadows instead. */
export const MIN_SIZE = 32;
/** A map keeps its size until the ideal one is this many doublings away. At 0.5 it would flicker. */
const SIZE_SLACK = 0.8;
const PRESSURE_STEP = 0.25;
const MAX_ROUNDS = 4;

export interface MapRequest {
  readonly viewCount: number;
  /** Whether it has a cube to itself, and no room in the atlas. */
  readonly inCube: boolean;
  /** Texels a side; 0 for none. */
  wish: number;
}

export interface ScreenRequest extends MapRequest {
  /** The most that it may have. */
  readonly mapSize: number;
  /** The logarithm of the size at which its texels are as fine as the pixels that it lights. */
  readonly screenLevel: number;
  /** Above 0 if it is in view. */
  readonly score: number;
}

export interface MapLimits {
  readonly budget: number;
  readonly maxAtlasSize: number;
  readonly maxCubeSize: number;
}

/** A cube's depth buffer is counted as a seventh face. Tiles lie in cells whose sides are powers of two. */
export function bytesOf({ viewCount, inCube }: MapRequest, size: number): number {
  const side = inCube || !size ? size : 1 << (32 - Math.clz32(size - 1));
  return side * side * (inCube ? 7 : viewCount) * BYTES_PER_TEXEL;
}

/** `steps` of pressure each take a quarter of a doubling from the ideal size, or half of one if the lamp is out of view. */
function sizeUnder({ wish, mapSize, screenLevel, score }: ScreenRequest, steps: number): number {
  const highest = Math.log2(mapSize);
  const ideal = Math.max(Math.min(screenLevel, highest + 1) - steps * PRESSURE_STEP * (score ? 1 : 2), 0);
  const level = Math.max(Math.min(ideal, highest), Math.log2(MIN_SIZE));
  if (wish && wish <= mapSize && Math.abs(Math.log2(wish) - level) < SIZE_SLACK && (wish <= MIN_SIZE || ideal > 0)) return wish;
  return Math.min(1 << Math.round(level), mapSize);
}

/** Returns whether any wish changed. */
function lowerToFit(lamps: readonly ScreenRequest[], count: number, budget: number): boolean {
  let steps = 0;
  for (; steps < 16 / PRESSURE_STEP; steps++) {
    let bytes = 0;
    for (let i = 0; i < count && bytes <= budget; i++) bytes += bytesOf(lamps[i], sizeUnder(lamps[i], steps));
    if (bytes <= budget) break;
  }
  let left = budget;
  let changed = false;
  for (let i = 0; i < count; i++) {
    const size = sizeUnder(lamps[i], steps);
    left -= bytesOf(lamps[i], size);
    changed ||= lamps[i].wish !== (left < 0 ? 0 : size);
    lamps[i].wish = left < 0 ? 0 : size;
  }
  return changed;
}

/**
 * Sets each lamp's wish by its size on screen, all lowered alike until they fit. If even the smallest maps do not, the last
 * lamps in the list get none. Returns whether any in view is smaller than it would be with memory to spare.
 */
export function followScreen(lamps: readonly ScreenRequest[], count: number, budget: number): boolean {
  // Sizes that have shrunk stay so, which may leave room for others. That is settled now, so that a still view changes nothing.
  for (let round = 0; round < MAX_ROUNDS && lowerToFit(lamps, count, budget); round++);
  for (let i = 0; i < count; i++) if (lamps[i].score && lamps[i].wish < sizeUnder(lamps[i], 0)) return true;
  return false;
}

export interface Sizing {
  /** For each request; 0 if it was refused. */
  readonly sizes: number[];
  readonly cubeBytes: number;
  readonly limitedByDevice: boolean;
  readonly limitedByBudget: boolean;
}

/** The side of each tile that these sizes put in the atlas. */
export function tilesOf(requests: readonly MapRequest[], sizes: readonly number[]): number[] {
  return requests.flatMap(({ inCube, viewCount }, i) => Array<number>(inCube || !sizes[i] ? 0 : viewCount).fill(sizes[i]));
}

/** Gives each request its wish, halving the most costly until all fit the device and the budget. */
export function sizeMaps(requests: readonly MapRequest[], { budget, maxAtlasSize, maxCubeSize }: MapLimits): Sizing {
  const sizes = requests.map(({ inCube, wish }) => Math.min(wish, inCube ? maxCubeSize : maxAtlasSize));
  let limitedByDevice = sizes.some((size, i) => size < requests[i].wish);
  let limitedByBudget = false;
  for (;;) {
    // Cubes of one size share a depth buffer.
    const cubes = sizes.filter((_, i) => requests[i].inCube);
    const cubeBytes = cubes.reduce((sum, size, i) => sum + size ** 2 * (cubes.indexOf(size) < i ? 6 : 7), 0) * BYTES_PER_TEXEL;
    const [width, height] = atlasFor(tilesOf(requests, sizes), maxAtlasSize);
    const overflows = height > maxAtlasSize;
    if (!overflows && cubeBytes + width * height * BYTES_PER_TEXEL <= budget) return { sizes, cubeBytes, limitedByDevice, limitedByBudget };
    limitedByDevice ||= overflows;
    limitedByBudget ||= !overflows;
    const costs = sizes.map((size, i) => {
      if (!size || (overflows && requests[i].inCube)) return 0;
      return size > MIN_SIZE ? size ** 2 * requests[i].viewCount : 1;
    });
    const dearest = costs.lastIndexOf(Math.max(...costs));
    sizes[dearest] = sizes[dearest] > MIN_SIZE ? 2 ** (Math.ceil(Math.log2(sizes[dearest])) - 1) : 0;
  }
}
