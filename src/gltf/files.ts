import { isZip } from './formats.js';
import { matchFiles } from './match-files.js';
import { baseName } from './names.js';
import { OTHER_EXTENSIONS } from './other-formats.js';
import { type Bytes, type LocalFile, reading, readStream } from './read.js';
import type { Task } from './task.js';

export interface LocalModel {
  readonly bytes: Bytes;
  /** The file that a name in the model means. Throws if that is ambiguous. */
  beside(uri: string): LocalFile | undefined;
}

const MAX_NESTED_ARCHIVES = 2;

function readBlob(task: Task, blob: Blob): Promise<Bytes> {
  return readStream(task, blob.stream(), blob.size);
}

function localFile(task: Task, blob: Blob & Partial<File>): LocalFile {
  return { path: blob.webkitRelativePath || blob.name || '', read: () => readBlob(task, blob) };
}

async function walk(task: Task, entry: FileSystemEntry): Promise<LocalFile[]> {
  task.controller.signal.throwIfAborted();
  if (entry.isFile) {
    const open = (): Promise<File> => new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), read: async () => readBlob(task, await open()) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: LocalFile[][] = [];
  // A folder is listed in batches, of 100 in Chromium.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return found.flat();
    found.push(...await Promise.all(batch.map((child) => walk(task, child))));
  }
}

/** The model among the files; failing that an archive, or a lone file whatever its name. */
function chooseModel(task: Task, all: readonly LocalFile[]): LocalFile {
  const depth = (file: LocalFile): number => file.path.split(/[\\/]/).length;
  const files = all
    .filter(({ path }) => !/(^|[\\/])(__MACOSX[\\/]|\._|\.DS_Store$)/.test(path))
    .sort((a, b) => depth(a) - depth(b) || (a.path < b.path ? -1 : 1));
  const named = (pattern: RegExp): LocalFile[] => files.filter(({ path }) => pattern.test(path));
  const choices = [/\.(glb|gltf|vrm)$/i, /\.zip$/i, OTHER_EXTENSIONS].map(named).find((list) => list.length)
    ?? (files.length === 1 ? files : []);
  const list = (some: LocalFile[]): string => some.slice(0, 5).map(({ path }) => path).join(', ') + (some.length > 5 ? ', …' : '');
  if (!choices.length) task.fail('NO_MODEL', files.length ? `there is no .gltf or .glb file among ${list(files)}` : 'there are no files');
  task.name = baseName(choices[0].path) || task.name;
  if (choices.length > 1) task.warn('GLTF_SEVERAL_MODELS', `this model was opened, and not ${list(choices.slice(1))}`);
  return choices[0];
}

async function openModel(task: Task, files: readonly LocalFile[]): Promise<LocalModel> {
  const model = chooseModel(task, files);
  return {
    bytes: await reading(task, 'read', 'Choose it again', model.read()),
    beside(uri): LocalFile | undefined {
      const matches = matchFiles(files, model.path, uri);
      if (matches.length > 1) throw new Error(`it could be any of ${matches.map((file) => file.path).join(', ')}`);
      return matches[0];
    },
  };
}

/** Opens the model, or the archive, among files and dropped folders. */
export async function openItems(task: Task, items: readonly (Blob | FileSystemEntry)[]): Promise<LocalModel> {
  const lists = items.map((item) => ('isDirectory' in item ? walk(task, item) : localFile(task, item)));
  return openModel(task, (await reading(task, 'read', 'Drop it again', Promise.all(lists))).flat());
}

export async function openZips(task: Task, archive: Bytes, nesting = 0): Promise<LocalModel> {
  if (nesting === MAX_NESTED_ARCHIVES) task.fail('NO_MODEL', 'it is a zip within a zip within a zip. Unpack it first');
  const { listZip } = await task.codeFor('zips', import('./zip.js'));
  const model = await openModel(task, listZip(task, archive));
  return isZip(model.bytes) ? openZips(task, model.bytes, nesting + 1) : model;
}
