import { createBox } from '../maths/box.js';
import type { List } from '../maths/list.js';
import type { Item } from '../spatial/item.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { chooseCasterBias } from './bias.js';
import { fitLamp } from './fit-lamp.js';
import { fitSun } from './fit-sun.js';
import { groundShades } from './ground.js';
import type { LightState } from './light-state.js';
import type { ShadowPolicy } from './limits.js';

const sphere = createBox();

/** The scene's version as far as one light can tell: a lamp knows of the scene's bounds, and of what is within its range. */
function versionSeenBy(state: LightState, index: SceneIndex): number {
  if (state.kind === 'sun') return index.version;
  for (let side = 0; side < 6; side++) sphere[side] = state.position[side % 3] + (side < 3 ? -state.reach[0] : state.reach[0]);
  if (index.mayHaveChanged(sphere, state.sceneCheckedAt)) state.sceneChangedAt = index.version;
  state.sceneCheckedAt = index.version;
  return state.sceneChangedAt;
}

/** Aims a light's views, if anything that they depend on has changed. A view that moves is no longer valid. */
export function fit(state: LightState, index: SceneIndex, eye: Viewpoint, visible: List<Item>, policy: ShadowPolicy): void {
  const { light, views, fitInputs } = state;
  // Haze is a receiver too, and fills the space below.
  state.inHaze = index.scene.haze > 0 && state.beam[0] > 0;
  const grounded = light.shadow.bias === 'auto' && policy.skipUnseen && !!index.ground.main && !state.inHaze;
  fitInputs.see(light.version).see(light.worldVersion).see(versionSeenBy(state, index)).see(policy).see(grounded).see(state.inHaze);
  if (!fitInputs.see(state.kind === 'sun' && eye.version).changed()) return;
  if (grounded !== state.grounded) state.invalidate();
  state.grounded = grounded;
  if (light.type === 'directional') {
    fitSun(state, eye, index.tree, visible, policy.filterTexels);
  } else {
    if (state.bulbs.update(state.position, light.worldVersion, index)) state.invalidate();
    fitLamp(state, light, index.tree, policy.filterTexels);
  }
  chooseCasterBias(state, policy.filterTexels);
  for (let i = 0; i < views.length; i++) {
    const skipsGround = grounded && views[i].used && !groundShades(views[i], index);
    views[i].valid &&= skipsGround === views[i].skipsGround;
    views[i].skipsGround = skipsGround;
    views[i].stale.add(views[i].owed);
    views[i].owed.clear();
  }
}
