import { createBox, farthestDistance, isEmptyBox, nearestDistance } from '../maths/box.js';
import { BOTTOM, FAR, LEFT, NEAR, RIGHT, TOP } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import { ceilToLadder, clamp, floorToLadder } from '../maths/types.js';
import type { PointLight, SpotLight } from '../scene/light.js';
import { type BoxTree, CASTER, UPRIGHT } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import type { LightState, ShadowView } from './light-state.js';

/** Right, up and forward of the faces +X, -X, +Y, -Y, +Z and -Z, as GL lays them out. Twin: cubeFace in cube-lookup.glsl. */
const FACE_AXES = [
  [0, 0, -1, 0, -1, 0, 1, 0, 0], [0, 0, 1, 0, -1, 0, -1, 0, 0],
  [1, 0, 0, 0, 0, 1, 0, 1, 0], [1, 0, 0, 0, 0, -1, 0, -1, 0],
  [1, 0, 0, 0, -1, 0, 0, 0, 1], [-1, 0, 0, 0, -1, 0, 0, 0, -1],
].map((axes) => Float64Array.from(axes));

/** With far / near at this, a step of 24-bit depth is far smaller than a texel, so a farther near plane gains nothing. */
const AMPLE_DEPTH_RATIO = 256;
/** A manual bias is in window depth, and spans more of the world the nearer the near plane is. */
const MANUAL_DEPTH_RATIO = 16;
/**
 * With casters at the lamp, the near plane comes in to this ratio. In a large scene it comes on to the distance below,
 * which supposes metres, unless that would pass the ratio at which depth fails. A cube's depth buffer only orders its
 * casters, so it can be far coarser than a spot's.
 */
const TIGHT_DEPTH_RATIO = 2 ** 12;
const SPOT_NEAR_LIMITS = { distance: 0.05, ratio: 2 ** 16 };
const CUBE_NEAR_LIMITS = { distance: 0.005, ratio: 2 ** 18 };
/** A crop moves in steps of this share of the half-width, and keeps this many, so that penumbrae stay alike across seams. */
const CROP_STEP = 1 / 8;
const MIN_CROP = 1;

const range = new Float64Array(6);
const casters = createBox();
const projected = createBox();
const aroundLamp = createBox();
const nearby = new List<Item>();

/** Where in the scene's bounds to find a box that every shadow ray passes through. */
function shadingBounds({ grounded }: LightState): number {
  return (grounded ? UPRIGHT : CASTER) * 6;
}

function fitDepthRange(state: LightState, light: PointLight | SpotLight, tree: BoxTree<Item>): void {
  const { near, far } = light.shadow;
  const reach = ceilToLadder(farthestDistance(tree.bounds, shadingBounds(state), state.position) * 1.01 + 1e-9, 1);
  state.rounding = reach * 2 ** -22;
  range[FAR] = far === 'auto' ? Math.min(state.reach[0], reach) : far;
  if (near !== 'auto') {
    range[NEAR] = near;
    range[FAR] = Math.max(range[FAR], near * 1.01);
    return;
  }
  // The corner of a near plane is at most this many times farther than its centre.
  const slant = state.kind === 'faces' ? 2 : 4;
  const ample = range[FAR] / (typeof light.shadow.bias === 'object' ? MANUAL_DEPTH_RATIO : AMPLE_DEPTH_RATIO);
  let nearest = ample * slant;
  for (let side = 0; side < 6; side++) aroundLamp[side] = state.position[side % 3] + (side < 3 ? -nearest : nearest);
  tree.overlapping(nearby, CASTER, aroundLamp);
  for (let i = 0; i < nearby.length; i++) {
    const item = nearby.items[i];
    // The box of a vast slope holds every lamp, and a near plane that close would be lost in the slope's rounding.
    if (item.ground && item.box[4] - item.box[1] > range[FAR]) continue;
    if (item.frameBatch || !state.bulbs.includes(item)) nearest = Math.min(nearest, nearestDistance(item.box, 0, state.position));
  }
  nearby.empty();
  const { distance, ratio } = state.inCube ? CUBE_NEAR_LIMITS : SPOT_NEAR_LIMITS;
  const tightest = clamp(distance, range[FAR] / ratio, range[FAR] / TIGHT_DEPTH_RATIO);
  range[NEAR] = Math.max(ample * floorToLadder(nearest / slant / ample, 0.5), tightest);
}

/** Narrows a view to the directions that hold casters. */
function crop(view: ShadowView): void {
  const { extent } = view;
  const whole = extent[RIGHT];
  view.updateViewMatrix();
  view.used = !isEmptyBox(casters, 0) && view.project(projected, casters, 0);
  for (let axis = 0; axis < 2 && view.used; axis++) {
    const from = projected[axis] / whole - CROP_STEP / 4;
    const to = projected[axis + 3] / whole + CROP_STEP / 4;
    view.used = from < 1 && to > -1;
    const low = clamp(Math.floor(from / CROP_STEP) * CROP_STEP, -1, 1 - MIN_CROP);
    extent[axis] = whole * low;
    extent[axis + 3] = whole * clamp(Math.ceil(to / CROP_STEP) * CROP_STEP, low + MIN_CROP, 1);
  }
}

/** Widens a view so that no filter leaves it. */
function addBorder({ extent, owner }: ShadowView, filterTexels: number): void {
  const texels = filterTexels / 2 + 1;
  for (let axis = 0; axis < 2; axis++) {
    const border = ((extent[axis + 3] - extent[axis]) * texels) / (owner.size - 2 * texels);
    extent[axis] -= border;
    extent[axis + 3] += border;
  }
}

/** Aims a spot's map or a cube's faces. The result depends on the present scene alone, never on the camera. @carriedBy Lamp */
export function fitLamp(state: LightState, light: PointLight | SpotLight, tree: BoxTree<Item>, filterTexels: number): void {
  const { views } = state;
  const any = !isEmptyBox(tree.bounds, CASTER * 6) && !isEmptyBox(tree.bounds, shadingBounds(state));
  for (let i = 0; i < views.length; i++) views[i].used = any;
  if (!any) return;
  fitDepthRange(state, light, tree);
  // A soft filter reaches across seams, and a manual bias was chosen for the whole view.
  const cropped = !state.soft && light.shadow.bias === 'auto';
  state.bordered = cropped || (state.kind === 'faces' && !state.inCube);
  // Not cut at the far plane: under the ground rule this box may hold receivers that lie beyond every caster.
  for (let i = 0; i < 3; i++) {
    casters[i] = Math.max(tree.bounds[shadingBounds(state) + i], state.position[i] - state.reach[0]);
    casters[i + 3] = Math.min(tree.bounds[shadingBounds(state) + i + 3], state.position[i] + state.reach[0]);
  }
  const tangent = state.reach[1];
  for (let i = 0; i < views.length; i++) {
    const view = views[i];
    view.origin.set(state.position);
    view.axes.set(state.kind === 'faces' ? FACE_AXES[i] : state.mapAxes);
    range[LEFT] = range[BOTTOM] = -tangent;
    range[RIGHT] = range[TOP] = tangent;
    view.extent.set(range);
    if (cropped) crop(view);
    if (state.bordered) addBorder(view, filterTexels);
    view.commit();
  }
}
