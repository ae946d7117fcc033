import { mat4 } from 'gl-matrix';
import { type Camera, Geometry, Mesh, type Scene, UnlitMaterial } from 'shadecast';
import type { Environment } from 'shadecast/environment';
import type * as THREE from 'three';
import { DEGREES_PER_RADIAN, UV_MAPPING } from './constants.js';
import type { Panoramas } from './panoramas.js';
import { isSrgb } from './pixels.js';
import type { Resources } from './resources.js';
import { clamp, colorOf, nonNegative, type Rgb } from './values.js';
import { Watch } from './watch.js';

export interface Clear extends Rgb {
  alpha: number;
}

const BLUR_PER_ROUGHNESS = 7;

/** An environment with settings of its own, since one picture may be both the light and the backdrop. */
class Slot {
  private original: Environment | null = null;
  private own: Environment | null = null;

  hold(environment: Environment | null, intensity: number, rotation: THREE.Euler | null, { warnings }: Resources): Environment | null {
    if (environment !== this.original) this.own = environment && environment.clone();
    this.original = environment;
    if (!this.own) return null;
    if (rotation?.x || rotation?.z) warnings.add('THREE_ENVIRONMENT', 'its panorama is turned about Y alone.');
    this.own.intensity = nonNegative(intensity);
    this.own.rotation = (rotation?.y || 0) * DEGREES_PER_RADIAN;
    return this.own;
  }
}

/** A scene's background, environment and fog. Each is written only when three.js's changes, so a program may set Shadecast's own. */
export class Surroundings {
  private readonly light = new Slot();
  private readonly backdrop = new Slot();
  private readonly lighting = new Watch();
  private readonly behind = new Watch();
  private readonly fog = new Watch();
  /** Fills the view with a flat picture, or with a clear colour that the page partly shows through. */
  private card: Mesh | null = null;

  constructor(private readonly scene: Scene, private readonly resources: Resources, private readonly panoramas: Panoramas) {}

  /** `source` is null for a root that is not a Scene. `camera` is null for a photograph. */
  update(source: THREE.Scene | null, envMap: THREE.Texture | null, clear: Clear, camera: Camera | null): void {
    const { scene, resources, panoramas } = this;
    const panorama = source?.environment ?? envMap;
    const own = source?.environment ? source : null;
    const environment = this.light.hold(
      panorama && panoramas.environmentOf(panorama), own?.environmentIntensity ?? 1, own && own.environmentRotation, resources);
    if (this.lighting.see(environment).see(resources.shadows).changed()) {
      if (environment) environment.castShadow = resources.shadows;
      scene.environment = environment;
    }
    this.updateBackground(source, clear, camera);
    const fog = source?.fog as (THREE.Fog & THREE.FogExp2) | null;
    if (!this.fog.color(fog?.color).number(fog?.near).number(fog?.far).number(fog?.density).changed()) return;
    const depth = fog?.isFogExp2 ? { density: nonNegative(fog.density) }
      : fog && { near: fog.near, far: clamp(fog.far, fog.near + 1e-6, 1e30) };
    scene.fog = fog && depth ? { color: colorOf(fog.color), curve: 'smooth', ...depth } : null;
  }

  private updateBackground(source: THREE.Scene | null, clear: Clear, camera: Camera | null): void {
    const { scene, resources } = this;
    const background = source?.background;
    const color = background && 'isColor' in background ? background : null;
    const texture = color ? null : background as THREE.Texture | null;
    const flat = texture?.mapping === UV_MAPPING ? texture : null;
    const panorama = texture && !flat ? this.panoramas.environmentOf(texture) : null;
    const backdrop = this.backdrop.hold(panorama, source?.backgroundIntensity ?? 1, source?.backgroundRotation ?? null, resources);
    const alpha = color ? 1 : clear.alpha;
    // Only a picture in linear light is tone mapped.
    scene.toneMapBackground = !!backdrop && !isSrgb(texture!);
    if (this.behind.color(color ?? clear).number(alpha).see(backdrop).number(source?.backgroundBlurriness).changed()) {
      scene.background = alpha < 1 ? null : colorOf(color ?? clear);
      scene.backdrop = backdrop;
      // three.js takes it for a roughness, whose lobe widens with its square.
      scene.backdropBlur = clamp(BLUR_PER_ROUGHNESS * (source?.backgroundBlurriness ?? 0) ** 2);
    }
    const colorMap = flat?.version ? resources.textures.mirror(flat) : null;
    if (camera && (colorMap || (!backdrop && alpha > 0 && alpha < 1))) {
      const intensity = nonNegative(source?.backgroundIntensity ?? 1);
      Object.assign(this.placeCard(camera).material, { colorMap, depthTest: !colorMap }, colorMap
        ? { color: [intensity, intensity, intensity], opacity: 1, alphaMode: 'opaque', toneMapped: !isSrgb(flat!) }
        : { color: colorOf(clear), opacity: alpha, alphaMode: 'blend', toneMapped: false });
    } else if (this.card?.parent) scene.remove(this.card);
  }

  private placeCard(camera: Camera): Mesh {
    const card = (this.card ??= new Mesh(
      new Geometry({ positions: [-1, -1, 0, 3, -1, 0, -1, 3, 0], uvs: [0, 0, 2, 0, 0, 2] }),
      new UnlitMaterial({ depthWrite: false, fog: false }),
      { name: 'background', castShadow: false, receiveShadow: false, renderOrder: -1e30 },
    ));
    const { near, far, shift } = camera;
    // Any farther, and rounding could put it beyond the far plane.
    const depth = Math.min(near + (far - near) * 0.95, camera.type === 'perspective' ? near * 1e5 : Infinity);
    const height = camera.type === 'perspective' ? depth * this.resources.slope : camera.height / 2;
    const width = height * (camera.aspect as number);
    const matrix = mat4.translate([], this.resources.eye, [2 * width * shift[0], 2 * height * shift[1], -depth]);
    card.matrix = mat4.scale(matrix, matrix, [width, height, 1]);
    if (!card.parent) this.scene.add(card);
    return card;
  }
}
