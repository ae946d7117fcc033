import { FAR, NEAR } from '../maths/frustum.js';
import { clamp, RADIANS_PER_DEGREE } from '../maths/types.js';
import type { DirectionalLight, PointLight, SpotLight } from '../scene/light.js';
import { isVideo } from '../scene/texture.js';
import { CONSTANT_BIAS_TEXELS, DEPTH_ROUNDING } from './bias.js';
import { CASCADE_BLEND } from './cascade-splits.js';
import type { LightChooser } from './choose-lights.js';
import { SOFT_REACH } from './fit-sun.js';
import type { LightState, ShadowView } from './light-state.js';
import { MAX_CUBES, MAX_PLAIN_LAMPS, MAX_SHADOWED_SPOTS, MAX_SUNS } from './limits.js';

const WIDTH = 32;
const BINS = 64;
const BIN_ROWS = (3 * BINS) / WIDTH;
export const GOBO_SIZE = 512;
/** A flat picture cannot cover a hemisphere, so a wider spot's gobo ends here. */
const MAX_GOBO_ANGLE = 80;

/** The table's layout; each entry becomes a #define. A light has a row, and light-data.glsl says what its columns hold. */
export const TABLE = {
  TABLE_WIDTH: WIDTH,
  BINS,
  CUBE_ROW: BIN_ROWS,
  SUN_ROW: BIN_ROWS + MAX_CUBES,
  SPOT_ROW: BIN_ROWS + MAX_CUBES + MAX_SUNS,
  PLAIN_ROW: BIN_ROWS + MAX_CUBES + MAX_SUNS + MAX_SHADOWED_SPOTS,
  TABLE_HEIGHT: BIN_ROWS + MAX_CUBES + MAX_SUNS + MAX_SHADOWED_SPOTS + MAX_PLAIN_LAMPS,
  /** Up to this many cubes are visited one by one, not in a loop, which lets the compiler pick each one's sampler and row. */
  FEW_CUBES: 4,
  FEW_CUBE_COLUMNS: 3,
  LIGHT_PLACE: 0,
  LIGHT_COLOR: 1,
  LIGHT_MAP: 2,
  LIGHT_CONE: 3,
  LIGHT_SPLITS: 3,
  LIGHT_FALLOFF: 4,
  LIGHT_GOBO_RIGHT: 5,
  LIGHT_GOBO_UP: 6,
  LIGHT_BIAS: 7,
  LIGHT_VIEWS: 8,
  VIEW_SIZE: 6,
  CASCADE_BLEND,
  SOFT_REACH,
} as const;

/**
 * Everything that the shaders know of the lights, as the texels of one texture, relative to the camera. Its first
 * rows slice space along each axis and give each slice a bit mask of the lamps that reach into it; a pixel ANDs its
 * three masks, and visits only the lamps that remain.
 */
export class LightTable {
  readonly words = new Uint32Array(WIDTH * TABLE.TABLE_HEIGHT * 4);
  readonly floats = new Float32Array(this.words.buffer);
  rowsUsed = 0;
  sunCount = 0;
  lightCount = 0;
  /** 1 over the distance from the camera at which the slices end. */
  binScale = 0.5;

  private readonly offset = new Float64Array(3);

  write(lights: LightChooser, eye: Float64Array, sceneBounds: Float64Array, filterTexels: number): void {
    const { all, shadowed, suns, plainLamps } = lights;
    for (let i = 0; i < all.length; i++) all[i].row = -1;
    for (let i = 0; i < suns.holders.length; i++) suns.holders.items[i].row = TABLE.SUN_ROW + i;
    for (let i = 0; i < plainLamps.holders.length; i++) plainLamps.holders.items[i].row = TABLE.PLAIN_ROW + i;
    for (let i = 0; i < shadowed.length; i++) {
      const state = shadowed[i];
      if (state.score && state.kind !== 'sun') state.row = (state.kind === 'cube' ? TABLE.CUBE_ROW : TABLE.SPOT_ROW) + state.slot;
    }
    let reach = 1e-9;
    for (let i = 0; i < all.length; i++) {
      for (let side = 0; side < 6 && all[i].row >= 0 && all[i].kind !== 'sun'; side++) {
        const axis = side % 3;
        reach = Math.max(reach, Math.abs(clamp(all[i].box[side], sceneBounds[axis], sceneBounds[axis + 3]) - eye[axis]) || 0);
      }
    }
    this.binScale = 1 / reach;
    this.sunCount = suns.holders.length;
    this.rowsUsed = TABLE.SUN_ROW;
    this.lightCount = 0;
    // The cubes' rows too: shaders for a few visit each without asking the masks, so one out of sight must be black.
    this.words.fill(0, 0, TABLE.SUN_ROW * WIDTH * 4);
    for (let i = 0; i < all.length; i++) if (all[i].row >= 0) this.writeLight(all[i], eye, filterTexels);
  }

  private writeLight(state: LightState, eye: Float64Array, filterTexels: number): void {
    const { floats } = this;
    const { light } = state;
    const { color, intensity } = light;
    const { bias } = light.shadow;
    const start = state.row * WIDTH * 4;
    this.lightCount++;
    this.rowsUsed = Math.max(this.rowsUsed, state.row + 1);
    floats.fill(0, start, start + TABLE.LIGHT_VIEWS * 4);
    for (let i = 0; i < 3; i++) floats[start + TABLE.LIGHT_COLOR * 4 + i] = Math.min(color[i] * intensity, 1e20);
    floats[start + TABLE.LIGHT_BIAS * 4 + 3] = +(bias !== 'auto');
    if (typeof bias === 'object') {
      floats[start + TABLE.LIGHT_BIAS * 4] = bias.constant!;
      floats[start + TABLE.LIGHT_BIAS * 4 + 1] = bias.slope!;
      // With a manual bias, light that grazes the surface counts as shadow, since no fixed bias holds there.
      floats[start + TABLE.LIGHT_BIAS * 4 + 2] = state.size ? 0.05 : 0;
    }
    if (light.type === 'directional') this.writeSun(start, state, light);
    else this.writeLamp(start, state, light, eye);
    for (let i = 0; i < state.views.length; i++) {
      if (state.kind === 'cube') this.writeFace(start, state.views[i], filterTexels);
      else this.writeAtlasView(start + (TABLE.LIGHT_VIEWS + i * TABLE.VIEW_SIZE) * 4, state.views[i], eye, filterTexels);
    }
  }

  private writeSun(start: number, state: LightState, light: DirectionalLight): void {
    const { floats } = this;
    const count = state.views.length;
    for (let i = 0; i < 3; i++) floats[start + TABLE.LIGHT_PLACE * 4 + i] = -state.axes[6 + i];
    floats[start + TABLE.LIGHT_PLACE * 4 + 3] = count;
    floats[start + TABLE.LIGHT_COLOR * 4 + 3] = Math.tan((light.angularDiameter / 2) * RADIANS_PER_DEGREE);
    if (!count) return;
    for (let i = 0; i < 4; i++) floats[start + TABLE.LIGHT_SPLITS * 4 + i] = state.splits[Math.min(i, count - 1)] - state.splitsStart;
    floats[start + TABLE.LIGHT_MAP * 4] = state.splitsStart;
    floats[start + TABLE.LIGHT_MAP * 4 + 1] = state.fadeStart - state.splitsStart;
  }

  private writeLamp(start: number, state: LightState, light: PointLight | SpotLight, eye: Float64Array): void {
    const { floats, words } = this;
    const { falloff } = light;
    const word = state.row >= TABLE.PLAIN_ROW ? 2 + ((state.row - TABLE.PLAIN_ROW) >> 5) : state.kind === 'cube' ? 0 : 1;
    const bit = 1 << (word < 2 ? state.slot : (state.row - TABLE.PLAIN_ROW) & 31);
    for (let axis = 0; axis < 3; axis++) {
      floats[start + TABLE.LIGHT_PLACE * 4 + axis] = state.position[axis] - eye[axis];
      floats[start + TABLE.LIGHT_FALLOFF * 4 + axis] = falloff === 'inverse-square' ? +(axis === 2) : falloff[axis];
      const last = this.bin(state.box, axis + 3, eye);
      for (let bin = this.bin(state.box, axis, eye); bin <= last; bin++) words[(axis * BINS + bin) * 4 + word] |= bit;
    }
    floats[start + TABLE.LIGHT_PLACE * 4 + 3] = 1 / light.range ** 2;
    floats[start + TABLE.LIGHT_COLOR * 4 + 3] = light.radius;
    floats[start + TABLE.LIGHT_FALLOFF * 4 + 3] = +(falloff !== 'inverse-square');
    floats[start + TABLE.LIGHT_CONE * 4 + 3] = 1;
    floats[start + TABLE.LIGHT_GOBO_RIGHT * 4 + 3] = -1;
    if (light.type === 'spot') this.writeCone(start, state, light);
  }

  private writeCone(start: number, { axes, goboLayer }: LightState, light: SpotLight): void {
    const { floats } = this;
    const cosOuter = Math.cos(light.outerAngle * RADIANS_PER_DEGREE);
    const scale = 1 / Math.max(Math.cos(light.innerAngle * RADIANS_PER_DEGREE) - cosOuter, (1 - cosOuter) / 100, 1e-6);
    const tangent = Math.tan(Math.min(light.outerAngle, MAX_GOBO_ANGLE) * RADIANS_PER_DEGREE);
    // These are divided by the depth along the scaled axis, so they carry the scale too.
    const sin = (Math.sin(light.goboRotation * RADIANS_PER_DEGREE) * scale) / (2 * tangent);
    const cos = (Math.cos(light.goboRotation * RADIANS_PER_DEGREE) * scale) / (2 * tangent);
    for (let i = 0; i < 3; i++) {
      floats[start + TABLE.LIGHT_CONE * 4 + i] = axes[6 + i] * scale;
      floats[start + TABLE.LIGHT_GOBO_RIGHT * 4 + i] = cos * axes[i] + sin * axes[3 + i];
      floats[start + TABLE.LIGHT_GOBO_UP * 4 + i] = cos * axes[3 + i] - sin * axes[i];
    }
    floats[start + TABLE.LIGHT_CONE * 4 + 3] = -cosOuter * scale;
    floats[start + TABLE.LIGHT_GOBO_RIGHT * 4 + 3] = goboLayer;
    floats[start + TABLE.LIGHT_GOBO_UP * 4 + 3] = light.gobo && isVideo(light.gobo) ? 0 : GOBO_SIZE / (2 * tangent);
  }

  /** Slices are thinner near the camera. Twin: lampsReaching in light-data.glsl. */
  private bin(box: Float64Array, side: number, eye: Float64Array): number {
    const place = clamp((box[side] - eye[side % 3]) * this.binScale, -1, 1);
    return clamp(Math.floor(((Math.sign(place) * Math.sqrt(Math.abs(place)) + 1) * BINS) / 2 + (side < 3 ? -0.01 : 0.01)), 0, BINS - 1) | 0;
  }

  private writeFace(start: number, view: ShadowView, filterTexels: number): void {
    const { floats } = this;
    const { extent, owner } = view;
    const at = start + (TABLE.LIGHT_VIEWS + view.index) * 4;
    for (let axis = 0; axis < 2; axis++) {
      // An unused face sends every lookup outside itself.
      const scale = view.used ? 2 / (extent[axis + 3] - extent[axis]) : 0;
      floats[at + axis] = scale;
      floats[at + axis + 2] = view.used ? (-scale * (extent[axis + 3] + extent[axis])) / 2 : 9;
    }
    if (view.index) return;
    const auto = owner.light.shadow.bias === 'auto';
    const map = start + TABLE.LIGHT_MAP * 4;
    floats[map] = (1 - (auto ? (CONSTANT_BIAS_TEXELS * 2) / owner.size : 0)) / extent[FAR];
    floats[map + 1] = auto ? owner.rounding / extent[FAR] + DEPTH_ROUNDING : 0;
    floats[map + 2] = owner.size;
    floats[map + 3] = owner.cropped ? 1 - (filterTexels + 1) / owner.size : 2;
  }

  /** Four rows that take a camera-relative point to atlas texels and depth, with the automatic bias folded in. */
  private writeAtlasView(at: number, view: ShadowView, eye: Float64Array, filterTexels: number): void {
    const { floats, offset } = this;
    const { clipFromLocal: clip, extent, owner, perspective } = view;
    const { size } = owner;
    if (!view.used) {
      floats.fill(0, at, at + TABLE.VIEW_SIZE * 4);
      floats[at + 15] = floats[at + 16] = 1;
      return;
    }
    const texel = Math.max(extent[3] - extent[0], extent[4] - extent[1]) / size;
    const depthScale = perspective ? (extent[FAR] * extent[NEAR]) / (extent[FAR] - extent[NEAR]) : 1 / (extent[FAR] - extent[NEAR]);
    const auto = owner.light.shadow.bias === 'auto';
    // In perspective a texel grows with depth, so its share of the depth is what is constant.
    const rounding = perspective ? (owner.rounding * 4) / extent[FAR] : owner.rounding;
    for (let i = 0; i < 3; i++) offset[i] = eye[i] - view.origin[i];
    for (let row = 0; row < 4; row++) {
      const scale = row < 2 ? size / 2 : 0.5;
      const shift = row === 0 ? view.x + scale : row === 1 ? view.y + scale : row === 2 && auto ? 0.5 - DEPTH_ROUNDING : 0.5;
      let constant = scale * clip[12 + row] + shift * clip[15];
      for (let i = 0; i < 3; i++) {
        const value = scale * clip[i * 4 + row] + shift * clip[i * 4 + 3];
        floats[at + row * 4 + i] = value;
        constant += value * offset[i];
      }
      floats[at + row * 4 + 3] = row === 2 && auto ? constant - (CONSTANT_BIAS_TEXELS * texel + rounding) * depthScale : constant;
    }
    const border = filterTexels / 2;
    floats[at + 16] = view.x + border;
    floats[at + 17] = view.y + border;
    floats[at + 18] = view.x + size - border;
    floats[at + 19] = view.y + size - border;
    floats[at + 20] = texel;
    floats[at + 21] = depthScale;
    floats[at + 22] = perspective ? extent[FAR] / (extent[FAR] - extent[NEAR]) : 0;
    floats[at + 23] = size;
  }
}
