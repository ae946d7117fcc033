import type { Purpose } from '../gpu/device.js';

/** Each purpose can step down this often. Geometry cannot shrink, so the others make room for it. */
const STEPS: Readonly<Record<Purpose, number>> = { shadows: 12, targets: 4, textures: 12, geometry: 0 };

/** A context that is lost within this many milliseconds of its first frame has not lasted. Many drivers take memory only on first use. */
const SHORT_LIFE_MS = 3000;

/** What was held when memory ran out, or when the context went. */
export interface Holdings {
  readonly bytes: Readonly<Record<Purpose, number>>;
  /** What the shadows were to take. */
  readonly shadowBytes: number;
  readonly largestTexture: number;
  readonly multisampled: boolean;
}

/** How far quality has been lowered because the GPU refused memory. It is not raised again, so as not to thrash. */
export class Retreat {
  readonly steps: Record<Purpose, number> = { shadows: 0, targets: 0, textures: 0, geometry: 0 };
  total = 0;
  shadowBudget = Infinity;
  maxTextureSize = Infinity;

  /** Losses running that cut a frame short, and that came with no lasting context between them. */
  private cutShort = 0;
  private inSuccession = 0;
  /** When the present context completed its first frame. */
  private drawingSince: number | null = null;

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
    this.cutShort = 0;
    this.drawingSince ??= performance.now();
  }

  /**
   * Browsers answer running out of memory by losing the context, just as when a driver crashes or a phone is turned. Only its
   * coming again tells them apart: twice running before a frame is complete, or four times with no context lasting in between.
   */
  noteLoss(interrupted: boolean, held: Holdings): void {
    const now = performance.now();
    this.cutShort += +interrupted;
    this.inSuccession = now - (this.drawingSince ?? now) < SHORT_LIFE_MS ? this.inSuccession + 1 : 1;
    this.drawingSince = null;
    if (this.cutShort < 2 && this.inSuccession < 4) return;
    // Chromium makes a site wait two minutes after each further loss, so this gives up about half of all that can shrink.
    const bytes = { ...held.bytes };
    const shrinkable = (): number => bytes.shadows + bytes.targets + bytes.textures;
    for (const goal = shrinkable() / 2; shrinkable() > goal;) {
      const purpose = this.step('geometry', { ...held, bytes });
      if (!purpose) return;
      bytes[purpose] /= purpose === 'textures' ? 4 : 2;
    }
  }

  /** Lowers what failed, or whatever holds the most memory if that is more, and returns which. Null when nothing is left to give up. */
  step(failed: Purpose, { bytes: held, shadowBytes, largestTexture, multisampled }: Holdings): Purpose | null {
    const open = (Object.keys(STEPS) as Purpose[]).filter((purpose) => this.steps[purpose] < STEPS[purpose]);
    if (!open.length) return null;
    const largest = open.reduce((a, b) => (held[b] > held[a] ? b : a));
    // What failed goes first, but from its third step takes turns with the largest holder.
    const purpose = open.includes(failed) && (this.steps[failed] < 2 || this.total % 2) ? failed : largest;
    if (purpose === 'targets' && !multisampled) this.steps.targets ||= 1;
    this.steps[purpose]++;
    this.total++;
    if (purpose === 'shadows') this.shadowBudget = this.steps.shadows < STEPS.shadows ? Math.min(this.shadowBudget, shadowBytes) / 2 : 0;
    if (purpose === 'textures') this.maxTextureSize = Math.max(1, Math.min(this.maxTextureSize, largestTexture) >> 1);
    return purpose;
  }
}
