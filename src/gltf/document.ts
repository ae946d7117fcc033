import type { GLTF } from '@loaders.gl/gltf';
import { ShadecastError } from '../errors.js';
import type { Bytes } from './read.js';
import type { Opened } from './source.js';
import { messageOf, show, type Task } from './task.js';

export interface Container {
  readonly json: GLTF;
  /** A GLB's binary chunk. */
  readonly binary?: Bytes;
}

type ListName = 'accessors' | 'animations' | 'buffers' | 'bufferViews' | 'cameras' | 'images' | 'materials' | 'meshes' | 'nodes'
  | 'samplers' | 'scenes' | 'skins' | 'textures';
export type Item<K extends ListName> = NonNullable<GLTF[K]>[number];

/** Makes each value once, however many parts of the file refer to it. */
export function once<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}

export function describeUri(uri: string): string {
  return /^data:/i.test(uri) ? 'embedded data' : `"${uri}"`;
}

function describeBuffer(index: number, uri?: string): string {
  return `buffer ${index} (${uri ? describeUri(uri) : 'the binary chunk'})`;
}

export function isSize(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

/** A parsed file, with checked access to its lists and bytes. Nothing is fetched or decoded until it is asked for. */
export class Document {
  readonly task: Task;
  readonly json: GLTF;
  readonly readLinked: Opened['readLinked'];
  private readonly binary?: Bytes;
  private readonly buffers = new Map<number, Promise<Bytes>>();
  private readonly views = new Map<number, Promise<Bytes>>();

  constructor(task: Task, { json, binary }: Container, readLinked: Opened['readLinked']) {
    this.task = task;
    this.json = json;
    this.binary = binary;
    this.readLinked = readLinked;
  }

  item<K extends ListName>(list: K, index: number | undefined, user: string): Item<K> {
    return this.pick(this.json[list] as Item<K>[] | undefined, list, index, user);
  }

  pick<T>(items: readonly T[] | undefined, list: string, index: number | undefined, user: string): T {
    if (!Number.isInteger(index)) this.task.defect('INVALID', `${user} needs an index into ${list}, but it is ${show(index)}`);
    return items?.[index!] ?? this.task.defect('OUT_OF_RANGE', `${user} refers to ${list}[${index}], but there are ${items?.length ?? 0}`);
  }

  /** Refuses sizes and offsets that are not whole numbers, before any sum or allocation trusts them. */
  assertSizes(user: string, sizes: Record<string, unknown>): void {
    for (const [name, size] of Object.entries(sizes)) {
      if (!isSize(size)) this.task.defect('INVALID', `the ${name} of ${user} is ${show(size)}`);
    }
  }

  /** The bytes of a buffer view, decompressed. */
  view(index: number, user: string): Promise<Bytes> {
    return once(this.views, index, async () => {
      const view = this.item('bufferViews', index, user);
      const name = `buffer view ${index}`;
      const packed = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
      if (!packed) return this.range(view, name);
      const { count, byteStride } = packed;
      this.assertSizes(name, { count, byteStride });
      this.task.spend('bytes of decoded geometry and animation', count * byteStride);
      const [bytes, { decodeMeshopt }] = await Promise.all([
        this.range(packed, name), this.decoder('meshopt', import('./decoders/meshopt.js')),
      ]);
      return this.decoded(`meshopt data of ${name}`, decodeMeshopt(this.task, bytes, packed));
    });
  }

  /** Gives a failure to fetch a decoder its code. */
  decoder<T>(what: string, module: Promise<T>): Promise<T> {
    return this.task.codeFor(what, module, 'DECODE_FAILED');
  }

  /** Gives a failure to run one its code. */
  decoded<T>(what: string, work: Promise<T>): Promise<T> {
    return work.catch((error) => this.task.defect('DECODE_FAILED', `the ${what} could not be decoded (${messageOf(error)})`));
  }

  private async range({ buffer, byteOffset = 0, byteLength }: Item<'bufferViews'>, user: string): Promise<Bytes> {
    const { task } = this;
    const { uri, byteLength: declared } = this.item('buffers', buffer, user);
    this.assertSizes(user, { byteOffset });
    const bytes = await once(this.buffers, buffer, () => this.readBuffer(buffer));
    const end = isSize(byteLength) ? byteOffset + byteLength : NaN;
    if (end <= bytes.length) return bytes.subarray(byteOffset, end);
    // Some exporters count the padding that they leave out.
    if (end > bytes.length + 3 && end <= declared) {
      const name = describeBuffer(buffer, uri);
      task.fail('TRUNCATED', `${name} is cut short, at ${bytes.length} of ${declared} bytes. Download or export it again`);
    }
    const problem = `${user} has ${show(byteLength)} bytes from byte ${byteOffset}, but buffer ${buffer} has ${bytes.length}`;
    if (byteOffset >= bytes.length) task.defect('OUT_OF_RANGE', problem);
    task.warn('GLTF_REPAIRED', `${problem}; it is read to the end of the buffer`);
    return bytes.subarray(byteOffset);
  }

  private async readBuffer(index: number): Promise<Bytes> {
    const { task } = this;
    const { uri, byteLength } = this.json.buffers![index];
    const expected = isSize(byteLength) ? byteLength : 0;
    task.limit('bytes of files', expected);
    const name = describeBuffer(index, uri);
    const bytes = !uri ? (index ? undefined : this.binary) : await this.readLinked(uri, expected).catch((error: unknown) => {
      if (error instanceof ShadecastError) throw error;
      const problem = `${name} could not be read: ${messageOf(error)}`;
      return /^data:/i.test(uri) ? task.defect('INVALID', problem) : task.fail('MISSING_FILE', problem, error);
    });
    if (!bytes) return task.defect('MISSING_FILE', `buffer ${index} names no file, and there is no binary chunk for it`);
    if (!expected || bytes.length + 3 < expected) {
      task.warn('GLTF_REPAIRED', `the byteLength of ${name} is ${show(byteLength)}, but it has ${bytes.length} bytes`);
    }
    return bytes;
  }
}
