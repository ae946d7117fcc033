import type { Device } from '../gpu/device.js';
import type { Panorama } from './panorama.js';

/** RGB9_E5 is filtered by every device, in half the memory of half floats. */
export function uploadPanorama(device: Device, mipmaps: readonly Panorama[]): WebGLTexture {
  const { gl } = device;
  const texture = device.createTexture({
    purpose: 'textures', format: gl.RGB9_E5, width: mipmaps[0].width, height: mipmaps[0].height, linear: true,
    mipmaps: mipmaps.length > 1 && mipmaps.length,
  });
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.REPEAT);
  mipmaps.forEach(({ width, height, texels }, level) =>
    gl.texSubImage2D(gl.TEXTURE_2D, level, 0, 0, width, height, gl.RGB, gl.UNSIGNED_INT_5_9_9_9_REV, texels));
  return texture;
}
