import { boxOutside, FRUSTUM_PLANES, NEAR } from '../maths/frustum.js';
import { UPRIGHT } from '../spatial/box-tree.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import type { LightState } from './light-state.js';

/** A lamp out of view ranks this far below one in view for a shadow. */
const OUT_OF_VIEW = 1e-9;
/** Texels for each pixel, half way out to a lamp's range. */
const TEXELS_PER_PIXEL = 1.5;

/** The lamps' count and their summed brightness. */
const crowd = new Float64Array(2);

export function rateLights(states: readonly LightState[], eye: Viewpoint, sceneBounds: Float64Array, cull: boolean): void {
  crowd.fill(1e-30);
  for (let i = 0; i < states.length; i++) {
    if (states[i].kind === 'sun') continue;
    crowd[0]++;
    crowd[1] += states[i].brightness;
  }
  for (let i = 0; i < states.length; i++) rate(states[i], eye, sceneBounds, cull);
}

/** Sets how much a light matters: roughly what it gives out, over the square of its distance from the eye. */
function rate(state: LightState, eye: Viewpoint, sceneBounds: Float64Array, cull: boolean): void {
  const { position, reach } = state;
  state.importance = state.score = state.rank = state.on ? state.brightness : 0;
  if (state.kind === 'sun') return;
  // Squared distances, summed here because a call would allocate its result.
  let toLamp = 0;
  let toReach = 0;
  let toFarCorner = 0;
  for (let i = 0; i < 3; i++) {
    toLamp += (position[i] - eye.origin[i]) ** 2;
    toReach += Math.max(state.box[i] - eye.origin[i], 0, eye.origin[i] - state.box[i + 3]) ** 2;
    toFarCorner += Math.max(position[i] - sceneBounds[UPRIGHT * 6 + i], sceneBounds[UPRIGHT * 6 + i + 3] - position[i]) ** 2;
  }
  const spread = eye.perspective ? toLamp + toReach + eye.extent[NEAR] ** 2 : 1;
  state.importance /= spread * (1 + toLamp / (4 * reach[0] * reach[0]));
  state.score = cull && boxOutside(eye.planes, FRUSTUM_PLANES, state.box, 0) ? 0 : state.importance;
  state.rank = state.score || state.importance * OUT_OF_VIEW;

  // Where the camera is counts, but not where it looks, so that turning changes no size. However far a lamp reaches, others
  // outshine it beyond its share of the scene.
  const share = Math.min(4 * Math.max(state.brightness / crowd[1], 1 / crowd[0]), 1);
  const range = Math.min(reach[0], Math.sqrt(toFarCorner * share));
  const distance = eye.perspective ? Math.max(Math.sqrt(toLamp) - range / 2, Math.sqrt(toLamp) / 2, eye.extent[NEAR]) : 1;
  state.screenLevel = Math.log2((TEXELS_PER_PIXEL * range * reach[1] * eye.height) / (2 * eye.halfSize[1] * distance));
}
