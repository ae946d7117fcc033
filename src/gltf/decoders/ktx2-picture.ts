import type { Device } from '../../gpu/device.js';
import type { PackedPixels, Upload } from '../../gpu/packed.js';
import type { Bytes } from '../read.js';
import type { Decode } from './codec.js';
import type { Ktx2Job } from './ktx2-codec.js';
import { chooseFormat, type Format, type Offer, RGBA } from './ktx2-formats.js';
import { levelSize } from './ktx2-header.js';

export type Ktx2File = Omit<Ktx2Job, 'target' | 'first' | 'end'>;

export interface Ktx2Picture extends PackedPixels {
  readonly file: Ktx2File;
}

/** Every level of a picture in one format. */
interface Chain {
  readonly format: Format;
  readonly levels: Bytes[];
}

export function formatFor({ header, normalY }: Ktx2File, first: number, srgb: boolean, offer: Offer): Format {
  return normalY ? RGBA : chooseFormat(header, first, srgb, offer);
}

function upload(device: Device, { format, levels }: Chain, srgb: boolean, width: number, height: number): Upload {
  const { gl } = device;
  const [internalFormat] = format[srgb ? 'srgb' : 'linear'];
  const texture = device.create('Texture', 'textures');
  device.state.editTexture(0, gl.TEXTURE_2D, texture);
  gl.texStorage2D(gl.TEXTURE_2D, levels.length, internalFormat, width, height);
  levels.forEach((bytes, level) => {
    const size = levelSize({ width, height }, level);
    if (format === RGBA) gl.texSubImage2D(gl.TEXTURE_2D, level, 0, 0, ...size, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    else gl.compressedTexSubImage2D(gl.TEXTURE_2D, level, 0, 0, ...size, internalFormat, bytes);
  });
  // A gobo is read without a sampler.
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE);
  device.account(texture, levels.reduce((sum, { length }) => sum + length, 0));
  return { texture, width, height };
}

/**
 * A model belongs to no one device, and drawing cannot wait. So a picture keeps its file and a transcoder on this thread, for
 * whoever needs another format. `held` is the last full chain, which a restored context or a second renderer will most likely want.
 */
export function createPicture(file: Ktx2File, transcode: Decode<Ktx2Job, Bytes[]>, held: Chain): Ktx2Picture {
  const { header } = file;
  const levelsIn = (format: Format, first: number, end?: number): Bytes[] =>
    (format === held.format ? held.levels.slice(first, end) : transcode({ ...file, target: format.target, first, end }));
  let expanded: Bytes | undefined;
  const picture: Ktx2Picture = {
    width: header.width,
    height: header.height,
    get data(): Bytes {
      return expanded ??= levelsIn(RGBA, 0, 1)[0];
    },
    file,
    uploadTo(device, srgb, maxSize): Upload {
      let first = 0;
      while (Math.max(...levelSize(header, first)) > maxSize) first++;
      const format = formatFor(file, first, srgb, (extension) => device.gl.getExtension(extension));
      const chain = { format, levels: levelsIn(format, first) };
      if (!first) held = chain;
      return upload(device, chain, srgb, ...levelSize(header, first));
    },
  };
  // A spread or `postMessage` then gives plain pixels.
  return Object.defineProperties(picture, { file: { enumerable: false }, uploadTo: { enumerable: false } });
}
