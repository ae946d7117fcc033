import type { Task } from './task.js';

export type Bytes = Uint8Array<ArrayBuffer>;

/** Reads a stream to its end, reporting progress. `expected` is a hint: compressed responses declare fewer bytes than they give. */
async function readStream(task: Task, stream: ReadableStream<Bytes>, expected: number): Promise<Bytes> {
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
      task.controller.signal.throwIfAborted();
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
  }
  return bytes;
}

export function readBlob(task: Task, blob: Blob): Promise<Bytes> {
  return readStream(task, blob.stream(), blob.size);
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
