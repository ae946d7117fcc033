import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Browser } from '@playwright/test';
import { watchProblems } from '../support/problems.js';
import { expect, test } from '../support/test.js';
import { buildApp, servingApp } from './bundle.js';
import { newApp, typeCheck } from './consumer.js';
import { MANUAL, samplesIn } from './samples.js';
import { STAND_IN_FILES } from './stand-ins.js';

type Sample = ReturnType<typeof samplesIn>[number];

const samples = MANUAL.flatMap(samplesIn);
const nameOf = ({ page, line }: Sample) => `${page.replace('/', '-')}-line-${line}`;
const filesOf = (list: Sample[]) => Object.fromEntries(list.map((sample) => [`${nameOf(sample)}.ts`, sample.code]));

/** Runs the samples from one build, in one page that is loaded afresh for each. Returns what went wrong in each. */
async function problemsOf(list: Sample[], browser: Browser) {
  const app = await newApp({ ...filesOf(list), 'stage.ts': readFileSync(new URL('sample-stage.ts', import.meta.url), 'utf8') });
  const starts = list.map((sample) => `() => runSample(${JSON.stringify(sample.code)}, () => import('./${nameOf(sample)}.ts'))`);
  await buildApp(app, `import { runSample } from './stage.ts'; globalThis.starts = [${starts}];`);
  const page = await browser.newPage();
  const takeProblems = await watchProblems(page);
  const found: Record<string, string[]> = {};
  await servingApp(app, async (address) => {
    let current: Sample;
    await page.route((url) => url.href !== address && !url.href.startsWith(`${address}assets/`), async (route) => {
      const standIn = STAND_IN_FILES[extname(new URL(route.request().url()).pathname).slice(1)];
      const headers = { 'access-control-allow-origin': '*' };
      await route.fulfill(standIn ? { headers, body: await standIn(current) } : { headers, status: 404 });
    });
    for (const [i, sample] of list.entries()) {
      current = sample;
      await page.goto(address);
      const thrown = await page.evaluate(`starts[${i}]()`).then(() => [], (error) => [error.message]);
      const problems = [...thrown, ...await takeProblems()];
      if (problems.length) found[nameOf(sample)] = problems;
    }
    await page.close();
  });
  return found;
}

test("every sample in the manual compiles against the package's types", async () => {
  expect(samples.length).toBeGreaterThan(10);
  await typeCheck(await newApp(filesOf(samples)));
});

test('every sample in the manual runs, and faulty ones are noticed', async ({ browser }) => {
  const faulty = [
    "const { extras } = await (await fetch('lighting.json')).json(); console.log(extras.viewer);",
    "declare const box: HTMLElement;\nbox.addEventListener('click', async () => { await fetch('a.png'); throw Error('late'); });",
    "requestAnimationFrame(() => { throw Error('in a frame'); });",
  ].map((code, i) => ({ page: 'docs/setup-files.md', line: -i, code }));
  expect(await problemsOf([...samples, ...faulty], browser)).toEqual(Object.fromEntries(['viewer', 'late', 'in a frame']
    .map((words, i) => [nameOf(faulty[i]), [expect.stringContaining(words)]])));
});
