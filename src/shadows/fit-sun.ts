import { createBox, isEmptyBox } from '../maths/box.js';
import { BOTTOM, FAR, Frustum, LEFT, NEAR, RIGHT, TOP } from '../maths/frustum.js';
import type { List } from '../maths/list.js';
import { ceilToLadder } from '../maths/types.js';
import type { ShadowSettings } from '../scene/shadow-settings.js';
import { type BoxTree, CASTER, UPRIGHT } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { cascadeStart, chooseSplits } from './cascade-splits.js';
import { boundSunlit } from './ground.js';
import type { LightState, ShadowView } from './light-state.js';

/** A cascade's window moves in steps of this share of its width. Between steps its map stays as drawn. */
const WINDOW_STEP = 1 / 12;
/** The widest penumbra's radius, as a share of a cascade's width. */
export const SOFT_REACH = 1 / 16;
/** How much narrower than its slice a window may be, on either axis. */
const MAX_ZOOM = 8;
/** The texel grid hangs from the nearest multiple of this, so that a turning sun sweeps it no faster far from the origin. */
const ANCHOR_SPACING = 1000;

const ENDLESS = 1e30;

const lightSpace = new Frustum();
lightSpace.perspective = false;
const castersInWorld = createBox();
const receiversInWorld = createBox();
const casters = createBox();
/** In light space: the receivers, cut down across the light to where something can shade them. */
const receivers = createBox();
const shading = createBox();
/** A sphere in light space, and the window on it. */
const sphere = new Float64Array(4);
const widths = new Float64Array(2);
const centre = new Float64Array(3);

/** The smallest sphere around a cascade's part of the view. Its radius does not depend on the camera's pose. */
function boundSlice(state: LightState, index: number, eye: Viewpoint): void {
  const start = cascadeStart(state, index);
  const end = state.splits[index];
  let along = (start + end) / 2;
  if (eye.perspective) {
    const cos = 1 / eye.cornerStretch;
    along = Math.min(along / cos, end * cos);
    sphere[3] = Math.sqrt(along * along + Math.max(end * (end - 2 * along * cos), start * (start - 2 * along * cos)));
  } else {
    sphere[3] = Math.sqrt(eye.extent[RIGHT] ** 2 + eye.extent[TOP] ** 2 + (end - along) ** 2);
  }
  // Rounding errors in the radius would otherwise count as a change of size.
  sphere[3] = ceilToLadder(sphere[3], 32);
  for (let axis = 0; axis < 3; axis++) {
    sphere[axis] = 0;
    for (let i = 0; i < 3; i++) {
      sphere[axis] += lightSpace.axes[axis * 3 + i] * (eye.origin[i] + along * eye.axes[6 + i] - lightSpace.origin[i]);
    }
  }
}

function fitCascade(view: ShadowView, state: LightState, filterTexels: number): void {
  const { size } = state;
  const radius = sphere[3];
  const stepTexels = Math.floor(size * WINDOW_STEP);
  const usable = Math.max(1 - (stepTexels + 2 * filterTexels + 2) / size - (state.soft ? 2 * SOFT_REACH : 0), 0.25);
  view.used = !isEmptyBox(receivers, 0) && sphere[2] + radius >= Math.max(casters[NEAR], receivers[NEAR]);
  view.used &&= sphere[2] - radius <= receivers[FAR];
  for (let axis = 0; axis < 2; axis++) {
    const around = ceilToLadder(Math.max(receivers[axis + 3] - receivers[axis], (2 * radius) / MAX_ZOOM), 4);
    // Where all the receivers take less room than the slice, the window covers them instead, and holds still.
    widths[axis] = Math.min(around, 2 * radius) / usable;
    centre[axis] = around < 2 * radius ? (receivers[axis] + receivers[axis + 3]) / 2 : sphere[axis];
    const reach = radius + widths[axis] * (state.soft ? SOFT_REACH : filterTexels / size);
    view.used &&= sphere[axis] + reach >= receivers[axis] && sphere[axis] - reach <= receivers[axis + 3];
  }
  if (!view.used) return;
  for (let axis = 0; axis < 2; axis++) {
    const width = state.soft ? Math.max(widths[0], widths[1]) : widths[axis];
    // Whole texels, so that the grid stays fixed in the world and edges do not shimmer.
    const step = (width / size) * stepTexels;
    centre[axis] = Math.round(centre[axis] / step) * step;
    view.extent[axis] = -width / 2;
    view.extent[axis + 3] = width / 2;
  }
  // Every caster towards the light is taken in, however far behind the camera.
  const depthStep = ceilToLadder(Math.max(casters[FAR] - casters[NEAR], widths[0], widths[1]), 1) / 4;
  centre[2] = Math.floor(casters[NEAR] / depthStep - 0.01) * depthStep;
  view.extent[NEAR] = 0;
  view.extent[FAR] = Math.ceil(casters[FAR] / depthStep + 0.01) * depthStep - centre[2];
  for (let i = 0; i < 3; i++) {
    view.origin[i] = lightSpace.origin[i] + centre[0] * view.axes[i] + centre[1] * view.axes[3 + i] + centre[2] * view.axes[6 + i];
  }
}

function fitFixedMap(view: ShadowView, state: LightState, { near, far }: ShadowSettings, halfWidth: number): void {
  const { extent } = view;
  const step = ceilToLadder(Math.max(casters[FAR] - casters[NEAR], halfWidth), 1) / 4;
  view.origin.set(state.position);
  extent[LEFT] = extent[BOTTOM] = -halfWidth;
  extent[RIGHT] = extent[TOP] = halfWidth;
  extent[NEAR] = near === 'auto' ? Math.floor(casters[NEAR] / step - 0.01) * step : near;
  extent[FAR] = far === 'auto' ? Math.ceil(casters[FAR] / step + 0.01) * step : far;
  view.used = extent[FAR] > extent[NEAR];
  state.splitsStart = 0;
  state.fadeStart = state.splits[0] = 1e30;
}

/** Places a sun's cascades. The result depends on the present scene and camera alone, never on earlier frames. */
export function fitSun(state: LightState, eye: Viewpoint, tree: BoxTree<Item>, visible: List<Item>, filterTexels: number): void {
  const { views } = state;
  const { shadow } = state.light;
  const { bounds } = tree;
  const { extent } = shadow;
  boundSunlit(castersInWorld, receiversInWorld, bounds, state);
  if (isEmptyBox(castersInWorld, 0) || isEmptyBox(receiversInWorld, 0)) {
    for (let i = 0; i < views.length; i++) views[i].used = false;
    return;
  }
  lightSpace.axes.set(state.mapAxes);
  for (let i = 0; i < 3; i++) {
    const middle = (receiversInWorld[i] + receiversInWorld[i + 3]) / 2;
    lightSpace.origin[i] = extent === 'auto' ? Math.round(middle / ANCHOR_SPACING) * ANCHOR_SPACING : state.position[i];
  }
  lightSpace.updateViewMatrix();
  lightSpace.project(casters, castersInWorld, 0);
  lightSpace.project(receivers, receiversInWorld, 0);
  lightSpace.project(shading, bounds, (state.grounded ? UPRIGHT : CASTER) * 6);
  for (let axis = 0; axis < 2; axis++) {
    receivers[axis] = Math.max(receivers[axis], shading[axis]);
    receivers[axis + 3] = Math.min(receivers[axis + 3], shading[axis + 3]);
  }
  state.rounding = ceilToLadder(Math.max(casters[3] - casters[0], casters[4] - casters[1], casters[5] - casters[2], 1e-9), 1) * 2 ** -22;
  if (extent === 'auto') chooseSplits(state, shadow, eye, receiversInWorld, visible);
  const mayMerge = eye.perspective && shadow.splits === 'auto' && shadow.distance === 'auto' && !state.inHaze;
  for (let i = 0; i < views.length; i++) {
    const view = views[i];
    view.perspective = false;
    view.axes.set(state.mapAxes);
    if (i && state.splits[i - 1] === ENDLESS) {
      view.used = false;
    } else if (extent === 'auto') {
      boundSlice(state, i, eye);
      fitCascade(view, state, filterTexels);
      // A window that holds every receiver serves to the end: the later ones would draw the same casters again, no finer.
      const holdsAll = view.used && ceilToLadder(Math.max(receivers[3] - receivers[0], receivers[4] - receivers[1]), 4) < 2 * sphere[3];
      if (holdsAll && mayMerge && i < views.length - 1) state.splits.fill(ENDLESS, i);
    } else {
      fitFixedMap(view, state, shadow, extent);
    }
    view.commit();
  }
}
