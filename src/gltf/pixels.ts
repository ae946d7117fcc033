import type { Pixels } from '../scene/texture.js';
import type { Picture } from './images.js';
import type { Task } from './task.js';

async function readFrame(bitmap: ImageBitmap): Promise<Pixels | null> {
  const { width, height } = bitmap;
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  try {
    const format = String(frame.format);
    if (!/^(RGB|BGR)[AX]$/.test(format)) return null;
    const data = new Uint8Array(width * height * 4);
    await frame.copyTo(data, { layout: [{ offset: 0, stride: width * 4 }] });
    const [swapped, opaque] = [format.startsWith('B'), format.endsWith('X')];
    for (let i = 0; (swapped || opaque) && i < data.length; i += 4) {
      const first = data[i];
      if (swapped) {
        data[i] = data[i + 2];
        data[i + 2] = first;
      }
      if (opaque) data[i + 3] = 255;
    }
    return { width, height, data };
  } finally {
    frame.close();
  }
}

function readCanvas(bitmap: ImageBitmap): Pixels {
  const { width, height } = bitmap;
  const canvas = typeof OffscreenCanvas === 'undefined'
    ? Object.assign(document.createElement('canvas'), { width, height })
    : new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d', { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  return context.getImageData(0, 0, width, height);
}

/** A canvas premultiplies, and so loses the colour of clear texels; it is used only where a VideoFrame cannot be. */
export async function readPixels(task: Task, picture: Picture): Promise<Pixels> {
  if ('uploadTo' in picture) return (await import('./decoders/ktx2.js')).expandKtx2(task, picture as Pixels);
  if ('data' in picture) return picture;
  return await readFrame(picture).catch(() => null) ?? readCanvas(picture);
}
