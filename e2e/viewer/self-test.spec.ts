import { expect, test } from '../support/test.js';

test('the self-test passes, and gives a report to copy', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('viewer/self-test.html');
  await page.waitForSelector('[data-state=ready]', { timeout: 150_000 });
  await page.getByRole('button', { name: 'Copy the report' }).click();
  await expect(page.getByText('Copied.')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/All \d\d checks passed\.[^]*pass {2}Context lost[^]*GPU: .+/);
});

test('the self-test fails on a GPU whose depth comparison is broken', async ({ page }) => {
  await page.addInitScript(() => {
    const gl = WebGL2RenderingContext.prototype;
    for (const name of ['texParameteri', 'samplerParameteri'] as const) {
      const original = gl[name];
      gl[name] = function (this: unknown, target: never, key: number, value: number) {
        Reflect.apply(original, this, [target, key, value]);
        if (key === gl.TEXTURE_COMPARE_MODE || key === gl.TEXTURE_COMPARE_FUNC) {
          Reflect.apply(original, this, [target, gl.TEXTURE_COMPARE_FUNC, gl.ALWAYS]);
        }
      };
    }
  });
  await page.goto('viewer/self-test.html?only=right+place');
  await expect(page.getByRole('textbox', { name: 'Report' })).toHaveValue(/FAIL {2}Sun shadow in[^]*pass {2}Point shadow in/);
});
