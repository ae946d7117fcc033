import { ShadecastError } from '../errors.js';
import { reject } from '../scene/checks.js';
import { chooseModel, droppedFiles, type LocalFile, localFile } from './files.js';
import { isHtml, isZip } from './formats.js';
import { baseName, candidateUrls, matchFiles, unescape } from './names.js';
import { type Bytes, decodeDataUri, download } from './read.js';
import { messageOf, type Task } from './task.js';

export type GltfSource = string | URL | Blob | readonly File[] | FileList | DataTransfer | ArrayBuffer | Uint8Array;

export interface Opened {
  readonly bytes: Bytes;
  /** Reads a file that the model names, or rejects with the reason why it cannot. */
  readonly readLinked: (uri: string, expectedLength?: number) => Promise<Bytes>;
}

/** Where a model's other files are: among `files`, where it has `path`, or relative to the address `base`. */
interface Surroundings {
  readonly files?: readonly LocalFile[];
  readonly path?: string;
  readonly base?: string;
}

const ABSOLUTE_URL = /^(https?|blob):/i;
const MAX_NESTED_ARCHIVES = 2;

async function downloadFirst(task: Task, urls: string[], expectedLength?: number): Promise<Bytes> {
  let firstError: unknown;
  for (const url of urls) {
    try {
      const { bytes } = await download(task, url, expectedLength);
      // Dev servers and single-page hosts answer any unknown path with index.html and status 200.
      if (isHtml(bytes)) throw new Error('the server sent an HTML page in its place');
      return bytes;
    } catch (error) {
      if (error instanceof ShadecastError || task.controller.signal.aborted) throw error;
      firstError ??= error;
    }
  }
  throw firstError;
}

function linkedReader(task: Task, { files = [], path = '', base }: Surroundings): Opened['readLinked'] {
  return async (uri, expectedLength) => {
    if (/^data:/i.test(uri)) return decodeDataUri(uri);
    const matches = matchFiles(files, path, uri);
    if (matches.length === 1) return matches[0].read();
    if (matches.length) throw new Error(`it could be any of ${matches.map((file) => file.path).join(', ')}`);
    if (ABSOLUTE_URL.test(uri)) return downloadFirst(task, [uri], expectedLength);
    if (base) return downloadFirst(task, candidateUrls(uri, base), expectedLength);
    throw new Error('it was not given with the model; open all its files together, or their folder or zip');
  };
}

async function unpack(task: Task, bytes: Bytes, surroundings: Surroundings, nesting = 0): Promise<Opened> {
  if (!isZip(bytes)) return { bytes, readLinked: linkedReader(task, surroundings) };
  if (nesting === MAX_NESTED_ARCHIVES) task.fail('NO_MODEL', 'it is a zip within a zip within a zip. Unpack it first');
  const { listZip } = await import('./zip.js');
  return openFiles(task, listZip(task, bytes), nesting + 1);
}

async function reading<T>(task: Task, verb: string, advice: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof ShadecastError) throw error;
    return task.fail('FETCH_FAILED', `it could not be ${verb} (${messageOf(error)}). ${advice}`, error);
  }
}

async function openFiles(task: Task, files: readonly LocalFile[], nesting = 0): Promise<Opened> {
  const model = chooseModel(task, files);
  return unpack(task, await reading(task, 'read', 'Choose it again', model.read()), { files, path: model.path }, nesting);
}

async function openUrl(task: Task, address: string): Promise<Opened> {
  if (!/^(data|blob):/i.test(address)) task.name = unescape(baseName(address.replace(/[?#].*/, ''))) || address;
  const get = async (): Promise<{ bytes: Bytes; url: string }> =>
    (/^data:/i.test(address) ? { bytes: decodeDataUri(address), url: '' } : download(task, address));
  const { bytes, url } = await reading(task, 'fetched', 'Check its address and, on another origin, its CORS headers', get());
  return unpack(task, bytes, { base: url.startsWith('blob:') ? '' : url });
}

/** Finds the model's bytes, and a way to the files that it names. */
export async function openSource(task: Task, source: GltfSource): Promise<Opened> {
  if ((typeof source === 'string' && source && !/^\s*\{/.test(source)) || source instanceof URL) return openUrl(task, String(source));
  if (source instanceof Blob) return openFiles(task, [localFile(task, source)]);
  // By tag, since `instanceof` fails for a buffer from another frame.
  if (ArrayBuffer.isView(source) || Object.prototype.toString.call(source) === '[object ArrayBuffer]') {
    const { byteLength } = source as ArrayBuffer;
    task.spend('bytes of files', byteLength);
    task.progress(byteLength, byteLength);
    const bytes = ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset, byteLength)
      : new Uint8Array(source as ArrayBuffer);
    return unpack(task, bytes as Bytes, {});
  }
  if (typeof source === 'object' && source) {
    if ('items' in source) return openFiles(task, await reading(task, 'read', 'Drop it again', droppedFiles(task, source)));
    const files = 'length' in source ? Array.from(source) : null;
    if (files?.every((file) => file instanceof Blob)) return openFiles(task, files.map((file) => localFile(task, file)));
  }
  const shown = typeof source === 'string' ? source.slice(0, 40) : source;
  return reject('The source of loadGltf', 'a URL, bytes, a file, a list of files or a drop', shown);
}
