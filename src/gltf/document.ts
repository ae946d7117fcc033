import type { GLTF } from '@loaders.gl/gltf';
import { ShadecastError } from '../errors.js';
import type { Container } from './container.js';
import type { Bytes } from './read.js';
import type { Opened } from './source.js';
import { messageOf, type Task } from './task.js';

type ListName = 'accessors' | 'animations' | 'buffers' | 'bufferViews' | 'cameras' | 'images' | 'materials' | 'meshes' | 'nodes'
  | 'samplers' | 'scenes' | 'skins' | 'textures';
export type Item<K extends ListName> = NonNullable<GLTF[K]>[number];

/** Makes each value once, however many parts of the file refer to it. */
export function once<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}

export function label(kind: string, index: number, item?: { name?: unknown }): string {
  return item?.name ? `${kind} "${String(item.name)}"` : `${kind} ${index}`;
}

export function describeUri(uri: string): string {
  return /^data:/i.test(uri) ? 'embedded data' : `"${uri}"`;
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
    if (!Number.isInteger(index)) this.task.fail('INVALID', `${user} needs an index into ${list}, but has ${JSON.stringify(index)}`);
    const item = items?.[index!];
    if (typeof item === 'object' && item) return item;
    return this.task.fail('OUT_OF_RANGE', `${user} refers to ${list}[${index}], but there are ${items?.length ?? 0}`);
  }

  /** Refuses sizes and offsets that are not whole numbers, before any sum or allocation trusts them. */
  assertSizes(user: string, sizes: Record<string, unknown>): void {
    for (const [name, size] of Object.entries(sizes)) {
      if (Number.isSafeInteger(size) && (size as number) >= 0) continue;
      this.task.fail('INVALID', `the ${name} of ${user} is ${JSON.stringify(size)}`);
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
      return this.decoder(`meshopt, in ${name},`, decodeMeshopt(bytes, packed));
    });
  }

  /** Gives a failure to fetch or run a decoder its code. */
  async decoder<T>(what: string, work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      if (error instanceof ShadecastError) throw error;
      return this.task.fail('DECODE_FAILED', `the data compressed with ${what} could not be decoded (${messageOf(error)})`, error);
    }
  }

  private async range({ buffer, byteOffset = 0, byteLength }: Item<'bufferViews'>, user: string): Promise<Bytes> {
    this.assertSizes(user, { byteOffset, byteLength });
    const bytes = await once(this.buffers, buffer, () => this.readBuffer(buffer, user));
    const end = byteOffset + byteLength;
    if (end > bytes.length) this.task.fail('OUT_OF_RANGE', `${user} ends at byte ${end}, but buffer ${buffer} has ${bytes.length}`);
    return bytes.subarray(byteOffset, end);
  }

  private async readBuffer(index: number, user: string): Promise<Bytes> {
    const { task } = this;
    const { uri, byteLength } = this.item('buffers', index, user);
    this.assertSizes(`buffer ${index}`, { byteLength });
    task.limit('bytes of files', byteLength);
    const name = `buffer ${index} (${uri ? describeUri(uri) : 'the binary chunk'})`;
    const bytes = !uri ? (index ? undefined : this.binary) : await this.readLinked(uri, byteLength).catch((error: unknown) => {
      if (error instanceof ShadecastError) throw error;
      return task.fail(/^data:/i.test(uri) ? 'INVALID' : 'MISSING_FILE', `${name} could not be read: ${messageOf(error)}`, error);
    });
    if (!bytes) return task.fail('MISSING_FILE', `buffer ${index} names no file, and there is no binary chunk for it`);
    // Some exporters count the padding that they leave out.
    if (bytes.length + 3 < byteLength) {
      task.fail('TRUNCATED', `${name} is cut short, at ${bytes.length} of ${byteLength} bytes. Download or export it again`);
    }
    return bytes;
  }
}
