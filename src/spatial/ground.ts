// A convex mesh cannot shade itself. So maps need spend no texels on the open ground, however large it is, and need
// draw it only where something lies on its far side.
import { holdsPoint, isLevel } from '../maths/box.js';
import type { Item } from './item.js';
import { isConvex } from './shape.js';

/** The ground is at least this many times wider than it is high. */
const MIN_FLATNESS = 8;
/** From this width, which supposes metres, it may be as high as it is wide, and the gaps between slabs of it do not matter. */
const VAST = 200;

function footprint({ box }: Item): number {
  return (box[3] - box[0]) * (box[5] - box[2]);
}

function breadth({ box }: Item): number {
  return Math.min(box[3] - box[0], box[5] - box[2]);
}

/** A level sheet, or a vast block with a level top. */
function isTile(item: Item): boolean {
  const { box, matrix, source } = item;
  if (isLevel(box, 0)) return true;
  const upright = Math.max(Math.abs(matrix[1]), Math.abs(matrix[5]), Math.abs(matrix[9]))
    > (1 - 1e-7) * (Math.abs(matrix[1]) + Math.abs(matrix[5]) + Math.abs(matrix[9]));
  return upright && breadth(item) >= VAST && source!.shape.fullness > 0.9999;
}

/** Picks the ground: the widest lit mesh that is flat and convex, and if that is a tile, the others whose tops lie in its plane. */
export class Ground {
  main: Item | null = null;
  private readonly flats = new Set<Item>();
  private doubtful = false;
  private entered = false;
  private height = NaN;
  private best: Item | null = null;
  private eye: Float64Array = new Float64Array(3);

  constructor(private readonly onChange: (item: Item) => void) {}

  /** Takes in a mesh that changed. `lit` is false too for one that is hidden or gone. */
  note(item: Item, lit: boolean): void {
    const { box } = item;
    const { main } = this;
    const flat = lit && !item.pose && (box[4] - box[1]) * (breadth(item) < VAST ? MIN_FLATNESS : 0.99) <= breadth(item);
    if (flat) this.flats.add(item);
    else this.flats.delete(item);
    this.doubtful ||= item === main || (flat && (!main || footprint(item) >= footprint(main)));
    item.ground = flat && this.includes(item);
  }

  review(eye: Float64Array): void {
    const { main, height } = this;
    this.eye = eye;
    if (!this.doubtful && !this.entered && !(main && this.isEntered(main))) return;
    this.doubtful = this.entered = false;
    this.flats.forEach(this.consider);
    this.main = this.best;
    this.best = null;
    this.height = this.main && isTile(this.main) ? this.main.box[4] : NaN;
    if (this.main !== main || !Object.is(this.height, height)) this.flats.forEach(this.reassign);
  }

  private includes(item: Item): boolean {
    const { main } = this;
    if (item === main) return true;
    if (!main || !(Math.abs(item.box[4] - this.height) <= 1e-7 * (main.box[3] - main.box[0]))) return false;
    return isTile(item);
  }

  /** Seen from inside, a slab is a room, and does shade itself. */
  private isEntered({ box, batch }: Item): boolean {
    return batch!.look.doubleSided && holdsPoint(box, this.eye) && !isLevel(box, 0);
  }

  private readonly consider = (item: Item): void => {
    const { best } = this;
    if (best && (footprint(best) - footprint(item) || item.mesh.serial - best.mesh.serial) > 0) return;
    if (!isLevel(item.box, 0) && !(item.source!.convex ??= isConvex(item.mesh.geometry))) return;
    if (this.isEntered(item)) this.entered = true;
    else this.best = item;
  };

  private readonly reassign = (item: Item): void => {
    if (item.ground === this.includes(item)) return;
    item.ground = !item.ground;
    this.onChange(item);
  };
}
