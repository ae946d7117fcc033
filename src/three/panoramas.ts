import type { PerspectiveCamera, Scene } from 'shadecast';
import type { Environment, environmentFromPixels } from 'shadecast/environment';
import type * as THREE from 'three';
import { RGBA_FORMAT } from './constants.js';
import { MAX_FACE, photograph, unfold } from './cube.js';
import { Cache } from './mirroring.js';
import { type Image, imageOf, isFlipped, isSrgb, texelsOf } from './pixels.js';
import type { Warnings } from './warnings.js';

/** A scene that was drawn into a render target, and from where. */
export interface Shot extends Pick<PerspectiveCamera, 'position' | 'near' | 'far'> {
  readonly scene: THREE.Object3D;
}

let fromPixels: typeof environmentFromPixels | undefined;

/**
 * The code for environments is as large as the adapter, so a page does not wait for it. It is asked for at once all the same,
 * since `render` cannot wait either: it is nearly always here before a panorama is.
 */
const loading = import('shadecast/environment').then((entry) => void (fromPixels = entry.environmentFromPixels), () => {});

/** Makes environments of panoramas and cubes, and of what PMREMGenerator and CubeCamera would have drawn. */
export class Panoramas {
  /** Set while a panorama waits for the code that draws it. */
  waiting: Promise<void> | null = null;

  private readonly cache = new Cache<{ version: number; environment: Environment | null }>();
  private readonly origins = new WeakMap<THREE.Texture, THREE.Texture | Shot>();

  constructor(private readonly warnings: Warnings, private readonly mirrorScene: (scene: THREE.Object3D) => Scene) {}

  /** Notes what a render target would now hold: a scene, or a filtered copy of a texture. */
  record(target: THREE.Texture, origin: THREE.Texture | Shot): void {
    const first = this.origins.get(origin as THREE.Texture) ?? origin;
    // A CubeCamera may draw in every frame, which is too often to follow.
    const isRetake = 'scene' in first && first.scene === (this.origins.get(target) as Shot | undefined)?.scene;
    const held = this.cache.of(target);
    if (!isRetake) held.length = 0;
    else if (held.length) this.warnings.add('THREE_RENDER_TARGET', 'a CubeCamera photographs it only once.', first.scene);
    this.origins.set(target, first);
  }

  /** Null until it has loaded, or if it cannot be read. */
  environmentOf(texture: THREE.Texture): Environment | null {
    if (!fromPixels) {
      this.waiting = loading;
      return null;
    }
    const held = this.cache.of(texture);
    if (held[0]?.version === texture.version) return held[0].environment;
    // A scene may be lit by its own photograph, and finds this null while that is taken.
    const entry = (held[0] = { version: texture.version, environment: null as Environment | null });
    const origin = this.origins.get(texture) ?? texture;
    if ('scene' in origin) return (entry.environment = fromPixels(photograph(this.mirrorScene(origin.scene), origin)));
    if (!origin.version && !origin.isRenderTargetTexture) return null;
    const isCube = Array.isArray(origin.image);
    const images = isCube ? (origin.image as (Image & { image?: Image })[]).map((face) => face?.image ?? face) : [imageOf(origin)];
    const faces = images.flatMap((image) => texelsOf(image, isCube ? MAX_FACE : Infinity) ?? []);
    if (faces.length !== (isCube ? 6 : 1) || ('isCompressedTexture' in origin && origin.format !== RGBA_FORMAT)) {
      this.warnings.add('THREE_ENVIRONMENT', `the pixels of its panorama "${origin.name}" cannot be read, so it is left out.`);
      return null;
    }
    const { width, height, data } = isCube ? unfold(faces) : faces[0];
    // Bytes would be taken for sRGB.
    const values = data.BYTES_PER_ELEMENT > 1 || isSrgb(origin) ? data : new Float32Array(data).map((byte) => byte / 255);
    return (entry.environment = fromPixels({ width, height, data: values, flipY: !isCube && !isFlipped(origin) }));
  }
}
