import { ShadecastError } from '../errors.js';
import type { ImageSource } from '../scene/texture.js';
import { fromDataUrl, toDataUrl } from './data-url.js';

function sizeOf(source: ImageSource): [number, number] {
  if ('videoWidth' in source) return [source.videoWidth, source.videoHeight];
  return 'naturalWidth' in source ? [source.naturalWidth, source.naturalHeight] : [source.width, source.height];
}

async function toPng(source: ImageSource): Promise<Blob> {
  const [width, height] = sizeOf(source);
  const canvas = typeof OffscreenCanvas === 'undefined'
    ? Object.assign(document.createElement('canvas'), { width, height })
    : new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  if ('data' in source) context.putImageData(new ImageData(Uint8ClampedArray.from(source.data), width, height), 0, 0);
  else context.drawImage(source, 0, 0);
  return 'convertToBlob' in canvas ? canvas.convertToBlob() : new Promise((resolve) => canvas.toBlob((blob) => resolve(blob!)));
}

/** A PNG data URL. A canvas or video gives its current picture. */
export async function encodePicture(source: ImageSource, label: string): Promise<string> {
  try {
    return toDataUrl('image/png', new Uint8Array(await (await toPng(source)).arrayBuffer()));
  } catch (cause) {
    const cure = 'Let it finish loading, and serve it from this origin or with CORS.';
    throw new ShadecastError('SETUP_GOBO', `${label} cannot be read. ${cure}`, { cause });
  }
}

/** Only embedded pictures are accepted, so that a light never causes a request. */
export async function decodePicture(url: unknown, label: string): Promise<ImageBitmap> {
  const header = typeof url === 'string' && /^data:(image\/(?:png|jpeg|webp));base64,/.exec(url);
  if (!header) throw new ShadecastError('SETUP_GOBO', `${label} must be a base64 data URL of a PNG, JPEG or WebP picture.`);
  try {
    const bytes = fromDataUrl(url);
    return await createImageBitmap(new Blob([bytes], { type: header[1] }), { colorSpaceConversion: 'none', premultiplyAlpha: 'none' });
  } catch (cause) {
    throw new ShadecastError('SETUP_GOBO', `${label} could not be decoded as a picture. Save the set-up again.`, { cause });
  }
}
