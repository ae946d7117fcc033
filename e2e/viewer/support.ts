import type { Download, Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect } from '../support/test.js';

export interface TestFile {
  name: string;
  buffer: Uint8Array;
}

export async function ready(page: Page) {
  await page.waitForFunction(() => document.documentElement.dataset.state === 'ready', null, { polling: 20 });
}

/** What the page shows in the canvas's place, without what floats over it. */
export async function picture(page: Page) {
  await ready(page);
  const clip = (await page.locator('#picture').boundingBox())!;
  const style = '#picture { outline: 0 !important; } #stage > div { opacity: 0; }';
  return PNG.sync.read(await page.screenshot({ clip, scale: 'css', style }));
}

/** How many pixels differ by more than `tolerance` in any channel, between two fractions of the width. */
export function differing(a: PNG, b: PNG, tolerance = 2, [from, to] = [0, 1]) {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  let count = 0;
  for (let i = 0; i < a.data.length; i += 4) {
    const x = ((i / 4) % a.width) / a.width;
    if (x >= from && x < to && [0, 1, 2].some((channel) => Math.abs(a.data[i + channel] - b.data[i + channel]) > tolerance)) count++;
  }
  return count;
}

export function brightness({ data }: PNG) {
  return data.reduce((sum, value, i) => sum + (i % 4 < 3 ? value : 0), 0) / (data.length * 0.75);
}

/** Goes to another link as the Back button does, which keeps the page's compiled shaders. */
export async function follow(page: Page, query: string) {
  await page.evaluate((search) => {
    history.replaceState(null, '', `?${search}`);
    dispatchEvent(new PopStateEvent('popstate'));
  }, query);
  await ready(page);
}

/** Opens the panel and all its folders. */
export async function unfold(page: Page) {
  if (await page.locator('#panel').isHidden()) await page.getByRole('button', { name: 'Controls', exact: true }).click();
  await page.locator('#gui .lil-closed > .lil-title').evaluateAll((titles) => titles.forEach((title) => (title as HTMLElement).click()));
  await expect(page.locator('#gui .lil-closed, #gui .lil-transition')).toHaveCount(0);
  await ready(page);
}

export function control(page: Page, label: string) {
  return page.locator('#gui .lil-controller:visible').filter({ has: page.locator(`.lil-name:text-is("${label}")`) });
}

/** Text picks from a list or is a colour, a number is typed, a boolean ticks, and nothing presses a button. */
export async function set(page: Page, label: string, value?: string | number | boolean) {
  const row = control(page, label);
  if (value === undefined) await row.locator('button').press('Enter');
  else if (typeof value === 'boolean') await row.locator('input').setChecked(value, { force: true });
  else if (typeof value === 'number' || value[0] === '#') await row.locator('input').last().fill(String(value));
  else await row.locator('select').selectOption({ label: value });
  await ready(page);
}

/** The address follows the state a moment later. */
export function parameter(page: Page, name: string) {
  return expect.poll(() => new URL(page.url()).searchParams.get(name), { intervals: [50] });
}

export async function drop(page: Page, ...files: TestFile[]) {
  await page.evaluate((list) => {
    const dataTransfer = new DataTransfer();
    for (const { name, base64 } of list) dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, files.map(({ name, buffer }) => ({ name, base64: Buffer.from(buffer).toString('base64') })));
}

export async function downloaded(page: Page, action: () => Promise<unknown>): Promise<TestFile & { buffer: Buffer }> {
  const [download]: [Download, unknown] = await Promise.all([page.waitForEvent('download'), action()]);
  return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()) };
}

/** Copies the link with the toolbar's button, into a stand-in for the clipboard. */
export async function copiedLink(page: Page) {
  const copied = page.evaluate(() => new Promise<string>((resolve) => (navigator.clipboard.writeText = async (text) => resolve(text))));
  await page.getByRole('button', { name: 'Copy a link' }).click();
  return new URL(await copied).searchParams;
}

/** Red, green, blue and white quarters. */
export function quartersPng() {
  const png = new PNG({ width: 32, height: 32 });
  const colors = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255]];
  for (let i = 0; i < 1024; i++) png.data.set([...colors[(i >= 512 ? 2 : 0) + (i % 32 >= 16 ? 1 : 0)], 255], i * 4);
  return { name: 'quarters.png', buffer: PNG.sync.write(png) };
}
