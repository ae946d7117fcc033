import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { installedPackage, scratchFolder, writeFiles } from './consumer.js';

/** A site for `servingApp` that has this page, and under shadecast/ the tarball's standalone folder and nothing else of it. */
export async function staticSite(body: string) {
  const site = scratchFolder('static');
  cpSync(join(await installedPackage(), 'dist/standalone'), join(site, 'dist/shadecast'), { recursive: true });
  writeFiles(site, { 'dist/index.html': `<!doctype html><link rel="icon" href="data:,">${body}` });
  return site;
}
