import type { Scene } from 'shadecast';
import type { Environment } from 'shadecast/environment';
import type * as THREE from 'three';
import { Cache, type Mirroring } from './mirroring.js';
import type { Shot } from './read-panorama.js';

/** Makes environments of panoramas and cubes, and of what PMREMGenerator and CubeCamera would have drawn. */
export class Panoramas {
  private readonly cache = new Cache<{ version: number; environment: Environment | null }>();
  private readonly origins = new WeakMap<THREE.Texture, THREE.Texture | Shot>();

  constructor(private readonly mirroring: Mirroring, private readonly mirrorScene: (scene: THREE.Object3D) => Scene) {}

  /** Notes what a render target would now hold: a scene, or a filtered copy of a texture. */
  record(target: THREE.Texture, origin: THREE.Texture | Shot): void {
    const first = this.origins.get(origin as THREE.Texture) ?? origin;
    // A CubeCamera may draw in every frame, which is too often to follow.
    const isRetake = 'scene' in first && first.scene === (this.origins.get(target) as Shot | undefined)?.scene;
    const held = this.cache.of(target);
    if (!isRetake) held.length = 0;
    else if (held.length) this.mirroring.warnings.add('THREE_RENDER_TARGET', 'a CubeCamera photographs it only once.', first.scene);
    this.origins.set(target, first);
  }

  /** Null until it has loaded, or if it cannot be read. */
  environmentOf(texture: THREE.Texture): Environment | null {
    const rare = this.mirroring.rare();
    if (!rare) return null;
    const held = this.cache.of(texture);
    if (held[0]?.version === texture.version) return held[0].environment;
    // A scene may be lit by its own photograph, and finds this null while that is taken.
    const entry = (held[0] = { version: texture.version, environment: null as Environment | null });
    return (entry.environment = rare.readPanorama(this.origins.get(texture) ?? texture, this.mirroring.warnings, this.mirrorScene));
  }
}
