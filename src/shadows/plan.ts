import { nearestDistance } from '../maths/box.js';
import { boxOutside, FAR, FRUSTUM_PLANES, NEAR } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import type { Lamp } from '../scene/light.js';
import { CASTER, UPRIGHT } from '../spatial/box-tree.js';
import { LOG_CAPACITY } from '../spatial/change-log.js';
import type { DrawList, DrawRange } from '../spatial/draw-list.js';
import type { Item } from '../spatial/item.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { BYTES_PER_TEXEL } from './allocate.js';
import { chooseCasterBias } from './bias.js';
import type { LightChooser } from './choose-lights.js';
import { fitLamp } from './fit-lamp.js';
import { fitSun } from './fit-sun.js';
import { groundShades, hasGround } from './ground.js';
import type { LightState } from './light-state.js';
import type { ShadowPolicy } from './limits.js';
import { Rect } from './rect.js';
import type { ShadowView } from './shadow-view.js';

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

export function layerBytes({ size, kind }: LightState): number {
  return size * size * BYTES_PER_TEXEL * (kind === 'cube' ? 2 : 1);
}

/** Works out which parts of which shadow views are stale and in sight, and lists the draws that renew them. */
export class ShadowPlanner {
  readonly jobs = new List<ShadowJob>();
  reusedViews = 0;

  private readonly found = new List<Item>();
  private readonly planes = new Float64Array(FRUSTUM_PLANES * 4);
  private logRead = 0;
  private policyVersion = -1;
  private frame = 0;
  private spareBytes = 0;

  constructor(
    private readonly index: SceneIndex,
    private readonly eye: Viewpoint,
    private readonly policy: ShadowPolicy,
    private readonly drawList: DrawList,
  ) {}

  plan({ shadowed, allocation }: LightChooser, visible: List<Item>): void {
    const { policy } = this;
    this.frame++;
    this.jobs.length = this.reusedViews = 0;
    this.spareBytes = policy.budget - allocation.bytes;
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

  /** Lets go of the meshes of past frames. */
  trim(): void {
    this.found.length = 0;
    this.found.trim();
    this.jobs.trim();
  }

  private fit(state: LightState, visible: List<Item>): void {
    const { light } = state;
    const { index, eye, policy } = this;
    const inputs = light.version + light.worldVersion + index.version + index.scene.version + policy.version + (light.type === 'directional' ? eye.version : 0);
    if (inputs === state.fittedAt) return;
    state.fittedAt = inputs;
    const grounded = light.shadow.bias === 'auto' && policy.skipUnseen && hasGround(index);
    state.shadingBounds = (grounded ? UPRIGHT : CASTER) * 6;
    if (light.type === 'directional') fitSun(state, eye, index.tree, visible, policy.filterTexels);
    else fitLamp(state, light, index.tree, policy.filterTexels);
    chooseCasterBias(state, policy.filterTexels);
    for (let i = 0; i < state.views.length; i++) {
      const view = state.views[i];
      const skipsGround = grounded && view.used && !groundShades(view, index.tree);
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
    view.layered &&= view.valid && this.frame - view.layerUsedAt < LAYER_IDLE_FRAMES && this.spareBytes >= layerBytes(view.owner);
    if (view.layered) this.spareBytes -= layerBytes(view.owner);
  }

  private inSight(view: ShadowView): boolean {
    const { owner } = view;
    if (!view.used) return false;
    if (!this.policy.skipUnseen) return owner.on;
    // In a plain cube, the filter reads across seams into faces that are out of sight.
    const readAcrossSeams = owner.kind === 'cube' && !owner.cropped;
    if (!owner.score || owner.kind === 'sun' || readAcrossSeams || !this.policy.frustumCulling) return owner.score > 0;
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
    if (!view.layered) this.findCasters(view, job.rect);
    if (job.whole) this.dropUnseenCasters(view);
    else if (!view.layered) this.considerLayer(view, job.rect);
    if (view.layered) this.planLayered(job);
    else this.queueCasters(view, this.found.items, this.found.length, false, job.casters);
    view.valid = true;
    view.stale.clear();
    view.staleStill.clear();
  }

  private planLayered(job: ShadowJob): void {
    const { view } = job;
    const { found } = this;
    const { movers, tree } = this.index;
    view.layerUsedAt = this.frame;
    job.stillRect.include(view.staleStill);
    job.rect.include(view.staleStill);
    if (!job.stillRect.empty) {
      this.findCasters(view, job.stillRect);
      this.queueCasters(view, found.items, found.length, true, job.stillCasters);
    }
    view.writeRectPlanes(this.planes, job.rect);
    found.length = 0;
    for (let i = 0; i < movers.length; i++) if (!boxOutside(this.planes, FRUSTUM_PLANES, tree.boxes, movers[i].slot * 6)) found.push(movers[i]);
    this.queueCasters(view, found.items, found.length, false, job.casters);
  }

  private findCasters(view: ShadowView, rect: Rect): void {
    view.writeRectPlanes(this.planes, rect);
    this.index.tree.query(this.found, CASTER, this.planes, this.policy.frustumCulling ? FRUSTUM_PLANES : 0);
  }

  private considerLayer(view: ShadowView, rect: Rect): void {
    const { found } = this;
    const { size } = view.owner;
    let stillTriangles = 0;
    for (let i = 0; i < found.length; i++) if (!found.items[i].movedAt) stillTriangles += found.items[i].casterBatch!.geometry.elementCount / 3;
    const pays = this.index.movers.length > 0 && stillTriangles > LAYER_MIN_TRIANGLES + rect.area / TEXELS_PER_TRIANGLE;
    if (!pays || this.spareBytes < layerBytes(view.owner) || !this.policy.frustumCulling) return;
    this.spareBytes -= layerBytes(view.owner);
    view.layered = true;
    view.staleStill.set(0, 0, size, size);
  }

  /** A light that keeps moving has no use for a cache, so its maps need hold only the casters whose shadows reach the view. */
  private dropUnseenCasters(view: ShadowView): void {
    const { owner, extent } = view;
    const { found, planes, eye, policy } = this;
    view.partialFor = -1;
    if (owner.framesMoving < 3 || owner.soft || !policy.skipUnseen || !policy.frustumCulling) return;
    const texel = (Math.max(extent[3] - extent[0], extent[4] - extent[1]) * (view.perspective ? extent[FAR] : 1)) / owner.size;
    let count = 0;
    for (let p = 0; p < eye.planes.length; p += 4) {
      // Each of the camera's planes is moved out to take in the lamp, or dropped if a sun shines in through it.
      const toward = view.perspective ? owner.position : view.axes;
      const at = view.perspective ? 0 : 6;
      const along = eye.planes[p] * toward[at] + eye.planes[p + 1] * toward[at + 1] + eye.planes[p + 2] * toward[at + 2];
      if (!view.perspective && along > 0) continue;
      for (let i = 0; i < 3; i++) planes[count * 4 + i] = eye.planes[p + i];
      planes[count++ * 4 + 3] = (view.perspective ? Math.max(eye.planes[p + 3], -along) : eye.planes[p + 3]) + texel * (policy.filterTexels + 1);
    }
    let kept = 0;
    for (let i = 0; i < found.length; i++) {
      if (!boxOutside(planes, count, this.index.tree.boxes, found.items[i].slot * 6)) found.items[kept++] = found.items[i];
    }
    if (kept < found.length) view.partialFor = eye.version;
    found.length = kept;
  }

  private queueCasters(view: ShadowView, items: Item[], count: number, stillOnly: boolean, range: DrawRange): void {
    const { boxes } = this.index.tree;
    const { planes } = view;
    const bySide = this.policy.cullFace !== 'none';
    for (let i = 0; i < count; i++) {
      const item = items[i];
      if ((stillOnly && item.movedAt) || (view.skipsGround && item.level)) continue;
      let sided = bySide;
      if (!sided && item.sidedBatch!.solid && view.owner.kind === 'cube') {
        // A solid's back faces are hidden unless the near plane cuts it open. Depth maps draw them all the same, as
        // they are cheap there, and close the cracks that polygonOffset's unbounded slope can open.
        let nearest = planes[NEAR * 4 + 3];
        for (let axis = 0; axis < 3; axis++) nearest += planes[NEAR * 4 + axis] * boxes[item.slot * 6 + (planes[NEAR * 4 + axis] > 0 ? axis : axis + 3)];
        sided = nearest > 0 || nearestDistance(boxes, item.slot * 6, view.origin) > 2 * view.extent[NEAR];
      }
      this.drawList.add(item, sided ? item.sidedBatch! : item.casterBatch!);
    }
    this.drawList.flush(view.origin, range);
  }
}
