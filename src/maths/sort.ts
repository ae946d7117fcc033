/** A stable radix sort that allocates only to grow, unlike `Array.prototype.sort`. */
export class KeySorter {
  /** Two views of the same memory: fill the first for `sort`, or the second for `sortFloats`. */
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

  sortFloats(count: number): Uint32Array {
    // Flipping the sign bit, and every bit of a negative float, puts floats in the order of unsigned integers.
    for (let i = 0; i < count; i++) this.keys[i] ^= (this.keys[i] >> 31) | (1 << 31);
    return this.sort(count);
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
