// Step 3 of planning: where in an atlas each map lies. A map takes a square cell whose side is a power of two and whose
// corner is a multiple of that, so that cells laid largest first leave no gaps.

export interface Tile {
  readonly size: number;
  /** Its corner; -1 if it has no place yet. */
  readonly x: number;
  readonly y: number;
}

const cellOf = (size: number): number => 2 ** Math.ceil(Math.log2(size));

/** The smallest atlas, and of those the squarest, that holds tiles of these sizes. It is higher than `maxSize` if none can. */
export function atlasFor(sizes: readonly number[], maxSize: number): [width: number, height: number] {
  const counts = new Map<number, number>();
  for (const cell of sizes.map(cellOf).sort((a, b) => b - a)) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  const [largest] = counts.keys();
  let best: [number, number] = largest ? [maxSize, Infinity] : [0, 0];
  for (let width = largest; width <= maxSize; width += Math.max(largest, cellOf(width) / 8)) {
    let [area, height] = [0, 0];
    for (const [cell, count] of counts) height = Math.max(height, Math.ceil((area += count * cell * cell) / (width * cell)) * cell);
    const saving = best[0] * best[1] - width * height;
    if (height <= maxSize && (saving > 0 || (!saving && width <= height * 2))) best = [width, height];
  }
  return best;
}

/** Gives each tile a place. Those that have one keep it. Null if the rest do not fit around them. */
export function placeTiles(tiles: readonly Tile[], width: number, height: number): Tile[] | null {
  const free: Tile[] = [];
  const findFree = (x: number, y: number, size: number, near: readonly Tile[]): void => {
    const within = near.filter((tile) => tile.x >= x && tile.y >= y && tile.x < x + size && tile.y < y + size);
    if (x >= width || y >= height || within.some((tile) => cellOf(tile.size) >= size)) return;
    if (!within.length && x + size <= width && y + size <= height) free.push({ x, y, size });
    else for (let i = 0; i < 4; i++) findFree(x + (i & 1) * size / 2, y + (i >> 1) * size / 2, size / 2, within);
  };
  findFree(0, 0, cellOf(Math.max(width, height, 1)), tiles);
  const placed = [...tiles];
  for (const i of [...tiles.keys()].filter((at) => tiles[at].x < 0).sort((a, b) => tiles[b].size - tiles[a].size)) {
    const cell = cellOf(tiles[i].size);
    const snuggest = free.reduce((best, { size }, at) => (size >= cell && !(free[best]?.size <= size) ? at : best), -1);
    if (snuggest < 0) return null;
    const [{ x, y, size }] = free.splice(snuggest, 1);
    for (let side = cell; side < size; side *= 2) {
      free.push({ x: x + side, y, size: side }, { x, y: y + side, size: side }, { x: x + side, y: y + side, size: side });
    }
    placed[i] = { size: tiles[i].size, x, y };
  }
  return placed;
}
