import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { ContextLease } from './context.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** How often the context is asked for again. A number waits that many seconds. */
function requestsAfter(story: string) {
  const restoreContext = vi.fn();
  let lost = false;
  const gl = { isContextLost: () => lost, getExtension: () => (lost ? null : { restoreContext }) };
  const canvas = Object.assign(new EventTarget(), { getContext: () => gl });
  const lease = ContextLease.take(canvas as never);
  for (const event of story.split(' ')) {
    if (event === 'release') lease.release();
    else if (Number(event)) vi.advanceTimersByTime(Number(event) * 1000);
    else {
      lost = event === 'lost';
      canvas.dispatchEvent(new Event(`webglcontext${event}`));
    }
  }
  return restoreContext.mock.calls.length;
}

it.each([
  ['lost restored 30 lost 89', 0],
  ['lost restored 30 lost 92 600', 1],
  ['lost 600', 0],
  ['lost restored 200 lost 600', 0],
  ['lost restored 30 lost restored 600', 0],
  ['lost restored 30 lost release 600', 0],
])('a context lost twice is asked for when Chromium stops refusing it: %s', (story, requests) => {
  expect(requestsAfter(story)).toBe(requests);
});
