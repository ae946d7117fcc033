import { GLBLoader, type GLTF } from '@loaders.gl/gltf';
import type { Container } from './document.js';
import { GLB_HEADERS_LENGTH, opening } from './formats.js';
import type { Bytes } from './read.js';
import { show, type Task } from './task.js';

function refuseVersion(task: Task, version: string): never {
  return task.fail('UNSUPPORTED_VERSION', `it is glTF ${version}, and only glTF 2.0 is read. Export or convert it to 2.0`);
}

function parseGlb(task: Task, bytes: Bytes): Container | undefined {
  if (bytes.length < GLB_HEADERS_LENGTH) return;
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const [version, length, jsonLength] = [4, 8, 12].map((at) => header.getUint32(at, true));
  if (version !== 2) refuseVersion(task, `${version}.0`);
  if (length > bytes.length || length % 4 || jsonLength % 4) return;
  // The parser finds the chunks only in a buffer that begins with the file.
  const whole = bytes.byteOffset ? bytes.slice() : bytes;
  try {
    const { json, binChunks: [chunk] } = GLBLoader.parseSync(whole.buffer);
    const binary = chunk && whole.subarray(chunk.byteOffset, chunk.byteOffset + chunk.byteLength);
    if (Object.keys(json).length && (binary || !json.buffers?.length || json.buffers[0]?.uri)) return { json: json as GLTF, binary };
  } catch {
    // Left to `salvage`.
  }
}

function parseText(bytes: Bytes): Container | undefined {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    if (/^\s*\{/.test(text)) return { json: JSON.parse(text) as GLTF };
  } catch {
    // Left to `salvage`.
  }
}

export async function parseContainer(task: Task, bytes: Bytes): Promise<Container> {
  const container = (opening(bytes, 4) === 'glTF' ? parseGlb(task, bytes) : parseText(bytes))
    ?? (await task.codeFor('damaged files', import('./salvage.js'))).salvage(task, bytes);
  const { asset, meshes } = container.json ?? {};
  const [least, stated] = [asset?.minVersion, asset?.version].map((given) => /^\d+(\.\d+)*/.exec(show(given).replaceAll('"', ''))?.[0]);
  // Only glTF 1.0 keeps its meshes by name, and it may leave out its version.
  const version = least ?? stated ?? (meshes && !Array.isArray(meshes) ? '1.0' : '');
  if (version && !(least ? /^2(\.0)*$/ : /^2(\.|$)/).test(version)) refuseVersion(task, version);
  if (!version && !Array.isArray(meshes)) task.fail('WRONG_FORMAT', 'it is JSON, but not glTF: it has no asset.version');
  if (!version) task.warn('GLTF_REPAIRED', `asset.version is ${show(asset?.version)}; the file is read as glTF 2.0`);
  return container;
}
