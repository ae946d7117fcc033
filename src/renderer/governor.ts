const SCALES = [1, 0.85, 0.7, 0.6, 0.5];
/** Frames in each verdict. */
const WINDOW = 20;
/** A longer gap is an app at rest, not a slow frame. */
const IDLE_MS = 1000;
const TOO_SLOW = 1.15;
const ON_TIME = 1.05;
const FIRST_PATIENCE = 6;

/**
 * Trades resolution for frame rate. A display's refresh hides any time to spare, so the only way up is to try; each
 * try that fails makes the wait for the next eight times longer, which is what stops it oscillating.
 */
export class Governor {
  private level = 0;
  private lastFrameAt = NaN;
  private frames = 0;
  private slowFrames = 0;
  private lateFrames = 0;
  /** Verdicts since the level changed, how many of the latest were on time, and how many must be before a try. */
  private verdicts = 0;
  private calmVerdicts = 0;
  private patience = FIRST_PATIENCE;
  private trying = false;

  get scale(): number {
    return SCALES[this.level];
  }

  reset(): void {
    this.moveTo(0);
    this.lastFrameAt = NaN;
    this.patience = FIRST_PATIENCE;
    this.trying = false;
  }

  noteFrame(now: number, targetFrameRate: number): void {
    const interval = now - this.lastFrameAt;
    this.lastFrameAt = now;
    if (!(interval < IDLE_MS)) return;
    const load = (interval * targetFrameRate) / 1000;
    this.slowFrames += +(load > TOO_SLOW);
    this.lateFrames += +(load > ON_TIME);
    if (++this.frames < WINDOW) return;
    const slow = this.slowFrames > WINDOW / 2;
    this.calmVerdicts = this.lateFrames <= WINDOW / 4 ? this.calmVerdicts + 1 : 0;
    this.frames = this.slowFrames = this.lateFrames = 0;
    if (this.trying && ++this.verdicts > FIRST_PATIENCE * 2) {
      this.trying = false;
      this.patience = FIRST_PATIENCE;
    }
    if (slow && this.level < SCALES.length - 1) {
      if (this.trying) this.patience *= 8;
      this.trying = false;
      this.moveTo(this.level + 1);
    } else if (this.level > 0 && this.calmVerdicts >= this.patience) {
      this.trying = true;
      this.moveTo(this.level - 1);
    }
  }

  private moveTo(level: number): void {
    this.level = level;
    this.verdicts = this.calmVerdicts = this.frames = this.slowFrames = this.lateFrames = 0;
  }
}
