import type { Task } from '../task.js';
import type { Codec, Decode } from './codec.js';
import type { WorkerScript } from './worker-script.js';
import { Workers } from './workers.js';

/** Shares one result among all who ask, but forgets a failure, which may have been the network's. */
function kept<T>(make: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= make().catch((error: unknown) => {
    result = undefined;
    throw error;
  }));
}

/** From gzip in base64, which downloads a quarter smaller than base64 alone. */
async function compile(packed: string): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  if (typeof DecompressionStream === 'undefined') return WebAssembly.compile((await import('./gunzip.js')).gunzip(bytes));
  return WebAssembly.compile(await new Response(new Response(bytes).body!.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer());
}

/** Runs a codec in workers, or on the calling thread where they cannot be had. */
export class Decoder<Job extends { readonly bytes: Uint8Array }, Result> {
  /** The codec on the calling thread. */
  here: () => Promise<Decode<Job, Result>>;
  private readonly start: () => Promise<Decode<Job, Result>>;
  private readonly workers: () => Promise<Workers>;

  constructor(script: WorkerScript, importCodec: () => Promise<Codec<Job, Result>>, packedWasm?: string) {
    const wasm = kept(async () => (packedWasm ? compile(packedWasm) : undefined));
    this.start = async (): Promise<Decode<Job, Result>> => (await importCodec()).start((await wasm())!);
    this.here = kept(this.start);
    this.workers = kept(async () => new Workers(script, await wasm()));
  }

  async run(task: Task, job: Job): Promise<Result> {
    const workers = await this.workers();
    // Posting copies the job, so it takes a turn; the wait for the answer does not.
    const [answered] = await task.inTurn(() => [workers.run(job, task.controller.signal)]);
    const reply = await answered;
    if (reply?.error) throw new Error(reply.error);
    return reply ? reply.result as Result : this.runHere(task, job);
  }

  runHere(task: Task, job: Job): Promise<Result> {
    return task.inTurn(async () => {
      try {
        return (await this.here())(job);
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) this.here = kept(this.start);
        throw error;
      }
    });
  }
}
