/** A stable radix sort that allocates only to grow, unlike `Array.prototype.sort`. */
export class KeySorter {
  /** Fill one of these two views of the same memory. Floats must not be negative. */
  keys = new Uint32Array(0);
  floatKeys = new Float32Array(0);
  private order = new Uint32Array(0);
  private spare = new Uint32Array(0);
  private readonly counts = new Uint32Array(257);

  reserve(count: number): void {
    if (count <= this.keys.length) return;
    this.keys = new Uint32Array(count * 2);
    this.floatKeys = new Float32Array(this.keys.buffer);
    this.order = new Uint32Array(count * 2);
    this.spare = new Uint32Array(count * 2);
  }

  /** The indices of the first `count` keys, smallest key first. Valid until the next sort. */
  sort(count: number): Uint32Array {
    const { keys, counts } = this;
    let from = this.order;
    let to = this.spare;
    for (let i = 0; i < count; i++) from[i] = i;
    for (let shift = 0; shift < 32; shift += 8) {
      counts.fill(0);
      for (let i = 0; i < count; i++) counts[((keys[i] >>> shift) & 255) + 1]++;
      for (let digit = 1; digit < 256; digit++) counts[digit] += counts[digit - 1];
      for (let i = 0; i < count; i++) to[counts[(keys[from[i]] >>> shift) & 255]++] = from[i];
      const sorted = to;
      to = from;
      from = sorted;
    }
    return from;
  }
}
