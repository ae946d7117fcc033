import { type Ktx2Header, levelSize } from './ktx2-header.js';

export interface Format {
  /** The transcoder's number for it. */
  readonly target: number;
  /** WebGL's, and the extensions that bring them. */
  readonly linear: readonly [format: number, extension?: string];
  readonly srgb: readonly [format: number, extension?: string];
  /** Direct3D's rule, which WebGL keeps everywhere: the sides of the largest level are multiples of four. */
  readonly wholeBlocks?: boolean;
}

/** Whether a device has an extension. */
export type Offer = (extension: string) => unknown;

const [ASTC, ETC, S3TC] = ['astc', 'etc', 's3tc'].map((name) => `WEBGL_compressed_texture_${name}`);
const BPTC = 'EXT_texture_compression_bptc';

export const RGBA: Format = { target: 13, linear: [0x8058], srgb: [0x8c43] };

/** Each family's format for an opaque picture, and then for one with alpha if that is another. */
const FAMILIES = {
  astc: [{ target: 10, linear: [0x93b0, ASTC], srgb: [0x93d0, ASTC] }],
  etc2: [{ target: 0, linear: [0x9274, ETC], srgb: [0x9275, ETC] }, { target: 1, linear: [0x9278, ETC], srgb: [0x9279, ETC] }],
  bc7: [{ target: 6, linear: [0x8e8c, BPTC], srgb: [0x8e8d, BPTC], wholeBlocks: true }],
  s3tc: [
    { target: 2, linear: [0x83f0, S3TC], srgb: [0x8c4c, `${S3TC}_srgb`], wholeBlocks: true },
    { target: 3, linear: [0x83f3, S3TC], srgb: [0x8c4f, `${S3TC}_srgb`], wholeBlocks: true },
  ],
} satisfies Record<string, Format[]>;

type Preferences = Record<Ktx2Header['codec'], (keyof typeof FAMILIES)[]>;

/** ETC1S is a part of ETC2 and UASTC of ASTC, so those lose nothing. BC7 loses next to nothing of either. */
const HANDHELD: Preferences = {
  etc1s: ['etc2', 'bc7', 'astc', 's3tc'], uastc: ['astc', 'bc7', 'etc2', 's3tc'], other: ['bc7', 'etc2', 's3tc'],
};
/** A desktop's driver may offer ETC2 and ASTC, and then expand them itself: Mesa does. */
const DESKTOP: Preferences = { etc1s: ['bc7', 's3tc', 'etc2', 'astc'], uastc: ['bc7', 'astc', 's3tc', 'etc2'], other: HANDHELD.other };

/** An iPad calls itself a Mac. */
function isHandheld(): boolean {
  const { userAgent = '', maxTouchPoints = 0 } = globalThis.navigator ?? {};
  return /Android|iPhone|iPad|Mobile/.test(userAgent) || (userAgent.includes('Mac') && maxTouchPoints > 1);
}

/** What this kind of device has. Asking would take a spare context, and a browser makes room for one by ending another. */
export const likelyOffer: Offer = (extension) =>
  typeof WebGL2RenderingContext !== 'undefined' && isHandheld() === (extension === ASTC || extension === ETC);

/** The best format on offer for the picture's levels from `first` on. */
export function chooseFormat(header: Ktx2Header, first: number, srgb: boolean, offer: Offer): Format {
  const ragged = levelSize(header, first).some((side) => side % 4);
  return (isHandheld() ? HANDHELD : DESKTOP)[header.codec]
    .map((family): Format => FAMILIES[family].at(header.alpha ? -1 : 0)!)
    .find((format) => !(format.wholeBlocks && ragged) && offer(format[srgb ? 'srgb' : 'linear'][1]!)) ?? RGBA;
}
