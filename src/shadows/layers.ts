import type { Allocation } from './allocation.js';
import type { LightState, ShadowView } from './light-state.js';
import type { ShadowPolicy } from './limits.js';
import type { Rect } from './rect.js';
import { BYTES_PER_TEXEL } from './size.js';

/** A still layer pays once a patch would redraw more still triangles than this, plus one for every so many texels copied. */
const MIN_TRIANGLES = 4096;
const TEXELS_PER_TRIANGLE = 64;
const IDLE_FRAMES = 600;
/** Layers only save time, so on a phone they and the maps together get half of the budget; unless the program names one, at most this. */
const PHONE_BYTES = 32 * 2 ** 20;

/** Decides which views keep a copy of their still casters, out of the memory that the maps leave spare. */
export class StillLayers {
  /** Whether any view in the atlas has one. They share a twin of the whole atlas. */
  inAtlas = false;

  private frame = 0;
  private readonly bytes = { spare: 0.5, atlas: 0.5 };

  beginFrame({ crowdBudget, mapHalvings }: ShadowPolicy, { budget, bytes, atlasWidth, atlasHeight }: Allocation): void {
    this.frame++;
    const phoneBytes = Math.min(budget / 2, crowdBudget < Infinity ? PHONE_BYTES : Infinity);
    this.bytes.spare = (mapHalvings ? phoneBytes : budget) - bytes;
    this.bytes.atlas = atlasWidth * atlasHeight * BYTES_PER_TEXEL;
    this.inAtlas = false;
  }

  /** Takes away a layer that is out of date, idle or no longer affordable. */
  review(view: ShadowView): void {
    view.layered &&= view.valid && this.frame - view.layerUsedAt < IDLE_FRAMES && this.afford(view.owner);
  }

  consider(view: ShadowView, patch: Rect, stillTriangles: number): void {
    if (stillTriangles <= MIN_TRIANGLES + patch.area / TEXELS_PER_TRIANGLE || !this.afford(view.owner)) return;
    view.layered = true;
    view.staleStill.set(0, 0, view.owner.size, view.owner.size);
  }

  use(view: ShadowView): void {
    view.layerUsedAt = this.frame;
  }

  private afford({ inCube, size }: LightState): boolean {
    const { bytes } = this;
    const cost = inCube ? 2 * size * size * BYTES_PER_TEXEL : this.inAtlas ? 0 : bytes.atlas;
    if (cost > bytes.spare) return false;
    bytes.spare -= cost;
    this.inAtlas ||= !inCube;
    return true;
  }
}
