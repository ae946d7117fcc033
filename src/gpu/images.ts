import type { ImageSource, Pixels } from '../scene/texture.js';

/** 0 while the picture has not arrived, or after it was closed. */
export function sourceWidth(source: ImageSource): number {
  if ('videoWidth' in source) return source.readyState >= 2 ? source.videoWidth : 0;
  return 'naturalWidth' in source ? (source.complete ? source.naturalWidth : 0) : source.width;
}

export function sourceHeight(source: ImageSource): number {
  return 'videoWidth' in source ? source.videoHeight : 'naturalWidth' in source ? source.naturalHeight : source.height;
}

function averagePixels({ data, width: sourceWidth, height: sourceHeight }: Pixels, width: number, height: number): Uint8Array {
  const out = new Uint8Array(width * height * 4);
  for (let at = 0; at < out.length; at++) {
    const x = (at >> 2) % width;
    const y = Math.floor((at >> 2) / width);
    let sum = 0;
    let count = 0;
    for (let v = Math.floor((y * sourceHeight) / height); v < ((y + 1) * sourceHeight) / height; v++) {
      for (let u = Math.floor((x * sourceWidth) / width); u < ((x + 1) * sourceWidth) / width; u++, count++) {
        sum += data[(v * sourceWidth + u) * 4 + (at & 3)];
      }
    }
    out[at] = Math.round(sum / count);
  }
  return out;
}

/** The source in a form that `texSubImage2D` takes, scaled down to the given size if it is larger. */
export function uploadable(source: ImageSource, width: number, height: number): TexImageSource | Uint8Array {
  const fits = sourceWidth(source) === width && sourceHeight(source) === height;
  if ('data' in source) {
    if (!fits) return averagePixels(source, width, height);
    const { data } = source;
    const isBytes = data instanceof Uint8Array || data instanceof Uint8ClampedArray;
    return isBytes ? new Uint8Array(data.buffer, data.byteOffset, data.length) : Uint8Array.from(data);
  }
  // An image element uploads at its laid-out size in some browsers, and only a redraw settles that.
  if (fits && !('naturalWidth' in source && (source.width !== width || source.height !== height))) return source;
  const canvas = typeof OffscreenCanvas === 'undefined'
    ? Object.assign(document.createElement('canvas'), { width, height })
    : new OffscreenCanvas(width, height);
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.imageSmoothingQuality = 'high';
  context.drawImage(source, 0, 0, width, height);
  return canvas;
}
