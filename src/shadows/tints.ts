// Planning the tint maps. A view that holds glass gets a tile cropped to that glass, which is drawn again only when the view or the
// glass changes.
import { farthestDistance, holdsPoint, nearestDistance } from '../maths/box.js';
import { FAR, NEAR } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import { ceilToLadder, clamp, floorToLadder } from '../maths/types.js';
import type { DrawList } from '../spatial/draw-list.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { LightState, ShadowView } from './light-state.js';
import type { ShadowPolicy } from './limits.js';
import { Rect } from './rect.js';
import { texelsUnder } from './stale.js';
import { TABLE } from './table-layout.js';
import { MAX_TINT_SIZE, MIN_TINT_SIZE, packTints, TINT_STEPS, TintTile } from './tint-tile.js';

/** Two layers of half floats and a depth buffer. */
const TEXEL_BYTES = 20;
/** The tints may take this share of the shadow memory, on top of it, up to the texels that a tile's word can address. */
const MEMORY_SHARE = 1 / 6;
const MAX_TEXELS = 2048 ** 2;

const covered = new Rect();
const touched = new Rect();
const span = new Float64Array(2);
const ray = new Ray();

/** Sets `span` to the distances, as a tile measures them, between which a view can meet a box. */
function spanOf(box: Float64Array, { origin, axes, extent, perspective }: ShadowView): void {
  span[0] = perspective ? nearestDistance(box, 0, origin) : 0;
  // The corners of a lamp's view are less than four times as far as its middle.
  span[1] = perspective ? Math.min(farthestDistance(box, 0, origin), 4 * extent[FAR]) : extent[FAR] - extent[NEAR];
  for (let i = 0; i < 3 && !perspective; i++) {
    // Only the part within the cascade's window counts, or a lake would leave no precision for its own depth.
    const middle = origin[i] + axes[6 + i] * extent[NEAR] + (axes[i] * (extent[0] + extent[3]) + axes[3 + i] * (extent[1] + extent[4])) / 2;
    const half = (Math.abs(axes[i]) * (extent[3] - extent[0]) + Math.abs(axes[3 + i]) * (extent[4] - extent[1])) / 2;
    const a = (box[i] - middle - half) / axes[6 + i];
    const b = (box[i + 3] - middle + half) / axes[6 + i];
    if (Math.min(a, b) > span[0]) span[0] = Math.min(a, b);
    if (Math.max(a, b) < span[1]) span[1] = Math.max(a, b);
  }
}

/** Whether a lamp is within a closed body, and not just its box: one mesh often holds all of a house's windows. */
function encloses(item: Item, { origin, perspective }: ShadowView): boolean {
  if (!perspective || !holdsPoint(item.box, origin)) return false;
  if (item.pose || !item.sidedBatch!.solid) return true;
  ray.origin.set(origin);
  const inside = ray.aimSpread(1, 5).test(item) && !ray.hitFront;
  ray.aim();
  return inside;
}

export class TintPlan {
  /** The atlas's size; 0 if no view holds glass. */
  width = 0;
  height = 0;
  /** The views whose tiles are drawn in this frame, and whether any other tile is kept. */
  readonly jobs = new List<ShadowView>();
  kept = false;

  private readonly views = new List<ShadowView>();
  private readonly found = new List<Item>();
  private packedFor: ShadowPolicy | null = null;

  constructor(private readonly index: SceneIndex, private readonly drawList: DrawList) {}

  /** For a view that is about to be drawn, whole or in part. */
  review(view: ShadowView): void {
    if (!this.index.tinters.length && !view.tint) return;
    const { items, length } = this.find(view);
    if (!length) {
      view.tint = null;
      return;
    }
    const tile = (view.tint ??= new TintTile());
    let signature = length;
    for (let i = 0; i < length; i++) signature = (Math.imul(signature, 31) + items[i].changedAt) & 0x3fffffff;
    if (view.valid && signature === tile.signature) return;
    tile.signature = signature;
    tile.stale = true;
    this.crop(tile, view);
    this.measure(tile, view);
  }

  /** Places the tiles of these lights, and lists the draws of the stale ones. */
  finish(lights: readonly LightState[], policy: ShadowPolicy): void {
    const { views, jobs } = this;
    jobs.length = 0;
    if (!this.index.tinters.length && !views.length) return;
    if (this.gather(lights) || this.packedFor !== policy) this.pack(policy);
    for (let i = 0; i < views.length; i++) if (views.items[i].tint!.stale) this.queue(views.items[i]);
    this.kept = jobs.length < views.length;
  }

  /** Tells the light table where each view's tile is. */
  write(words: Uint32Array, { items, length }: List<LightState>): void {
    for (let i = 0; i < length; i++) {
      const { row, views, kind } = items[i];
      for (let v = 0; v < views.length; v++) {
        const at = 4 * (row * TABLE.TABLE_WIDTH + TABLE.LIGHT_VIEWS + (v + 1) * (kind === 'sun' ? TABLE.SUN_VIEW : TABLE.LAMP_VIEW) - 1);
        words[at] = 0;
        if (views[v].used) views[v].tint?.write(words, at);
      }
    }
  }

  undo(): void {
    for (let i = 0; i < this.jobs.length; i++) this.jobs.items[i].tint!.stale = true;
  }

  trim(): void {
    this.found.length = 0;
    this.found.trim();
  }

  /** Lists the glass in a view, and leaves the texels under it in `covered`. */
  private find(view: ShadowView): List<Item> {
    const { found, index: { tinters } } = this;
    found.length = 0;
    covered.clear();
    for (let i = 0; i < tinters.length; i++) {
      const item = tinters[i];
      if (!texelsUnder(touched, view, view.owner.size, item.box, 0)) continue;
      if ((view.skipsGround && item.ground) || view.owner.bulbs.includes(item)) continue;
      found.push(item);
      covered.include(touched);
    }
    return found;
  }

  private crop(tile: TintTile, { owner: { size } }: ShadowView): void {
    // A clear rim, for the filter to fade into.
    const rim = 2 + Math.max(covered.width, covered.height) / 16;
    const step = size / TINT_STEPS;
    const left = Math.max(Math.floor((covered.x0 - rim) / step), 0);
    const bottom = Math.max(Math.floor((covered.y0 - rim) / step), 0);
    const steps = Math.max(Math.min(covered.x1 + rim, size) / step - left, Math.min(covered.y1 + rim, size) / step - bottom);
    tile.zoom = Math.max(Math.floor(Math.log2(TINT_STEPS / steps)), 0) | 0;
    tile.left = Math.min(left, TINT_STEPS - (TINT_STEPS >> tile.zoom)) | 0;
    tile.bottom = Math.min(bottom, TINT_STEPS - (TINT_STEPS >> tile.zoom)) | 0;
    const wish = clamp(ceilToLadder(size >> tile.zoom, 1), MIN_TINT_SIZE, MAX_TINT_SIZE) | 0;
    if (wish !== tile.wish) this.packedFor = null;
    tile.wish = wish;
  }

  private measure({ range, rangeWords }: TintTile, view: ShadowView): void {
    const { items, length } = this.found;
    range[0] = Infinity;
    range[1] = 0;
    for (let i = 0; i < length; i++) {
      spanOf(items[i].box, view);
      range[0] = Math.min(range[0], span[0]);
      range[1] = Math.max(range[1], span[1], range[0]);
    }
    rangeWords[0] &= 0xffff0000;
    rangeWords[1] = (rangeWords[1] & 0xffff0000) + 0x10000;
  }

  /** Returns whether the views that have tiles have changed. */
  private gather(lights: readonly LightState[]): boolean {
    const { views } = this;
    const before = views.length;
    let changed = false;
    views.length = 0;
    for (let i = 0; i < lights.length; i++) {
      for (let v = 0; v < lights[i].views.length; v++) {
        const view = lights[i].views[v];
        if (!this.index.tinters.length) view.tint = null;
        if (!view.tint) continue;
        changed ||= views.items[views.length] !== view;
        views.push(view);
      }
    }
    return changed || views.length !== before;
  }

  private pack(policy: ShadowPolicy): void {
    const tiles = this.views.items.slice(0, this.views.length).map(({ tint }) => tint!);
    // A phone's screen may come with a computer's budget.
    const budget = Math.min(policy.budget, policy.mapHalvings ? 2 * policy.crowdBudget : Infinity);
    const maxTexels = floorToLadder(clamp((budget * MEMORY_SHARE) / TEXEL_BYTES, 1, MAX_TEXELS), 1);
    const [width, height] = packTints(tiles, maxTexels);
    this.packedFor = policy;
    if (width === this.width && height === this.height) return;
    this.width = width;
    this.height = height;
    for (const tile of tiles) tile.stale = true;
  }

  private queue(view: ShadowView): void {
    const { items, length } = this.find(view);
    for (let i = 0; i < length; i++) {
      const item = items[i];
      this.drawList.add(item, encloses(item, view) ? item.casterBatch! : item.sidedBatch!);
    }
    this.drawList.groundLift[0] = 0;
    this.drawList.flush(view.origin, view.tint!.casters);
    view.tint!.stale = false;
    this.jobs.push(view);
  }
}
