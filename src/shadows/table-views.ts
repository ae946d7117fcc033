// How each kind of view is written into its light's row of the table, with the constant part of the automatic bias folded in.
import { FAR, NEAR } from '../maths/frustum.js';
import { CONSTANT_BIAS_TEXELS, DEPTH_ROUNDING } from './bias.js';
import type { ShadowView } from './light-state.js';
import { TABLE } from './table-layout.js';

export interface Texels {
  readonly floats: Float32Array;
  readonly words: Uint32Array;
}

/** Twin: faceCrop in cube-lookup.glsl. `start` is where the light's row starts. @carriedBy Lamp */
export function writeCubeFace({ floats }: Texels, start: number, { extent, owner, used, index }: ShadowView, filterTexels: number): void {
  const at = start + (TABLE.LIGHT_VIEWS + index * TABLE.LAMP_VIEW) * 4;
  for (let axis = 0; axis < 2; axis++) {
    // An unused face sends every lookup outside itself.
    const scale = used ? 2 / (extent[axis + 3] - extent[axis]) : 0;
    floats[at + axis] = scale;
    floats[at + axis + 2] = used ? (-scale * (extent[axis + 3] + extent[axis])) / 2 : 9;
  }
  if (index) return;
  const auto = owner.light.shadow.bias === 'auto';
  const map = start + TABLE.LIGHT_MAP * 4;
  floats[map + 1] = (1 - (auto ? (CONSTANT_BIAS_TEXELS * 2) / owner.size : 0)) / extent[FAR];
  floats[map + 2] = auto ? owner.rounding / extent[FAR] + DEPTH_ROUNDING : 0;
  floats[map + 3] = owner.bordered ? 1 - (filterTexels + 1) / owner.size : 2;
}

/**
 * Three rows that take a way from the lamp to texels of the tile, times depth, and to depth. Twin: aimAtlas in atlas-lookup.glsl.
 * @carriedBy Lamp
 */
export function writeLampView({ floats, words }: Texels, start: number, { axes, extent, owner, used, index, x, y }: ShadowView): void {
  const at = start + (TABLE.LIGHT_VIEWS + index * TABLE.LAMP_VIEW) * 4;
  floats.fill(0, at, at + 12);
  // An unused view sends every lookup to its corner, which no filter may read.
  if (!used) return;
  for (let axis = 0; axis < 2; axis++) {
    const scale = owner.size / (extent[axis + 3] - extent[axis]);
    for (let i = 0; i < 3; i++) floats[at + axis * 4 + i] = scale * (axes[axis * 3 + i] - extent[axis] * axes[6 + i]);
  }
  for (let i = 0; i < 3; i++) floats[at + 8 + i] = axes[6 + i];
  const auto = +(owner.light.shadow.bias === 'auto');
  const texel = Math.max(extent[3] - extent[0], extent[4] - extent[1]) / owner.size;
  const offset = extent[FAR] / (extent[FAR] - extent[NEAR]);
  words[at + 3] = x + y * 0x8000;
  // Stored depth is the first of these less the second over depth. A texel grows with depth, so its share of that is constant.
  floats[at + 7] = offset - auto * DEPTH_ROUNDING;
  floats[at + 11] = offset * extent[NEAR] * (1 + auto * (CONSTANT_BIAS_TEXELS * texel + (owner.rounding * 4) / extent[FAR]));
  floats[start + TABLE.LIGHT_MAP * 4 + 1] = 1 / extent[FAR];
  floats[start + TABLE.LIGHT_MAP * 4 + 2] = (2 * owner.reach[1]) / owner.size;
}

/** Three rows that take a point, relative to the camera, to texels of the tile and to depth. Twin: aimCascade in atlas-lookup.glsl. */
export function writeCascade({ floats }: Texels, start: number, view: ShadowView, eye: Float64Array): void {
  const { clipFromLocal: clip, extent, owner, origin } = view;
  const at = start + (TABLE.LIGHT_VIEWS + view.index * TABLE.SUN_VIEW) * 4;
  floats.fill(0, at, at + 20);
  if (!view.used) return;
  const auto = +(owner.light.shadow.bias === 'auto');
  const texel = Math.max(extent[3] - extent[0], extent[4] - extent[1]) / owner.size;
  const depthScale = 1 / (extent[FAR] - extent[NEAR]);
  for (let row = 0; row < 3; row++) {
    const scale = row < 2 ? owner.size / 2 : 0.5;
    let constant = scale * (clip[12 + row] + 1);
    for (let i = 0; i < 3; i++) {
      floats[at + row * 4 + i] = scale * clip[i * 4 + row];
      constant += scale * clip[i * 4 + row] * (eye[i] - origin[i]);
    }
    floats[at + row * 4 + 3] = row < 2
      ? constant : constant - auto * (DEPTH_ROUNDING + (CONSTANT_BIAS_TEXELS * texel + owner.rounding) * depthScale);
  }
  floats[at + 12] = view.x;
  floats[at + 13] = view.y;
  floats[at + 14] = texel;
  floats[at + 15] = depthScale;
}
