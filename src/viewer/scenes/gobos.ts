import type { ImageSource } from 'shadecast';
import { loadPicture } from './props.js';

const urls = import.meta.glob<string>('../../../assets/gobos/*.png', { query: '?url', import: 'default', eager: true });
const loading = new Map<string, Promise<ImageBitmap>>();
const names = new WeakMap<ImageSource, string>();

export const GOBO_NAMES: readonly string[] = [
  'window', 'foliage', 'abstract', 'stained-glass', 'letter-f', 'dots', 'spokes', 'rings', 'star', 'prism',
];

async function fetchGobo(name: string): Promise<ImageBitmap> {
  const url = urls[`../../../assets/gobos/${name}.png`];
  if (!url) throw new Error(`There is no gobo called "${name}". Choose one of ${GOBO_NAMES.join(', ')}.`);
  const bitmap = await loadPicture(url, `The gobo "${name}"`);
  names.set(bitmap, name);
  return bitmap;
}

/** Lights that ask for the same gobo share one bitmap. */
export function loadGobo(name: string): Promise<ImageBitmap> {
  let bitmap = loading.get(name);
  if (!bitmap) {
    bitmap = fetchGobo(name);
    loading.set(name, bitmap);
    bitmap.catch(() => loading.delete(name));
  }
  return bitmap;
}

/** The name of a picture that came from `loadGobo`. */
export function goboName(source: ImageSource | null): string | undefined {
  return source ? names.get(source) : undefined;
}
