import { createBox } from '../maths/box.js';
import { readPose } from '../maths/frustum.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import type { Light } from '../scene/light.js';
import { MAX_CASCADES } from '../scene/shadow-settings.js';
import { Bulbs } from './bulbs.js';
import { MAX_FLAT_SPOT_ANGLE } from './limits.js';
import { MapView } from './map-view.js';

export type ShadowView = MapView<LightState>;

/** Which kind of map a light's shadow takes. */
export type MapKind = 'sun' | 'spot' | 'cube';

/** Stands in for an infinite range, so that boxes stay finite. */
const ENDLESS = 1e15;
/**
 * Upright edges would run along a map's columns, and be up to half a texel out along their whole length. Rolled to a
 * slope of one in three they step once in each width of the 3x3 filter, which averages the steps into a straight line.
 */
const MAP_ROLL = Math.atan(1 / 3);

/** What one renderer knows of one light. */
export class LightState {
  readonly position = new Float64Array(3);
  /** Unit right, up and forward. */
  readonly axes = new Float64Array(9);
  /** The same for a sun's or spot's maps. */
  readonly mapAxes = new Float64Array(9);
  /** Around all that the light can reach. */
  readonly box = createBox();
  kind: MapKind = 'sun';
  on = false;
  /** Whether it has a size, and so contact-hardening shadows. */
  soft = false;
  brightness = 0.5;
  /** Its strength in haze, and the cosine of its cone's half-angle or 0. */
  readonly beam = new Float32Array(2);
  viewCount = 0;
  /** For how many frames running it has moved. */
  framesMoving = 0;

  /** Set by `LightChooser`. A score of 0 means that it adds nothing to this frame. */
  score = 0.5;
  /** Texels a side that its maps were given; 0 for no shadow. */
  size = 0;
  views: ShadowView[] = [];
  /** Its place among the lights with the same kind of map. */
  slot = -1;
  /** Its row in the light table; -1 if it is not drawn. */
  row = -1;
  goboLayer = -1;

  /** Set by the fit: where each cascade ends, and where the last starts to fade. */
  readonly splits = new Float64Array(MAX_CASCADES);
  splitsStart = 0.5;
  fadeStart = 0.5;
  /** The size of float32's rounding at this light's distances. */
  rounding = 0.5;
  /** Whether a lamp's views are cropped to the casters, rather than each covering its whole cone or face. */
  cropped = false;
  /** Whether the ground rule applies to it. */
  grounded = false;
  readonly bulbs = new Bulbs();
  /** The sum of the versions of all that the last fit depended on. */
  fittedAt = -1;
  /** The shadow pass's bias: a factor on the depth slope, and a count of depth steps. */
  slopeFactor = 0.5;
  depthUnits = 0.5;

  private version = -1;
  private worldVersion = -1;

  constructor(readonly light: Light) {}

  /** Reads the light again if it changed. */
  refresh(): void {
    const { light } = this;
    const moved = light.worldVersion !== this.worldVersion;
    this.framesMoving = moved ? Math.min(this.framesMoving + 1, 100) : 0;
    if (!moved && light.version === this.version) return;
    this.version = light.version;
    this.worldVersion = light.worldVersion;
    readPose(this.position, this.axes, light.world());
    this.rollMaps(light.shadow.bias === 'auto' && light.shadow.extent === 'auto' ? MAP_ROLL : 0);
    this.on = light.shown() && Math.abs(this.position[0]) + Math.abs(this.position[1]) + Math.abs(this.position[2]) < ENDLESS;
    this.brightness = light.intensity * Math.max(light.color[0], light.color[1], light.color[2]);
    if (light.type === 'directional') {
      const { extent, splits, cascades } = light.shadow;
      this.soft = light.angularDiameter > 0;
      this.viewCount = extent !== 'auto' ? 1 : splits === 'auto' ? cascades : splits.length;
      this.box.fill(-ENDLESS, 0, 3).fill(ENDLESS, 3);
      return;
    }
    const halfAngle = light.type === 'spot' ? light.outerAngle : 180;
    this.soft = light.radius > 0;
    this.beam[0] = light.beam;
    this.beam[1] = halfAngle < 89 ? Math.cos(halfAngle * RADIANS_PER_DEGREE) : 0;
    this.kind = halfAngle > MAX_FLAT_SPOT_ANGLE ? 'cube' : 'spot';
    this.viewCount = this.kind === 'cube' ? 6 : 1;
    const range = Math.min(light.range, ENDLESS);
    for (let side = 0; side < 6; side++) {
      // How far the cone reaches along this side's direction.
      const sign = side < 3 ? -1 : 1;
      const angle = Math.acos(Math.min(Math.max(sign * this.axes[6 + side % 3], -1), 1)) - halfAngle * RADIANS_PER_DEGREE;
      this.box[side] = this.position[side % 3] + sign * range * Math.max(Math.cos(Math.max(angle, 0)), 0);
    }
  }

  /** Gives the light maps of a size, or with 0 takes them away. What still holds is kept. */
  resize(size: number): void {
    const count = size ? this.viewCount : 0;
    if (size === this.size && count === this.views.length) return;
    this.size = size;
    this.views = Array.from({ length: count }, (_, index) => new MapView(this, index));
    this.fittedAt = -1;
  }

  invalidate(): void {
    for (let i = 0; i < this.views.length; i++) this.views[i].valid = false;
  }

  private rollMaps(angle: number): void {
    const { axes, mapAxes } = this;
    for (let i = 0; i < 3; i++) {
      mapAxes[i] = Math.cos(angle) * axes[i] + Math.sin(angle) * axes[3 + i];
      mapAxes[3 + i] = Math.cos(angle) * axes[3 + i] - Math.sin(angle) * axes[i];
      mapAxes[6 + i] = axes[6 + i];
    }
  }
}
