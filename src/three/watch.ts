import type { Rgb } from './values.js';

/** three.js announces few edits, so each frame shows a watch all that it depends on, and then asks whether any has `changed`. */
export class Watch {
  // Numbers are kept apart, where they are not boxed.
  private readonly numbers: number[] = [];
  private readonly things: unknown[] = [];
  private numberCount = 0;
  private thingCount = 0;
  private differs = true;

  see(thing: unknown): this {
    const at = this.thingCount++;
    if (at < this.things.length && this.things[at] === thing) return this;
    this.things[at] = thing;
    this.differs = true;
    return this;
  }

  number(value: number = 0): this {
    const at = this.numberCount++;
    if (at < this.numbers.length && this.numbers[at] === value) return this;
    this.numbers[at] = value;
    this.differs = true;
    return this;
  }

  list(values: ArrayLike<number>): this {
    for (let i = 0; i < values.length; i++) this.number(values[i]);
    return this;
  }

  color(color: Rgb | undefined): this {
    return color ? this.number(color.r).number(color.g).number(color.b) : this;
  }

  changed(): boolean {
    const { numbers, things, numberCount, thingCount } = this;
    const changed = this.differs || numberCount < numbers.length || thingCount < things.length;
    if (changed) {
      numbers.length = numberCount;
      things.length = thingCount;
    }
    this.numberCount = this.thingCount = 0;
    this.differs = false;
    return changed;
  }
}
