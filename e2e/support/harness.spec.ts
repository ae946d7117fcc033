import { watchProblems } from './problems.js';
import { expect, openLab, test } from './test.js';

test('the harness notices console errors, uncaught errors and GL errors', async ({ browser }) => {
  const page = await browser.newPage();
  const takeProblems = await watchProblems(page);
  await openLab(page);
  expect(await takeProblems()).toEqual([]);
  await page.evaluate(async () => {
    console.error('logged');
    setTimeout(() => { throw new Error('thrown'); });
    document.body.appendChild(document.createElement('canvas')).getContext('webgl2')!.enable(1);
    await new Promise((resolve) => setTimeout(resolve, 10));
  });
  const problems = (await takeProblems()).join('\n');
  await page.close();
  for (const text of ['Console: logged', 'Uncaught: Error: thrown', 'INVALID_ENUM', 'GL error 0x500']) expect(problems).toContain(text);
});
