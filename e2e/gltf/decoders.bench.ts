import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { useKtx2, withDraco, withGltfpack } from './compress.js';
import { Fixture, png } from './fixtures.js';
import { sphere } from './sphere.js';
import { printTable } from '../support/tables.js';
import { openLab, test } from '../support/test.js';

const SIDE = 2048;
const ROUNDS = 3;

/** Four quads, each with an image of its own, though all hold the same ripples. */
async function pictures() {
  const ripple = (x: number, y: number) => [3, 7, 11].map((rate) => 128 + 100 * Math.sin((x * y) / (rate * 900) + x / rate));
  const fixture = new Fixture();
  const first = fixture.texture(png(Array.from({ length: SIDE }, (_, y) => Array.from({ length: SIDE }, (_, x) => ripple(x, y)))));
  await useKtx2(fixture, 'uastc', { quick: true });
  for (const texture of [first, first.clone(), first.clone(), first.clone()]) {
    fixture.node('quad', fixture.quad(fixture.material().setBaseColorTexture(texture)));
  }
  return fixture.glb();
}

const MODELS = {
  'Four 2048² UASTC pictures': pictures,
  'A million triangles in Draco': () => withDraco(sphere()),
  'A million triangles in meshopt': () => withGltfpack(sphere(), '-cc', '-noq'),
};
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

for (const [name, make] of Object.entries(MODELS)) {
  test(`the longest stall of a load: ${name}`, async ({ browser }) => {
    const glb = await make();
    const server = createServer((_, response) => response.writeHead(200, { 'access-control-allow-origin': '*' }).end(glb));
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/model.glb`;
    const runs: Record<string, Record<string, number>[]> = { 'workers': [], 'no workers': [] };
    try {
      for (let round = 0; round < ROUNDS; round++) {
        for (const [mode, list] of Object.entries(runs)) {
          const page = await browser.newPage();
          if (mode === 'no workers') await page.addInitScript('delete globalThis.Worker');
          await openLab(page);
          list.push(await page.evaluate(async (url) => (await load('decoders')).timeStalls(url), url));
          await page.close();
        }
      }
    } finally {
      server.close().closeAllConnections();
    }
    const middle = (mode: string, key: string) => Math.round(median(runs[mode].map((run) => run[key])));
    printTable(`docs/gltf.md: ${(glb.length / 1e6).toFixed(1)} MB, ${process.env.SHADECAST_DRIVER}`, [{
      'Model': name,
      'Longest stall, ms': middle('workers', 'stall'),
      'Without workers, ms': middle('no workers', 'stall'),
      'Whole load, ms': middle('workers', 'load'),
      'On the GPU, MB': middle('workers', 'megabytes'),
    }]);
  });
}
