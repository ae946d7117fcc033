import type { Purpose } from '../gpu/device.js';

/** Each purpose can step down this often. Geometry cannot shrink, so the others make room for it. */
const STEPS: Readonly<Record<Purpose, number>> = { shadows: 12, targets: 4, textures: 12, geometry: 0 };

/** How far quality has been lowered because the GPU refused memory. It is not raised again, so as not to thrash. */
export class Retreat {
  readonly steps: Record<Purpose, number> = { shadows: 0, targets: 0, textures: 0, geometry: 0 };
  total = 0;
  shadowBudget = Infinity;
  maxTextureSize = Infinity;

  get multisampling(): boolean {
    return this.steps.targets < 1;
  }

  get resolutionScale(): number {
    return this.steps.targets < 2 ? 1 : this.steps.targets < 3 ? 0.7 : 0.5;
  }

  /** False leaves only the direct route, which needs no target at all. */
  get hdr(): boolean {
    return this.steps.targets < 4;
  }

  /**
   * Lowers what failed, or whatever holds the most memory if that is more. `held` is the bytes in use at the failure,
   * and `shadowBytes` what the shadows were to take. Returns false when nothing is left to give up.
   */
  step(failed: Purpose, held: Readonly<Record<Purpose, number>>, shadowBytes: number, largestTexture: number): boolean {
    const open = (Object.keys(STEPS) as Purpose[]).filter((purpose) => this.steps[purpose] < STEPS[purpose]);
    if (!open.length) return false;
    const largest = open.reduce((a, b) => (held[b] > held[a] ? b : a));
    // What failed goes first, but from its third step takes turns with the largest holder.
    const purpose = open.includes(failed) && (this.steps[failed] < 2 || this.total % 2) ? failed : largest;
    this.steps[purpose]++;
    this.total++;
    if (purpose === 'shadows') this.shadowBudget = this.steps.shadows < STEPS.shadows ? Math.min(this.shadowBudget, shadowBytes) / 2 : 0;
    if (purpose === 'textures') this.maxTextureSize = Math.max(1, Math.min(this.maxTextureSize, largestTexture) >> 1);
    return true;
  }
}
