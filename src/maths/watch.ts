/** Tells whether any of a list of inputs differs from the last time, without allocating: `see` each in turn, then ask `changed`. */
export class Watch {
  readonly values: unknown[] = [];
  private count = 0;
  private lastCount = -1;
  private differs = false;

  see(value: unknown): this {
    this.differs ||= this.values[this.count] !== value;
    this.values[this.count++] = value;
    return this;
  }

  changed(): boolean {
    const changed = this.differs || this.count !== this.lastCount;
    // What is no longer watched is let go.
    if (this.count < this.lastCount) this.values.length = this.count;
    this.lastCount = this.count;
    this.count = 0;
    this.differs = false;
    return changed;
  }

  /** Makes the next answer true. */
  reset(): void {
    this.lastCount = -1;
  }
}
