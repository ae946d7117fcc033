import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { trackContexts } from '../support/problems.js';

export interface Tour {
  stops: { scene: string; problems: string[]; png: string }[];
  /** The self-test's report. */
  selfTest: string;
}

/** Runs in the viewer before its own scripts. */
function instrument() {
  const problems: string[] = [];
  const { error } = console;
  console.error = (...parts) => problems.push(parts.join(' ')) && error(...parts);
  addEventListener('error', (event) => problems.push(event.message));
  addEventListener('unhandledrejection', (event) => problems.push(String(event.reason)));
  // Errors that the renderer takes for itself count too.
  const { getError } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getError = function () {
    const code = getError.call(this);
    if (code) problems.push(`GL error 0x${code.toString(16)}`);
    return code;
  };
  // Keeps the frame readable after the browser has shown it.
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, type: string, options?: object) {
    if (type === 'webgl2') Object.assign(window, { drawnCanvas: this });
    return Reflect.apply(getContext, this, [type, { ...options, preserveDrawingBuffer: true }]);
  };
  Object.assign(window, { problems });
}

/** Runs in the browser under test: shows each scene and the self-test in a frame, then posts what it saw. */
async function visit(scenes: string[]) {
  const stops = [];
  for (const scene of scenes) {
    // WebKit hides that its GL is software, so left to itself it alone would filter anisotropically.
    const src = `viewer/?scene=${scene}&t=2.5&ui=0&anisotropy=1`;
    const frame = Object.assign(document.createElement('iframe'), { src, width: 480, height: 270 });
    document.body.replaceChildren(frame);
    const viewer = frame.contentWindow as Window & { problems?: string[]; drawnCanvas?: HTMLCanvasElement; takeGlErrors?(): unknown };
    const state = () => viewer.document.documentElement?.dataset.state;
    const giveUp = Date.now() + 120_000;
    while (state() !== 'ready' && state() !== 'error' && !viewer.problems?.length && Date.now() < giveUp) {
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    viewer.takeGlErrors?.();
    const problems = [...viewer.problems ?? [], ...state() === 'ready' ? [] : [`Not ready: ${viewer.document.body.innerText}`]];
    stops.push({ scene, problems, png: viewer.drawnCanvas?.toDataURL().split(',')[1] ?? '' });
  }
  const frame = Object.assign(document.createElement('iframe'), { src: 'viewer/self-test.html', width: 480, height: 270 });
  document.body.replaceChildren(frame);
  for (let left = 1200; left && frame.contentDocument?.documentElement?.dataset.state !== 'ready'; left--) {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const selfTest = frame.contentDocument?.querySelector('textarea')?.value ?? '';
  document.body.replaceChildren();
  await fetch('report', { method: 'POST', body: JSON.stringify({ stops, selfTest }) });
}

/** Stock Firefox and WebKit cannot be driven by Playwright, so this page drives itself. It stands in front of the test server. */
export async function serveTour(scenes: string[]) {
  const server = createServer(async (request, response) => {
    const page = (html: string) => response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(html);
    if (request.url === '/') return page(`<!doctype html><body><script>(${visit})(${JSON.stringify(scenes)})</script>`);
    if (request.url === '/report') return server.emit('report', await json(request)) && response.end();
    const upstream = await fetch(`${process.env.SHADECAST_URL}${request.url!.slice(1)}`);
    const type = upstream.headers.get('content-type') ?? '';
    const probes = `<script>(${trackContexts})(); (${instrument})()</script>`;
    if (type.startsWith('text/html')) return page((await upstream.text()).replace('<head>', () => `<head>${probes}`));
    response.writeHead(upstream.status, { 'content-type': type }).end(Buffer.from(await upstream.arrayBuffer()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    report: once(server, 'report').then(([tour]) => tour as Tour),
    close: () => server.close().closeAllConnections(),
  };
}
