import type { Purpose } from '../gpu/device.js';

/** Each purpose can step down this often. Geometry cannot shrink, so the others make room for it. */
const STEPS: Readonly<Record<Purpose, number>> = { shadows: 12, targets: 4, textures: 12, geometry: 0 };

/** A context that is lost again within this many milliseconds of its return has not lasted. */
const SHORT_LIFE_MS = 10_000;

/** What was held when memory ran out, or when the context went. */
export interface Holdings {
  readonly bytes: Readonly<Record<Purpose, number>>;
  /** What the shadows were to take. */
  readonly shadowBytes: number;
  readonly largestTexture: number;
}

/** How far quality has been lowered because the GPU refused memory. It is not raised again, so as not to thrash. */
export class Retreat {
  readonly steps: Record<Purpose, number> = { shadows: 0, targets: 0, textures: 0, geometry: 0 };
  total = 0;
  shadowBudget = Infinity;
  maxTextureSize = Infinity;

  /** Losses running that came in a frame that was allocating, and that came soon after the last. */
  private whileAllocating = 0;
  private shortLives = 0;
  private lostAt = -Infinity;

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

  /** A frame was drawn to its end, so what it allocated was granted. */
  noteSuccess(): void {
    this.whileAllocating = 0;
  }

  /**
   * Browsers answer running out of memory by losing the context, just as when a driver crashes or a phone is turned. Only
   * its coming again tells them apart: twice running in a frame that allocates, or four times in quick succession.
   */
  noteLoss(now: number, allocating: boolean, held: Holdings): void {
    this.whileAllocating += +allocating;
    this.shortLives = now - this.lostAt < SHORT_LIFE_MS ? this.shortLives + 1 : 0;
    this.lostAt = now;
    if (this.whileAllocating >= 2 || this.shortLives >= 3) this.step('geometry', held);
  }

  /** Lowers what failed, or whatever holds the most memory if that is more. Returns false when nothing is left to give up. */
  step(failed: Purpose, { bytes: held, shadowBytes, largestTexture }: Holdings): boolean {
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
