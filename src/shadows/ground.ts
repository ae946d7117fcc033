// What the ground rule of spatial/ground.ts means for one light.
import { copyBox, growBox, isEmptyBox } from '../maths/box.js';
import { FAR, FRUSTUM_PLANES } from '../maths/frustum.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import type { DirectionalLight } from '../scene/light.js';
import { CASTER, GROUND, RECEIVER, UPRIGHT } from '../spatial/box-tree.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { thinAxis } from '../spatial/traits.js';
import type { LightState, ShadowView } from './light-state.js';

/** What stands on the ground may dip this share of the ground's size into it, by rounding. */
const TOLERANCE = 1e-7;

const planes = new Float64Array(FRUSTUM_PLANES * 4);

/** Whether all the ground is under a view's light, which is so for a lamp above its top and for a sun that shines down. */
export function isAboveGround({ perspective, origin, axes }: ShadowView, bounds: Float64Array): boolean {
  return perspective ? origin[1] > bounds[GROUND * 6 + 4] : axes[7] < 0;
}

/** Whether a view's light is on the ground's upper side. On a slope it can be so and yet lie below the top. */
export function lightsGroundFromAbove(view: ShadowView, { tree, ground: { main } }: SceneIndex): boolean {
  const thin = main ? thinAxis(main) : -1;
  if (thin < 0) return isAboveGround(view, tree.bounds);
  const { matrix, box } = main!;
  const u = 4 * ((thin + 1) % 3);
  const v = 4 * ((thin + 2) % 3);
  let side = 0;
  for (let i = 0; i < 3; i++) {
    const normal = matrix[u + (i + 1) % 3] * matrix[v + (i + 2) % 3] - matrix[u + (i + 2) % 3] * matrix[v + (i + 1) % 3];
    side += normal * (view.perspective ? view.origin[i] - (box[i] + box[i + 3]) / 2 : -view.axes[6 + i]);
  }
  return side * (matrix[u + 2] * matrix[v] - matrix[u] * matrix[v + 2]) > 0;
}

/** What is sunk into the middle of a full slab, and does not come out beneath, is not seen. */
function hidesWhatIsSunk({ tree: { bounds }, ground: { main } }: SceneIndex): boolean {
  const { box, matrix, source } = main!;
  const { solid, fullness } = source!.shape;
  let hides = solid && fullness > 0.75 && Math.abs(matrix[4]) + Math.abs(matrix[6]) < TOLERANCE * Math.abs(matrix[5]);
  for (let axis = 0; axis < 3; axis += 2) {
    const rim = (box[axis + 3] - box[axis]) / 4;
    hides &&= bounds[UPRIGHT * 6 + axis] > box[axis] + rim && bounds[UPRIGHT * 6 + axis + 3] < box[axis + 3] - rim;
  }
  return hides;
}

export function groundShades(view: ShadowView, index: SceneIndex): boolean {
  const { bounds } = index.tree;
  const at = GROUND * 6;
  const fromAbove = isAboveGround(view, bounds);
  const height = fromAbove && !hidesWhatIsSunk(index) ? bounds[at + 4] : bounds[at + 1];
  // Receivers beyond the far plane still read the map, so that plane gives its place to the ground's.
  planes.set(view.planes);
  planes[FAR * 4] = planes[FAR * 4 + 2] = 0;
  planes[FAR * 4 + 1] = fromAbove ? -1 : 1;
  planes[FAR * 4 + 3] = (fromAbove ? height : -height) - TOLERANCE * (bounds[at + 3] - bounds[at] + bounds[at + 5] - bounds[at + 2]);
  return index.tree.any(UPRIGHT, planes, FRUSTUM_PLANES);
}

/** All that stands, drawn out with the light (1) or against it (-1) until it has passed through the ground, and cut to a role's bounds. */
function sweepToGround(out: Float64Array, bounds: Float64Array, { axes, size, light }: LightState, sign: number, role: number): void {
  const down = sign * axes[7] < 0;
  const drop = down ? bounds[UPRIGHT * 6 + 4] - bounds[GROUND * 6 + 1] : bounds[GROUND * 6 + 4] - bounds[UPRIGHT * 6 + 1];
  const length = Math.max(drop, 0) / Math.max(Math.abs(axes[7]), 1e-9);
  const spread = (length * (light as DirectionalLight).angularDiameter * RADIANS_PER_DEGREE) / Math.max(Math.abs(axes[7]), 0.1);
  for (let i = 0; i < 3; i++) {
    const shift = sign * length * axes[6 + i];
    const low = bounds[UPRIGHT * 6 + i];
    const high = bounds[UPRIGHT * 6 + i + 3];
    // Room for a penumbra.
    const margin = (high - low + length) * (4 / size) + (sign > 0 ? spread : 0);
    out[i] = Math.max(low + Math.min(shift, 0) - margin, bounds[role * 6 + i]);
    out[i + 3] = Math.min(high + Math.max(shift, 0) + margin, bounds[role * 6 + i + 3]);
  }
}

/** Boxes around what can cast a sun's shadows and around where those can fall. Open ground is in neither. */
export function boundSunlit(casters: Float64Array, receivers: Float64Array, bounds: Float64Array, sun: LightState): void {
  copyBox(casters, 0, bounds, sun.grounded && isEmptyBox(bounds, UPRIGHT * 6) ? UPRIGHT * 6 : CASTER * 6);
  copyBox(receivers, 0, bounds, RECEIVER * 6);
  // Shadows fall on haze too, wherever the casters are.
  if (sun.inHaze) growBox(receivers, 0, casters, 0);
  if (!sun.grounded || isEmptyBox(casters, 0)) return;
  sweepToGround(casters, bounds, sun, -1, CASTER);
  sweepToGround(receivers, bounds, sun, 1, RECEIVER);
}
