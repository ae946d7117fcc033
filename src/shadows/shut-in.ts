// A lamp inside a mesh lights nothing, and nothing in the picture says why. Rays from each lamp find such cases, a few in each frame.
import { createBox, emptyBox, holdsPoint } from '../maths/box.js';
import { NEAR } from '../maths/frustum.js';
import { Watch } from '../maths/watch.js';
import { CASTER } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { isInsideOut } from '../spatial/traits.js';
import { TriangleTree } from '../spatial/triangle-tree.js';
import type { LightState } from './light-state.js';

/** Enough to find a doorway. */
const RAYS = 96;
/** Then some from the farthest place lit, since a shade over a table stops every ray too. */
const SECOND_RAYS = 24;
/** Tests of a box or triangle: about a tenth of a millisecond's for each frame, of which a few milliseconds' may be saved up. */
const WORK_PER_FRAME = 4000;
const MAX_SAVED_WORK = 150_000;
/** Posing a larger mesh on the CPU would stall the frame. */
const MAX_POSED_ELEMENTS = 150_000;
/** Walls that face a lamp make a room, unless they are closer together than this, which supposes metres. */
const MAX_CRATE_SIZE = 2;

const ray = new Ray();
// Only a large mesh whose triangles are in no order takes a ray so long.
ray.mostWork = 40_000;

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
  /** The farthest place that the lamp lights, and how far that is. */
  readonly farthest = new Float64Array(4);
  /** The mesh met most, by Boyer and Moore's vote, and how many rays met a back face. */
  leader: Item | null = null;
  lead = 0;
  backFaces = 0;
  readonly inputs = new Watch();

  begin(): void {
    this.left = RAYS + SECOND_RAYS;
    this.lead = this.backFaces = this.farthest[3] = 0;
    emptyBox(this.met, 0);
  }

  tally(hit: Item, lamp: Float64Array): void {
    const { met, farthest } = this;
    // A crate counts for more than the goods in it.
    const votes = holdsPoint(hit.box, lamp) ? 16 : 1;
    this.lead += hit === this.leader ? votes : -votes;
    if (this.lead <= 0) this.leader = hit;
    this.lead = Math.abs(this.lead);
    this.backFaces += +!ray.hitFront;
    const farther = this.left > SECOND_RAYS && ray.reach[0] > farthest[3];
    if (farther) farthest[3] = ray.reach[0];
    for (let i = 0; i < 3; i++) {
      met[i] = Math.min(met[i], ray.origin[i] + ray.direction[i] * ray.reach[0]);
      met[i + 3] = Math.max(met[i + 3], ray.origin[i] + ray.direction[i] * ray.reach[0]);
      if (farther) farthest[i] = ray.origin[i] + ray.direction[i] * ray.reach[0] * 0.9;
    }
  }

  conclude(): void {
    const { met, backFaces } = this;
    const leader = this.leader!;
    const size = Math.max(met[3] - met[0], met[4] - met[1], met[5] - met[2]);
    let within = true;
    for (let i = 0; i < 3; i++) within &&= met[i] > leader.box[i] - size / 50 && met[i + 3] < leader.box[i + 3] + size / 50;
    const inside = backFaces > (within ? 0.5 : 0.9) * (RAYS + SECOND_RAYS);
    this.culprit = inside || (size < MAX_CRATE_SIZE && !isInsideOut(leader)) ? leader : null;
    this.leader = null;
    this.enclosure.set(met);
  }
}

export class ShutInSearch {
  /** Rises when the lamps that `culpritOf` names change. */
  version = 0;

  private readonly inquiries = new WeakMap<LightState, Inquiry>();
  private readonly reported = new Watch();
  private credit = MAX_SAVED_WORK;
  /** For posing, charged when the frame's rays are done. */
  private debt = 0;
  private turn = 0;

  constructor(private readonly index: SceneIndex, private readonly eye: Float64Array) {}

  /** Null too if the camera is in there with the lamp. */
  culpritOf(state: LightState): Item | null {
    const inquiry = state.score && state.size ? this.inquiries.get(state) : undefined;
    return inquiry?.culprit && !holdsPoint(inquiry.enclosure, this.eye) ? inquiry.culprit : null;
  }

  /** Does one frame's share, and returns whether there is more to do. */
  advance(lamps: readonly LightState[]): boolean {
    this.credit = Math.min(this.credit - this.debt + WORK_PER_FRAME, MAX_SAVED_WORK);
    this.debt = 0;
    let visited = 0;
    for (; visited < lamps.length && this.credit > 0; visited++) {
      const state = lamps[this.turn % lamps.length];
      if (state.score && state.size && state.kind !== 'sun' && !state.successor && !this.pursue(state)) break;
      this.turn = (this.turn + 1) % lamps.length;
    }
    for (let i = 0; i < lamps.length; i++) if (this.culpritOf(lamps[i])) this.reported.see(lamps[i]).see(this.culpritOf(lamps[i]));
    if (this.reported.changed()) this.version++;
    return visited < lamps.length;
  }

  /** Returns whether the search has ended. @carriedBy Lamp */
  private pursue(state: LightState): boolean {
    const { light, position, axes, views } = state;
    let inquiry = this.inquiries.get(state);
    if (!inquiry) this.inquiries.set(state, (inquiry = new Inquiry()));
    if (!inquiry.left) {
      if (!inquiry.inputs.see(light.worldVersion).see(state.sceneChangedAt).see(light.shadow.version).changed()) return true;
      inquiry.begin();
    }
    for (; inquiry.left; inquiry.left--) {
      const second = inquiry.left <= SECOND_RAYS;
      // A stride that shares no factor with the count visits every direction, and far apart ones first.
      const direction = (inquiry.wayOut + (RAYS + SECOND_RAYS - inquiry.left) * 37) % RAYS;
      ray.aimSpread(direction, RAYS);
      for (let i = 0; i < 3; i++) {
        // One ray goes along the lamp's axis, since a narrow beam may leave between the others.
        if (!direction) ray.direction[i] = axes[6 + i];
        // What is nearer than the near plane casts nothing.
        ray.origin[i] = second ? inquiry.farthest[i] : position[i] + ray.direction[i] * views[0].extent[NEAR];
      }
      if (this.credit <= 0 || !this.cast(state)) return false;
      if (ray.hit) {
        inquiry.tally(ray.hit, position);
        continue;
      }
      if (!second) inquiry.wayOut = direction;
      inquiry.left = 0;
      inquiry.culprit = inquiry.leader = null;
      return true;
    }
    ray.aim();
    inquiry.conclude();
    return true;
  }

  /** False if the frame's share is too little to ready a mesh. @carriedBy Lamp */
  private cast({ bulbs, position }: LightState): boolean {
    const candidates = ray.aim().candidates(this.index.tree, CASTER);
    let ready = true;
    for (let i = 0; i < candidates.length && ready; i++) {
      const item = candidates.items[i];
      const { pose } = item;
      const { geometry, surface } = item.casterBatch!;
      if (surface.cutsHoles || bulbs.includes(item)) continue;
      if (pose && (geometry.elementCount > MAX_POSED_ELEMENTS || !holdsPoint(item.box, position))) continue;
      // A pose may last one frame, so it waits until that frame can cast all the rays.
      if (pose && !pose.baked && this.credit < MAX_SAVED_WORK / 2) {
        ready = false;
        break;
      }
      const tree = TriangleTree.of(item.mesh.posed());
      if (pose) this.debt += 4 * tree.grow(tree.count);
      else this.credit -= tree.grow(Math.max(this.credit, 0));
      ready = tree.complete;
      if (ready) ray.test(item);
    }
    candidates.empty();
    this.credit -= ray.work;
    // A ray that gave up may have got out.
    if (ray.work > ray.mostWork) ray.hit = null;
    return ready;
  }
}
