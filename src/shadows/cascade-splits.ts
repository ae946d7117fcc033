import { createBox, farthestDistance, nearestDistance } from '../maths/box.js';
import { boxOutside, FAR, FRUSTUM_PLANES, NEAR, TOP } from '../maths/frustum.js';
import type { List } from '../maths/list.js';
import { ceilToLadder, clamp, floorToLadder } from '../maths/types.js';
import type { ShadowSettings } from '../scene/shadow-settings.js';
import { RECEIVER } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import type { LightState, ShadowView } from './light-state.js';

/** The share of each cascade, at its end, that blends into the next or fades out. */
export const CASCADE_BLEND = 0.1;

const span = new Float64Array(2);
const swept = createBox();

/**
 * In perspective a cascade is a shell of distance from the eye, not of depth, and the splits depend on where the
 * camera is but not on where it looks: turning then changes no point's cascade, nor any cascade's texel size.
 */
function perspectiveSplits(state: LightState, limit: number, eye: Viewpoint, receivers: Float64Array): void {
  const toFarCorner = eye.extent[FAR] * eye.cornerStretch;
  const farthest = Math.min(ceilToLadder(farthestDistance(receivers, 0, eye.origin) + eye.extent[NEAR], 2), toFarCorner);
  const end = Math.min(limit, farthest);
  // The near plane hints at the scene's scale. Nothing is looked at from so close, so the series starts well beyond it.
  const closest = Math.max(Math.min(eye.extent[NEAR] * 40, end / 8), Math.min(end / 512, 4));
  const start = clamp(floorToLadder(nearestDistance(receivers, 0, eye.origin), 2), closest, end / 1.5);
  // Over a vast scene the far cascades stretch, and the first stays as it is in a scene 512 times deeper than `start`.
  const bend = 1 + Math.max(Math.log(Math.log2(end / start) / 9), 0) / Math.log(Math.max(state.viewCount, 2));
  for (let i = 0; i < state.viewCount; i++) state.splits[i] = start * (end / start) ** (((i + 1) / state.viewCount) ** bend);
  state.fadeStart = farthest <= limit ? end : end * (1 - CASCADE_BLEND);
}

/** Narrows `span` to the depths at which an orthographic view's cross-section can touch a box. */
function clipToBox(eye: Viewpoint, box: Float64Array): void {
  const { axes, halfSection, origin } = eye;
  for (let i = 0; i < 3; i++) {
    const a = (box[i] - origin[i] - halfSection[i]) / axes[6 + i];
    const b = (box[i + 3] - origin[i] + halfSection[i]) / axes[6 + i];
    if (Math.abs(axes[6 + i]) < 1e-9) continue;
    span[0] = Math.max(span[0], Math.min(a, b));
    span[1] = Math.min(span[1], Math.max(a, b));
  }
}

/** An orthographic pixel is the same size at any depth, so the cascades share equally the depths that hold receivers. */
function orthographicSplits(state: LightState, limit: number, eye: Viewpoint, receivers: Float64Array, visible: List<Item>): void {
  let start = Infinity;
  let end = -Infinity;
  for (let i = 0; i < visible.length; i++) {
    if (!visible.items[i].batch!.receives) continue;
    span[0] = eye.extent[NEAR];
    span[1] = limit;
    clipToBox(eye, visible.items[i].box);
    clipToBox(eye, receivers);
    if (span[0] > span[1]) continue;
    start = Math.min(start, span[0]);
    end = Math.max(end, span[1]);
  }
  if (start > end) start = end = eye.extent[NEAR];
  const length = ceilToLadder(Math.max((end - start) * 1.01, eye.extent[TOP] * 2), 1);
  state.splitsStart = start;
  for (let i = 0; i < state.viewCount; i++) state.splits[i] = start + (length * (i + 1)) / state.viewCount;
  state.fadeStart = start + length;
  if (end < limit || limit === eye.extent[FAR]) return;
  for (let i = 0; i < state.viewCount; i++) state.splits[i] = Math.min(state.splits[i], limit);
  state.fadeStart = limit - (limit - start) * CASCADE_BLEND;
}

export function chooseSplits(
  state: LightState, shadow: ShadowSettings, eye: Viewpoint, receivers: Float64Array, visible: List<Item>,
): void {
  const { splits, distance } = shadow;
  state.splitsStart = eye.perspective ? 0 : Math.min(eye.extent[NEAR], 0);
  if (splits !== 'auto') {
    for (let i = 0; i < splits.length; i++) state.splits[i] = splits[i];
    state.fadeStart = splits[splits.length - 1] * (1 - CASCADE_BLEND);
    return;
  }
  const limit = distance === 'auto' ? Infinity : distance;
  if (eye.perspective) perspectiveSplits(state, limit, eye, receivers);
  else orthographicSplits(state, Math.min(limit, eye.extent[FAR]), eye, receivers, visible);
}

/** The distance from which a cascade is read, counting the band in which the one before blends into it. */
export function cascadeStart({ splits, splitsStart }: LightState, index: number): number {
  return index ? splits[index - 1] - (splits[index - 1] - splitsStart) * CASCADE_BLEND : splitsStart;
}

/** Whether a cascade's part of the view may hold a receiver. Looking down, the far cascades lie underground. */
export function cascadeInSight(state: LightState, index: number, eye: Viewpoint, bounds: Float64Array): boolean {
  const { axes, extent, halfSection, origin, perspective } = eye;
  const end = Math.min(state.splits[index], extent[FAR]);
  // Shaders find the distance in single precision.
  const margin = Math.abs(end) / 1000;
  const near = index ? cascadeStart(state, index) / eye.cornerStretch - margin : extent[NEAR];
  const far = end + margin;
  for (let i = 0; i < 3; i++) {
    const nearHalf = halfSection[i] * (perspective ? near : 1);
    const farHalf = halfSection[i] * (perspective ? far : 1);
    const low = origin[i] + Math.min(near * axes[6 + i] - nearHalf, far * axes[6 + i] - farHalf);
    const high = origin[i] + Math.max(near * axes[6 + i] + nearHalf, far * axes[6 + i] + farHalf);
    if (high < bounds[RECEIVER * 6 + i] || low > bounds[RECEIVER * 6 + i + 3]) return false;
  }
  return near <= far;
}

/** False only if a box's shadow falls on nothing that is in sight and reads this cascade. */
export function shadesCascade(box: Float64Array, view: ShadowView, eye: Viewpoint, bounds: Float64Array, filterTexels: number): boolean {
  const { owner, index, extent, axes } = view;
  const margin = (Math.max(extent[3] - extent[0], extent[4] - extent[1]) * (filterTexels + 1)) / owner.size;
  let length = 1e30;
  for (let i = 0; i < 3; i++) {
    const toLeave = axes[6 + i] > 0 ? bounds[RECEIVER * 6 + i + 3] - box[i] : box[i + 3] - bounds[RECEIVER * 6 + i];
    length = Math.min(length, Math.max(toLeave + margin, 0) / (Math.abs(axes[6 + i]) + 1e-30));
  }
  for (let i = 0; i < 3; i++) {
    swept[i] = box[i] + Math.min(axes[6 + i] * length, 0) - margin;
    swept[i + 3] = box[i + 3] + Math.max(axes[6 + i] * length, 0) + margin;
  }
  if (boxOutside(eye.planes, FRUSTUM_PLANES, swept, 0)) return false;
  if (!eye.perspective) return true;
  return farthestDistance(swept, 0, eye.origin) >= cascadeStart(owner, index)
    && nearestDistance(swept, 0, eye.origin) <= owner.splits[index];
}
