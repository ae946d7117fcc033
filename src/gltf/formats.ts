export const GLB_HEADERS_LENGTH = 20;

/** The first bytes as text, one letter each. */
export function opening(bytes: Uint8Array, length: number): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

export function isZip(bytes: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(opening(bytes, 4));
}
