export const GLB_HEADERS_LENGTH = 20;
const HTML = /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--((?!-->)[^])*-->\s*)*<(!doctype html|html|head|body|script|meta|title|h1)[\s>]/i;

/** The first bytes as text, one letter each. */
export function opening(bytes: Uint8Array, length: number): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

export function isZip(bytes: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(opening(bytes, 4));
}

export function isHtml(bytes: Uint8Array): boolean {
  return HTML.test(opening(bytes, 1024));
}
