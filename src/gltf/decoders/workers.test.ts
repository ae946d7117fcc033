import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Workers } from './workers.js';

/** Holds what it is sent until a test has it answer. */
class FakeWorker {
  static all: FakeWorker[] = [];
  inbox: { bytes: Uint8Array }[] = [];
  ended = false;
  onmessage!: (event: object) => void;
  onerror!: (event: Event) => void;

  constructor(readonly url: URL | string) {
    FakeWorker.all.push(this);
  }

  postMessage = (message: { bytes: Uint8Array }) => this.inbox.push(message);
  terminate = () => (this.ended = true);

  /** Starts, and answers each job with its length. */
  answerAll() {
    for (const message of this.inbox.splice(0)) this.onmessage({ data: { result: message?.bytes.length } });
  }
}

const script = {
  locate: (): [URL, string, string, string] => [new URL('https://site.test/w-1.js'), 'https://site.test/d-1.js', './w.js', 'd.js'],
  text: async () => ({ default: '' }),
};
const job = (length: number) => ({ bytes: new Uint8Array(length) });
const lasting = () => new AbortController().signal;
const settle = () => vi.advanceTimersByTimeAsync(0);
const living = () => FakeWorker.all.filter(({ ended }) => !ended);

beforeEach(() => {
  FakeWorker.all = [];
  vi.useFakeTimers();
  vi.stubGlobal('Worker', FakeWorker).stubGlobal('location', { origin: 'https://site.test' });
  vi.stubGlobal('navigator', { hardwareConcurrency: 3 });
});
afterEach(() => vi.useRealTimers().unstubAllGlobals());

test('small jobs share a worker, large ones leave the page a core, and idle workers end', async () => {
  const workers = new Workers(script);
  const small = [1, 2, 3].map((length) => workers.run(job(length), lasting()));
  await settle();
  expect(living()).toHaveLength(1);
  const large = [1e6, 2e6, 3e6, 4e6].map((length) => workers.run(job(length), lasting()));
  await vi.advanceTimersByTimeAsync(60_000);
  expect(living()).toHaveLength(2);
  for (const worker of living()) worker.answerAll();
  expect((await Promise.all([...small, ...large])).map((reply) => reply!.result)).toEqual([1, 2, 3, 1e6, 2e6, 3e6, 4e6]);
  await vi.advanceTimersByTimeAsync(5000);
  expect(living()).toEqual([]);
});

test("cancelling one load stops its work at once, and another's goes on", async () => {
  const [workers, controller] = [new Workers(script), new AbortController()];
  const [cancelled, other] = [workers.run(job(1), controller.signal), workers.run(job(2), lasting())];
  await settle();
  controller.abort();
  await settle();
  expect(await cancelled).toBeNull();
  expect(FakeWorker.all.map(({ ended }) => ended)).toEqual([true, false]);
  living()[0].answerAll();
  expect(await other).toEqual({ result: 2 });
});

test('a crash fails the job that caused it, and a new worker does the rest', async () => {
  const workers = new Workers(script);
  const [bad, good] = [1, 2].map((length) => workers.run(job(length), lasting()));
  await settle();
  for (const data of [{}, { error: 'unreachable', fatal: true }]) FakeWorker.all[0].onmessage({ data });
  await settle();
  expect(living()).toEqual([FakeWorker.all[1]]);
  living()[0].answerAll();
  expect([await bad, await good]).toMatchObject([{ error: 'unreachable' }, { result: 2 }]);
});

test('a file that does not load is followed by a blob, and that by no worker, once and for all', async () => {
  const workers = new Workers(script);
  const waiting = workers.run(job(1), lasting());
  for (const scheme of ['https:', 'blob:']) {
    await settle();
    expect(new URL(living()[0].url).protocol).toBe(scheme);
    living()[0].onerror(new Event('error'));
  }
  expect([await waiting, await workers.run(job(1), lasting())]).toEqual([null, null]);
  expect(FakeWorker.all).toHaveLength(2);
});
