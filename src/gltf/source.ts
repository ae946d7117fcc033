import { reject } from '../scene/checks.js';
import type { LocalModel } from './files.js';
import { isZip } from './formats.js';
import { baseName, unescape } from './names.js';
import { type Bytes, decodeDataUri, download, reading } from './read.js';
import type { Task } from './task.js';

export type GltfSource = string | URL | Blob | readonly File[] | FileList | DataTransfer | ArrayBuffer | Uint8Array;

export interface Opened {
  readonly bytes: Bytes;
  /** Reads a file that the model names, or rejects with the reason why it cannot. */
  readonly readLinked: (uri: string, expectedLength?: number) => Promise<Bytes>;
}

/** A model, whose other files are `beside` it on the user's disk, or relative to the address `base`. */
type Found = Partial<LocalModel> & { readonly bytes: Bytes; readonly base?: string };

function importLinked(task: Task): Promise<typeof import('./linked.js')> {
  return task.codeFor('linked files', import('./linked.js'));
}

function linkedReader(task: Task, { beside, base }: Found): Opened['readLinked'] {
  return async (uri, expectedLength) => {
    if (/^data:/i.test(uri)) return decodeDataUri(uri);
    const local = beside?.(uri);
    return local ? local.read() : (await importLinked(task)).downloadLinked(task, uri, base, expectedLength);
  };
}

function importFiles(task: Task): Promise<typeof import('./files.js')> {
  return task.codeFor('files and zips', import('./files.js'));
}

async function openFiles(task: Task, items: readonly (Blob | FileSystemEntry)[]): Promise<Found> {
  return (await importFiles(task)).openItems(task, items);
}

async function openUrl(task: Task, address: string): Promise<Found> {
  if (!/^(data|blob):/i.test(address)) task.name = unescape(baseName(address.replace(/[?#].*/, ''))) || address;
  // It will name other files, and their code can arrive meanwhile.
  if (/\.gltf$/i.test(task.name)) importLinked(task).catch(() => undefined);
  const get = async (): Promise<{ bytes: Bytes; url: string }> =>
    (/^data:/i.test(address) ? { bytes: decodeDataUri(address), url: '' } : download(task, address));
  const { bytes, url } = await reading(task, 'fetched', 'Check its address and, on another origin, its CORS headers', get());
  return { bytes, base: url.startsWith('blob:') ? '' : url };
}

/** The browser empties a drop when its event ends, so every item is taken before the first wait. */
function takeDrop({ items }: DataTransfer): (Blob | FileSystemEntry)[] {
  return Array.from(items).flatMap((item) => {
    const entry = item.webkitGetAsEntry?.();
    return (entry?.isDirectory ? entry : item.getAsFile()) ?? [];
  });
}

async function find(task: Task, source: GltfSource): Promise<Found> {
  if ((typeof source === 'string' && source && !/^\s*\{/.test(source)) || source instanceof URL) return openUrl(task, String(source));
  if (source instanceof Blob) return openFiles(task, [source]);
  // By tag, since `instanceof` fails for a buffer from another frame.
  if (ArrayBuffer.isView(source) || Object.prototype.toString.call(source) === '[object ArrayBuffer]') {
    const { byteLength } = source as ArrayBuffer;
    task.spend('bytes of files', byteLength);
    task.progress(byteLength, byteLength);
    const bytes = ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset, byteLength)
      : new Uint8Array(source as ArrayBuffer);
    return { bytes: bytes as Bytes };
  }
  if (typeof source === 'object' && source) {
    if ('items' in source) return openFiles(task, takeDrop(source));
    const files = 'length' in source ? Array.from(source) : null;
    if (files?.every((file) => file instanceof Blob)) return openFiles(task, files);
  }
  const shown = typeof source === 'string' ? source.slice(0, 40) : source;
  return reject('The source of loadGltf', 'a URL, bytes, a file, a list of files or a drop', shown);
}

/** Finds the model's bytes, and a way to the files that it names. */
export async function openSource(task: Task, source: GltfSource): Promise<Opened> {
  let found = await find(task, source);
  if (isZip(found.bytes)) found = await (await importFiles(task)).openZips(task, found.bytes);
  return { bytes: found.bytes, readLinked: linkedReader(task, found) };
}
