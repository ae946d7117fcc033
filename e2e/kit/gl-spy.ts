/* eslint-disable @typescript-eslint/no-explicit-any -- one function stands in for every GL method */
export type Gl = WebGL2RenderingContext;

/** Sees a GL call, and passes it on with `next`, or not. Its own calls to `gl` go straight to the browser. */
export type Intercept = (name: string, args: any[], next: () => any, gl: Gl) => any;

export const isDraw = (name: string) => /^draw(Arrays|Elements|RangeElements)/.test(name);

/** Makes `canvas.getContext('webgl2')` hand out a context whose calls go through the intercepts. */
export function spyOn(canvas: HTMLCanvasElement, intercepts: Intercept[]) {
  const getContext = canvas.getContext.bind(canvas) as (...args: unknown[]) => any;
  let proxy: Gl | undefined;
  canvas.getContext = (...request: unknown[]): any => {
    const gl = getContext(...request);
    if (!gl || request[0] !== 'webgl2') return gl;
    const methods: Record<string, unknown> = {};
    const call = (name: string, args: unknown[], depth: number): unknown =>
      (depth < intercepts.length ? intercepts[depth](name, args, () => call(name, args, depth + 1), gl) : gl[name](...args));
    return proxy ??= new Proxy(gl, {
      get: (_, name: string) => (typeof gl[name] === 'function' ? methods[name] ??= (...args: unknown[]) => call(name, args, 0) : gl[name]),
      set: (_, name, value) => Reflect.set(gl, name, value),
    });
  };
}

/** Draws nothing, for tests that only watch the calls: software GL compiles a program at its first draw. */
export const skipDrawing: Intercept = (name, _args, next) =>
  (isDraw(name) || /^(clear$|blit|generateMipmap)/.test(name) ? undefined : next());

/** Swaps every shader for an empty one, for tests that only count memory. Use it with `skipDrawing`. */
export const skipCompiling: Intercept = (name, args, next, gl) =>
  (name === 'shaderSource' ? gl.shaderSource(args[0], '#version 300 es\nvoid main() {}') : next());

/** Lists calls by name. */
export function callLog() {
  let names: string[] = [];
  const intercept: Intercept = (name, _, next) => {
    names.push(name);
    return next();
  };
  return {
    intercept,
    /** The calls that `action` makes. */
    during(action: () => unknown) {
      names = [];
      action();
      return names.splice(0);
    },
  };
}

/** Counts the GL objects that have been created and not deleted. */
export function liveObjects() {
  const live = new Map<unknown, string>();
  const intercept: Intercept = (name, args, next) => {
    const result = next();
    if (/^(create|fenceSync)/.test(name)) live.set(result, name.replace('create', ''));
    if (name.startsWith('delete')) live.delete(args[0]);
    return result;
  };
  const counts = () => [...live.values()].reduce<Record<string, number>>((all, kind) => ({ ...all, [kind]: (all[kind] ?? 0) + 1 }), {});
  return { intercept, counts };
}

/** Loses the context on demand, also in the middle of a frame, and brings it back. */
export function contextLoss() {
  let extension: WEBGL_lose_context;
  let lost: Promise<unknown>;
  let context: Gl;
  let countdown = Infinity;
  const event = (type: string) => new Promise((resolve) => context.canvas.addEventListener(type, resolve, { once: true }));
  const lose = () => {
    lost = event('webglcontextlost');
    extension.loseContext();
  };
  const intercept: Intercept = (_name, _args, next, gl) => {
    context = gl;
    extension ??= gl.getExtension('WEBGL_lose_context')!;
    if (countdown-- === 0) lose();
    return next();
  };
  const nextTask = () => new Promise((resolve) => setTimeout(resolve));
  return {
    intercept,
    lose,
    loseAfter: (calls: number) => void (countdown = calls),
    async restore() {
      if (!context.isContextLost()) throw new Error('The context was not lost.');
      await lost;
      await nextTask();
      const restored = event('webglcontextrestored');
      extension.restoreContext();
      await restored;
      await nextTask();
    },
  };
}
