import { ShadecastError } from '../errors.js';
import { reject } from '../scene/checks.js';

/** A URL, a file or its bytes, or its text. A string with a line break in it is text. */
export type IesSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;

type Failure = 'FETCH_FAILED' | 'TOO_LARGE' | 'WRONG_FORMAT' | 'TRUNCATED' | 'INVALID';
export type Fail = (code: Failure, problem: string, cause?: unknown) => never;

const MAX_BYTES = 16 * 2 ** 20;

function isAddress(source: IesSource): boolean {
  return source instanceof URL || (typeof source === 'string' && /^[^\r\n]+$/.test(source));
}

/** What error messages call the source. */
export function nameOf(source: IesSource): string {
  return (isAddress(source) ? /^(?!data:|blob:)[^?#]{1,200}/.exec(String(source))?.[0] : (source as File | null)?.name) || 'IES data';
}

/** Only the labels can be other than ASCII, so a wrong guess at the code page changes no number. */
function decode(bytes: Uint8Array, legacy: TextDecoder): string {
  const [a, b] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return legacy.decode(bytes);
  }
}

async function download(address: string, checkSize: (size: number) => void, signal?: AbortSignal): Promise<Blob> {
  const response = await fetch(address, { signal });
  const reader = response.body?.getReader();
  try {
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    checkSize(Number(response.headers.get('content-length')));
    const parts: Uint8Array<ArrayBuffer>[] = [];
    for (let length = 0, next; (next = await reader?.read()) && !next.done;) {
      checkSize(length += next.value.length);
      parts.push(next.value);
    }
    return new Blob(parts);
  } finally {
    reader?.cancel().catch(() => undefined);
  }
}

export async function readText(source: IesSource, legacy: TextDecoder, fail: Fail, signal?: AbortSignal): Promise<string> {
  const checkSize = (size: number): void => {
    if (size > MAX_BYTES) fail('TOO_LARGE', `it has at least ${size} bytes, and the limit is ${MAX_BYTES}. Export it with fewer angles`);
  };
  const unreadable = (cause: Error): never => {
    if (cause instanceof ShadecastError) throw cause;
    signal?.throwIfAborted();
    return fail('FETCH_FAILED', `it could not be read (${cause.message}). Check its address, and CORS if it is on another origin`, cause);
  };
  let data = isAddress(source) ? await download(String(source), checkSize, signal).catch(unreadable) : source;
  if (typeof data === 'string') {
    checkSize(data.length);
    return data;
  }
  if (data instanceof Blob) {
    checkSize(data.size);
    data = await data.arrayBuffer().catch(unreadable);
  }
  // By tag, since `instanceof` fails for a buffer from another frame.
  if (Object.prototype.toString.call(data) === '[object ArrayBuffer]') data = new Uint8Array(data as ArrayBuffer);
  if (!ArrayBuffer.isView(data)) return reject('The source of loadIes', 'a URL, a file, bytes or text', source);
  checkSize(data.byteLength);
  return decode(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), legacy);
}
