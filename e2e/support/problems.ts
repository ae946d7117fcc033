import type { Page } from '@playwright/test';

// Chromium reports GL errors as warnings, also those that the page has already taken with getError.
const GL_WARNING = /GL_INVALID|GL_OUT_OF_MEMORY|GL ERROR|RENDER WARNING|WebGL: (?!CONTEXT_LOST)/;

/** Runs in the page before its own scripts. `takeGlErrors()` then returns the errors waiting in every context it has made. */
export function trackContexts() {
  const contexts: WeakRef<WebGL2RenderingContext>[] = [];
  for (const kind of [globalThis.HTMLCanvasElement, globalThis.OffscreenCanvas].filter(Boolean)) {
    const { getContext } = kind.prototype;
    kind.prototype.getContext = function (this: unknown, ...args: unknown[]) {
      const context = Reflect.apply(getContext, this, args);
      if (context && args[0] === 'webgl2') contexts.push(new WeakRef(context));
      return context;
    };
  }
  Object.assign(globalThis, {
    takeGlErrors: () => contexts.flatMap((reference) => {
      const gl = reference.deref();
      const error = gl && !gl.isContextLost() ? gl.getError() : 0;
      return error && error !== gl!.CONTEXT_LOST_WEBGL ? [`GL error 0x${error.toString(16)}`] : [];
    }),
  });
}

/** Collects a page's console errors, uncaught errors and GL errors. The function returned hands over those so far. */
export async function watchProblems(page: Page) {
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(`Uncaught: ${error.stack ?? error.message}`));
  page.on('crash', () => problems.push('The page crashed'));
  page.on('console', (message) => {
    const text = message.text();
    if (message.type() === 'error' || GL_WARNING.test(text)) problems.push(`Console: ${text} (${message.location().url})`);
  });
  await page.addInitScript(trackContexts);
  return async () => {
    const glErrors = page.isClosed() ? [] : await page.evaluate<string[]>('globalThis.takeGlErrors?.() ?? []');
    return [...problems.splice(0), ...glErrors];
  };
}
