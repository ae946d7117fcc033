import type { GLTF } from '@loaders.gl/gltf';
import type { Container } from './document.js';
import { GLB_HEADERS_LENGTH, opening } from './formats.js';
import { describeOtherFormat } from './other-formats.js';
import type { Bytes } from './read.js';
import { messageOf, type Task } from './task.js';

const STRING_OR_NON_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?(?:nan|inf(?:inity)?))/gi;
const MAX_CHUNKS = 100;
const BIN = 'BIN\0';

function cutShort(task: Task, has: number, needs?: number): never {
  return task.fail('TRUNCATED', `it is cut short, at ${has}${needs ? ` of ${needs}` : ''} bytes. Download or export it again`);
}

/** Reads a GLB whose padding or total length is wrong, which the strict parser would lose its place in. */
function salvageGlb(task: Task, bytes: Bytes): Container {
  if (bytes.length < GLB_HEADERS_LENGTH) cutShort(task, bytes.length);
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const length = header.getUint32(8, true);
  const chunks = new Map<string, Bytes>();
  let aligned = true;
  const typeAt = (at: number): string => opening(bytes.subarray(at + 4), 4);
  for (let at = 12, seen = 0; seen++ < MAX_CHUNKS && at + 8 <= bytes.length && !(chunks.has('JSON') && chunks.has(BIN));) {
    const [type, end] = [typeAt(at), at + 8 + header.getUint32(at, true)];
    // Some exporters count the padding that they leave out.
    if (end > bytes.length + 3 && length > bytes.length) cutShort(task, bytes.length, length);
    aligned &&= end % 4 === 0;
    if (!chunks.has(type)) chunks.set(type, bytes.subarray(at + 8, end));
    at = [end, end + 1, end + 2, end + 3].find((next) => typeAt(next) === BIN) ?? Math.ceil(end / 4) * 4;
  }
  if (!chunks.has(BIN) && length > bytes.length + 3) cutShort(task, bytes.length, length);
  const text = chunks.get('JSON') ?? task.fail('INVALID', 'its GLB chunks are damaged: there is no JSON among them. Export it again');
  const json = parseJson(task, text);
  if (!aligned) task.warn('GLTF_REPAIRED', 'a GLB chunk is not padded to four bytes; it is read as it is');
  if (text.at(-1) === 0) task.warn('GLTF_REPAIRED', 'the JSON chunk is not padded with spaces, but with zeros; they are ignored');
  if (length !== bytes.length) task.warn('GLTF_REPAIRED', `its GLB header gives a length of ${length}, but it has ${bytes.length} bytes`);
  return { json, binary: chunks.get(BIN) };
}

/** glTF is UTF-8, but Windows editors and shells also save it as UTF-16 or in a code page. */
function decodeText(task: Task, bytes: Bytes): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
  } catch {
    task.warn('GLTF_REPAIRED', 'it is not UTF-8, so names were read as Windows-1252. Save it as UTF-8 if they look wrong');
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function parseJson(task: Task, bytes: Bytes): GLTF {
  const text = decodeText(task, bytes).replaceAll('\0', '').trim();
  try {
    return JSON.parse(text) as GLTF;
  } catch (error) {
    try {
      // Python and C write these, which JSON has no word for. In quotes, each costs one value and is named in a warning.
      return JSON.parse(text.replace(STRING_OR_NON_NUMBER, (all, word) => (word ? `"${word}"` : all))) as GLTF;
    } catch {
      const brackets = text.replace(/"[^"\n]*"/g, '');
      if (brackets.split('{').length > brackets.split('}').length) {
        task.fail('TRUNCATED', `its JSON is cut short, at ${bytes.length} bytes. Download or export it again`, error);
      }
      return task.fail('INVALID', `its JSON is malformed (${messageOf(error)})`, error);
    }
  }
}

function salvageText(task: Task, bytes: Bytes): Container {
  if (!bytes.length) task.fail('TRUNCATED', 'it is empty. Download or export it again');
  const start = opening(bytes, 4096).replaceAll('\0', '');
  if (!/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)*\s*\{/.test(start)) task.fail('WRONG_FORMAT', describeOtherFormat(bytes, task.name));
  return { json: parseJson(task, bytes) };
}

/** Reads what the strict parsers refuse, or names the fault if it is one that matters. */
export function salvage(task: Task, bytes: Bytes): Container {
  return opening(bytes, 4) === 'glTF' ? salvageGlb(task, bytes) : salvageText(task, bytes);
}
