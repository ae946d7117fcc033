import { createBox } from '../maths/box.js';
import { readPose } from '../maths/frustum.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import { Watch } from '../maths/watch.js';
import type { Light, PointLight, SpotLight } from '../scene/light.js';
import { MAX_CASCADES } from '../scene/shadow-settings.js';
import type { Item } from '../spatial/item.js';
import { Bulbs } from './bulbs.js';
import { MAX_FLAT_SPOT_ANGLE, type ShadowPolicy } from './limits.js';
import { MapView } from './map-view.js';

export type ShadowView = MapView<LightState>;

/** Stands in for an infinite range, so that boxes stay finite. */
const ENDLESS = 1e15;
/**
 * Upright edges would run along a map's columns, and be up to half a texel out along their whole length. Rolled to a
 * slope of one in three they step once in each width of the 3x3 filter, which averages the steps into a straight line.
 */
const MAP_ROLL = Math.atan(1 / 3);

/** What one renderer knows of one light. */
export class LightState {
  // Read from the light.
  readonly position = new Float64Array(3);
  /** Unit right, up and forward. */
  readonly axes = new Float64Array(9);
  /** The same for a sun's or spot's maps. */
  readonly mapAxes = new Float64Array(9);
  /** Around all that the light can reach. */
  readonly box = createBox();
  /** A lamp's range, and the tangent of half of what each of its views sees. */
  readonly reach = new Float64Array(2);
  /** Its strength in haze, and the cosine of its cone's half-angle or 0. */
  readonly beam = new Float32Array(2);
  /** What its views are: cascades, one cone, or the six faces of a cube. */
  kind: 'sun' | 'spot' | 'faces' = 'sun';
  viewCount = 0;
  mapSize = 0;
  on = false;
  /** Whether it has a size, and so contact-hardening shadows. */
  soft = false;
  brightness = 0.5;
  /** For how many frames running it has moved. */
  framesMoving = 0;

  // Set by `rate`. The score is its importance if it is in view, and otherwise 0; the rank puts all in view first.
  importance = 0.5;
  score = 0.5;
  rank = 0.5;
  screenLevel = 0.5;

  // Set by the roster.
  /** The closed room that the camera is in, if the light is outside it. */
  shutOutBy: Item | null = null;
  /** Texels a side that its maps should have, and that they were given; 0 for no shadow. */
  wish = 0;
  size = 0;
  /** Its wish, its `mapSize` and whether it cast, when maps were last given out. */
  granted: [number, number, boolean] | null = null;
  /** Whether its faces are those of a float cube, and which. Otherwise its views lie in the atlas. */
  inCube = false;
  slot = -1;
  views: ShadowView[] = [];
  /** The frames left of a change of map, and how much of the light it stands for meanwhile. */
  fadeLeft = 0;
  share = 0.5;
  /** Its row in the light table; -1 if it is not drawn. */
  row = -1;
  goboLayer = -1;

  // Set by the fit.
  readonly fitInputs = new Watch();
  /** The scene's version when it last changed within a lamp's range, and when that was last asked. */
  sceneChangedAt = -1;
  sceneCheckedAt = -1;
  inHaze = false;
  /** Where each cascade ends, and where the last starts to fade. */
  readonly splits = new Float64Array(MAX_CASCADES);
  splitsStart = 0.5;
  fadeStart = 0.5;
  /** The size of float32's rounding at this light's distances. */
  rounding = 0.5;
  /** Whether its views have a border, so that no filter leaves them. Only a float cube can do without. */
  bordered = false;
  /** Whether the ground rule applies to it. */
  grounded = false;
  readonly bulbs = new Bulbs();
  /** The shadow pass's bias: a factor on the depth slope, and a count of depth steps. */
  slopeFactor = 0.5;
  depthUnits = 0.5;

  private version = -1;
  private worldVersion = -1;
  private viewsInCube = false;

  /** With a `successor`, it holds the maps that that state has given up, while they fade. */
  constructor(readonly light: Light, readonly successor: LightState | null = null) {}

  /** Reads the light again if it changed. */
  refresh({ mapHalvings }: ShadowPolicy, many: boolean): void {
    const { light } = this;
    const moved = light.worldVersion !== this.worldVersion;
    this.framesMoving = moved ? Math.min(this.framesMoving + 1, 100) : 0;
    this.mapSize = light.shadow.mapSize >> (light.shadow.isSet('mapSize') || (light.type !== 'directional' && !many) ? 0 : mapHalvings);
    if (!moved && light.version === this.version) return;
    this.version = light.version;
    this.worldVersion = light.worldVersion;
    readPose(this.position, this.axes, light.world());
    this.rollMaps(light.shadow.bias === 'auto' && light.shadow.extent === 'auto');
    this.on = light.shown() && Math.abs(this.position[0]) + Math.abs(this.position[1]) + Math.abs(this.position[2]) < ENDLESS;
    this.brightness = light.intensity * Math.max(light.color[0], light.color[1], light.color[2]);
    this.beam[0] = light.beam;
    if (light.type === 'directional') {
      const { extent, splits, cascades } = light.shadow;
      this.soft = light.angularDiameter > 0;
      this.viewCount = extent !== 'auto' ? 1 : splits === 'auto' ? cascades : splits.length;
      for (let side = 0; side < 6; side++) this.box[side] = side < 3 ? -ENDLESS : ENDLESS;
    } else {
      this.readLamp(light);
    }
  }

  /** @carriedBy Lamp */
  private readLamp(light: PointLight | SpotLight): void {
    const halfAngle = light.type === 'spot' ? light.outerAngle : 180;
    this.soft = light.radius > 0;
    this.beam[1] = halfAngle < 89 ? Math.cos(halfAngle * RADIANS_PER_DEGREE) : 0;
    this.kind = halfAngle > MAX_FLAT_SPOT_ANGLE ? 'faces' : 'spot';
    this.viewCount = this.kind === 'faces' ? 6 : 1;
    this.reach[0] = Math.min(light.range, ENDLESS);
    this.reach[1] = this.kind === 'faces' ? 1 : Math.tan(halfAngle * RADIANS_PER_DEGREE);
    for (let side = 0; side < 6; side++) {
      // How far the cone reaches along this side's direction.
      const sign = side < 3 ? -1 : 1;
      const angle = Math.acos(Math.min(Math.max(sign * this.axes[6 + side % 3], -1), 1)) - halfAngle * RADIANS_PER_DEGREE;
      this.box[side] = this.position[side % 3] + sign * this.reach[0] * Math.max(Math.cos(Math.max(angle, 0)), 0);
    }
  }

  /** Gives the light maps of a size, or with 0 takes them away. What still holds is kept. */
  resize(size: number): void {
    const count = size ? this.viewCount : 0;
    if (size === this.size && count === this.views.length && this.inCube === this.viewsInCube) return;
    this.size = size;
    this.viewsInCube = this.inCube;
    this.views = Array.from({ length: count }, (_, index) => new MapView(this, index));
    if (this.inCube) for (const view of this.views) view.x = view.y = 0;
    this.fitInputs.reset();
  }

  invalidate(): void {
    for (let i = 0; i < this.views.length; i++) this.views[i].valid = false;
  }

  private rollMaps(rolled: boolean): void {
    const { axes, mapAxes } = this;
    const angle = rolled ? MAP_ROLL : 0;
    for (let i = 0; i < 3; i++) {
      mapAxes[i] = Math.cos(angle) * axes[i] + Math.sin(angle) * axes[3 + i];
      mapAxes[3 + i] = Math.cos(angle) * axes[3 + i] - Math.sin(angle) * axes[i];
      mapAxes[6 + i] = axes[6 + i];
    }
  }
}
