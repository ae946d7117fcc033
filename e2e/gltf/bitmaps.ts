import { PNG } from 'pngjs';
import { beforeEach, vi } from 'vitest';

/** Node cannot decode images, so unit tests get a `createImageBitmap` that reads PNGs. Returns the running test's bitmaps. */
export function stubBitmaps() {
  const made: { closed: boolean }[] = [];
  beforeEach(() => {
    made.length = 0;
    vi.stubGlobal('createImageBitmap', async (blob: Blob) => {
      const { width, height, data } = PNG.sync.read(Buffer.from(await blob.arrayBuffer()));
      const bitmap = { width, height, data, closed: false, close: () => (bitmap.closed = true) };
      made.push(bitmap);
      return bitmap;
    });
  });
  return made;
}
