import { copyBox, createBox, emptyBox, growBox, isEmptyBox } from '../maths/box.js';
import type { List } from '../maths/list.js';
import { KeySorter } from '../maths/sort.js';

/** The roles that an entry can have. The tree keeps separate bounds for each. */
export const DRAWN = 0;
export const CASTER = 1;
export const RECEIVER = 2;
/** Casters and receivers are also one or the other of these. */
export const GROUND = 3;
export const UPRIGHT = 4;
/** What is neither the ground nor glows. */
export const PLAIN = 5;
const ROLES = 6;

const FAN = 8;
const NODE_SIZE = ROLES * 6;

const boxPlanes = new Float64Array(24);

export interface TreeEntry {
  /** Where the tree keeps it; -1 if it does not. */
  slot: number;
}

function spreadBits(value: number): number {
  let bits = 0;
  for (let i = 0; i < 10; i++) bits |= ((value >> i) & 1) << (3 * i);
  return bits;
}

/**
 * A bounding volume hierarchy with no pointers: entries lie along a Morton curve, and every run of eight has a box,
 * as has every run of eight such boxes. A move refits one path; the order is renewed once enough has changed.
 */
export class BoxTree<T extends TreeEntry> {
  /** Each entry's box, at six times its slot. */
  boxes = new Float64Array(0);
  private roles = new Uint8Array(0);
  private entries: (T | null)[] = [];
  private levels: Float64Array[] = [];
  private marks: Uint8Array[] = [];
  private pending = new Int32Array(0);
  private pendingCount = 0;
  private count = 0;
  /** How far the order has decayed, in entries that are out of place. */
  private disorder = 0;

  constructor() {
    this.resize(FAN);
  }

  /** The bounds of all entries: a box for each role, at six times the role. */
  get bounds(): Float64Array {
    return this.levels[this.levels.length - 1];
  }

  /** Adds or moves an entry. `roles` has a bit for each role. */
  set(entry: T, box: Float64Array, roles: number): void {
    if (entry.slot < 0) {
      if (this.entries.length === this.roles.length) this.resize(this.roles.length * 2);
      entry.slot = this.entries.push(entry) - 1;
      this.count++;
      this.disorder++;
    } else {
      this.disorder += 1 / 256;
    }
    copyBox(this.boxes, entry.slot * 6, box, 0);
    this.roles[entry.slot] = roles;
    this.mark(entry.slot);
  }

  delete(entry: T): void {
    if (entry.slot < 0) return;
    this.entries[entry.slot] = null;
    this.roles[entry.slot] = 0;
    this.mark(entry.slot);
    entry.slot = -1;
    this.count--;
    this.disorder++;
  }

  /** Brings the hierarchy up to date; call it between changes and queries. */
  refit(): void {
    if (this.disorder > 64 + this.count / 4) this.reorder();
    const { pending, levels, marks } = this;
    let count = this.pendingCount;
    for (let level = 0; level < levels.length; level++) {
      let parents = 0;
      for (let i = 0; i < count; i++) {
        const node = pending[i];
        const parent = (node / FAN) | 0;
        marks[level][node] = 0;
        this.refitNode(level, node);
        if (level + 1 === levels.length || marks[level + 1][parent]) continue;
        marks[level + 1][parent] = 1;
        pending[parents++] = parent;
      }
      count = parents;
    }
    this.pendingCount = 0;
  }

  /** Replaces `out` with the entries in a role whose boxes are not wholly outside any of the planes. */
  query(out: List<T>, role: number, planes: Float64Array, planeCount: number): void {
    out.length = 0;
    this.visit(out, role, planes, (1 << planeCount) - 1, this.levels.length - 1, 0);
  }

  /** The same for those that touch a box. */
  overlapping(out: List<T>, role: number, box: Float64Array): void {
    for (let side = 0; side < 6; side++) {
      const sign = side < 3 ? 1 : -1;
      boxPlanes[side * 4 + side % 3] = sign;
      boxPlanes[side * 4 + 3] = -sign * box[side];
    }
    this.query(out, role, boxPlanes, 6);
  }

  /** Whether `query` would find anything. */
  any(role: number, planes: Float64Array, planeCount: number): boolean {
    return this.visit(null, role, planes, (1 << planeCount) - 1, this.levels.length - 1, 0);
  }

  /** Level -1 is the entries. `undecided` has a bit for each plane that the parent straddles. With no list, true ends the search. */
  private visit(out: List<T> | null, role: number, planes: Float64Array, undecided: number, level: number, node: number): boolean {
    const box = level < 0 ? this.boxes : this.levels[level];
    const at = level < 0 ? node * 6 : node * NODE_SIZE + role * 6;
    if (level < 0 ? !((this.roles[node] >> role) & 1) : isEmptyBox(box, at)) return false;
    for (let bit = 1, p = 0; bit <= undecided; bit <<= 1, p += 4) {
      if (!(undecided & bit)) continue;
      let farthest = planes[p + 3];
      let nearest = farthest;
      for (let i = 0; i < 3; i++) {
        const n = planes[p + i];
        farthest += n * box[n > 0 ? at + i + 3 : at + i];
        nearest += n * box[n > 0 ? at + i : at + i + 3];
      }
      if (farthest < 0) return false;
      if (nearest >= 0) undecided &= ~bit;
    }
    if (level < 0) {
      out?.push(this.entries[node]!);
      return !out;
    }
    const end = Math.min((node + 1) * FAN, level ? this.marks[level - 1].length : this.entries.length);
    for (let child = node * FAN; child < end; child++) if (this.visit(out, role, planes, undecided, level - 1, child)) return true;
    return false;
  }

  private refitNode(level: number, node: number): void {
    const out = this.levels[level];
    const end = Math.min((node + 1) * FAN, level ? this.marks[level - 1].length : this.entries.length);
    for (let role = 0; role < ROLES; role++) {
      const at = node * NODE_SIZE + role * 6;
      emptyBox(out, at);
      for (let child = node * FAN; child < end; child++) {
        if (level) growBox(out, at, this.levels[level - 1], child * NODE_SIZE + role * 6);
        else if ((this.roles[child] >> role) & 1) growBox(out, at, this.boxes, child * 6);
      }
    }
  }

  private mark(slot: number): void {
    const node = (slot / FAN) | 0;
    if (this.marks[0][node]) return;
    this.marks[0][node] = 1;
    this.pending[this.pendingCount++] = node;
  }

  private resize(capacity: number): void {
    const { boxes, roles } = this;
    this.boxes = new Float64Array(capacity * 6);
    this.boxes.set(boxes.subarray(0, this.entries.length * 6));
    this.roles = new Uint8Array(capacity);
    this.roles.set(roles.subarray(0, this.entries.length));
    this.levels = [];
    this.marks = [];
    for (let nodes = capacity; nodes > 1;) {
      nodes = Math.ceil(nodes / FAN);
      this.levels.push(new Float64Array(nodes * NODE_SIZE));
      this.marks.push(new Uint8Array(nodes));
    }
    this.pending = new Int32Array(this.marks[0].length);
    this.pendingCount = 0;
    for (let slot = 0; slot < capacity; slot += FAN) this.mark(slot);
  }

  private reorder(): void {
    const { boxes, roles } = this;
    const live = this.entries.filter((entry) => entry !== null);
    const all = createBox();
    for (const { slot } of live) growBox(all, 0, boxes, slot * 6);
    const size = Math.max(all[3] - all[0], all[4] - all[1], all[5] - all[2]) || 1;
    const sorter = new KeySorter();
    sorter.reserve(live.length);
    live.forEach(({ slot }, i) => {
      for (let axis = 0; axis < 3; axis++) {
        const centre = (boxes[slot * 6 + axis] + boxes[slot * 6 + axis + 3]) / 2;
        sorter.keys[i] |= spreadBits(((centre - all[axis]) / size) * 1023) << axis;
      }
    });
    const order = sorter.sort(live.length);
    this.entries = [];
    this.resize(Math.ceil(live.length * 1.25) + FAN);
    for (let slot = 0; slot < live.length; slot++) {
      const entry = live[order[slot]];
      copyBox(this.boxes, slot * 6, boxes, entry.slot * 6);
      this.roles[slot] = roles[entry.slot];
      entry.slot = this.entries.push(entry) - 1;
    }
    this.disorder = 0;
  }
}
