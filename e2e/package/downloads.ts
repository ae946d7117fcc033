import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { texturedQuad } from '../gltf/fixtures.js';
import { buildApp, gzippedKilobytes, servingApp } from './bundle.js';
import { newApp } from './consumer.js';
import { expectPicture } from './picture.js';
import { blocksIn, firstProgram } from './samples.js';
import { staticSite } from './standalone.js';

const wholeOf = (...entries: string[]) =>
  entries.map((entry, i) => `import * as entry${i} from '${entry}'; globalThis.entry${i} = entry${i};`).join('\n');

export const kilobytesOf = async (script: string) => gzippedKilobytes(await buildApp(await newApp(), script));

/** Every script that a page fetches until its tag has drawn a plain GLB, and for a second more. */
async function fetchedByTag(page: Page, site: string) {
  const scripts: Promise<Buffer>[] = [];
  const model = Buffer.from(await texturedQuad().glb());
  await page.route('**/*.glb', (route) => route.fulfill({ body: model }));
  page.on('response', (response) => /\.js$/.test(response.url()) && scripts.push(response.body()));
  return servingApp(site, async (address) => {
    await page.goto(address);
    await expectPicture(page, 'shadecast-viewer');
    await page.waitForTimeout(1000);
    const bodies = await Promise.all(scripts);
    await page.goto('about:blank');
    return bodies.reduce((sum, body) => sum + gzipSync(body).length, 0) / 1000;
  });
}

async function bundledTag(page: Page) {
  const app = await newApp();
  await buildApp(app, `import 'shadecast/element'; document.body.innerHTML = '<shadecast-viewer src="model.glb"></shadecast-viewer>';`);
  return fetchedByTag(page, app);
}

async function standaloneTag(page: Page) {
  return fetchedByTag(page, await staticSite(blocksIn('docs/download.md', 'html').find(({ code }) => code.includes('-viewer'))!.code));
}

/** Limits are in kB, minified by a consumer's Vite and gzipped. */
export const DOWNLOADS: { name: string; limit: number; weigh: (page: Page) => Promise<number> }[] = [
  { name: "The README's first program", limit: 70, weigh: () => kilobytesOf(firstProgram()) },
  { name: 'All of `shadecast`', limit: 80, weigh: () => kilobytesOf(wholeOf('shadecast')) },
  { name: 'All of `shadecast` and `shadecast/gltf`', limit: 115, weigh: () => kilobytesOf(wholeOf('shadecast', 'shadecast/gltf')) },
  {
    name: 'What `shadecast/three` adds to all of `shadecast`',
    limit: 15,
    weigh: async () => await kilobytesOf(wholeOf('shadecast', 'shadecast/three')) - await kilobytesOf(wholeOf('shadecast')),
  },
  { name: 'All that the tag fetches to show a plain GLB', limit: 135, weigh: bundledTag },
  { name: 'The same from the standalone build', limit: 135, weigh: standaloneTag },
];
