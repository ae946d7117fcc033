import { GLBLoader, type GLTF } from '@loaders.gl/gltf';
import { describeOtherFormat, opening } from './formats.js';
import type { Bytes } from './read.js';
import { messageOf, type Task } from './task.js';

export interface Container {
  readonly json: GLTF;
  /** A GLB's binary chunk. */
  readonly binary?: Bytes;
}

const GLB_HEADERS_LENGTH = 20;

function refuseVersion(task: Task, version: string): never {
  return task.fail('UNSUPPORTED_VERSION', `it is glTF ${version}, and only glTF 2.0 is read. Export or convert it to 2.0`);
}

function parseGlb(task: Task, bytes: Bytes): Container {
  if (bytes.length < GLB_HEADERS_LENGTH) task.fail('TRUNCATED', `it is cut short, at ${bytes.length} bytes. Download or export it again`);
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const [version, length] = [header.getUint32(4, true), header.getUint32(8, true)];
  if (version !== 2) refuseVersion(task, `${version}.0`);
  if (length > bytes.length) task.fail('TRUNCATED', `it is cut short, at ${bytes.length} of ${length} bytes. Download or export it again`);
  // The parser finds the chunks only in a buffer that begins with the file.
  const whole = bytes.byteOffset ? bytes.slice() : bytes;
  try {
    const { json, binChunks: [chunk] } = GLBLoader.parseSync(whole.buffer);
    return { json: json as GLTF, binary: chunk && whole.subarray(chunk.byteOffset, chunk.byteOffset + chunk.byteLength) };
  } catch (error) {
    return task.fail('INVALID', `its GLB chunks are damaged (${messageOf(error)}). Export it again`, error);
  }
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

function parseText(task: Task, bytes: Bytes): Container {
  if (!bytes.length) task.fail('TRUNCATED', 'it is empty. Download or export it again');
  const start = opening(bytes, 4096).replaceAll('\0', '');
  if (!/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)*\s*\{/.test(start)) task.fail('WRONG_FORMAT', describeOtherFormat(bytes, task.name));
  const text = decodeText(task, bytes).trim();
  try {
    return { json: JSON.parse(text) as GLTF };
  } catch (error) {
    const brackets = text.replace(/"[^"\n]*"/g, '');
    if (brackets.split('{').length > brackets.split('}').length) {
      task.fail('TRUNCATED', `its JSON is cut short, at ${bytes.length} bytes. Download or export it again`, error);
    }
    return task.fail('INVALID', `its JSON is malformed (${messageOf(error)})`, error);
  }
}

export function parseContainer(task: Task, bytes: Bytes): Container {
  const container = opening(bytes, 4) === 'glTF' ? parseGlb(task, bytes) : parseText(task, bytes);
  const { asset, meshes } = container.json ?? {};
  // Only glTF 1.0 keeps its meshes by name, and it may leave out its version.
  const version = String(asset?.minVersion ?? asset?.version ?? (meshes && !Array.isArray(meshes) ? '1.0' : ''));
  if (!version) task.fail('WRONG_FORMAT', 'it is JSON, but not glTF: it has no asset.version');
  if (!(asset?.minVersion ? /^2(\.0)*$/ : /^2(\.|$)/).test(version)) refuseVersion(task, version);
  return container;
}
