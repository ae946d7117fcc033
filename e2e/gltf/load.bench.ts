import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { VertexLayout } from '@gltf-transform/core';
import { sphere } from './sphere.js';
import { expect, openLab, test } from '../support/test.js';

const ROUNDS = 5;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

for (const layout of [VertexLayout.SEPARATE, VertexLayout.INTERLEAVED]) {
  test(`time to the first frame of a million triangles, ${layout}`, async ({ browser }) => {
    const glb = await sphere().glb(layout);
    const headers = { 'access-control-allow-origin': '*', 'content-length': glb.length, 'cache-control': 'no-store' };
    const server = createServer((_, response) => response.writeHead(200, headers).end(glb));
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/sphere.glb`;
    const runs: Record<string, { load: number; total: number }[]> = { shadecast: [], three: [] };
    try {
      for (let round = 0; round < ROUNDS; round++) {
        for (const engine of round % 2 ? ['three', 'shadecast'] : ['shadecast', 'three']) {
          const page = await browser.newPage();
          await openLab(page);
          const run = await page.evaluate(async ([engine, url]) => (await load('first-frame')).timeFirstFrame(engine, url), [engine, url]);
          await page.close();
          expect(run.brightness, `${engine} drew the sphere`).toBeGreaterThan(100);
          runs[engine].push(run);
        }
      }
    } finally {
      server.close().closeAllConnections();
    }
    const [ours, theirs] = Object.values(runs).map((list) => ({
      'loaded (ms)': Math.round(median(list.map(({ load }) => load))),
      'first frame (ms)': Math.round(median(list.map(({ total }) => total))),
    }));
    console.table({ 'Shadecast': ours, 'three.js': theirs });
    const ratio = ours['first frame (ms)'] / theirs['first frame (ms)'];
    console.log(`${(glb.length / 1e6).toFixed(0)} MB, ${process.env.SHADECAST_DRIVER}: ${ratio.toFixed(2)} times three.js's time`);
  });
}
