import type { PerspectiveCamera, Scene } from 'shadecast';
import { type Environment, environmentFromPixels } from 'shadecast/environment';
import type * as THREE from 'three';
import { RGBA_FORMAT } from './constants.js';
import { MAX_FACE, photograph, unfold } from './cube.js';
import { type Image, imageOf, isFlipped, isSrgb, texelsOf } from './pixels.js';
import type { Warnings } from './warnings.js';

/** A scene that was drawn into a render target, and from where. */
export interface Shot extends Pick<PerspectiveCamera, 'position' | 'near' | 'far'> {
  readonly scene: THREE.Object3D;
}

/** Null until it has loaded, or if it cannot be read. */
export function readPanorama(
  origin: THREE.Texture | Shot, warnings: Warnings, mirrorScene: (scene: THREE.Object3D) => Scene,
): Environment | null {
  if ('scene' in origin) return environmentFromPixels(photograph(mirrorScene(origin.scene), origin));
  if (!origin.version && !origin.isRenderTargetTexture) return null;
  const isCube = Array.isArray(origin.image);
  const images = isCube ? (origin.image as (Image & { image?: Image })[]).map((face) => face?.image ?? face) : [imageOf(origin)];
  const faces = images.flatMap((image) => texelsOf(image, isCube ? MAX_FACE : Infinity) ?? []);
  if (faces.length !== (isCube ? 6 : 1) || ('isCompressedTexture' in origin && origin.format !== RGBA_FORMAT)) {
    warnings.add('THREE_ENVIRONMENT', `the pixels of its panorama "${origin.name}" cannot be read, so it is left out.`);
    return null;
  }
  const { width, height, data } = isCube ? unfold(faces) : faces[0];
  // Bytes would be taken for sRGB.
  const values = data.BYTES_PER_ELEMENT > 1 || isSrgb(origin) ? data : new Float32Array(data).map((byte) => byte / 255);
  return environmentFromPixels({ width, height, data: values, flipY: !isCube && !isFlipped(origin) });
}
