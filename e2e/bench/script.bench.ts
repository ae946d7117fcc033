import { expect, test } from '@playwright/test';
import type { Driver } from '../support/browser.js';
import { printTable } from '../support/tables.js';
import { inBrowser, mean, race, type Session } from './session.js';

/** Enough for the engine to optimise the frame's code, as it has after some seconds in an app. */
const WARM_FRAMES = 2000;
const [RUNS, RUN_FRAMES] = [25, 20];
const SIZE = [160, 90] as const;
const STEADY_SCENES = ['lamps', 'town', 'hall-actor', 'hall-lights', 'stage', 'house', 'crowd', { underSky: 'hall-actor' }] as const;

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

/** The bytes that each function allocates in a `render`, over a run of frames. */
async function allocationsOf({ call, devtools }: Session, id: number) {
  await devtools.send('HeapProfiler.startSampling', {
    samplingInterval: 64, includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true,
  });
  await call('runFrames', id, RUN_FRAMES);
  const { profile } = await devtools.send('HeapProfiler.stopSampling');
  const sites = new Map<string, number>();
  let elsewhere = 0;
  const visit = ({ callFrame: { functionName, lineNumber }, selfSize, children }: typeof profile.head, callers: string[]) => {
    const site = `${callers.at(-1)} > ${functionName || `line ${lineNumber + 1}`}`;
    if (![...callers, functionName].includes('renderFrame')) elsewhere += selfSize / RUN_FRAMES;
    else if (selfSize) sites.set(site, (sites.get(site) ?? 0) + selfSize / RUN_FRAMES);
    for (const child of children) visit(child, [...callers, functionName]);
  };
  visit(profile.head, []);
  expect(elsewhere, 'the profile sees the garbage that moving things makes').toBeGreaterThan(16);
  return { sites: [...sites].sort((a, b) => b[1] - a[1]), bytes: [...sites.values()].reduce((sum, size) => sum + size, 0) };
}

test('bytes allocated in a steady frame', async () => {
  const rows = [];
  for (const scene of STEADY_SCENES) {
    const label = typeof scene === 'string' ? `\`${scene}\`` : `\`${scene.underSky}\` under a sky`;
    if (!label.match(process.env.SCENES ?? '')) continue;
    const runs = await inBrowser(driver(), async (session) => {
      const id = (await session.call('start', 'shadecast', scene, ...SIZE))!;
      await session.call('dropDrawing', id);
      await session.call('runFrames', id, 2 * WARM_FRAMES);
      const all = [];
      for (let run = 0; run < RUNS; run++) all.push(await allocationsOf(session, id));
      return all.sort((a, b) => a.bytes - b.bytes);
    });
    // The mean also holds the frames that lay maps out afresh, and what the engine allocates as it compiles.
    const { sites, bytes } = runs[RUNS >> 1];
    console.log(`${label}, the median run: ${sites.slice(0, 12).map(([name, size]) => `${name} ${Math.round(size)}`).join(', ')}`);
    rows.push({ 'Scene': label, 'Median run': Math.round(bytes), 'Mean': Math.round(mean(runs.map((run) => run.bytes))) });
  }
  printTable('docs/performance.md: bytes allocated in a steady render', rows);
});
