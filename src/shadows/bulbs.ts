// A lamp's own bulb, tube or shade glows because the lamp shines through it, so it is left out of that lamp's shadow.
import { createBox, holdsPoint, transformBox } from '../maths/box.js';
import { List } from '../maths/list.js';
import { type BoxTree, CASTER, PLAIN, RECEIVER } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { isBright, thinAxis } from '../spatial/traits.js';
import { Sighting } from './sighting.js';

/** No room is narrower than this, which supposes metres. */
const MAX_BULB_WIDTH = 1.5;
/** A lamp this share of a shell's size outside its box, as behind a lens, is still its lamp. */
const SLACK = 0.05;

const ray = new Ray();
const found = new List<Item>();
const passed = new List<Item>();
const panes = new List<Item>();
const others = new List<Item>();
const around = createBox();
const seenInWorld = createBox();
const size = new Float64Array(1);
/** The way to one pane, and the sum of those to all. */
const ways = new Float64Array(6);

/** A tube is long, but narrow both other ways. */
function isNarrow(box: Float64Array): boolean {
  return +(box[3] - box[0] > MAX_BULB_WIDTH) + +(box[4] - box[1] > MAX_BULB_WIDTH) + +(box[5] - box[2] > MAX_BULB_WIDTH) < 2;
}

/** Lists in `others` what reaches into the lowest eighth of a box, or touches it from below. */
function findAtFoot(box: Float64Array, tree: BoxTree<Item>, role: number): void {
  around.set(box);
  around[1] = box[1] - (box[4] - box[1]) / 50;
  around[4] = box[1] + (box[4] - box[1]) / 8;
  tree.overlapping(others, role, around);
}

function standsOnSomething(shell: Item, tree: BoxTree<Item>): boolean {
  const { box } = shell;
  findAtFoot(box, tree, RECEIVER);
  for (let i = 0; i < 3; i++) ray.origin[i] = i === 1 ? box[4] : (box[i] + box[i + 3]) / 2;
  ray.direction.fill(0)[1] = -1;
  let stands = false;
  for (let i = 0; i < others.length && !stands; i++) {
    const other = others.items[i];
    const footprint = (other.box[3] - other.box[0]) * (other.box[5] - other.box[2]);
    if (other === shell || 2 * footprint < (box[3] - box[0]) * (box[5] - box[2])) continue;
    // A taller box may be that of hills, or of the house that a shade hangs in.
    ray.aim().reach[0] = box[4] - around[1];
    stands = other.box[4] <= around[4] || (other.glow === 'none' && !other.pose && ray.test(other));
  }
  ray.aim();
  others.empty();
  return stands;
}

/** Whether something other than a filament stands in a space. */
function isFurnished(box: Float64Array, lamp: Float64Array, tree: BoxTree<Item>): boolean {
  findAtFoot(box, tree, PLAIN);
  let furnished = false;
  for (let i = 0; i < others.length && !furnished; i++) {
    const other = others.items[i].box;
    furnished = other[0] >= box[0] && other[2] >= box[2] && other[3] <= box[3] && other[5] <= box[5] && !holdsPoint(other, lamp)
      && other[1] >= around[1] && other[4] < box[4];
  }
  others.empty();
  return furnished;
}

function isBulb(item: Item, sighting: Sighting, lamp: Float64Array, tree: BoxTree<Item>): boolean {
  const { covers, surrounds, round, seen, worldFromSeen } = sighting;
  if (!covers || isNarrow(item.box) || !surrounds) return covers && isNarrow(item.box);
  // One mesh often holds all of a model's bulbs, so what counts is the part that the lamp sees.
  if (isNarrow(seen) || round) return true;
  // What is left is a building, or a shade in a scene that is not in metres.
  if (item.glow === 'mapped' && item.source!.shape.fullness > 0.9) return false;
  transformBox(seenInWorld, 0, seen, 0, worldFromSeen);
  return !standsOnSomething(item, tree) && !isFurnished(seenInWorld, lamp, tree);
}

/** Adds a small sheet to `panes` if it is nearer to the lamp than it is long. */
function notePane(item: Item, lamp: Float64Array): void {
  const { box } = item;
  if (!isNarrow(box) || (item.source!.shape.solid && thinAxis(item) < 0)) return;
  for (let i = 0; i < 3; i++) ways[i] = (box[i] + box[i + 3]) / 2 - lamp[i];
  const distance = Math.sqrt(ways[0] ** 2 + ways[1] ** 2 + ways[2] ** 2);
  if (!distance || distance > 1.5 * size[0]) return;
  for (let i = 0; i < 3; i++) ways[i + 3] += ways[i] / distance;
  panes.push(item);
}

/** The meshes that one lamp shines through. */
export class Bulbs {
  readonly items = new List<Item>();
  private readonly sightings = new WeakMap<Item, Sighting>();

  includes(item: Item): boolean {
    return this.items.length > 0 && this.items.includes(item);
  }

  /** Returns whether they changed. @carriedBy Lamp */
  update(lamp: Float64Array, _lampVersion: number, { shells: { glowing }, tree }: SceneIndex): boolean {
    const { items } = this;
    for (let i = 0; i < 6; i++) around[i] = lamp[i % 3] + (i < 3 ? -0.5 : 0.5) * MAX_BULB_WIDTH;
    if (glowing.size) tree.overlapping(found, CASTER, around);
    ways.fill(0);
    for (let i = 0; i < found.length; i++) if (glowing.has(found.items[i])) this.judge(found.items[i], lamp, tree);
    // Panes make a lantern if they stand all round the lamp.
    const lantern = ways[3] ** 2 + ways[4] ** 2 + ways[5] ** 2 < (0.35 * panes.length) ** 2;
    for (let i = 0; i < panes.length && lantern; i++) passed.push(panes.items[i]);
    let changed = passed.length !== items.length;
    for (let i = 0; i < passed.length; i++) changed ||= !items.includes(passed.items[i]);
    items.empty();
    for (let i = 0; i < passed.length; i++) items.push(passed.items[i]);
    found.empty();
    passed.empty();
    panes.empty();
    return changed;
  }

  /** @carriedBy Lamp */
  private judge(item: Item, lamp: Float64Array, tree: BoxTree<Item>): void {
    const { box } = item;
    const { sightings } = this;
    size[0] = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    for (let i = 0; i < 6; i++) around[i] = box[i] + (i < 3 ? -SLACK : SLACK) * Math.min(size[0], MAX_BULB_WIDTH);
    const holds = holdsPoint(around, lamp);
    if (item.mesh.shell === 'clear') {
      if (holds) passed.push(item);
    } else if (isBright(item)) {
      if (holds && !sightings.has(item)) sightings.set(item, new Sighting());
      if (holds && isBulb(item, sightings.get(item)!.update(item, lamp), lamp, tree)) passed.push(item);
      else notePane(item, lamp);
    }
  }
}
