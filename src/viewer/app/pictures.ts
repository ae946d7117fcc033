/** A photograph has far more pixels than a gobo can show, and a set-up file would have to carry them. */
const GOBO_SIZE = 512;
const AS_STORED: ImageBitmapOptions = { colorSpaceConversion: 'none', premultiplyAlpha: 'none' };

export function createContext(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', { willReadFrequently: true })!;
}

/** The user's picture, in its own shape. What is transparent blocks the light. */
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
  const [width, height] = sides.map((side) => Math.ceil((side * GOBO_SIZE) / Math.max(...sides)));
  const context = createContext(width, height);
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, width, height);
  return createImageBitmap(context.canvas, AS_STORED);
}
