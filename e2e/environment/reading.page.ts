import { type Panorama, unpackRgb9e5 } from '../../src/environment/panorama.js';

export { readPanorama } from '../../src/environment/read/index.js';

export function lightAt({ width, texels, scale }: Panorama, x: number, y: number) {
  const rgb = [0, 0, 0];
  unpackRgb9e5(texels[y * width + x], rgb);
  return rgb.map((value) => value * scale);
}

/** A grey picture with a red top left quarter. */
export function picture(width: number, height: number, type: string, quality = 0.95) {
  const context = new OffscreenCanvas(width, height).getContext('2d', { alpha: false })!;
  context.fillStyle = '#808080';
  context.fillRect(0, 0, width, height);
  context.fillStyle = '#f00';
  context.fillRect(0, 0, width / 2, height / 2);
  return context.canvas.convertToBlob({ type, quality });
}
