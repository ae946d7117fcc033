import { vec3 } from 'gl-matrix';
import { DirectionalLight, type ImageSource, type Light, PointLight, SceneNode, SpotLight } from 'shadecast';
import type * as THREE from 'three';
import { DEGREES_PER_RADIAN, NEAREST_FILTER } from './constants.js';
import type { Mirroring } from './mirroring.js';
import { imageOf, isFlipped, isSrgb, paint, readerOf, texelsOf } from './pixels.js';
import { clamp, colorOf, nonNegative } from './values.js';
import { Watch } from './watch.js';

/** Each kind has only some of these. */
export type AnyLight = THREE.SpotLight & Partial<Pick<THREE.RectAreaLight, 'isRectAreaLight' | 'width' | 'height'>>
  & { isPointLight?: true; isDirectionalLight?: true; isSunLight?: true };

const THREE_MAP_SIZE = 512;
const GOBO_SIZE = 512;
const VIDEO_GOBO_SIZE = 128;

/** three.js projects a spot's map through its shadow camera, and lets all light through beside it. */
function goboOf(map: THREE.Texture, across: number, aspect: number): ImageSource | null {
  const limit = 'isVideoTexture' in map ? VIDEO_GOBO_SIZE : GOBO_SIZE;
  const texels = texelsOf(imageOf(map), limit);
  if (!texels) return null;
  const { width, height } = texels;
  const read = readerOf(texels, isSrgb(map));
  const down = isFlipped(map) ? across : -across;
  const isPlain = map.magFilter !== NEAREST_FILTER && across === 1 && aspect === 1;
  const [columns, rows] = isPlain ? [width, height] : [limit, limit];
  return paint(columns, rows, (x, y, channel) => {
    const u = (((x + 0.5) / columns - 0.5) * across) / aspect + 0.5;
    const v = ((y + 0.5) / rows - 0.5) * down + 0.5;
    return channel < 3 && u >= 0 && u < 1 && v >= 0 && v < 1 ? read(Math.floor(u * width), Math.floor(v * height), channel) : 1;
  });
}

/** A directional, point, spot or area light. */
export class LightMirror {
  readonly node = new SceneNode();
  readonly light: Light;
  /** The frame in which it was last found in its scene. */
  frame = -1;

  /** With a `shadow.intensity` below 1, the share of the light that nothing blocks. */
  private fill: Light | null = null;
  private gobo: ImageSource | null = null;
  private mapSize = THREE_MAP_SIZE;
  private readonly watch = new Watch();
  private readonly picture = new Watch();

  constructor(private readonly source: AnyLight, private readonly mirroring: Mirroring) {
    this.light = this.create();
  }

  show(): void {
    const { source, watch, mirroring, node } = this;
    const { matrixWorld, target, shadow, map } = source;
    const casts = mirroring.shadows && !!source.castShadow && !!shadow;
    const angle = source.isSpotLight ? clamp(source.angle, 1e-4, Math.PI / 2) : Math.PI / 2;
    if (map && source.isSpotLight) {
      const across = Math.tan(angle) / Math.tan(angle * shadow.focus);
      const aspect = (shadow.mapSize.x / shadow.mapSize.y) * (shadow.aspect ?? 1);
      if (this.picture.see(map).see(map.version).number(across).number(aspect).changed()) this.gobo = goboOf(map, across, aspect);
    }
    watch.list(matrixWorld.elements).color(source.color).number(source.intensity).number(source.distance).number(source.decay)
      .number(angle).number(source.penumbra).number(source.width).number(source.height).see(map && this.gobo).see(casts)
      .number(shadow?.intensity).number(shadow?.mapSize.x).number(shadow?.mapSize.y);
    if (target) watch.list(target.matrixWorld.elements);
    if (watch.changed()) {
      const blocked = casts ? clamp(shadow.intensity ?? 1) : 1;
      if (blocked < 1) this.fill ??= this.create();
      this.describe(this.light, blocked, angle).castShadow = casts;
      if (this.fill) Object.assign(this.describe(this.fill, 1 - blocked, angle), { castShadow: false, visible: blocked < 1 });
      // three.js's default is too small for a sun, so a size counts only once the program has chosen one.
      const size = casts ? Math.round(clamp(Math.max(shadow.mapSize.x, shadow.mapSize.y), 16, 16384)) : this.mapSize;
      if (size !== this.mapSize || (casts && this.light.type === 'spot')) this.light.shadow.mapSize = this.mapSize = size;
    }
    node.visible = true;
  }

  hide(): void {
    this.node.visible = false;
  }

  private create(): Light {
    const { source, mirroring } = this;
    if (source.isRectAreaLight) mirroring.warnings.add('THREE_LIGHT', 'it is drawn as a wide spot light of the same power.', source);
    const Kind = source.isDirectionalLight || source.isSunLight ? DirectionalLight : source.isPointLight ? PointLight : SpotLight;
    const light = new Kind({ name: source.name, extras: { three: source } });
    this.node.add(light);
    return light;
  }

  private describe(light: Light, share: number, angle: number): Light {
    const { source } = this;
    const world = source.matrixWorld.elements;
    const place = world.slice(12, 15);
    const way = source.isRectAreaLight
      ? vec3.negate([], world.slice(8, 11))
      : vec3.subtract([], source.target?.matrixWorld.elements.slice(12, 15) ?? [0, 0, 0], place);
    const isAimed = light.type === 'point' || vec3.length(way) > 0;
    light.color = colorOf(source.color);
    light.intensity = nonNegative(source.intensity * share * +isAimed * (source.isRectAreaLight ? source.width! * source.height! : 1));
    if (light.type !== 'directional') {
      light.position = place;
      light.range = source.distance > 0 ? source.distance : Infinity;
      light.decay = clamp(source.decay ?? 2, 0, 16);
    }
    if (light.type === 'spot') {
      light.outerAngle = angle * DEGREES_PER_RADIAN;
      light.innerAngle = light.outerAngle * (1 - clamp(source.penumbra ?? 1));
      light.gobo = source.map ? this.gobo : null;
      light.goboFit = 'stretch';
    }
    // three.js keeps a picture's top towards +Y until the lamp points straight up or down.
    const up = light.type === 'spot' && light.gobo && Math.hypot(way[0], way[2]) > 1e-6 * Math.abs(way[1]) ? [0, 1, 0] : undefined;
    return light.type !== 'point' && isAimed ? light.lookAt(vec3.add([], light.position, way), up) : light;
  }
}
