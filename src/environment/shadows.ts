import type { Device } from '../gpu/device.js';
import { UNIT } from '../gpu/state.js';
import { isEmptyBox } from '../maths/box.js';
import type { Color, Vec3 } from '../maths/types.js';
import { Watch } from '../maths/watch.js';
import type { Frame, Gpu } from '../passes/frame.js';
import type { SkyMapsState } from '../passes/sky.js';
import { UPRIGHT } from '../spatial/box-tree.js';
import { REFINEMENTS } from './directions.js';
import type { PicturedEnvironment } from './picture.js';
import { SkyMapsPass } from './maps-pass.js';
import { LevelJob, SkyPlan } from './maps-plan.js';
import { SkyMaps } from './maps.js';
import { readDirection } from './views.js';
import { VisibilityPass } from './visibility-pass.js';

/** Settling draws the whole scene in every view of every pass, so a large scene gets fewer passes: this many triangles' worth. */
const SETTLING_TRIANGLES = { desktop: 500e6, phone: 100e6, software: 50e6 };
const MIN_PASSES = 4;

/** The environment's shadows: the cached maps, what the camera sees of them, and their refinement while nothing changes. */
export class SkyShadows implements SkyMapsState {
  /** How many refining passes the present view has had, and is to have. */
  refinements = 0;
  wanted = REFINEMENTS;
  shortfall = '';
  viewsDrawn = 0;
  viewsReused = 0;
  draws = 0;
  triangles = 0;

  private readonly plan = new SkyPlan();
  private readonly device: Device;
  private readonly live: SkyMaps;
  /** The maps of one refining pass, which would otherwise cost the live ones their cache. */
  private readonly scratch: SkyMaps;
  private readonly scratchJobs = this.plan.jobs.map(() => new LevelJob());
  private readonly mapsPass: SkyMapsPass;
  private readonly visibility: VisibilityPass;
  private readonly viewInputs = new Watch();
  private work: 'none' | 'live' | 'refine' = 'none';

  constructor(gpu: Gpu) {
    this.device = gpu.device;
    this.live = new SkyMaps(gpu.device);
    this.scratch = new SkyMaps(gpu.device);
    this.mapsPass = new SkyMapsPass(gpu);
    this.visibility = new VisibilityPass(gpu);
  }

  /** Whether a scene has anything that could shade anything. */
  static needed({ index: { tree, casterTriangles } }: Frame): boolean {
    return casterTriangles > 0 && !isEmptyBox(tree.bounds, UPRIGHT * 6);
  }

  get count(): number {
    return this.live.count;
  }

  get levels(): number {
    return this.plan.levelCount;
  }

  redrew(level: number): boolean {
    return this.plan.jobs[level].draws;
  }

  direction(index: number): [Vec3, Color] {
    return readDirection(this.live.block, index);
  }

  link(frame: Frame): void {
    this.mapsPass.reserve(frame);
    this.visibility.link(frame);
  }

  prepare(frame: Frame, { picture, rotation }: PicturedEnvironment, refine: boolean): void {
    const { plan, live, viewInputs } = this;
    const aimed = plan.aim(frame, picture, rotation, refine);
    if (live.ensure(plan.tileSize(frame, false), plan.levelCount, plan.tintTriangles > 0)) plan.invalidate();
    if (aimed || live.viewsChanged) this.aim(live, plan.directions.live);
    if (aimed) this.shortfall = plan.describeShortfall();
    viewInputs.see(frame).see(frame.width).see(frame.height).see(frame.eye.version).see(frame.index.version);
    // The first refining pass may bring back directions that moving meshes had cost, and that is no interruption.
    const changed = viewInputs.see(picture).see(rotation).changed() || (aimed && !refine);
    if (changed || aimed) this.refinements = 0;
    const budget = SETTLING_TRIANGLES[this.device.capabilities.software ? 'software' : frame.small ? 'phone' : 'desktop'];
    this.wanted = REFINEMENTS;
    while (this.wanted > MIN_PASSES && this.wanted * plan.triangles * live.count > budget) this.wanted >>= 1;
    this.work = changed ? 'live' : refine && this.refinements < this.wanted ? 'refine' : 'none';
    plan.renew(frame, this.work === 'live' || (this.work === 'none' && !this.refinements));
    for (let level = 0; level < plan.levelCount; level++) if (plan.jobs[level].draws && plan.jobs[level].twinned) live.twin(level);
    if (!plan.jobs[0].twinned) live.freeTwins();
    if (this.work === 'refine') this.prepareRefinement(frame);
    else if (changed || this.refinements === this.wanted) this.scratch.free();
    if (this.work !== 'none') this.visibility.reserve(frame, this.work === 'refine');
  }

  draw(frame: Frame): void {
    const { plan, live, scratch, work } = this;
    this.viewsDrawn = this.draws = this.triangles = 0;
    if (work === 'refine') this.drawMaps(frame, scratch, this.scratchJobs);
    if (work === 'refine') this.trace(frame, scratch, this.refinements++);
    if (work === 'refine' && this.refinements === this.wanted) scratch.free();
    const refined = this.viewsDrawn;
    this.drawMaps(frame, live, plan.jobs);
    this.viewsReused = live.count * plan.levelCount - (this.viewsDrawn - refined);
    if (work === 'live') this.trace(frame, live, 0);
  }

  bind(seenThrough: boolean): void {
    this.visibility.bind();
    if (!seenThrough) return;
    // A unit holds an array beside a plain texture, and each program reads the one that it declares. Twin: arriving.glsl.
    this.live.bind(UNIT.SKY_SHADOWS);
    this.live.bind(UNIT.BEHIND);
  }

  undo(): void {
    this.plan.invalidate();
    this.viewInputs.reset();
  }

  free(): void {
    this.live.free();
    this.scratch.free();
    this.visibility.free();
    this.viewInputs.reset();
  }

  private prepareRefinement(frame: Frame): void {
    const { plan, scratch, scratchJobs } = this;
    scratch.ensure(plan.tileSize(frame, true), plan.levelCount, plan.tintTriangles > 0);
    this.aim(scratch, plan.directions.refinement(this.refinements));
    scratchJobs.forEach((job, level) => {
      job.draws = level < plan.levelCount;
      job.tints = job.draws && scratch.tints ? 'last' : 'no';
      if (job.draws) job.casters.list(frame, plan.levels[level], plan.levels[0], 'all');
      if (job.tints !== 'no') job.tinters.list(frame, plan.levels[level], plan.levels[0], 'tints');
    });
  }

  private aim(maps: SkyMaps, directions: Float32Array): void {
    this.plan.writeViews(maps.block, directions, maps.size);
    maps.count = this.plan.directions.count;
    maps.viewsChanged = true;
  }

  private drawMaps(frame: Frame, maps: SkyMaps, jobs: readonly LevelJob[]): void {
    const { levels, groundIsLowest } = this.plan;
    maps.upload(frame, levels, groundIsLowest);
    const { draws, triangles } = this.device;
    for (let level = 0; level < jobs.length; level++) {
      if (!jobs[level].draws) continue;
      this.mapsPass.draw(frame, maps, level, jobs[level], groundIsLowest);
      this.viewsDrawn += maps.count;
    }
    this.draws += this.device.draws - draws;
    this.triangles += this.device.triangles - triangles;
  }

  private trace(frame: Frame, maps: SkyMaps, before: number): void {
    if (!before) this.visibility.record(frame);
    this.visibility.trace(maps, before);
  }
}
