import { ShadecastError } from '../errors.js';

/** A URL, a file or its bytes, the JSON text, or the parsed object. */
export type SetupSource = string | URL | Blob | ArrayBuffer | ArrayBufferView | object;

const MAX_BYTES = 128 * 2 ** 20;

function isText(source: string): boolean {
  return /^\s*([{[<]|$)/.test(source);
}

/** What error messages call the source. */
export function nameOf(source: SetupSource): string {
  if (source instanceof URL || (typeof source === 'string' && !isText(source))) return String(source).slice(0, 200);
  return (source instanceof Blob && (source as File).name) || 'The set-up';
}

/** The file's own address, if it has one that other addresses can be relative to. */
export function addressOf(source: SetupSource): string | undefined {
  if (!(source instanceof URL || (typeof source === 'string' && !isText(source)))) return undefined;
  const { href, pathname } = new URL(source, globalThis.document?.baseURI ?? globalThis.location?.href ?? 'file:///');
  return pathname[0] === '/' ? href : undefined;
}

function checkSize(bytes: number): void {
  if (bytes > MAX_BYTES) throw new ShadecastError('SETUP_TOO_LARGE', `it holds ${bytes} bytes, and the limit is ${MAX_BYTES}.`);
}

/** JSON begins with an ASCII character, so the zero bytes give UTF-16 away even without a byte-order mark. */
function decode(bytes: Uint8Array): string {
  checkSize(bytes.length);
  const [a, b, c, d] = bytes;
  let encoding = 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) encoding = 'utf-16le';
  else if ((a === 0xfe && b === 0xff) || (a === 0 && b)) encoding = 'utf-16be';
  const utf32 = (a === 0 && b === 0) || (c === 0 && d === 0);
  try {
    if (!utf32) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Reported below: guessing a code page would garble names silently.
  }
  throw new ShadecastError('SETUP_ENCODING', 'it is not UTF-8 or UTF-16 text. If it is a set-up file, save it again as UTF-8.');
}

function parse(text: string): unknown {
  const json = text.trim();
  if (!json) throw new ShadecastError('SETUP_NOT_JSON', 'it is empty.');
  if (json[0] === '<') throw new ShadecastError('SETUP_NOT_JSON', 'it is a web page, not JSON. Check that the address is right.');
  try {
    return JSON.parse(json);
  } catch (cause) {
    throw new ShadecastError('SETUP_NOT_JSON', `it is not valid JSON (${(cause as Error).message.replace(/\s+/g, ' ')}).`, { cause });
  }
}

async function readBytes(source: string | URL | Blob, signal?: AbortSignal): Promise<ArrayBuffer> {
  try {
    if (source instanceof Blob) return await source.arrayBuffer();
    const response = await fetch(source, { signal });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return await response.arrayBuffer();
  } catch (cause) {
    signal?.throwIfAborted();
    throw new ShadecastError('SETUP_UNREADABLE', `it could not be read (${(cause as Error).message}).`, { cause });
  }
}

export async function readSource(source: SetupSource, signal?: AbortSignal): Promise<unknown> {
  if (typeof source === 'string' && isText(source)) return parse(source);
  if (source instanceof Blob) checkSize(source.size);
  const data = typeof source === 'string' || source instanceof URL || source instanceof Blob ? await readBytes(source, signal) : source;
  if (data instanceof ArrayBuffer) return parse(decode(new Uint8Array(data)));
  return ArrayBuffer.isView(data) ? parse(decode(new Uint8Array(data.buffer, data.byteOffset, data.byteLength))) : data;
}
