import type * as THREE from 'three';
import { imageOf, isFlipped, isSrgb, paint, readerOf, texelsOf } from './pixels.js';

type Maps = [name: string, texture: THREE.Texture | null | undefined][];

/** The maps that read red, green and blue. */
const CHANNELS = ['occlusionMap', 'roughnessMap', 'metallicMap'];

const packed = /* @__PURE__ */ new WeakMap<THREE.Texture, { recipe: string; texture: THREE.Texture }>();

const placingOf = (texture: THREE.Texture): string =>
  `${[texture.matrix.elements, texture.channel, texture.wrapS, texture.wrapT, isFlipped(texture)]}`;

function pack(parts: (THREE.Texture | null)[], first: THREE.Texture): THREE.Texture | null {
  const pictures = parts.map((part) => part && texelsOf(imageOf(part)));
  if (pictures.some((picture, i) => parts[i] && !picture)) return null;
  const [width, height] = (['width', 'height'] as const).map((side) => Math.max(...pictures.map((picture) => picture?.[side] ?? 1)));
  const readers = pictures.map((picture, i) => picture && readerOf(picture, isSrgb(parts[i]!)));
  const data = paint(width, height, (x, y, i) =>
    readers[i]?.(Math.floor((x * pictures[i]!.width) / width), Math.floor((y * pictures[i]!.height) / height), i) ?? 1);
  // It inherits all but its pixels, so it follows the first as that is scrolled.
  return Object.assign(Object.create(first), { source: { data, version: 1 }, mipmaps: [data], colorSpace: '', flipY: isFlipped(first) });
}

/** Texture sets come with a picture for each map. Those that read different channels are made into one. */
export function withFewerPictures(maps: Maps): Maps {
  const candidates = CHANNELS.map((channel) => maps.find(([name]) => name === channel)?.[1]);
  const first = candidates[1] ?? candidates[2];
  if (!first) return maps;
  const parts = candidates.map((part) => (part && placingOf(part) === placingOf(first) ? part : null));
  const recipe = `${parts.map((part) => part && [part.id, part.version])}`;
  if (packed.get(first)?.recipe !== recipe) {
    const texture = new Set(parts.filter(Boolean)).size > 1 && pack(parts, first);
    if (!texture) return maps;
    packed.set(first, { recipe, texture });
  }
  return maps.map(([name, texture]) => [name, parts[CHANNELS.indexOf(name)] ? packed.get(first)!.texture : texture]);
}
