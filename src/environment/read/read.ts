import { ShadecastError } from '../../errors.js';
import { instanceOf, positiveOrInfinite, satisfying } from '../../scene/checks.js';
import { applyOptions } from '../../scene/tracked.js';
import type { Panorama } from '../panorama.js';
import { nameOf, OPENING, type PanoramaOptions, type PanoramaSource, readSource } from './source.js';
import { type Bytes, type Decoder, Task, textOf } from './task.js';

type Loading = Promise<{ decode: Decoder }>;

/* eslint-disable no-control-regex -- signatures are binary */
const FORMATS: [RegExp, () => Loading][] = [
  [/^v\/1\x01/, (): Loading => import('./exr/exr.js')],
  [/^(\xff\xd8\xff|\x89PNG|RIFF[^]{4}WEBP)/, (): Loading => import('./picture.js')],
  [/^(\xef\xbb\xbf)?\s*#\?|^FORMAT *= *32-bit_rle_/m, (): Loading => import('./radiance.js')],
];
const OTHER_FORMATS: [RegExp, string][] = [
  [/^$/, 'it is empty'],
  [/<(!doctype html|html|head|body|script|title|h1)[\s>]/i, 'it is an HTML page, which servers send for a wrong address. Check it'],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer, not the picture. Run "git lfs pull"'],
  [/^(PK\x03\x04|\x1f\x8b|Rar!|7z\xbc)/, 'it is an archive. Unpack it first'],
  [/^(\xabKTX|DDS |\x86\x16\x87\x96)/, 'it is a KTX, DDS or .env texture. Use the .hdr or .exr file that it was made from'],
  [/^(II\*\0|MM\0\*|GIF8|BM|[^]{4}ftyp)/, 'it is a TIFF, GIF, BMP, AVIF, HEIC or video file. Save it as .hdr, .exr, JPEG, PNG or WebP'],
];
/* eslint-enable no-control-regex */

function fetchDecoder(task: Task, bytes: Bytes): Loading {
  const text = textOf(bytes, 0, OPENING);
  const load = FORMATS.find(([pattern]) => pattern.test(text))?.[1] ?? task.fail(
    'WRONG_FORMAT',
    OTHER_FORMATS.find(([pattern]) => pattern.test(text))?.[1]
      ?? `it is not a Radiance, OpenEXR, JPEG, PNG or WebP file: it begins with "${text.slice(0, 24).replace(/[^ -~]/g, '.')}"`,
  );
  const loading = load().catch((cause) => task.fail('FETCH_FAILED', `its decoder could not be fetched (${cause.message})`, cause));
  // It is awaited only if the rest of the file arrives.
  loading.catch(() => undefined);
  return loading;
}

async function readAndDecode(task: Task, source: PanoramaSource, { maxBytes, onProgress }: PanoramaOptions): Promise<Panorama> {
  let decoder!: Loading;
  const bytes = await readSource(task, source, {
    progress(loaded: number, total: number): void {
      task.signal?.throwIfAborted();
      if (total > maxBytes!) task.fail('TOO_LARGE', `it has at least ${total} bytes, and the limit is ${maxBytes}. Use a smaller version`);
      onProgress?.({ loaded, total });
    },
    opening: (start: Bytes): unknown => (decoder = fetchDecoder(task, start)),
  });
  const { decode } = await decoder;
  task.signal?.throwIfAborted();
  return decode(bytes, task).catch((cause) => {
    if (cause instanceof ShadecastError) throw cause;
    return task.fail('INVALID', `it is damaged (${cause?.message}). Download or export it again`, cause);
  });
}

export async function read(source: PanoramaSource, options?: PanoramaOptions): Promise<Panorama> {
  const defaults: PanoramaOptions = { signal: undefined, onProgress: undefined, maxBytes: 2 ** 30 };
  const checked = applyOptions(defaults, options ?? {}, 'loadEnvironment');
  const { signal, onProgress, maxBytes } = checked;
  positiveOrInfinite(maxBytes, 'maxBytes');
  if (onProgress) satisfying('a function', (value) => typeof value === 'function')(onProgress, 'onProgress');
  if (signal) instanceOf(AbortSignal, 'signal from an AbortController')(signal, 'signal').throwIfAborted();
  let cancel!: () => void;
  // The browser's own decoding cannot be stopped, but need not be waited for.
  const cancelled = new Promise<never>((_, reject) => (cancel = (): void => reject(signal!.reason)));
  signal?.addEventListener('abort', cancel);
  try {
    return await Promise.race([cancelled, readAndDecode(new Task(nameOf(source), signal), source, checked)]);
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
