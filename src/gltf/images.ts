import { ShadecastError } from '../errors.js';
import type { Pixels } from '../scene/texture.js';
import { describeUri, type Document, once } from './document.js';
import { declaredPixels, isKtx2 } from './image-size.js';
import type { Bytes } from './read.js';
import { Defect, label, messageOf } from './task.js';

export type Picture = ImageBitmap | Pixels;

/** Decodes each image once. One that is missing or damaged is a warning, and resolves to null. */
export class Images {
  private readonly document: Document;
  private readonly cache = new Map<number | string, Promise<Picture | null>>();
  private readonly bitmaps: ImageBitmap[];

  /** Adds each bitmap that it makes to `bitmaps`, whose owner closes them. */
  constructor(document: Document, bitmaps: ImageBitmap[]) {
    this.document = document;
    this.bitmaps = bitmaps;
  }

  get(index: number): Promise<Picture | null> {
    const { document } = this;
    const image = document.json.images![index];
    const { uri, bufferView } = image;
    const name = label('image', index, image) + (uri ? ` (${describeUri(uri)})` : '');
    return once(this.cache, (bufferView === undefined && uri) || index, async () => {
      try {
        if (!uri && bufferView === undefined) throw new Error('it has no data');
        return await this.decode(index, await (bufferView === undefined ? document.readLinked(uri!) : document.view(bufferView, name)));
      } catch (error) {
        const local = error instanceof Defect;
        if ((error instanceof ShadecastError && !local) || document.task.controller.signal.aborted) throw error;
        document.task.warn('GLTF_MISSING_TEXTURE', `${name} is left out: ${local ? error.problem : messageOf(error)}`);
        return null;
      }
    });
  }

  private async decode(index: number, bytes: Bytes): Promise<Picture> {
    const { task } = this.document;
    const pixels = declaredPixels(bytes);
    task.limit('pixels in one image', pixels);
    task.spend('pixels in all images', pixels);
    task.controller.signal.throwIfAborted();
    if (isKtx2(bytes)) return (await import('./decoders/ktx2.js')).decodeKtx2(this.document, index, bytes);
    // Maps hold data as often as colour, and glTF says to ignore an image's own colour profile.
    const bitmap = await createImageBitmap(new Blob([bytes]), { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });
    if (task.controller.signal.aborted) bitmap.close();
    else this.bitmaps.push(bitmap);
    return bitmap;
  }
}
