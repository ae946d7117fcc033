/** Decodes on whichever thread calls it. Its result must survive `postMessage`, and own its typed arrays. */
export type Decode<Job, Result> = (job: Job) => Result;

/** A `NAME-codec.ts` module. It is bundled twice: as a chunk for the calling thread, and with `serve` as a worker's script. */
export interface Codec<Job, Result> {
  start(wasm: WebAssembly.Module): Promise<Decode<Job, Result>>;
}

/** A worker answers its WebAssembly first, and then each job in order. After a `fatal` error its memory cannot be trusted. */
export interface Reply {
  readonly result?: unknown;
  readonly error?: string;
  readonly fatal?: boolean;
}

export interface EmscriptenOptions {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object;
  printErr(): void;
}

/** Starts an Emscripten module from WebAssembly that is already compiled. */
export function instantiate<T>(create: (options: EmscriptenOptions) => Promise<T>, wasm: WebAssembly.Module): Promise<T> {
  return new Promise((resolve, reject) => {
    create({
      instantiateWasm: (imports, receive) => WebAssembly.instantiate(wasm, imports).then(receive).catch(reject),
      // What it would print, it also throws.
      printErr: () => undefined,
    }).then(resolve, reject);
  });
}

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return typeof value === 'object' && value ? Object.values(value).flatMap(buffersIn) : [];
}

/** All that a worker does. */
export function serve<Job>({ start }: Codec<Job, unknown>): void {
  let decode: Decode<Job, unknown> | undefined;
  let queue = Promise.resolve();
  const answer = async (message: unknown): Promise<void> => {
    try {
      let result: unknown;
      if (decode) result = decode(message as Job);
      else decode = await start(message as WebAssembly.Module);
      postMessage({ result } satisfies Reply, { transfer: [...new Set(buffersIn(result))] });
    } catch (error) {
      const text = (error instanceof Error && error.message) || String(error);
      postMessage({ error: text, fatal: error instanceof WebAssembly.RuntimeError } satisfies Reply);
    }
  };
  onmessage = ({ data }): void => void (queue = queue.then(() => answer(data)));
  onmessageerror = (): void => postMessage({ error: 'its worker could not receive it', fatal: true } satisfies Reply);
}
