import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { expect, test } from '../support/test.js';

/** Waits until an element shows something shaded. */
export async function expectPicture(page: Page, selector: string) {
  await expect.poll(async () => {
    const { data } = PNG.sync.read(await page.locator(selector).screenshot({ path: test.info().outputPath('example.png') }));
    return new Set(new Uint32Array(new Uint8Array(data).buffer)).size;
  }, { message: 'colours in the picture' }).toBeGreaterThan(40);
}
