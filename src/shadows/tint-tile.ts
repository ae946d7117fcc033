import type { DrawRange } from '../spatial/draw-list.js';

/** A tile's corner in its view is a multiple of 1 over this, and its corner in the atlas a multiple of the least size. */
export const TINT_STEPS = 128;
export const MIN_TINT_SIZE = 32;
export const MAX_TINT_SIZE = 1024;

/** The part of a view that holds glass, and its place in the tint atlas. */
export class TintTile {
  /** It starts at these steps of the view, and spans 1 / 2^zoom of it. */
  left = 0;
  bottom = 0;
  zoom = 0;
  /** The glass's least and greatest distance from a lamp, or from a cascade's near plane. Only their upper 16 bits are set. */
  readonly range = new Float32Array(2);
  readonly rangeWords = new Uint32Array(this.range.buffer);
  /** The texels a side that would match the view's own, and those that it has. */
  wish = 0;
  size = 0;
  x = 0;
  y = 0;
  /** Changes with the glass in it. */
  signature = 0;
  stale = true;
  readonly casters: DrawRange = { first: 0, end: 0 };

  /** Twin: tintAt in tint.glsl. */
  write(words: Uint32Array, at: number): void {
    const place = (this.x + this.y * 64) / MIN_TINT_SIZE;
    words[at] = this.left | (this.bottom << 7) | (place << 14) | (this.zoom << 26) | ((27 - Math.clz32(this.size)) << 29);
    words[at + 1] = (this.rangeWords[0] >>> 16) | this.rangeWords[1];
  }
}

/**
 * Sizes the tiles to fit a power of two of texels, halving the largest and last first, and lays them along a Z curve. Marks those
 * that moved as stale, and returns the atlas's width and height.
 */
export function packTints(tiles: readonly TintTile[], maxTexels: number): [number, number] {
  const sizes = tiles.map(({ wish }) => wish);
  let total = sizes.reduce((sum, size) => sum + size * size, 0);
  for (let largest = MAX_TINT_SIZE; largest > MIN_TINT_SIZE; largest /= 2) {
    for (let i = sizes.length; i-- && total > maxTexels;) if (sizes[i] === largest) total -= 3 * (sizes[i] /= 2) ** 2;
  }
  let [filled, width, height] = [0, 0, 0];
  for (const i of [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    const tile = tiles[i];
    const size = sizes[i];
    const corner = [0, 0];
    for (let bit = 0; filled >> bit; bit++) corner[bit & 1] |= ((filled >> bit) & 1) << (bit >> 1);
    const [x, y] = corner;
    tile.stale ||= x !== tile.x || y !== tile.y || size !== tile.size;
    Object.assign(tile, { x, y, size });
    filled += size * size;
    width = Math.max(width, x + size);
    height = Math.max(height, y + size);
  }
  return [width, height];
}
