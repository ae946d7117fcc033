import type { GLTF } from '@loaders.gl/gltf';
import packedWasm from 'virtual:wasm/ktx2';
import script from 'virtual:worker/ktx2';
import { latest } from '../../gpu/packed.js';
import type { Pixels } from '../../scene/texture.js';
import type { Document } from '../document.js';
import type { Bytes } from '../read.js';
import type { Task } from '../task.js';
import { Decoder } from './decoder.js';
import { start } from './ktx2-codec.js';
import { likelyOffer, type Offer, RGBA } from './ktx2-formats.js';
import { readHeader } from './ktx2-header.js';
import { createPicture, formatFor, type Ktx2Picture } from './ktx2-picture.js';

const decoder = new Decoder(script, async () => ({ start }), packedWasm);

function expectedOffer(): Offer {
  const gl = latest.context?.deref();
  return gl && !gl.isContextLost() ? (extension): unknown => gl.getExtension(extension) : likelyOffer;
}

function isNormalMap({ materials = [], textures = [] }: GLTF, image: number): boolean {
  return materials.some(({ normalTexture }) => {
    const texture = textures[normalTexture?.index ?? -1];
    return (texture?.extensions?.KHR_texture_basisu?.source ?? texture?.source) === image;
  });
}

/** Transcodes an image to the format that it will most likely be drawn in, which also finds any damage. */
export async function decodeKtx2({ task, json }: Document, image: number, bytes: Bytes): Promise<Pixels> {
  const header = readHeader(bytes);
  const normalY = header.secondChannel && isNormalMap(json, image) ? header.secondChannel : 0;
  // A copy, so that the picture does not keep the whole model's bytes alive.
  const file = { bytes: await task.inTurn(() => bytes.slice()), header, normalY };
  const format = formatFor(file, 0, header.srgb, expectedOffer());
  const [levels] = await Promise.all([decoder.run(task, { ...file, target: format.target, first: 0 }), decoder.here()]);
  return createPicture(file, await decoder.here(), { format, levels });
}

/** As reading its `data`, but off this thread, and without the picture keeping the result. */
export async function expandKtx2(task: Task, picture: Pixels): Promise<Pixels> {
  const { width, height, file } = picture as Ktx2Picture;
  const [data] = await decoder.run(task, { ...file, target: RGBA.target, first: 0, end: 1 });
  return { width, height, data };
}
