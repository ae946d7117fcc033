import { writeFileSync } from 'node:fs';
import { test as base, expect, type Page, type TestInfo } from '@playwright/test';
import { watchProblems } from './problems.js';

export { expect };

export const LIGHT_TYPES = ['directional', 'spot', 'point'] as const;

interface Fixtures {
  /** Patterns of the problems that this test provokes on purpose. */
  expectedProblems: RegExp[];
  /** The blank test page, shared between tests. */
  lab: Page;
}

interface WorkerFixtures {
  sharedLab: { page: Page; takeProblems: () => Promise<string[]> };
}

/** In the projects `built` and `built-sample`, the lab holds the library as it is published. */
const labFor = ({ project }: TestInfo) => (project.name.startsWith('built') ? 'built' : 'lab');

export async function openLab(page: Page, query = '') {
  const response = await page.goto(`${process.env.SHADECAST_URL}${labFor(base.info())}/${query}`);
  if (!response!.ok()) throw new Error(`The test page did not build: ${await response!.text()}`);
}

/** Opens the viewer with a query such as 'scene=gobo&t=2.5&ui=0', and waits until it has drawn. */
export async function openViewer(page: Page, query = '') {
  const response = await page.goto(`${process.env.SHADECAST_URL}viewer/?${query}`);
  if (!response!.ok()) throw new Error(`The viewer did not build: ${await response!.text()}`);
  await page.waitForFunction(() => document.documentElement.dataset.state === 'ready', null, { polling: 100 });
}

function expectNone(problems: string[], expected: RegExp[]) {
  expect(problems.filter((problem) => !expected.some((pattern) => pattern.test(problem))), 'console, page and GL errors').toEqual([]);
}

export const test = base.extend<Fixtures, WorkerFixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern
  expectedProblems: ({}, use) => use([]),

  page: async ({ page, expectedProblems }, use) => {
    const takeProblems = await watchProblems(page);
    await use(page);
    expectNone(await takeProblems(), expectedProblems);
  },

  sharedLab: [async ({ browser }, use) => {
    const page = await browser.newPage();
    const takeProblems = await watchProblems(page);
    await use({ page, takeProblems });
    await page.close();
  }, { scope: 'worker' }],

  lab: async ({ sharedLab: { page, takeProblems }, expectedProblems }, use, info) => {
    if (!page.url().startsWith(`${process.env.SHADECAST_URL}${labFor(info)}/`)) await openLab(page);
    await use(page);
    const wantPictures = info.status !== info.expectedStatus || !!process.env.SHADECAST_PICTURES;
    const pictures = await page.evaluate((wanted) => kit.tidyUp(wanted), wantPictures);
    pictures.forEach((png, i) => writeFileSync(info.outputPath(`${i}.png`), png, 'base64'));
    const problems = await takeProblems();
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    await page.evaluate(() => document.body.replaceChildren());
    expectNone(problems, expectedProblems);
  },
});
