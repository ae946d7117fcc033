import type { Reply } from './codec.js';
import { waysToStart, type WorkerScript } from './worker-script.js';

interface Pending {
  readonly job: { readonly bytes: Uint8Array };
  readonly signal: AbortSignal;
  readonly resolve: (reply: Reply | null) => void;
}

/** One worker, and the jobs that it has yet to answer, oldest first. */
interface Lane {
  readonly worker: Promise<Worker>;
  jobs: Pending[];
  bytes: number;
  timer?: ReturnType<typeof setTimeout>;
}

const MAX_WORKERS = 4;
/** Less input than this waiting for a worker is not worth starting another for. */
const BUSY_BYTES = 100_000;
/** WebAssembly never gives memory back, so an idle worker is ended. */
const IDLE_MS = 3000;

/** The workers of one decoder, shared by all loads. Jobs are posted at once, so that a busy page does not keep a worker waiting. */
export class Workers {
  private readonly lanes = new Set<Lane>();
  private readonly watched = new WeakSet<AbortSignal>();
  private readonly ways: (() => Promise<Worker>)[];

  constructor(script: WorkerScript, private readonly wasm?: WebAssembly.Module) {
    this.ways = waysToStart(script);
  }

  /** Resolves to null if no worker can be had, or once the job is cancelled. */
  run(job: Pending['job'], signal: AbortSignal): Promise<Reply | null> {
    if (!this.watched.has(signal)) {
      this.watched.add(signal);
      signal.addEventListener('abort', () => {
        for (const lane of [...this.lanes]) if (lane.jobs.some((pending) => pending.signal === signal)) this.close(lane);
      });
    }
    return new Promise((resolve) => this.dispatch({ job, signal, resolve }));
  }

  private dispatch(pending: Pending): void {
    const { lanes, ways } = this;
    if (!ways.length || pending.signal.aborted) return pending.resolve(null);
    let [lane] = [...lanes].sort((a, b) => a.bytes - b.bytes);
    if (!lane || (lane.bytes > BUSY_BYTES && lanes.size < Math.min(navigator.hardwareConcurrency - 1, MAX_WORKERS))) lane = this.open();
    clearTimeout(lane.timer);
    lane.jobs.push(pending);
    lane.bytes += pending.job.bytes.length;
    lane.worker.then((worker) => {
      // Posting a view would copy all of the file that it is part of.
      const bytes = pending.job.bytes.slice();
      worker.postMessage({ ...pending.job, bytes }, [bytes.buffer]);
    }, () => undefined).catch((error: unknown) => {
      pending.resolve({ error: String(error) });
      lane.jobs = lane.jobs.filter((other) => other !== pending);
      this.close(lane);
    });
  }

  private open(): Lane {
    const { lanes, ways } = this;
    const [way] = ways;
    let started = false;
    const failToStart = (): void => {
      if (ways[0] === way) ways.shift();
      this.close(lane);
    };
    const receive = (reply: Reply): void => {
      if (!lanes.has(lane)) return;
      if (!started) return reply.error ? failToStart() : void (started = true);
      const pending = lane.jobs.shift();
      pending?.resolve(reply);
      lane.bytes -= pending?.job.bytes.length ?? 0;
      if (reply.fatal) this.close(lane);
      else if (!lane.jobs.length) lane.timer = setTimeout(() => this.close(lane), IDLE_MS);
    };
    const worker = way().then((made) => {
      made.onmessage = ({ data }): void => receive(data);
      made.onerror = made.onmessageerror = (event: Event): void => {
        event.preventDefault();
        receive({ error: 'its worker failed', fatal: true });
      };
      made.postMessage(this.wasm);
      return made;
    });
    worker.catch(failToStart);
    const lane: Lane = { worker, jobs: [], bytes: 0 };
    lanes.add(lane);
    return lane;
  }

  /** Ends a worker, and hands its jobs to others. */
  private close(lane: Lane): void {
    this.lanes.delete(lane);
    lane.worker.then((worker) => worker.terminate(), () => undefined);
    for (const pending of lane.jobs.splice(0)) this.dispatch(pending);
  }
}
