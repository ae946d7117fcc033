import { type Environment, loadEnvironment } from 'shadecast/environment';

interface Watch {
  /** Aborted when the file is no longer wanted, even if it has arrived. */
  signal: AbortSignal;
  onProgress: (progress: { loaded: number; total: number }) => void;
}

/** The file that one attribute names. Only the address asked for last can arrive. */
export class Download<T> {
  url: string | null = null;
  /** From 0 to 1; below 1 until it has arrived or failed. */
  share = 1;
  failed = false;
  #controller?: AbortController;

  constructor(
    private readonly read: (url: string, watch: Watch) => Promise<T>,
    private readonly take: (value: T | null) => void,
    private readonly report: (error?: unknown) => void,
  ) {}

  async want(url: string | null): Promise<void> {
    if (url === this.url) return;
    this.#controller?.abort();
    const { signal } = (this.#controller = new AbortController());
    const reach = (share: number, error?: unknown): void => {
      if (signal.aborted) return;
      this.share = share;
      this.failed = !!error;
      this.report(error);
    };
    // Decoding is still to come when the last byte is in.
    const onProgress: Watch['onProgress'] = ({ loaded, total }) => reach(0.9 * Math.min(loaded / total || 0, 1));
    this.url = url;
    try {
      if (url) reach(0);
      const value = url ? await this.read(url, { signal, onProgress }) : null;
      if (!signal.aborted) this.take(value);
      reach(1);
    } catch (error) {
      reach(1, error);
    }
  }
}

const panoramas = new Map<string, { arrival: Promise<Environment>; watches: Set<Watch>; controller: AbortController }>();

/** Tags that name the same panorama share one download and one copy, for as long as any of them wants it. */
export async function sharedPanorama(url: string, watch: Watch): Promise<Environment> {
  let shared = panoramas.get(url);
  if (!shared) {
    const [watches, controller] = [new Set<Watch>(), new AbortController()];
    const onProgress: Watch['onProgress'] = (progress) => watches.forEach((each) => each.onProgress(progress));
    panoramas.set(url, (shared = { watches, controller, arrival: loadEnvironment(url, { signal: controller.signal, onProgress }) }));
  }
  const { arrival, watches, controller } = shared;
  const forget = (): void => {
    if (panoramas.get(url) === shared) panoramas.delete(url);
    controller.abort();
  };
  watches.add(watch);
  watch.signal.addEventListener('abort', () => watches.delete(watch) && !watches.size && forget());
  arrival.catch(forget);
  return (await arrival).clone();
}
