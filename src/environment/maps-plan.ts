import { boxesTouch, copyBox, createBox } from '../maths/box.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import { Watch } from '../maths/watch.js';
import type { Frame } from '../passes/frame.js';
import { LOG_CAPACITY, SHADOW_CHANGED, STILL_CHANGED } from '../spatial/change-log.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { isGroundLowest, SkyCasters, weightBelow } from './casters.js';
import { type Directions, directionsOf } from './directions.js';
import { fitLevels, Level, MAX_LEVELS } from './levels.js';
import type { Picture } from './picture.js';
import { SKY_LAYOUT, writeViews } from './views.js';

/** Texels along a tile, for one level and for more; then the same with tints, which triple the memory. A phone's does not grow. */
const TILE_SIZES = { live: [256, 256, 256, 192], refining: [512, 384, 384, 256], phone: [192, 136, 96, 78] };
const MIN_DIRECTIONS = 16;
/** The most triangles, in all views together, to draw for the whole scene; and in every frame, for meshes that keep moving. */
const STILL_BUDGET = 128e6;
const MOVING_BUDGET = 4e6;
/** A mesh keeps moving if it moved in this many frames running, within so many frames. */
const KEEPS_MOVING = 3;
const LATELY = 30;
/** With fewer still triangles, drawing them again is quicker than copying them from a twin. */
const WORTH_A_TWIN = 2000;
/** With more triangles of glass and blended surfaces, the tints are kept while other meshes move. */
const WORTH_KEEPING_TINTS = 8000;

const changed = createBox();

/** What to draw for one level in this frame. Without a twin, `casters` is all of them; with one, the moving ones. */
export class LevelJob {
  stale = true;
  twinned = false;
  twinStale = true;
  /** Whether to draw the maps, and the twin first. */
  draws = false;
  drawsTwin = false;
  /** Whether to draw the tints, and when. Drawn before the movers, they hold also the glass that a mover hides from the light. */
  tints: 'no' | 'before-movers' | 'last' = 'no';
  readonly tinters = new SkyCasters();
  readonly casters = new SkyCasters();
  readonly stillCasters = new SkyCasters();
  readonly inputs = new Watch();
}

/** Chooses the directions and levels of the sky's maps, and finds what is stale in them. It needs no GL. */
export class SkyPlan {
  readonly levels = Array.from({ length: MAX_LEVELS }, () => new Level());
  readonly jobs = this.levels.map(() => new LevelJob());
  levelCount = 1;
  directions!: Directions;
  groundIsLowest = false;
  /** Of all the casters, and of those that moved lately. */
  triangles = 0;
  private movingTriangles = 0;
  /** Of the glass and blended surfaces, and whether any of those moved lately. */
  tintTriangles = 0;
  private tintsMove = false;
  /** Whether meshes that keep moving, and not the whole scene, set the number of directions. */
  private busy = false;

  private index: SceneIndex | null = null;
  private logRead = 0;
  private rotation = 0;
  /** The index's version when the view was last settled. Until that changes, nothing counts as moving. */
  private restedAt = -1;
  private readonly shared = new Watch();

  tileSize({ small }: Frame, refining: boolean): number {
    const sizes = TILE_SIZES[small ? 'phone' : refining ? 'refining' : 'live'];
    return sizes[+(this.levelCount > 1) + (this.tintTriangles && 2)];
  }

  /** Returns whether the views have changed. */
  aim(frame: Frame, picture: Picture, rotation: number, resting: boolean): boolean {
    const { index, eye, small } = frame;
    const { levels, jobs, shared } = this;
    this.levelCount = fitLevels(levels, index.tree.bounds, eye, small ? 2 : MAX_LEVELS);
    this.groundIsLowest = isGroundLowest(frame, levels[0]);
    if (resting || index !== this.index) this.restedAt = resting ? index.version : -1;
    this.directions = directionsOf(picture, this.affordable(frame, this.restedAt === index.version), weightBelow(frame, levels[0]));
    this.rotation = rotation;
    shared.see(index).see(this.directions).see(rotation).see(levels[0].version).see(this.levelCount);
    const all = shared.see(this.groundIsLowest).see(this.tintTriangles).changed();
    let any = all;
    for (let i = 0; i < this.levelCount; i++) {
      if (!jobs[i].inputs.see(levels[i].version).changed() && !all) continue;
      any = jobs[i].stale = jobs[i].twinStale = true;
    }
    this.catchUp(index);
    return any;
  }

  writeViews(block: Float32Array, directions: Float32Array, size: number): void {
    writeViews(block, directions, this.rotation * RADIANS_PER_DEGREE, this.levels, this.levelCount, size);
  }

  /** Lists the draws of the levels that are stale. A mesh that moves is drawn over a copy of all that does not. */
  renew(frame: Frame, mayTwin: boolean): void {
    const { levels, jobs } = this;
    const twinned = mayTwin && this.movingTriangles > 0 && this.triangles - this.movingTriangles > WORTH_A_TWIN;
    for (let i = 0; i < MAX_LEVELS; i++) {
      const job = jobs[i];
      job.twinned = twinned;
      job.draws = job.stale && i < this.levelCount;
      job.drawsTwin = job.draws && twinned && job.twinStale;
      if (job.drawsTwin) job.stillCasters.list(frame, levels[i], levels[0], 'still');
      if (job.draws) job.casters.list(frame, levels[i], levels[0], twinned ? 'moving' : 'all');
      const keeps = twinned && this.tintTriangles > WORTH_KEEPING_TINTS && !this.tintsMove;
      job.tints = !job.draws || !this.tintTriangles || (keeps && !job.drawsTwin) ? 'no' : keeps ? 'before-movers' : 'last';
      if (job.tints !== 'no') job.tinters.list(frame, levels[i], levels[0], 'tints');
      job.twinStale = !twinned || (job.twinStale && !job.drawsTwin);
      job.stale = false;
    }
  }

  describeShortfall(): string {
    const { count } = this.directions;
    return count === SKY_LAYOUT.SKY_DIRECTIONS ? '' : `The environment casts shadows from ${count} directions, `
      + `not ${SKY_LAYOUT.SKY_DIRECTIONS}, because so many triangles ${this.busy ? 'keep moving' : 'cast'}.`;
  }

  invalidate(): void {
    for (const job of this.jobs) job.stale = job.twinStale = true;
  }

  private affordable({ index: { casterTriangles: triangles, movers, tinters, tick }, small }: Frame, resting: boolean): number {
    this.triangles = triangles;
    let busy = (this.movingTriangles = this.tintTriangles = 0);
    for (let i = 0; i < tinters.length; i++) this.tintTriangles += tinters[i].castTriangles;
    this.tintsMove = false;
    for (let i = 0; i < movers.length; i++) {
      this.tintsMove ||= movers[i].tints;
      this.movingTriangles += movers[i].castTriangles;
      if (!resting && movers[i].framesMoving >= KEEPS_MOVING && tick - movers[i].movedAt < LATELY) busy += movers[i].castTriangles;
    }
    if (busy && this.tintsMove) busy = Math.max(busy, this.tintTriangles);
    this.busy = busy / MOVING_BUDGET > triangles / STILL_BUDGET;
    const load = Math.max(this.triangles / STILL_BUDGET, busy / MOVING_BUDGET) * (small ? 2 : 1);
    let count: number = SKY_LAYOUT.SKY_DIRECTIONS;
    while (count > MIN_DIRECTIONS && count * load > 1) count >>= 1;
    return count;
  }

  private catchUp(index: SceneIndex): void {
    const { log } = index;
    const { jobs, levels } = this;
    if (index !== this.index || log.total - this.logRead > LOG_CAPACITY) {
      this.invalidate();
      this.logRead = log.total;
    }
    for (this.index = index; this.logRead < log.total; this.logRead++) {
      const entry = this.logRead % LOG_CAPACITY;
      copyBox(changed, 0, log.boxes, entry * 6);
      for (let i = 0; i < this.levelCount; i++) {
        if (i && !boxesTouch(changed, levels[i].box)) continue;
        jobs[i].stale ||= (log.kinds[entry] & SHADOW_CHANGED) > 0;
        jobs[i].twinStale ||= (log.kinds[entry] & STILL_CHANGED) > 0;
      }
    }
  }
}
