import type { MapKind } from './light-state.js';
import type { ShadowPolicy } from './limits.js';

export const BYTES_PER_TEXEL = 4;
/** Below this a map shows nothing worth its draws, so lights lose their shadows instead. */
const MIN_SIZE = 64;

export interface MapRequest {
  readonly kind: MapKind;
  readonly size: number;
  readonly viewCount: number;
}

export interface Allocation {
  /** For each request: its size, 0 if refused, and each view's corner in the atlas. */
  readonly sizes: number[];
  readonly corners: [x: number, y: number][][];
  readonly atlasWidth: number;
  readonly atlasHeight: number;
  readonly bytes: number;
  readonly limitedByDevice: boolean;
  readonly limitedByBudget: boolean;
}

type Limits = Pick<ShadowPolicy, 'budget' | 'maxAtlasSize' | 'maxCubeSize'>;

function evenBits(value: number): number {
  let result = 0;
  for (let bit = 0; 4 ** bit <= value; bit++) result += (Math.floor(value / 4 ** bit) % 2) * 2 ** bit;
  return result;
}

/** Squares with power-of-two sides, laid largest first along a Z curve, leave no gaps. */
function layOut(requests: readonly MapRequest[], sizes: number[]): Omit<Allocation, 'limitedByDevice' | 'limitedByBudget'> {
  const corners: Allocation['corners'] = requests.map(() => []);
  const cubeSizes = new Set<number>();
  let [area, atlasWidth, atlasHeight, cubeTexels] = [0, 0, 0, 0];
  for (const i of [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    const size = sizes[i];
    if (requests[i].kind === 'cube') {
      // Cubes of one size share a depth buffer.
      cubeTexels += size ** 2 * (cubeSizes.has(size) ? 6 : 7);
      cubeSizes.add(size);
      continue;
    }
    for (let view = 0; size && view < requests[i].viewCount; view++) {
      const [x, y] = [evenBits(area), evenBits(Math.floor(area / 2))];
      corners[i].push([x, y]);
      atlasWidth = Math.max(atlasWidth, x + size);
      atlasHeight = Math.max(atlasHeight, y + size);
      area += 4 ** Math.ceil(Math.log2(size));
    }
  }
  return { sizes, corners, atlasWidth, atlasHeight, bytes: (atlasWidth * atlasHeight + cubeTexels) * BYTES_PER_TEXEL };
}

/** Gives each request its size, halving the most costly until all fit the device and the budget. */
export function allocate(requests: readonly MapRequest[], limits: Limits): Allocation {
  const sizes = requests.map(({ kind, size }) => Math.min(size, kind === 'cube' ? limits.maxCubeSize : limits.maxAtlasSize));
  let limitedByDevice = sizes.some((size, i) => size < requests[i].size);
  let limitedByBudget = false;
  for (;;) {
    const layout = layOut(requests, sizes);
    const overflows = Math.max(layout.atlasWidth, layout.atlasHeight) > limits.maxAtlasSize;
    if (!overflows && layout.bytes <= limits.budget) return { ...layout, limitedByDevice, limitedByBudget };
    limitedByDevice ||= overflows;
    limitedByBudget ||= !overflows;
    const costs = sizes.map((size, i) => {
      if (!size || (overflows && requests[i].kind === 'cube')) return 0;
      return size > MIN_SIZE ? size ** 2 * requests[i].viewCount : 1;
    });
    const dearest = costs.lastIndexOf(Math.max(...costs));
    sizes[dearest] = sizes[dearest] > MIN_SIZE ? 2 ** (Math.ceil(Math.log2(sizes[dearest])) - 1) : 0;
  }
}
