import type { Pixels } from '../scene/texture.js';
import type { Device } from './device.js';

export interface Upload {
  readonly texture: WebGLTexture;
  readonly width: number;
  readonly height: number;
}

/** A compressed picture. It uploads itself, so that the core holds no code for its formats; reading `data` expands it. */
export interface PackedPixels extends Pixels {
  /** Makes a texture with every mip level, none of them longer than `maxSize`. May rebind unit 0. */
  uploadTo(device: Device, srgb: boolean, maxSize: number): Upload;
}

/** The context that last began to draw, whose formats a decoder may work towards ahead of time. */
export const latest: { context?: WeakRef<WebGL2RenderingContext> } = {};
