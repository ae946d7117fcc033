/** A worker's script, as .ci/decoders-plugin.ts provides it. */
export interface WorkerScript {
  /** Its address, written as bundlers recognise; the asking module's address; and both their names as they were built. */
  locate?(): [file: URL, base: string, fileName: string, baseName: string];
  text(): Promise<{ default: string }>;
}

/** The script's address, unless it is on another origin, or a bundler has moved the library and left the script behind. */
function servedAt(script: WorkerScript): URL | undefined {
  const [file, base, fileName, baseName] = script.locate!();
  const rewritten = file.href !== new URL(fileName, base).href;
  const unbundled = new URL(base).pathname.endsWith(`/${baseName}`);
  return (rewritten || unbundled) && file.href.startsWith(`${location.origin}/`) ? file : undefined;
}

/**
 * The ways to start a worker, in the order to try them. A file needs no more of a content security policy than the page's
 * own scripts do; a blob works wherever the library was fetched from. Each may throw, or give a worker that fails to load.
 */
export function waysToStart(script: WorkerScript): (() => Promise<Worker>)[] {
  if (typeof Worker === 'undefined') return [];
  let blob: string | undefined;
  const fromBlob = async (): Promise<Worker> => {
    const { default: text } = await script.text();
    return new Worker(blob ??= URL.createObjectURL(new Blob([text], { type: 'text/javascript' })));
  };
  try {
    const file = servedAt(script);
    if (file) return [async (): Promise<Worker> => new Worker(file), fromBlob];
  } catch {
    // A bundle that is not an ES module has no address to go by.
  }
  return [fromBlob];
}
