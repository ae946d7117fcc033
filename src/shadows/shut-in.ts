// A lamp inside a mesh lights nothing, and nothing in the picture says why. Rays from each lamp find such cases, a few in each frame.
import { createBox, emptyBox, holdsPoint } from '../maths/box.js';
import { Watch } from '../maths/watch.js';
import { CASTER } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { isInsideOut } from '../spatial/shells.js';
import { TriangleTree } from '../spatial/triangle-tree.js';
import type { LightState } from './light-state.js';

/** Enough to find a doorway. */
const RAYS = 96;
/** Tests of a box or triangle: about a tenth of a millisecond's for each frame, of which a few milliseconds' may be saved up. */
const WORK_PER_FRAME = 4000;
const MAX_SAVED_WORK = 150_000;
/** Posing a larger mesh on the CPU would stall the frame. */
const MAX_POSED_ELEMENTS = 150_000;
/** Walls that face a lamp make a room, unless they are closer together than this, which supposes metres. */
const MAX_CRATE_SIZE = 2;

const ray = new Ray();

/** The search around one lamp. */
class Inquiry {
  /** The mesh that shuts the lamp in, by the last search that ended. */
  culprit: Item | null = null;
  /** Around the places that this search's rays have met, and the last one's. */
  readonly met = createBox();
  readonly enclosure = createBox();
  /** The rays still to cast. A search starts with the one that last got out, so an open lamp takes one. */
  left = 0;
  wayOut = 0;
  /** The mesh met most, by Boyer and Moore's vote, and how many rays met a back face. */
  leader: Item | null = null;
  lead = 0;
  backFaces = 0;
  lampVersion = -1;
  sceneVersion = -1;
}

export class ShutInSearch {
  /** Rises when the lamps that `culpritOf` names change. */
  version = 0;

  private readonly inquiries = new WeakMap<LightState, Inquiry>();
  private readonly reported = new Watch();
  private credit = MAX_SAVED_WORK;
  private turn = 0;

  constructor(private readonly index: SceneIndex, private readonly eye: Float64Array) {}

  /** Null too if the camera is in there with the lamp. */
  culpritOf(state: LightState): Item | null {
    const inquiry = state.score && state.size ? this.inquiries.get(state) : undefined;
    return inquiry?.culprit && !holdsPoint(inquiry.enclosure, this.eye) ? inquiry.culprit : null;
  }

  /** Does one frame's share, and returns whether there is more to do. */
  advance(lamps: readonly LightState[]): boolean {
    this.credit = Math.min(this.credit + WORK_PER_FRAME, MAX_SAVED_WORK);
    let visited = 0;
    for (; visited < lamps.length && this.credit > 0; visited++) {
      const state = lamps[this.turn % lamps.length];
      if (state.score && state.kind !== 'sun' && !state.successor && !this.pursue(state)) break;
      this.turn = (this.turn + 1) % lamps.length;
    }
    for (let i = 0; i < lamps.length; i++) if (this.culpritOf(lamps[i])) this.reported.see(lamps[i]).see(this.culpritOf(lamps[i]));
    if (this.reported.changed()) this.version++;
    return visited < lamps.length;
  }

  /** Returns whether the search has ended. */
  private pursue(state: LightState): boolean {
    let inquiry = this.inquiries.get(state);
    if (!inquiry) this.inquiries.set(state, (inquiry = new Inquiry()));
    if (!inquiry.left) {
      if (inquiry.lampVersion === state.light.worldVersion && inquiry.sceneVersion === state.sceneChangedAt) return true;
      inquiry.lampVersion = state.light.worldVersion;
      inquiry.sceneVersion = state.sceneChangedAt;
      inquiry.left = RAYS;
      inquiry.lead = inquiry.backFaces = 0;
      emptyBox(inquiry.met, 0);
    }
    ray.origin.set(state.position);
    for (; inquiry.left; inquiry.left--) {
      // A stride that shares no factor with the count visits every direction, and far apart ones first.
      const direction = (inquiry.wayOut + (RAYS - inquiry.left) * 37) % RAYS;
      if (this.credit <= 0 || !this.cast(state, direction)) return false;
      if (ray.hit) {
        tally(inquiry, ray.hit);
        continue;
      }
      inquiry.wayOut = direction;
      inquiry.left = 0;
      inquiry.culprit = inquiry.leader = null;
      return true;
    }
    ray.aim();
    conclude(inquiry);
    return true;
  }

  /** False if the frame's share ran out while a mesh was being readied. */
  private cast({ bulbs, position }: LightState, direction: number): boolean {
    ray.work = 0;
    const candidates = ray.aimSpread(direction, RAYS).candidates(this.index.tree, CASTER);
    let ready = true;
    for (let i = 0; i < candidates.length && ready; i++) {
      const item = candidates.items[i];
      const { geometry, surface } = item.casterBatch!;
      if (surface.readsMaps || bulbs.includes(item)) continue;
      if (item.pose && (geometry.elementCount > MAX_POSED_ELEMENTS || !holdsPoint(item.box, position))) continue;
      const tree = TriangleTree.of(item.mesh.posed());
      if (item.pose) ray.work += 4 * tree.grow(tree.count);
      else ray.work += tree.grow(Math.max(this.credit - ray.work, 0));
      ready = tree.complete;
      if (ready) ray.test(item);
    }
    candidates.empty();
    this.credit -= ray.work;
    return ready;
  }
}

function tally(inquiry: Inquiry, hit: Item): void {
  const { met } = inquiry;
  if (!inquiry.lead) inquiry.leader = hit;
  inquiry.lead += hit === inquiry.leader ? 1 : -1;
  inquiry.backFaces += +!ray.hitFront;
  for (let i = 0; i < 3; i++) {
    met[i] = Math.min(met[i], ray.origin[i] + ray.direction[i] * ray.reach[0]);
    met[i + 3] = Math.max(met[i + 3], ray.origin[i] + ray.direction[i] * ray.reach[0]);
  }
}

function conclude(inquiry: Inquiry): void {
  const { met, leader, backFaces } = inquiry;
  const tight = Math.max(met[3] - met[0], met[4] - met[1], met[5] - met[2]) < MAX_CRATE_SIZE;
  inquiry.culprit = backFaces > RAYS / 2 || (tight && !isInsideOut(leader!)) ? leader : null;
  inquiry.leader = null;
  inquiry.enclosure.set(met);
}
