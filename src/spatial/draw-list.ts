import type { Frustum } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import { KeySorter } from '../maths/sort.js';
import type { Batch } from './batch.js';
import { BehindCopies } from './behind.js';
import type { Item } from './item.js';
import { PoseList } from './pose-list.js';
import { SURFACE } from './surface.js';

/** Three rows of the transform, then colour and opacity. */
export const INSTANCE_FLOATS = 16;

export interface Draw {
  batch: Batch;
  firstInstance: number;
  instanceCount: number;
  /** Whether the picture so far is copied first, for glass to show. */
  copies: boolean;
}

/** A run of draws in a `DrawList`. */
export interface DrawRange {
  first: number;
  end: number;
}

const createDraw = (): Draw => ({ batch: null as never, firstInstance: 0, instanceCount: 0, copies: false });

function sortByOrder(order: Uint32Array, items: readonly Item[]): Uint32Array {
  const blended = (at: number): number => items[at].batch!.surface.bits & SURFACE.BLEND;
  return order.sort((a, b) => blended(a) - blended(b) || (items[a].order - items[b].order) * (blended(a) ? -1 : 1));
}

/** Every draw of one frame, in all its views, and the one array of instance data that they read. */
export class DrawList {
  readonly draws = new List<Draw>();
  instances = new Float32Array(64 * INSTANCE_FLOATS);
  instanceCount = 0;
  readonly poses = new PoseList();
  readonly behind = new BehindCopies();
  /** How far the ground is raised in the draws being listed. */
  readonly groundLift = new Float64Array(1);

  private readonly items = new List<Item>();
  private readonly itemBatches = new List<Batch>();
  private readonly batches = new List<Batch>();
  private readonly byDistance = new KeySorter();
  private readonly bySurface = new KeySorter();

  reset(): void {
    this.draws.length = this.instanceCount = this.groundLift[0] = 0;
    this.poses.reset();
  }

  /** Lets go of the meshes of past frames. */
  trim(): void {
    for (const list of [this.draws, this.items, this.itemBatches, this.batches]) list.trim();
  }

  /** Queues an item for the next `flush`. */
  add(item: Item, batch: Batch): void {
    this.items.push(item);
    this.itemBatches.push(batch);
    if (!batch.count++) this.batches.push(batch);
  }

  /** Turns the queued items into one draw for each batch, placed relative to `origin`. */
  flush(origin: Float64Array, range: DrawRange): void {
    const { batches, items, bySurface } = this;
    this.reserve(items.length);
    range.first = this.draws.length;
    bySurface.reserve(batches.length);
    let mixed = false;
    for (let i = 0; i < batches.length; i++) {
      bySurface.keys[i] = batches.items[i].surface.rank;
      mixed ||= bySurface.keys[i] !== bySurface.keys[0];
    }
    const order = mixed ? bySurface.sort(batches.length) : null;
    for (let i = 0; i < batches.length; i++) {
      const batch = batches.items[order ? order[i] : i];
      batch.cursor = this.instanceCount;
      this.append(batch, batch.count);
      batch.count = 0;
    }
    for (let i = 0; i < items.length; i++) this.write(this.itemBatches.items[i].cursor++, items.items[i], origin);
    items.length = batches.length = this.itemBatches.length = 0;
    range.end = this.draws.length;
  }

  /** The camera's draws: opaque meshes from near to far, then blended ones from far to near; each in their `renderOrder`. */
  addVisible(visible: List<Item>, boxes: Float64Array, eye: Frustum, opaque: DrawRange, blended: DrawRange): void {
    const order = this.sortVisible(visible, boxes, eye);
    const first = this.draws.length;
    for (let i = 0; i < visible.length; i++) {
      const item = visible.items[order[i]];
      if (item.batch!.surface.bits & SURFACE.BLEND) continue;
      if (this.items.length && this.items.items[0].order !== item.order) this.flush(eye.origin, opaque);
      this.add(item, item.batch!);
    }
    this.flush(eye.origin, opaque);
    opaque.first = first;
    blended.first = opaque.end;
    this.addBlended(visible, order, eye);
    blended.end = this.draws.length;
  }

  /** From near to far, except that `renderOrder` rises for opaque meshes and falls for blended ones. */
  private sortVisible(visible: List<Item>, boxes: Float64Array, { origin, axes, perspective }: Frustum): ArrayLike<number> {
    const { byDistance } = this;
    let ordered = false;
    byDistance.reserve(visible.length);
    for (let i = 0; i < visible.length; i++) {
      const item = visible.items[i];
      const { bits } = item.batch!.surface;
      // Opaque meshes go by their farthest corner, which puts floors and walls after what stands in front of them. Glass goes
      // by a little less than its middle, which puts a tumbler after the drink in it.
      const reach = bits & SURFACE.GLASS ? -0.1 : bits & SURFACE.BLEND ? 0 : 1;
      let sum = 0;
      for (let axis = 0; axis < 3; axis++) {
        const low = boxes[item.slot * 6 + axis];
        const high = boxes[item.slot * 6 + axis + 3];
        const middle = low + high - 2 * origin[axis];
        const corner = reach * (high - low);
        sum += perspective ? Math.max(Math.abs(middle) + corner, 0) ** 2 : middle * axes[6 + axis] + corner * Math.abs(axes[6 + axis]);
      }
      // A shadow catcher lies under all that stands on it, wherever its middle is.
      byDistance.floatKeys[i] = bits & SURFACE.CATCHER ? Infinity : sum;
      ordered ||= item.order !== 0;
    }
    const order = byDistance.sortFloats(visible.length);
    return ordered ? sortByOrder(order.slice(0, visible.length), visible.items) : order;
  }

  private addBlended(visible: List<Item>, order: ArrayLike<number>, eye: Frustum): void {
    const { behind, draws } = this;
    const first = draws.length;
    let last: Draw | null = null;
    let copies = 0;
    behind.reset();
    for (let i = visible.length - 1; i >= 0; i--) {
      const item = visible.items[order[i]];
      if (!(item.batch!.surface.bits & SURFACE.BLEND)) continue;
      const needsCopy = behind.needsCopy(item, eye);
      // In one draw, all the backs would come before any front. Siblings, such as a thousand leaves, put up with that.
      const apart = item.batch!.look.backFirst && item.mesh.parent !== visible.items[order[i + 1]]?.mesh.parent;
      if (needsCopy || apart || last?.batch !== item.batch) (last = this.append(item.batch!, 0)).copies = needsCopy;
      copies += +needsCopy;
      last!.instanceCount++;
      this.reserve(1);
      this.write(this.instanceCount++, item, eye.origin);
    }
    for (let i = first, seen = 0; copies > behind.limit; i++) {
      if (!draws.items[i].copies || !seen++) continue;
      draws.items[i].copies = false;
      copies--;
    }
  }

  private append(batch: Batch, instanceCount: number): Draw {
    const draw = this.draws.reuse(createDraw);
    draw.batch = batch;
    draw.firstInstance = this.instanceCount;
    draw.instanceCount = instanceCount;
    draw.copies = false;
    this.instanceCount += instanceCount;
    return draw;
  }

  private reserve(more: number): void {
    const needed = (this.instanceCount + more) * INSTANCE_FLOATS;
    if (needed <= this.instances.length) return;
    const larger = new Float32Array(needed * 2);
    larger.set(this.instances);
    this.instances = larger;
  }

  private write(instance: number, item: Item, origin: Float64Array): void {
    const { instances: out } = this;
    const { matrix } = item;
    let at = instance * INSTANCE_FLOATS;
    for (let row = 0; row < 3; row++, at += 4) {
      out[at] = matrix[row];
      out[at + 1] = matrix[row + 4];
      out[at + 2] = matrix[row + 8];
      out[at + 3] = matrix[row + 12] - origin[row];
    }
    if (item.pose) this.poses.describe(item.pose, out, at - 12);
    if (item.ground) out[at - 5] += this.groundLift[0];
    out[at] = item.red;
    out[at + 1] = item.green;
    out[at + 2] = item.blue;
    out[at + 3] = item.opacity;
  }
}
