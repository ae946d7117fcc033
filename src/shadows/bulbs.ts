// A lamp's own bulb, tube or shade glows because the lamp shines through it, so it is left out of that lamp's shadow.
import { holdsPoint, isEmptyBox } from '../maths/box.js';
import { List } from '../maths/list.js';
import { Watch } from '../maths/watch.js';
import { CASTER, RECEIVER } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';
import type { SceneIndex } from '../spatial/scene-index.js';

const RAYS = 32;
/** Below this a colour is not a glow but a tinge. */
const MIN_GLOW = 0.05;
/** No room is narrower than this, which supposes metres. */
const MAX_BULB_WIDTH = 1.5;
/** A lamp this share of a shell's size outside its box, as behind a lens, is still its lamp. */
const SLACK = 0.05;

const ray = new Ray();
const found = new List<Item>();
const others = new List<Item>();
const around = new Float64Array(6);

function sizeOf({ box }: Item): number {
  return Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

/** A tube is long, but narrow both other ways. */
function isNarrow({ box }: Item): boolean {
  return +(box[3] - box[0] > MAX_BULB_WIDTH) + +(box[4] - box[1] > MAX_BULB_WIDTH) + +(box[5] - box[2] > MAX_BULB_WIDTH) < 2;
}

/** Whether a shell stands on something wider, or has things in it other than a filament. */
function isRoom(shell: Item, lamp: Float64Array, { tree }: SceneIndex): boolean {
  const { box } = shell;
  const height = box[4] - box[1];
  around.set(box);
  around[1] -= height / 50;
  tree.overlapping(others, RECEIVER, around);
  let room = false;
  for (let i = 0; i < others.length && !room; i++) {
    const { box: other, glow } = others.items[i];
    const beneath = other[0] <= box[0] && other[2] <= box[2] && other[3] >= box[3] && other[5] >= box[5] && other[4] < box[1] + height / 4;
    const within = other[0] >= box[0] && other[2] >= box[2] && other[3] <= box[3] && other[5] <= box[5] && other[4] < box[4];
    room = beneath || (within && other[1] < box[1] + height / 8 && glow === 'none' && !holdsPoint(other, lamp));
  }
  others.empty();
  return room;
}

function isBulb(item: Item, lamp: Float64Array, index: SceneIndex): boolean {
  const slack = SLACK * Math.min(sizeOf(item), MAX_BULB_WIDTH);
  for (let i = 0; i < 6; i++) around[i] = item.box[i] + (i < 3 ? -slack : slack);
  if (!holdsPoint(around, lamp)) return false;
  if (item.mesh.shell === 'clear') return true;
  const { uniforms } = item.batch!.look;
  if ((item.lit ? Math.max(uniforms[0], uniforms[1], uniforms[2]) : Math.max(item.red, item.green, item.blue)) < MIN_GLOW) return false;
  let hits = 0;
  let close = 0;
  ray.origin.set(lamp);
  for (let i = 0; i < RAYS; i++) {
    hits += +ray.aimSpread(i, RAYS).test(item);
    close += +(ray.reach[0] < MAX_BULB_WIDTH / 2);
  }
  ray.aim();
  if (isNarrow(item)) return hits >= 0.3 * RAYS;
  // One mesh often holds all of a model's bulbs. Failing that, a large even glow in the open is a globe or a star.
  return close >= 0.7 * RAYS || (hits >= 0.7 * RAYS && item.glow === 'even' && !isRoom(item, lamp, index));
}

/** The meshes that one lamp shines through. */
export class Bulbs {
  readonly items = new List<Item>();
  /** The versions of the lamp and of the glowing meshes around it that `items` was worked out for. */
  private readonly inputs = new Watch();

  includes(item: Item): boolean {
    return this.items.length > 0 && this.items.includes(item);
  }

  /** Returns whether they changed. */
  update(position: Float64Array, lampVersion: number, index: SceneIndex): boolean {
    const { items, inputs } = this;
    const { glowing } = index.shells;
    if (glowing.size && !isEmptyBox(index.tree.bounds, CASTER * 6)) {
      for (let i = 0; i < 6; i++) around[i] = position[i % 3] + (i < 3 ? -SLACK : SLACK) * MAX_BULB_WIDTH;
      index.tree.overlapping(found, CASTER, around);
    }
    for (let i = 0; i < found.length; i++) {
      const item = found.items[i];
      if (!glowing.has(item)) continue;
      // Whether a large shell is a room depends on what else there is.
      inputs.see(item).see(lampVersion).see(isNarrow(item) ? item.changedAt : index.version);
    }
    let changed = false;
    if (inputs.changed()) {
      let count = 0;
      for (let i = 0; i < found.length; i++) {
        if (glowing.has(found.items[i]) && isBulb(found.items[i], position, index)) found.items[count++] = found.items[i];
      }
      changed = count !== items.length;
      for (let i = 0; i < count; i++) changed ||= !items.includes(found.items[i]);
      items.empty();
      for (let i = 0; i < count; i++) items.push(found.items[i]);
    }
    found.empty();
    return changed;
  }
}
