import { List } from '../maths/list.js';
import { LOG_CAPACITY } from '../spatial/change-log.js';
import type { DrawList, DrawRange } from '../spatial/draw-list.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { CasterSelection } from './casters.js';
import { StillLayers } from './layers.js';
import type { LightState, ShadowView } from './light-state.js';
import type { ShadowPolicy } from './limits.js';
import { Rect } from './rect.js';
import { TintPlan } from './tints.js';

/** One rectangle of a view, or of its still layer, and the casters to draw in it. */
export class ShadowJob {
  view!: ShadowView;
  /** How the rectangle starts out: 'layer' and 'clear' clear it, in the layer and in the map; 'restore' copies it from the layer. */
  kind: 'layer' | 'clear' | 'restore' = 'clear';
  whole = false;
  readonly rect = new Rect();
  readonly casters: DrawRange = { first: 0, end: 0 };
}

const createJob = (): ShadowJob => new ShadowJob();
const everything = new Rect();

/** Follows the scene's changes for a set of views, and lists the draws that renew those asked for. A view's jobs lie together. */
export class ShadowJobs extends List<ShadowJob> {
  readonly layers = new StillLayers();
  readonly tints: TintPlan;
  /** Whether the atlas holds anything that is still good. */
  atlasKept = false;
  viewsDrawn = 0;
  viewsReused = 0;

  private readonly casters: CasterSelection;
  private logRead = 0;

  constructor(private readonly index: SceneIndex, private readonly eye: Viewpoint, drawList: DrawList) {
    super();
    this.casters = new CasterSelection(index, drawList);
    this.tints = new TintPlan(index, drawList);
  }

  /** Starts a frame: marks in these lights' views what has changed since the last. */
  catchUp(lights: readonly LightState[]): void {
    const { log } = this.index;
    this.length = this.viewsDrawn = this.viewsReused = 0;
    this.atlasKept = false;
    for (let i = 0; i < lights.length; i++) {
      const { views, inCube } = lights[i];
      if (log.total - this.logRead > LOG_CAPACITY) lights[i].invalidate();
      for (let v = 0; v < views.length; v++) {
        const view = views[v];
        if (view.partialFor >= 0 && view.partialFor !== this.eye.version) view.valid = false;
        for (let entry = this.logRead; view.valid && entry < log.total; entry++) {
          view.noteChange(log.boxes, (entry % LOG_CAPACITY) * 6, log.kinds[entry % LOG_CAPACITY]);
        }
        this.layers.review(view);
        this.atlasKept ||= view.valid && !inCube;
      }
    }
    this.logRead = log.total;
  }

  renew(view: ShadowView, policy: ShadowPolicy): void {
    const { casters } = this;
    const { stale } = view;
    if (view.valid && !stale.count) {
      this.viewsReused++;
      return;
    }
    this.viewsDrawn++;
    this.tints.review(view);
    if (view.valid) {
      this.patch(view, policy);
    } else {
      everything.set(0, 0, view.owner.size, view.owner.size);
      casters.find(view, everything, policy);
      view.partialFor = casters.dropUnseen(view, this.eye, policy) ? this.eye.version : -1;
      this.add(view, 'clear', everything, policy);
    }
    view.valid = true;
    stale.clear();
    view.staleStill.clear();
  }

  /** Takes back this frame's jobs, which were not done. */
  undo(): void {
    for (let i = 0; i < this.length; i++) this.items[i].view.valid = false;
    this.tints.undo();
  }

  /** Lets go of the meshes of past frames. */
  override trim(): void {
    this.casters.trim();
    this.tints.trim();
    super.trim();
  }

  private patch(view: ShadowView, policy: ShadowPolicy): void {
    const { casters, layers } = this;
    const { stale, staleStill } = view;
    let done = 0;
    for (; done < stale.count && !view.layered; done++) {
      casters.find(view, stale.rects[done], policy);
      if (!done && this.index.movers.length && policy.frustumCulling) layers.consider(view, stale.rects[0], casters.stillTriangles());
      if (!view.layered) this.add(view, 'clear', stale.rects[done], policy);
    }
    if (!view.layered) return;
    layers.use(view);
    if (!staleStill.empty) {
      casters.find(view, staleStill, policy);
      casters.dropMovers();
      this.add(view, 'layer', staleStill, policy);
    }
    for (let i = 0; i < stale.count; i++) {
      casters.findMovers(view, stale.rects[i]);
      this.add(view, 'restore', stale.rects[i], policy);
    }
  }

  private add(view: ShadowView, kind: ShadowJob['kind'], rect: Rect, policy: ShadowPolicy): void {
    const job = this.reuse(createJob);
    job.view = view;
    job.kind = kind;
    job.whole = !view.valid;
    job.rect.copy(rect);
    this.casters.dropIdleMovers(view, this.eye, policy);
    this.casters.queue(view, job.casters, policy);
  }
}
