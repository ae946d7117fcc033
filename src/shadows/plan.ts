import { List } from '../maths/list.js';
import type { Lamp } from '../scene/light.js';
import { LOG_CAPACITY } from '../spatial/change-log.js';
import type { DrawList, DrawRange } from '../spatial/draw-list.js';
import type { Item } from '../spatial/item.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { BYTES_PER_TEXEL } from './allocate.js';
import { chooseCasterBias } from './bias.js';
import { cascadeInSight } from './cascade-splits.js';
import { CasterSelection } from './casters.js';
import type { LightChooser } from './choose-lights.js';
import { fitLamp } from './fit-lamp.js';
import { fitSun } from './fit-sun.js';
import { groundShades } from './ground.js';
import type { LightState, ShadowView } from './light-state.js';
import type { ShadowPolicy } from './limits.js';
import { Rect } from './rect.js';

/** A still layer pays once a patch would redraw more still triangles than this, plus one for every so many texels copied. */
const LAYER_MIN_TRIANGLES = 4096;
const TEXELS_PER_TRIANGLE = 64;
const LAYER_IDLE_FRAMES = 600;

/**
 * The work on one view. Without a layer, `rect` is cleared and `casters` drawn. With one, `stillRect` is first
 * cleared, drawn with `stillCasters` and saved; then `rect` is restored from the layer, and `casters` are the movers.
 */
export class ShadowJob {
  view!: ShadowView;
  whole = false;
  readonly rect = new Rect();
  readonly casters: DrawRange = { first: 0, end: 0 };
  readonly stillRect = new Rect();
  readonly stillCasters: DrawRange = { first: 0, end: 0 };
}

const createJob = (): ShadowJob => new ShadowJob();

/** Works out which parts of which shadow views are stale and in sight, and lists the draws that renew them. */
export class ShadowPlanner {
  readonly jobs = new List<ShadowJob>();
  reusedViews = 0;
  /** Whether any view in the atlas keeps a layer. */
  atlasLayered = false;
  /** Whether the atlas holds anything that is still good. */
  atlasKept = false;

  private readonly casters: CasterSelection;
  private logRead = 0;
  private policyVersion = -1;
  private frame = 0;
  private spareBytes = 0;
  private atlasBytes = 0;

  constructor(
    private readonly index: SceneIndex,
    private readonly eye: Viewpoint,
    private readonly policy: ShadowPolicy,
    drawList: DrawList,
  ) {
    this.casters = new CasterSelection(index, policy, drawList);
  }

  plan({ shadowed, allocation }: LightChooser, visible: List<Item>): void {
    const { policy } = this;
    this.frame++;
    this.jobs.length = this.reusedViews = 0;
    this.spareBytes = policy.budget - allocation.bytes;
    this.atlasBytes = allocation.atlasWidth * allocation.atlasHeight * BYTES_PER_TEXEL;
    this.atlasLayered = this.atlasKept = false;
    const overrun = this.index.log.total - this.logRead > LOG_CAPACITY;
    for (let i = 0; i < shadowed.length; i++) {
      const state = shadowed[i];
      if (overrun || policy.version !== this.policyVersion) state.invalidate();
      if (state.score || !policy.skipUnseen) this.fit(state, visible);
      for (let v = 0; v < state.views.length; v++) this.catchUp(state.views[v]);
    }
    this.logRead = this.index.log.total;
    this.policyVersion = policy.version;
    for (let i = 0; i < shadowed.length; i++) {
      const state = shadowed[i];
      for (let v = 0; v < state.views.length; v++) if (this.inSight(state.views[v])) this.planView(state.views[v]);
    }
  }

  /** Takes back the last plan, whose jobs were not done. */
  undo(): void {
    for (let i = 0; i < this.jobs.length; i++) this.jobs.items[i].view.valid = false;
  }

  /** Lets go of the meshes of past frames. */
  trim(): void {
    this.casters.trim();
    this.jobs.trim();
  }

  private fit(state: LightState, visible: List<Item>): void {
    const { light } = state;
    const { index, eye, policy } = this;
    const eyeVersion = light.type === 'directional' ? eye.version : 0;
    const inputs = light.version + light.worldVersion + index.version + index.scene.version + policy.version + eyeVersion;
    if (inputs === state.fittedAt) return;
    state.fittedAt = inputs;
    // Haze is a receiver too, and fills the space below.
    const grounded = light.shadow.bias === 'auto' && policy.skipUnseen && !!index.ground.main && !(index.scene.haze && state.beam[0]);
    if (grounded !== state.grounded) state.invalidate();
    state.grounded = grounded;
    if (light.type !== 'directional' && state.bulbs.update(state.position, light.worldVersion, index)) state.invalidate();
    if (light.type === 'directional') fitSun(state, eye, index.tree, visible, policy.filterTexels);
    else fitLamp(state, light, index.tree, policy.filterTexels);
    chooseCasterBias(state, policy.filterTexels);
    for (let i = 0; i < state.views.length; i++) {
      const view = state.views[i];
      const skipsGround = grounded && view.used && !groundShades(view, index);
      view.valid &&= skipsGround === view.skipsGround;
      view.skipsGround = skipsGround;
    }
  }

  private catchUp(view: ShadowView): void {
    const { log } = this.index;
    if (view.partialFor >= 0 && view.partialFor !== this.eye.version) view.valid = false;
    for (let entry = this.logRead; view.valid && entry < log.total; entry++) {
      view.noteChange(log.boxes, (entry % LOG_CAPACITY) * 6, log.kinds[entry % LOG_CAPACITY]);
    }
    this.atlasKept ||= view.valid && view.owner.kind !== 'cube';
    view.layered &&= view.valid && this.frame - view.layerUsedAt < LAYER_IDLE_FRAMES && this.affordLayer(view.owner);
  }

  /** Takes a layer's memory from what the maps leave spare. The atlas's views share one layer, as large as it is. */
  private affordLayer({ kind, size }: LightState): boolean {
    const bytes = kind === 'cube' ? 2 * size * size * BYTES_PER_TEXEL : this.atlasLayered ? 0 : this.atlasBytes;
    if (bytes > this.spareBytes) return false;
    this.spareBytes -= bytes;
    this.atlasLayered ||= kind !== 'cube';
    return true;
  }

  private inSight(view: ShadowView): boolean {
    const { owner } = view;
    if (!view.used) return false;
    if (!this.policy.skipUnseen) return owner.on;
    // In a plain cube, the filter reads across seams into faces that are out of sight.
    const readAcrossSeams = owner.kind === 'cube' && !owner.cropped;
    if (!owner.score || readAcrossSeams || !this.policy.frustumCulling) return owner.score > 0;
    if (owner.kind === 'sun') return cascadeInSight(owner, view.index, this.eye, this.index.tree.bounds);
    return view.mayMeet(this.eye, (owner.light as Lamp).range);
  }

  private planView(view: ShadowView): void {
    if (view.valid && view.stale.empty) {
      this.reusedViews++;
      return;
    }
    const { size } = view.owner;
    const job = this.jobs.reuse(createJob);
    job.view = view;
    job.whole = !view.valid;
    job.rect.clear();
    job.stillRect.clear();
    if (job.whole) job.rect.set(0, 0, size, size);
    else job.rect.include(view.stale);
    if (!view.layered) this.casters.find(view, job.rect);
    if (job.whole) view.partialFor = this.casters.dropUnseen(view, this.eye) ? this.eye.version : -1;
    else if (!view.layered) this.considerLayer(view, job.rect);
    if (view.layered) this.planLayered(job);
    this.casters.queue(view, job.casters);
    view.valid = true;
    view.stale.clear();
    view.staleStill.clear();
  }

  private planLayered(job: ShadowJob): void {
    const { view } = job;
    const { casters } = this;
    view.layerUsedAt = this.frame;
    job.stillRect.include(view.staleStill);
    job.rect.include(view.staleStill);
    if (!job.stillRect.empty) {
      casters.find(view, job.stillRect);
      casters.dropMovers();
      casters.queue(view, job.stillCasters);
    }
    casters.findMovers(view, job.rect);
  }

  private considerLayer(view: ShadowView, rect: Rect): void {
    const { size } = view.owner;
    const pays = this.index.movers.length > 0 && this.casters.stillTriangles() > LAYER_MIN_TRIANGLES + rect.area / TEXELS_PER_TRIANGLE;
    if (!pays || !this.policy.frustumCulling || !this.affordLayer(view.owner)) return;
    view.layered = true;
    view.staleStill.set(0, 0, size, size);
  }
}
