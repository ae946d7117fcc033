/** An array that keeps its storage when emptied; setting an array's length to 0 frees it, to be allocated again next frame. */
export class List<T> {
  readonly items: T[] = [];
  length = 0;

  push(item: T): void {
    this.items[this.length++] = item;
  }

  /** Appends a slot and returns the object that it last held, or a new one. */
  reuse(create: () => T): T {
    return (this.items[this.length++] ??= create());
  }

  includes(item: T): boolean {
    for (let i = 0; i < this.length; i++) if (this.items[i] === item) return true;
    return false;
  }

  /** Empties it, and lets go of what it held. */
  empty(): void {
    while (this.length) this.items[--this.length] = null as never;
  }

  /** Lets go of what it held beyond its present length. */
  trim(): void {
    this.items.length = this.length;
  }
}
