import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { buildApp, servingApp } from './bundle.js';
import { newApp } from './consumer.js';

export const RELEASED = join(import.meta.dirname, 'released');

export const releasedApp = () => newApp({ 'program.ts': readFileSync(join(RELEASED, 'program.ts'), 'utf8') });

/** Opens the released program on today's package. Its exports are then the page's global `program`. */
export async function withReleasedProgram<T>(page: Page, use: () => Promise<T>) {
  const app = await releasedApp();
  await buildApp(app, "import * as program from './program.ts'; globalThis.program = program;");
  return servingApp(app, async (address) => {
    await page.goto(address);
    return use();
  });
}
