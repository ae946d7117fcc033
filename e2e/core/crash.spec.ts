import { launchOptions } from '../support/browser.js';
import { expect, openLab, test } from '../support/test.js';

/** How many calls of each moment are crashed at besides the usual one. */
const SWEEP = Number(process.env.CRASH_SWEEP ?? 0);

// A browser of its own. Left to itself, Chromium would stop giving contexts to a site after a few crashes.
const { args = [], ...options } = launchOptions();
test.use({ launchOptions: { ...options, args: [...args, '--disable-gpu-process-crash-limit', '--disable-domain-blocking-for-3d-apis'] } });

const MOMENTS = [['drawing', 'texStorage2D'], ['prepare', 'linkProgram'], ['a load', 'bufferData']] as const;

test('a crash of the GPU process during drawing, prepare or a load throws nothing and changes no pixel', async ({ browser, page }) => {
  if (SWEEP) test.setTimeout(0);
  const devtools = await browser.newBrowserCDPSession();
  const gpuProcess = async () => (await devtools.send('SystemInfo.getProcessInfo')).processInfo.find(({ type }) => type === 'GPU')?.id;
  await page.route('**/crash-the-gpu', async (route) => {
    const victim = await gpuProcess();
    await devtools.send('Browser.crashGpuProcess');
    await expect.poll(gpuProcess, { intervals: [10] }).not.toBe(victim);
    await route.fulfill();
  });
  await openLab(page);
  for (const [moment, usualCall] of MOMENTS) {
    const calls: string[] = await page.evaluate(async (moment) => (await load('crash')).rehearse(moment), moment);
    expect(calls).toContain(usualCall);
    // Squared, so that they crowd towards start-up, where most can go wrong.
    const sweep = Array.from({ length: SWEEP }, (_, i) => Math.floor((i / SWEEP) ** 2 * calls.length));
    for (const at of [calls.indexOf(usualCall), ...sweep]) {
      const outcome = await page.evaluate(async ({ moment, at }) => (await load('crash')).survive(moment, at), { moment, at });
      expect.soft(outcome, `${moment}, at call ${at}, ${calls[at]}`).toEqual({ difference: 0, degradations: [], contextLost: false });
    }
  }
});
