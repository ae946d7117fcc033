/** What the choice of a format depends on. The transcoder checks the rest of the file. */
export interface Ktx2Header {
  readonly width: number;
  readonly height: number;
  /** How many mip levels the file holds. */
  readonly levels: number;
  /** `other` is one of the later Basis codecs, which glTF does not name. */
  readonly codec: 'etc1s' | 'uastc' | 'other';
  readonly srgb: boolean;
  readonly alpha: boolean;
  /** For a picture of two channels, the one of RGBA that holds its second. */
  readonly secondChannel?: number;
}

// From the Khronos Data Format Specification: colour models, a transfer function, and channel ids.
const CODECS: Record<number, Ktx2Header['codec']> = { 163: 'etc1s', 166: 'uastc' };
const TRANSFER_SRGB = 2;
const ETC1S_GGG = 4;
const [UASTC_RGBA, UASTC_RRRG, UASTC_RG] = [3, 5, 6];
const [HEADER_LENGTH, DESCRIPTOR_LENGTH, SAMPLE_LENGTH] = [80, 28, 16];

export function readHeader(bytes: Uint8Array): Ktx2Header {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => view.getUint32(at, true);
  if (bytes.length < HEADER_LENGTH || word(48) + word(52) > bytes.length) throw new Error('its KTX2 data is cut short');
  const descriptor = bytes.subarray(word(48), word(48) + word(52));
  const [first, second] = [0, 1].map((sample) => descriptor[DESCRIPTOR_LENGTH + sample * SAMPLE_LENGTH + 3] & 15);
  const codec = CODECS[descriptor[12]] ?? 'other';
  const [isEtc1s, isUastc] = [codec === 'etc1s', codec === 'uastc'];
  const inAlpha = (isEtc1s && second === ETC1S_GGG) || (isUastc && first === UASTC_RRRG);
  return {
    width: word(20),
    height: word(24),
    levels: word(40),
    codec,
    srgb: descriptor[14] === TRANSFER_SRGB,
    alpha: isEtc1s ? descriptor.length > DESCRIPTOR_LENGTH + SAMPLE_LENGTH : !isUastc || first === UASTC_RGBA || inAlpha,
    secondChannel: inAlpha ? 3 : isUastc && first === UASTC_RG ? 1 : undefined,
  };
}

export function levelSize({ width, height }: Pick<Ktx2Header, 'width' | 'height'>, level: number): [width: number, height: number] {
  return [Math.max(width >> level, 1), Math.max(height >> level, 1)];
}

/** The length of a full chain, down to one texel. */
export function levelCount({ width, height }: Ktx2Header): number {
  return 32 - Math.clz32(Math.max(width, height));
}
