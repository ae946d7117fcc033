import type { LightState } from './light-state.js';
import { atlasFor, placeTiles, type Tile } from './place.js';
import { BYTES_PER_TEXEL, type MapLimits, sizeMaps, type Sizing, tilesOf } from './size.js';

/** An atlas whose maps change with the view has this much room to spare, so that it is seldom laid out afresh. */
const ROOM_TO_GROW = 1.5;

/** The shadow maps that the GPU is to hold. A change makes a new one. */
export interface Allocation {
  /** The lights that have maps, hidden and fading ones included. */
  readonly holders: readonly LightState[];
  readonly atlasWidth: number;
  readonly atlasHeight: number;
  readonly bytes: number;
  /** What they had to fit in, which for a crowd is less than the whole budget. */
  readonly budget: number;
  readonly limitedByDevice: boolean;
  readonly limitedByBudget: boolean;
}

export const NO_ALLOCATION: Allocation = {
  holders: [], atlasWidth: 0, atlasHeight: 0, bytes: 0, budget: 0, limitedByDevice: false, limitedByBudget: false,
};

function isLimited({ limitedByBudget, limitedByDevice }: Sizing): boolean {
  return limitedByBudget || limitedByDevice;
}

/**
 * Sizes and places the maps of these lights, and tells each light. Fading and hidden lights keep maps only while that costs
 * the others nothing. With `evolving`, maps stay where they are if they can; without, the layout depends on the wishes alone.
 */
export function allocate(wishers: readonly LightState[], limits: MapLimits, previous: Allocation, evolving: boolean): Allocation {
  let holders = wishers;
  let sizing = sizeMaps(holders, limits);
  for (const needed of [({ on }: LightState): boolean => on, ({ successor }: LightState): boolean => !successor]) {
    if (isLimited(sizing) && !holders.every(needed)) sizing = sizeMaps((holders = holders.filter(needed)), limits);
  }
  const { sizes, cubeBytes, limitedByBudget, limitedByDevice } = sizing;
  const kept = new Set(holders);
  for (const state of [...previous.holders, ...wishers]) if (!kept.has(state)) state.resize(0);
  holders.forEach((state, i) => state.resize(sizes[i]));

  const views = holders.flatMap((state) => (state.inCube ? [] : state.views));
  const tiles: Tile[] = views.map(({ owner: { size }, x, y }) => ({ size, x, y }));
  const spareTexels = (limits.budget - cubeBytes) / BYTES_PER_TEXEL;
  let [width, height] = atlasFor(tilesOf(holders, sizes), limits.maxAtlasSize);
  const before = previous.atlasWidth * previous.atlasHeight;
  let placed = evolving && before <= Math.min(spareTexels, 3 * width * height)
    && placeTiles(tiles, previous.atlasWidth, previous.atlasHeight);
  if (placed) {
    [width, height] = [previous.atlasWidth, previous.atlasHeight];
  } else {
    if (evolving && width) [width, height] = withRoom(width, height, spareTexels, limits.maxAtlasSize);
    placed = placeTiles(tiles.map(({ size }) => ({ size, x: -1, y: -1 })), width, height)!;
  }
  const replaced = width !== previous.atlasWidth || height !== previous.atlasHeight;
  views.forEach((view, i) => {
    const { x, y } = placed[i];
    if (replaced || x !== view.x || y !== view.y) Object.assign(view, { x, y, valid: false });
  });
  const bytes = cubeBytes + width * height * BYTES_PER_TEXEL;
  return {
    holders: holders.filter(({ size }) => size), atlasWidth: width, atlasHeight: height,
    bytes, budget: limits.budget, limitedByBudget, limitedByDevice,
  };
}

/** Lengthens the shorter side. */
function withRoom(width: number, height: number, mostTexels: number, maxSize: number): [number, number] {
  const [short, long] = width < height ? [width, height] : [height, width];
  const grown = Math.max(short, Math.floor(Math.min(short * ROOM_TO_GROW, mostTexels / long, maxSize) / 128) * 128);
  return width < height ? [grown, height] : [width, grown];
}
