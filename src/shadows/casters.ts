import { nearestDistance } from '../maths/box.js';
import { boxOutside, FAR, FRUSTUM_PLANES, NEAR } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import { CASTER, GROUND } from '../spatial/box-tree.js';
import type { DrawList, DrawRange } from '../spatial/draw-list.js';
import type { Item } from '../spatial/item.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { shadesCascade } from './cascade-splits.js';
import { lightsGroundFromAbove } from './ground.js';
import type { ShadowPolicy } from './limits.js';
import type { Rect } from './rect.js';
import type { ShadowView } from './light-state.js';

/** A light or mesh that has moved for this many frames running is expected to go on. */
const KEEPS_MOVING = 3;

/** The casters to draw in a part of a view: found, narrowed, then queued. */
export class CasterSelection {
  private readonly found = new List<Item>();
  private readonly planes = new Float64Array(FRUSTUM_PLANES * 4);

  constructor(private readonly index: SceneIndex, private readonly drawList: DrawList) {}

  find(view: ShadowView, rect: Rect, policy: ShadowPolicy): void {
    view.writeRectPlanes(this.planes, rect);
    this.index.tree.query(this.found, CASTER, this.planes, policy.frustumCulling ? FRUSTUM_PLANES : 0);
  }

  findMovers(view: ShadowView, rect: Rect): void {
    const { found, planes } = this;
    const { movers, tree } = this.index;
    view.writeRectPlanes(planes, rect);
    found.length = 0;
    for (let i = 0; i < movers.length; i++) if (!boxOutside(planes, FRUSTUM_PLANES, tree.boxes, movers[i].slot * 6)) found.push(movers[i]);
  }

  stillTriangles(): number {
    const { items, length } = this.found;
    let elements = 0;
    for (let i = 0; i < length; i++) if (!items[i].movedAt) elements += items[i].casterBatch!.geometry.elementCount;
    return Math.floor(elements / 3);
  }

  dropMovers(): void {
    const { found } = this;
    let kept = 0;
    for (let i = 0; i < found.length; i++) if (!found.items[i].movedAt) found.items[kept++] = found.items[i];
    found.length = kept;
  }

  /**
   * A light that keeps moving has no use for a cache, so its maps need hold only the casters whose shadows reach the
   * camera's view. Returns whether any was dropped.
   */
  dropUnseen(view: ShadowView, eye: Viewpoint, policy: ShadowPolicy): boolean {
    const { owner, extent, perspective } = view;
    const { found, planes } = this;
    if (owner.framesMoving < KEEPS_MOVING || owner.soft || !policy.skipUnseen || !policy.frustumCulling) return false;
    const texel = (Math.max(extent[3] - extent[0], extent[4] - extent[1]) * (perspective ? extent[FAR] : 1)) / owner.size;
    const margin = texel * (policy.filterTexels + 1);
    let count = 0;
    for (let p = 0; p < eye.planes.length; p += 4) {
      // Each of the camera's planes is moved out to take in the lamp, or dropped if a sun shines in through it.
      let along = 0;
      for (let i = 0; i < 3; i++) along += eye.planes[p + i] * (perspective ? view.origin[i] : view.axes[6 + i]);
      if (!perspective && along > 0) continue;
      for (let i = 0; i < 3; i++) planes[count * 4 + i] = eye.planes[p + i];
      planes[count++ * 4 + 3] = (perspective ? Math.max(eye.planes[p + 3], -along) : eye.planes[p + 3]) + margin;
    }
    const before = found.length;
    found.length = 0;
    for (let i = 0; i < before; i++) {
      if (!boxOutside(planes, count, this.index.tree.boxes, found.items[i].slot * 6)) found.push(found.items[i]);
    }
    return found.length < before;
  }

  /** Cascades overlap, so a mesh that keeps moving would be drawn in most of them in every frame, and read from one. */
  dropIdleMovers(view: ShadowView, eye: Viewpoint, policy: ShadowPolicy): void {
    const { owner } = view;
    const { found, index } = this;
    if (owner.kind !== 'sun' || owner.soft || owner.inHaze || !policy.skipUnseen || !policy.frustumCulling) return;
    let kept = 0;
    for (let i = 0; i < found.length; i++) {
      const item = found.items[i];
      const keepsMoving = item.movedAt === index.tick && item.framesMoving >= KEEPS_MOVING;
      if (keepsMoving && !shadesCascade(item.box, view, eye, index.tree.bounds, policy.filterTexels)) view.owe(item.box);
      else found.items[kept++] = item;
    }
    found.length = kept;
  }

  queue(view: ShadowView, range: DrawRange, policy: ShadowPolicy): void {
    const { items, length } = this.found;
    const culledByRequest = policy.cullFace !== 'none';
    const { bounds } = this.index.tree;
    // A vast ground's own depths round coarsely, so it is moved that far from the light, and nothing else needs the bias.
    const rounding = view.owner.grounded
      ? (bounds[GROUND * 6 + 3] - bounds[GROUND * 6] + bounds[GROUND * 6 + 5] - bounds[GROUND * 6 + 2]) / 2 ** 22 : 0;
    this.drawList.groundLift[0] = lightsGroundFromAbove(view, this.index) ? -rounding : rounding;
    for (let i = 0; i < length; i++) {
      const item = items[i];
      if (!item.blocks || (view.skipsGround && item.ground)) continue;
      if (!view.owner.bulbs.includes(item)) {
        this.drawList.add(item, culledByRequest || this.hidesBackFaces(view, item) ? item.sidedBatch! : item.casterBatch!);
      } else if (item.frameBatch && item.mesh.shell === 'auto') {
        this.drawList.add(item, item.frameBatch);
      }
    }
    this.drawList.flush(view.origin, range);
  }

  /** Lets go of the meshes of past frames. */
  trim(): void {
    this.found.length = 0;
    this.found.trim();
  }

  /**
   * A solid's back faces are hidden unless the near plane cuts it open. Depth maps draw them all the same, as they are
   * cheap there, and close the cracks that polygonOffset's unbounded slope can open.
   */
  private hidesBackFaces(view: ShadowView, item: Item): boolean {
    if (view.owner.kind === 'sun' || !item.sidedBatch!.solid || item.tints) return false;
    // The corners of a face's near plane are less than twice as far as its middle.
    return nearestDistance(this.index.tree.boxes, item.slot * 6, view.origin) > 2 * view.extent[NEAR];
  }
}
