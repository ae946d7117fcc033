import { expect, test } from '@playwright/test';
import type { Driver } from '../support/browser.js';
import { printTable } from '../support/tables.js';
import { inBrowser, race, type Session } from './session.js';

/** Enough for the engine to optimise the frame's code, as it has after some seconds in an app. */
const WARM_FRAMES = 2000;
const COUNTED_FRAMES = 500;
const SIZE = [160, 90] as const;

const driver = () => process.env.SHADECAST_DRIVER as Driver;

async function heapBytes({ devtools }: Session) {
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

test.describe.configure({ timeout: 0 });

test('ten times the objects', async () => {
  const rows = [];
  for (const objects of [3000, 30_000]) {
    rows.push(await inBrowser(driver(), async (session) => {
      const { call } = session;
      // The benchmark's own code is loaded before the heap is first measured.
      await call('start', 'shadecast', { objects: 1, moves: 'cart' }, ...SIZE);
      const empty = await heapBytes(session);
      const camera = (await call('start', 'shadecast', { objects, moves: 'camera' }, ...SIZE))!;
      await call('runFrames', camera, 1);
      const heap = await heapBytes(session) - empty;
      const cart = (await call('start', 'shadecast', { objects, moves: 'cart' }, ...SIZE))!;
      for (const id of [camera, cart]) {
        await call('dropDrawing', id);
        await call('runFrames', id, WARM_FRAMES / 4);
      }
      const [cameraMoves, cartMoves] = await race(session, [camera, cart], 60);
      return {
        'Script ms, the camera moves': cameraMoves.scriptMs,
        'Script ms, one mesh moves': cartMoves.scriptMs,
        'Shadow triangles redrawn, one mesh moves': cartMoves.shadowTriangles,
        'JavaScript heap, MB': heap / 1e6,
        'GPU memory, MB': await call('gpuBytes', camera) / 1e6,
      };
    }));
  }
  const [few, many] = rows as Record<string, number>[];
  printTable('docs/performance.md: ten times the objects', Object.keys(few).map((name) =>
    ({ 'Measure': name, '3,000 objects': few[name], '30,000 objects': many[name], 'Ratio': (many[name] / few[name]).toFixed(1) })));
});

test('bytes allocated in a steady frame', async () => {
  const bytes: Record<string, number> = {};
  for (const scene of ['lamps', 'town', 'hall-actor', 'hall-lights', 'stage'] as const) {
    bytes[`\`${scene}\``] = await inBrowser(driver(), async ({ call, devtools }) => {
      const id = (await call('start', 'shadecast', scene, ...SIZE))!;
      await call('dropDrawing', id);
      await call('runFrames', id, WARM_FRAMES);
      await devtools.send('HeapProfiler.startSampling', {
        samplingInterval: 64, includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true,
      });
      await call('runFrames', id, COUNTED_FRAMES);
      const { profile } = await devtools.send('HeapProfiler.stopSampling');
      const sites = new Map<string, number>();
      let elsewhere = 0;
      const visit = ({ callFrame: { functionName }, selfSize, children }: typeof profile.head, rendering: boolean) => {
        rendering ||= functionName === 'renderFrame';
        if (!rendering) elsewhere += selfSize / COUNTED_FRAMES;
        else if (selfSize) sites.set(functionName, (sites.get(functionName) ?? 0) + selfSize / COUNTED_FRAMES);
        for (const child of children) visit(child, rendering);
      };
      visit(profile.head, false);
      expect(elsewhere, 'the profile sees the garbage that moving things makes').toBeGreaterThan(16);
      const largest = [...sites].sort((a, b) => b[1] - a[1]);
      console.log(`${scene}, chiefly in: ${largest.slice(0, 5).map(([name, size]) => `${name} ${Math.round(size)}`).join(', ')}`);
      return Math.round(largest.reduce((sum, [, size]) => sum + size, 0));
    });
  }
  printTable('docs/performance.md: bytes allocated in a steady render', [bytes]);
});
