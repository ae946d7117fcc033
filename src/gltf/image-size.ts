import { opening } from './formats.js';

export function isKtx2(bytes: Uint8Array): boolean {
  return opening(bytes, 7) === '\xabKTX 20';
}

/** The markers from C0 to CF begin a frame, but for three that share their range. */
function jpegPixels(view: DataView): number {
  for (let at = 2; view.getUint8(at) === 0xff;) {
    const marker = view.getUint8(at + 1);
    if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)) return view.getUint16(at + 5) * view.getUint16(at + 7);
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return 0;
}

/** The size that an image's header declares, or 0. The other formats are left to the browser; WebP cannot pass our limit. */
export function declaredPixels(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const begins = (magic: string): boolean => opening(bytes, magic.length) === magic;
  try {
    if (isKtx2(bytes)) return view.getUint32(20, true) * view.getUint32(24, true);
    if (begins('\x89PNG')) return view.getUint32(16) * view.getUint32(20);
    if (begins('GIF8')) return view.getUint16(6, true) * view.getUint16(8, true);
    if (begins('BM') && bytes[14] > 12) return Math.abs(view.getInt32(18, true) * view.getInt32(22, true));
    return begins('\xff\xd8') ? jpegPixels(view) : 0;
  } catch {
    return 0;
  }
}
