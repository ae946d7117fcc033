import { strFromU8, unzipSync, type UnzipFileInfo } from 'fflate';
import type { Bytes, LocalFile } from './read.js';
import { messageOf, type Task } from './task.js';

/** Many archivers write UTF-8 names without saying so; fflate then reads them as Latin-1. */
function decodeName(name: string): string {
  if (/[\u0100-\uffff]/.test(name)) return name;
  const bytes = Uint8Array.from(name, (letter) => letter.charCodeAt(0));
  const asUtf8 = strFromU8(bytes);
  if (!asUtf8.includes('\ufffd')) return asUtf8;
  // Otherwise the format says code page 437, which TextDecoder lacks. These are its letters, from 0x80.
  return name.replace(/[\x80-\xa5\xe1]/g, (letter) => 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ'[letter.charCodeAt(0) - 0x80] ?? 'ß');
}

/** An archive's files. Each is inflated only when read, and into no more than the size that it declares. */
export function listZip(task: Task, archive: Bytes): LocalFile[] {
  const entries: UnzipFileInfo[] = [];
  try {
    unzipSync(archive, { filter: (entry) => !entries.push(entry) });
  } catch (error) {
    task.fail('TRUNCATED', `the zip is cut short or damaged (${messageOf(error)}). Download it again`, error);
  }
  return entries.filter(({ name }) => !/[\\/]$/.test(name)).map(({ name, originalSize }) => ({
    path: decodeName(name),
    async read(): Promise<Bytes> {
      task.spend('bytes of files', originalSize);
      try {
        return await task.inTurn(() => unzipSync(archive, { filter: (entry) => entry.name === name })[name] as Bytes);
      } catch (error) {
        throw new Error(`its zip is damaged, locked with a password or not made with Deflate: ${messageOf(error)}`, { cause: error });
      }
    },
  }));
}
