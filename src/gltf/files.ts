import { OTHER_EXTENSIONS } from './formats.js';
import { baseName } from './names.js';
import { type Bytes, readBlob } from './read.js';
import type { Task } from './task.js';

/** A file on the user's disk or in an archive, read only if the model needs it. */
export interface LocalFile {
  readonly path: string;
  read(): Promise<Bytes>;
}

export function localFile(task: Task, blob: Blob & Partial<File>): LocalFile {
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

/** The browser empties a drop when its event ends, so every item is taken before the first wait. */
export async function droppedFiles(task: Task, drop: DataTransfer): Promise<LocalFile[]> {
  const lists = Array.from(drop.items, (item) => {
    const entry = item.webkitGetAsEntry?.();
    if (entry?.isDirectory) return walk(task, entry);
    const file = item.getAsFile();
    return file ? [localFile(task, file)] : [];
  });
  return (await Promise.all(lists)).flat();
}

/** The model among the files; failing that an archive, or a lone file whatever its name. */
export function chooseModel(task: Task, all: readonly LocalFile[]): LocalFile {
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
