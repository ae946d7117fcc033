import type { List } from '../maths/list.js';
import { clamp, RADIANS_PER_DEGREE } from '../maths/types.js';
import type { DirectionalLight, PointLight, SpotLight } from '../scene/light.js';
import { isVideo } from '../scene/texture.js';
import type { LightState } from './light-state.js';
import { GOBO_SIZE, TABLE } from './table-layout.js';
import { type Texels, writeCascade, writeCubeFace, writeLampView } from './table-views.js';

const { TABLE_WIDTH: WIDTH, BINS } = TABLE;
/** A flat picture cannot cover a hemisphere, so a wider spot's gobo ends here. */
export const MAX_GOBO_ANGLE = 80;

/**
 * Everything that the shaders know of the lights, as the texels of one texture, relative to the camera. Its first
 * rows slice space along each axis and give each slice a bit mask of the lamps that reach into it; a pixel ANDs its
 * three masks, and visits only the lamps that remain.
 */
export class LightTable implements Texels {
  readonly words = new Uint32Array(WIDTH * TABLE.TABLE_HEIGHT * 4);
  readonly floats = new Float32Array(this.words.buffer);
  sunCount = 0;
  /** Those that have no cube. */
  lampCount = 0;
  /** 1 over the distance from the camera at which the slices end. */
  binScale = 0.5;

  get rowsUsed(): number {
    return this.lampCount ? TABLE.LAMP_ROW + this.lampCount : TABLE.SUN_ROW + this.sunCount;
  }

  assignRows({ items, length }: List<LightState>): void {
    this.sunCount = this.lampCount = 0;
    for (let i = 0; i < length; i++) {
      const state = items[i];
      if (state.kind === 'sun') state.row = TABLE.SUN_ROW + this.sunCount++;
      else state.row = state.slot >= 0 ? TABLE.CUBE_ROW + state.slot : TABLE.LAMP_ROW + this.lampCount++;
    }
  }

  write({ items, length }: List<LightState>, eye: Float64Array, sceneBounds: Float64Array, filterTexels: number): void {
    let reach = 1e-9;
    for (let i = 0; i < length; i++) {
      for (let side = 0; side < 6 && items[i].row >= TABLE.LAMP_ROW; side++) {
        const axis = side % 3;
        reach = Math.max(reach, Math.abs(clamp(items[i].box[side], sceneBounds[axis], sceneBounds[axis + 3]) - eye[axis]) || 0);
      }
    }
    this.binScale = 1 / reach;
    // The cubes' rows too: they are visited without asking the masks, so one out of sight must be black.
    this.words.fill(0, 0, TABLE.SUN_ROW * WIDTH * 4);
    for (let i = 0; i < length; i++) this.writeLight(items[i], eye, filterTexels);
  }

  private writeLight(state: LightState, eye: Float64Array, filterTexels: number): void {
    const { floats } = this;
    const { light, views } = state;
    const { color } = light;
    const { bias } = light.shadow;
    const start = state.row * WIDTH * 4;
    floats.fill(0, start, start + TABLE.LIGHT_VIEWS * 4);
    for (let i = 0; i < 3; i++) floats[start + TABLE.LIGHT_COLOR * 4 + i] = Math.min(color[i] * light.intensity * state.share, 1e20);
    floats[start + TABLE.LIGHT_COLOR * 4 + 3] = state.kind === 'faces' && !state.inCube ? -state.size : state.size;
    floats[start + TABLE.LIGHT_BIAS * 4 + 3] = +(bias !== 'auto');
    if (typeof bias === 'object') {
      floats[start + TABLE.LIGHT_BIAS * 4] = bias.constant!;
      floats[start + TABLE.LIGHT_BIAS * 4 + 1] = bias.slope!;
      // With a manual bias, light that grazes the surface counts as shadow, since no fixed bias holds there.
      floats[start + TABLE.LIGHT_BIAS * 4 + 2] = state.size ? 0.05 : 0;
    }
    if (light.type === 'directional') this.writeSun(start, state, light);
    else this.writeLamp(start, state, light, eye);
    for (let i = 0; i < views.length; i++) {
      if (state.kind === 'sun') writeCascade(this, start, views[i], eye);
      else if (state.inCube) writeCubeFace(this, start, views[i], filterTexels);
      else writeLampView(this, start, views[i]);
    }
  }

  private writeSun(start: number, state: LightState, light: DirectionalLight): void {
    const { floats } = this;
    const count = state.views.length;
    for (let i = 0; i < 3; i++) floats[start + TABLE.LIGHT_PLACE * 4 + i] = -state.axes[6 + i];
    floats[start + TABLE.LIGHT_PLACE * 4 + 3] = count;
    floats[start + TABLE.LIGHT_MAP * 4] = Math.tan((light.angularDiameter / 2) * RADIANS_PER_DEGREE);
    if (!count) return;
    for (let i = 0; i < 4; i++) floats[start + TABLE.LIGHT_SPLITS * 4 + i] = state.splits[Math.min(i, count - 1)] - state.splitsStart;
    floats[start + TABLE.LIGHT_MAP * 4 + 1] = state.splitsStart;
    floats[start + TABLE.LIGHT_MAP * 4 + 2] = state.fadeStart - state.splitsStart;
  }

  /** @carriedBy Lamp */
  private writeLamp(start: number, state: LightState, light: PointLight | SpotLight, eye: Float64Array): void {
    const { floats } = this;
    const { falloff, decay } = light;
    for (let axis = 0; axis < 3; axis++) {
      floats[start + TABLE.LIGHT_PLACE * 4 + axis] = state.position[axis] - eye[axis];
      floats[start + TABLE.LIGHT_FALLOFF * 4 + axis] = decay ?? (falloff === 'inverse-square' ? +(axis === 2) : falloff[axis]);
    }
    floats[start + TABLE.LIGHT_PLACE * 4 + 3] = 1 / light.range ** 2;
    floats[start + TABLE.LIGHT_MAP * 4] = light.radius;
    floats[start + TABLE.LIGHT_FALLOFF * 4 + 3] = decay === null ? +(falloff !== 'inverse-square') : 2;
    floats[start + TABLE.LIGHT_CONE * 4 + 3] = 1;
    floats[start + TABLE.LIGHT_GOBO_RIGHT * 4 + 3] = state.goboLayer;
    if (state.row >= TABLE.LAMP_ROW) this.markSlices(state, eye);
    if (light.type === 'spot') this.writeCone(start, state, light);
    if (state.goboLayer >= 0) this.writeGobo(start, state, light);
  }

  /** @carriedBy Lamp */
  private writeCone(start: number, { axes }: LightState, light: SpotLight): void {
    const { floats } = this;
    const cosOuter = Math.cos(light.outerAngle * RADIANS_PER_DEGREE);
    const scale = 1 / Math.max(Math.cos(light.innerAngle * RADIANS_PER_DEGREE) - cosOuter, (1 - cosOuter) / 100, 1e-6);
    for (let i = 0; i < 3; i++) floats[start + TABLE.LIGHT_CONE * 4 + i] = axes[6 + i] * scale;
    floats[start + TABLE.LIGHT_CONE * 4 + 3] = -cosOuter * scale;
  }

  /** Twin: goboAt in lamp.glsl. @carriedBy Lamp */
  private writeGobo(start: number, { axes }: LightState, light: PointLight | SpotLight): void {
    const { floats } = this;
    const flat = light.type === 'spot' && !!light.gobo;
    const turn = flat ? light.goboRotation * RADIANS_PER_DEGREE : 0;
    const scale = flat ? 1 / (2 * Math.tan(Math.min(light.outerAngle, MAX_GOBO_ANGLE) * RADIANS_PER_DEGREE)) : 1;
    for (let i = 0; i < 3; i++) {
      floats[start + TABLE.LIGHT_GOBO_RIGHT * 4 + i] = scale * (Math.cos(turn) * axes[i] + Math.sin(turn) * axes[3 + i]);
      floats[start + TABLE.LIGHT_GOBO_UP * 4 + i] = scale * (Math.cos(turn) * axes[3 + i] - Math.sin(turn) * axes[i]);
    }
    // A video's layer has its finest level alone.
    const detail = light.gobo && !('length' in light.gobo) && isVideo(light.gobo) ? 1e-6 : GOBO_SIZE;
    floats[start + TABLE.LIGHT_GOBO_UP * 4 + 3] = detail * (flat ? scale : -1 / Math.PI);
  }

  /** @carriedBy Lamp */
  private markSlices({ row, box }: LightState, eye: Float64Array): void {
    const lamp = row - TABLE.LAMP_ROW;
    const first = ((lamp / TABLE.GROUP_SIZE) | 0) * 3 * BINS;
    for (let axis = 0; axis < 3; axis++) {
      const last = this.bin(box, axis + 3, eye);
      for (let bin = this.bin(box, axis, eye); bin <= last; bin++) {
        this.words[(first + axis * BINS + bin) * 4 + ((lamp >> 5) & 3)] |= 1 << lamp;
      }
    }
  }

  /** Slices are thinner near the camera. Twin: lampsReaching in light-data.glsl. @carriedBy Lamp */
  private bin(box: Float64Array, side: number, eye: Float64Array): number {
    const place = clamp((box[side] - eye[side % 3]) * this.binScale, -1, 1);
    return clamp(Math.floor(((Math.sign(place) * Math.sqrt(Math.abs(place)) + 1) * BINS) / 2 + (side < 3 ? -0.01 : 0.01)), 0, BINS - 1) | 0;
  }
}
