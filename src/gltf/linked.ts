import { ShadecastError } from '../errors.js';
import { baseName, unescape } from './names.js';
import { isHtml } from './other-formats.js';
import { type Bytes, download } from './read.js';
import type { Task } from './task.js';

/** The addresses to try for `uri`, in order. A server cannot be searched, so these are the usual slips alone. */
function candidateUrls(uri: string, base: string): string[] {
  const path = uri.replaceAll('\\', '/');
  const escape = (name: string): string => name.split('/').map(encodeURIComponent).join('/');
  const name = unescape(path);
  const respelt = [name.normalize('NFC'), name.toLowerCase()].filter((other) => other !== name);
  const guesses = /^([a-z]:|file:)/i.test(path)
    ? [escape(baseName(name))]
    : [path, ...(/[%#?]/.test(path) ? [escape(path)] : []), ...respelt.map(escape)];
  return [...new Set(guesses.map((guess) => new URL(guess, base).href))];
}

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

/** Fetches a file that a model names. `base` is the model's own address, if it has one. */
export async function downloadLinked(task: Task, uri: string, base?: string, expectedLength?: number): Promise<Bytes> {
  if (/^(https?|blob):/i.test(uri)) return downloadFirst(task, [uri], expectedLength);
  if (base) return downloadFirst(task, candidateUrls(uri, base), expectedLength);
  throw new Error('it was not given with the model; open all its files together, or their folder or zip');
}
