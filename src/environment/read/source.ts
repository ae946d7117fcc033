import { reject } from '../../scene/checks.js';
import type { Bytes, Steps, Task } from './task.js';

export type PanoramaSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;

/** In bytes. Where the server does not give the size, `total` grows with `loaded`. */
export interface PanoramaProgress {
  readonly loaded: number;
  readonly total: number;
}

export interface PanoramaOptions {
  /** Cancels the load, which then rejects with the signal's reason, as `fetch` does. */
  signal?: AbortSignal;
  onProgress?: (progress: PanoramaProgress) => void;
  /** A larger file is refused. The default is 1 GiB. */
  maxBytes?: number;
}

/** Hears of a file as it arrives. Either method may throw, to stop it. */
export interface Listener {
  progress(loaded: number, total: number): void;
  /** Called once, with at least the first `OPENING` bytes if there are so many. */
  opening(bytes: Bytes): void;
}

export const OPENING = 1024;
/** How much to copy or decode between pauses. A multiple of 4, as base 64 needs. */
const PIECE = 2 ** 18;

const isAddress = (source: unknown): source is string | URL => source instanceof URL || (typeof source === 'string' && source !== '');

/** What error messages call the source. */
export function nameOf(source: PanoramaSource): string {
  return (isAddress(source) ? /^(?!data:|blob:)[^?#]{1,200}/.exec(String(source))?.[0] : (source as File | null)?.name) || 'The panorama';
}

function* copy(from: Bytes, to: Bytes): Steps<Bytes> {
  for (let at = 0; at < from.length; at += PIECE) yield to.set(from.subarray(at, at + PIECE), at);
  return to;
}

/** `expected` is a hint: compressed responses declare fewer bytes than they give. */
async function readStream(task: Task, stream: ReadableStream<Bytes>, expected: number, listener: Listener): Promise<Bytes> {
  const reader = stream.getReader();
  try {
    listener.progress(0, expected);
    let bytes = new Uint8Array(expected);
    let length = 0;
    for (let next; !(next = await reader.read().catch((cause) => (length ? brokenOff : unreadable)(task, cause))).done;) {
      const end = length + next.value.length;
      listener.progress(end, Math.max(end, expected));
      if (end > bytes.length) bytes = await task.run(copy(bytes.subarray(0, length), new Uint8Array(Math.ceil(1.5 * end))));
      await task.run(copy(next.value, bytes.subarray(length)));
      if (length < OPENING && end >= OPENING) listener.opening(bytes);
      length = end;
      await task.breathe();
    }
    if (length < OPENING) listener.opening(bytes.subarray(0, length));
    if (length < expected) listener.progress(length, length);
    return bytes.subarray(0, length);
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

function unreadable(task: Task, cause: Error): never {
  return task.fail('FETCH_FAILED', `it could not be read (${cause.message}). Check its address, and CORS on another origin`, cause);
}

function brokenOff(task: Task, cause: Error): never {
  return task.fail('FETCH_FAILED', `it broke off part way (${cause.message}). Try again`, cause);
}

/** Decoded here rather than fetched, which a content security policy may forbid. */
function* decodeBase64(text: string): Steps<Bytes> {
  const bytes = new Uint8Array(Math.ceil(text.length * 0.75));
  let length = 0;
  for (let at = 0; at < text.length; at += PIECE) {
    const piece = atob(text.slice(at, at + PIECE));
    for (let i = 0; i < piece.length; i++) bytes[length++] = piece.charCodeAt(i);
    yield;
  }
  return bytes.subarray(0, length);
}

export async function readSource(task: Task, source: PanoramaSource, listener: Listener): Promise<Bytes> {
  if (source instanceof Blob) return readStream(task, source.stream(), source.size, listener);
  if (isAddress(source)) {
    const address = String(source);
    const prefix = /^data:[^,]*;base64,/i.exec(address)?.[0];
    if (prefix) {
      const text = address.slice(prefix.length).replace(/%[\da-f]{2}/gi, decodeURIComponent).replace(/\s/g, '');
      return readSource(task, await task.run(decodeBase64(text)).catch((cause) => unreadable(task, cause)), listener);
    }
    const { ok, status, body, headers } = await fetch(address, { signal: task.signal }).catch((cause) => unreadable(task, cause));
    if (ok && body) return readStream(task, body, Number(headers.get('content-length')) || 0, listener);
    body?.cancel().catch(() => undefined);
    return unreadable(task, new Error(`the server answered ${status}`));
  }
  // By tag, since `instanceof` fails for a buffer from another frame.
  const view = Object.prototype.toString.call(source) === '[object ArrayBuffer]' ? new Uint8Array(source as ArrayBuffer) : source;
  if (!ArrayBuffer.isView(view)) return reject('The source of a panorama', 'a URL, a file or bytes', source);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength) as Bytes;
  listener.progress(bytes.length, bytes.length);
  listener.opening(bytes);
  return bytes;
}
