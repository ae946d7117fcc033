/** Texels from (x0, y0) up to but not including (x1, y1). */
export class Rect {
  x0 = 0;
  y0 = 0;
  x1 = 0;
  y1 = 0;

  get empty(): boolean {
    return this.x1 <= this.x0 || this.y1 <= this.y0;
  }

  get width(): number {
    return this.x1 - this.x0;
  }

  get height(): number {
    return this.y1 - this.y0;
  }

  get area(): number {
    return this.width * this.height;
  }

  set(x0: number, y0: number, x1: number, y1: number): void {
    this.x0 = x0;
    this.y0 = y0;
    this.x1 = x1;
    this.y1 = y1;
  }

  copy({ x0, y0, x1, y1 }: Rect): this {
    this.set(x0, y0, x1, y1);
    return this;
  }

  clear(): void {
    this.set(0, 0, 0, 0);
  }

  include(other: Rect): void {
    if (other.empty) return;
    if (this.empty) this.set(other.x0, other.y0, other.x1, other.y1);
    else this.set(Math.min(this.x0, other.x0), Math.min(this.y0, other.y0), Math.max(this.x1, other.x1), Math.max(this.y1, other.y1));
  }
}
