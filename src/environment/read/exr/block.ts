import type { Bytes, Steps } from '../task.js';

export const UINT = 0;
export const HALF = 1;
export const FLOAT = 2;

export interface Channel {
  readonly name: string;
  readonly type: number;
  /** Bytes in a sample. */
  readonly size: number;
  /** Whether the values are perceptually even already, so that lossy packing takes them as they are. */
  readonly isEven: boolean;
  /** Whether the picture is made from it. The others need not be decoded. */
  readonly isWanted: boolean;
}

/** A tile, or a band of rows. */
export interface Block {
  readonly width: number;
  readonly height: number;
  readonly channels: readonly Channel[];
  /** Bytes in all its samples. */
  readonly size: number;
}

/** Where one channel's samples are: the row `y` begins at the byte `start + y * stride`. */
export interface Plane {
  readonly view: DataView;
  readonly type: number;
  readonly start: number;
  readonly stride: number;
}

/** Gives a plane for each of the block's channels that is wanted, at that channel's index. */
export type Codec = (packed: Bytes, block: Block) => Steps<Plane[]>;

export const viewOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView => new DataView(buffer, byteOffset, byteLength);

export function check(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Error(problem);
}

/** The planes of samples that lie channel after channel: within each row, or if `isPlanar` within the whole block. */
export function planesIn(samples: ArrayBufferView, { width, height, channels, size }: Block, isPlanar = false): Plane[] {
  const view = viewOf(samples);
  let end = 0;
  return channels.map((channel) => {
    const start = end;
    end += width * channel.size * (isPlanar ? height : 1);
    return { view, type: channel.type, start, stride: isPlanar ? width * channel.size : size / height };
  });
}
