import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { watchProblems } from '../support/problems.js';
import { test as base, expect, openLab } from '../support/test.js';
import { serveFiles } from './models.js';

type Site = Awaited<ReturnType<typeof serveFiles>> & { page: Page; warnings: string[] };

/** `site` is a page with the tag defined, the global `tags` and the files of models.ts. Tests share it, but not with other folders. */
export const test = base.extend<{ site: Site }, { tagPage: { page: Page; takeProblems: () => Promise<string[]> } }>({
  tagPage: [async ({ browser }, use) => {
    const page = await browser.newPage({ viewport: { width: 400, height: 240 }, hasTouch: true });
    const takeProblems = await watchProblems(page);
    await openLab(page);
    await page.evaluate(() => load('tags').then(({ tags }) => void Object.assign(globalThis, { tags })));
    await use({ page, takeProblems });
    await page.close();
  }, { scope: 'worker' }],

  site: async ({ tagPage: { page, takeProblems }, expectedProblems }, use) => {
    const warnings: string[] = [];
    page.on('console', listen);
    function listen(message: { text(): string }) {
      if (message.text().startsWith('<shadecast-viewer>')) warnings.push(message.text());
    }
    await use({ page, warnings, ...await serveFiles(page) });
    page.off('console', listen);
    await page.evaluate(() => (document.body.replaceChildren(), scrollTo(0, 0), tags.sleep(10)));
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    await page.emulateMedia({ reducedMotion: null });
    expect((await takeProblems()).filter((problem) => !expectedProblems.some((pattern) => pattern.test(problem)))).toEqual([]);
  },
});

/** The colour that the browser shows at a point of the page. */
export async function colourAt(page: Page, x: number, y: number) {
  return [...PNG.sync.read(await page.screenshot({ clip: { x, y, width: 1, height: 1 } })).data.subarray(0, 3)];
}
