import { ShadecastError } from '../errors.js';
import { messageOf, type Task } from './task.js';

export type Bytes = Uint8Array<ArrayBuffer>;
export type Numbers = Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array;

/** A file on the user's disk or in an archive, read only if the model needs it. */
export interface LocalFile {
  readonly path: string;
  read(): Promise<Bytes>;
}

/** Gives a failure to read the model its code. */
export async function reading<T>(task: Task, verb: string, advice: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof ShadecastError) throw error;
    return task.fail('FETCH_FAILED', `it could not be ${verb} (${messageOf(error)}). ${advice}`, error);
  }
}

/** Reads a stream to its end, reporting progress. `expected` is a hint: compressed responses declare fewer bytes than they give. */
export async function readStream(task: Task, stream: ReadableStream<Bytes>, expected: number): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let length = 0;
  let counted = 0;
  const count = (loaded: number, total: number): void => {
    const more = total - counted;
    task.spend('bytes of files', more);
    counted = total;
    task.progress(loaded, more);
  };
  try {
    count(0, expected);
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      // From a cache or a quick network each read is answered at once, and the page would get no turn.
      await task.breathe();
      chunks.push(next.value);
      length += next.value.length;
      count(next.value.length, Math.max(counted, length));
    }
  } finally {
    reader.cancel().catch(() => undefined);
    if (counted > length) count(0, length);
  }
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
    await task.breathe();
  }
  return bytes;
}

/** Resolves to the bytes and the address that they came from after any redirect. */
export async function download(task: Task, url: string, expected = 0): Promise<{ bytes: Bytes; url: string }> {
  const response = await fetch(url, { signal: task.controller.signal });
  if (!response.ok) {
    response.body?.cancel().catch(() => undefined);
    throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
  }
  const length = Number(response.headers.get('content-length')) || expected;
  return { bytes: response.body ? await readStream(task, response.body, length) : new Uint8Array(), url: response.url || url };
}

/** Decoded here rather than fetched, which a content security policy may forbid. */
export function decodeDataUri(uri: string): Bytes {
  const comma = uri.indexOf(',');
  const body = uri.slice(comma + 1).replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const text = /;base64$/i.test(uri.slice(0, comma)) ? atob(body) : body;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
