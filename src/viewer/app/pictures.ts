import type { ImageSource } from 'shadecast';
import { GOBO_NAMES, loadGobo } from '../scenes/gobos.js';

/** A photograph has far more pixels than a gobo can show, and a set-up file would have to carry them. */
const GOBO_SIZE = 512;
const AS_STORED: ImageBitmapOptions = { colorSpaceConversion: 'none', premultiplyAlpha: 'none' };

function createContext(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', { willReadFrequently: true })!;
}

/** The user's picture, whole and unstretched, on a black square. What is transparent blocks the light. */
export async function goboFromFile(file: File): Promise<ImageBitmap> {
  // An <img> reads SVG too, which createImageBitmap does not.
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  try {
    await image.decode();
  } catch (cause) {
    throw new Error(`${file.name} is not a picture that this browser can read. Use PNG, JPEG, WebP or SVG.`, { cause });
  } finally {
    URL.revokeObjectURL(image.src);
  }
  const sides = [image.naturalWidth || GOBO_SIZE, image.naturalHeight || GOBO_SIZE];
  const [width, height] = sides.map((side) => (side * GOBO_SIZE) / Math.max(...sides));
  const context = createContext(GOBO_SIZE, GOBO_SIZE);
  context.fillRect(0, 0, GOBO_SIZE, GOBO_SIZE);
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, (GOBO_SIZE - width) / 2, (GOBO_SIZE - height) / 2, width, height);
  return createImageBitmap(context.canvas, AS_STORED);
}

function pixelsOf(bitmap: ImageBitmap): Uint8ClampedArray {
  const context = createContext(bitmap.width, bitmap.height);
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, bitmap.width, bitmap.height).data;
}

/** The name of the built-in gobo that has these pixels, so that a link can hold it; otherwise the picture itself. */
export async function recogniseGobo(picture: ImageBitmap): Promise<string | ImageSource> {
  const known = await Promise.all(GOBO_NAMES.map((name) => loadGobo(name).catch(() => null)));
  let pixels: Uint8ClampedArray | undefined;
  const index = known.findIndex((gobo) => {
    if (gobo?.width !== picture.width || gobo.height !== picture.height) return false;
    const own = (pixels ??= pixelsOf(picture));
    // Browsers that guard against fingerprinting add a little noise to whatever a canvas is asked for.
    return pixelsOf(gobo).every((value, i) => Math.abs(value - own[i]) <= 2);
  });
  return GOBO_NAMES[index] ?? picture;
}
