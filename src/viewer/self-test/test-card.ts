import { QUARTERS } from './props.js';

export const CARD_SIZE = 64;

/** The test card as a KTX2 file of UASTC blocks, each of one colour. */
function ktx2Card(): Uint8Array {
  const side = CARD_SIZE / 4;
  const [descriptorAt, blocksAt, length] = [104, 160, side * side * 16];
  const words = new Uint32Array((blocksAt + length) / 4);
  // The identifier, the header, where the descriptor is, and where the only level is.
  words.set([0x58544bab, 0xbb303220, 0x0a1a0a0d, 0, 1, CARD_SIZE, CARD_SIZE, 0, 0, 1, 1, 0, descriptorAt, 44]);
  words.set([blocksAt, 0, length, 0, length], 20);
  // UASTC in sRGB, in blocks of 4 × 4 and 16 bytes, with one sample of 128 bits.
  words.set([44, 0, 0x280002, 0x0201a6, 0x0303, 16, 0, 0x7f0000, 0, 0, 0xffffffff], descriptorAt / 4);
  const blocks = new BigUint64Array(words.buffer, blocksAt);
  for (let i = 0; i < side * side; i++) {
    const [r, g, b] = QUARTERS[2 * +(i >= side * side / 2) + +(i % side >= side / 2)];
    // Values and their widths in bits: the solid mode, the colour, and the same again as a hint for ETC.
    const fields = [[0x17, 5], [r, 8], [g, 8], [b, 8], [255, 8], [1, 1], [0, 3], [1, 2], [r >> 3, 5], [g >> 3, 5], [b >> 3, 5]];
    blocks[i * 2] = fields.reduceRight((bits, [value, width]) => (bits << BigInt(width)) | BigInt(value), 0n);
  }
  return new Uint8Array(words.buffer);
}

/** A glTF file of a square, 4 m across and 1 m up, that shows the card unlit. */
export function compressedCard(): File[] {
  const corners = [[0, 0], [0, 1], [1, 0], [1, 1]];
  const vertices = new Float32Array([...corners.flatMap(([u, v]) => [4 * u - 2, 1, 4 * v - 2]), ...corners.flat()]);
  const gltf = {
    asset: { version: '2.0' },
    extensionsUsed: ['KHR_texture_basisu', 'KHR_materials_unlit'],
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material: 0, mode: 5 }] }],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, extensions: { KHR_materials_unlit: {} } }],
    textures: [{ extensions: { KHR_texture_basisu: { source: 0 } } }],
    images: [{ uri: 'card.ktx2' }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: 'VEC3', min: [-2, 1, -2], max: [2, 1, 2] },
      { bufferView: 0, byteOffset: 48, componentType: 5126, count: 4, type: 'VEC2' },
    ],
    bufferViews: [{ buffer: 0, byteLength: vertices.byteLength }],
    buffers: [{ uri: 'card.bin', byteLength: vertices.byteLength }],
  };
  return [new File([JSON.stringify(gltf)], 'card.gltf'), new File([vertices], 'card.bin'), new File([ktx2Card() as BlobPart], 'card.ktx2')];
}

export function paintCard(canvas: HTMLCanvasElement): void {
  const context = canvas.getContext('2d')!;
  const half = canvas.width / 2;
  for (const [i, color] of QUARTERS.entries()) {
    context.fillStyle = `rgb(${color})`;
    context.fillRect((i % 2) * half, (i >> 1) * half, half, half);
  }
}
