import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chooseDriver, findOrInstallBrowser } from './browser.js';
import { serve } from './server.js';

export default async function globalSetup() {
  process.env.SHADECAST_BROWSER = findOrInstallBrowser();
  process.env.SHADECAST_DRIVER ||= await chooseDriver();
  const scratch = process.env.SHADECAST_SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), 'shadecast-')));
  const server = await serve(Number(process.env.SHADECAST_PORT ?? 0));
  process.env.SHADECAST_URL = server.url;
  console.log(`${process.env.SHADECAST_BROWSER} on ${process.env.SHADECAST_DRIVER}`);
  return async () => {
    await server.close();
    rmSync(scratch, { recursive: true, force: true });
  };
}
