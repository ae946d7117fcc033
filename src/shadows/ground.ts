// One plane cannot shade itself. So where all that is flat and level lies in one plane, the ground, maps need spend
// no texels on open floor, and need draw it only where something lies on its far side.
import { isEmptyBox, isLevel } from '../maths/box.js';
import { FAR, FRUSTUM_PLANES } from '../maths/frustum.js';
import { type BoxTree, LEVEL, UPRIGHT } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { ShadowView } from './light-state.js';

/** What stands on the ground may dip this share of the ground's size into it, by rounding. */
const TOLERANCE = 1e-7;

const planes = new Float64Array(FRUSTUM_PLANES * 4);

/** Haze is a receiver too, and fills the space below. */
export function hasGround({ tree: { bounds }, scene }: SceneIndex): boolean {
  return !scene.haze && !isEmptyBox(bounds, LEVEL * 6) && isLevel(bounds, LEVEL * 6);
}

export function groundShades(view: ShadowView, tree: BoxTree<Item>): boolean {
  const { bounds } = tree;
  const at = LEVEL * 6;
  const height = bounds[at + 1];
  const fromAbove = view.perspective ? view.origin[1] > height : view.axes[7] < 0;
  // Receivers beyond the far plane still read the map, so that plane gives its place to the ground's.
  planes.set(view.planes);
  planes[FAR * 4] = planes[FAR * 4 + 2] = 0;
  planes[FAR * 4 + 1] = fromAbove ? -1 : 1;
  planes[FAR * 4 + 3] = (fromAbove ? height : -height) - TOLERANCE * (bounds[at + 3] - bounds[at] + bounds[at + 5] - bounds[at + 2]);
  return tree.any(UPRIGHT, planes, FRUSTUM_PLANES);
}
