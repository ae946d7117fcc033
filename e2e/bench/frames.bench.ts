import { test } from '@playwright/test';
import { type Driver, rendererName } from '../support/browser.js';
import { FRAMES, HEIGHT, inBrowser, median, race, round, type Session, WIDTH } from './session.js';

const SCENES = ['lamps', 'town', 'hall-actor', 'hall-lights'] as const;
const ENGINES = ['shadecast', 'three', 'three, no shadows'] as const;
const drivers = (process.env.DRIVERS ?? [...new Set([process.env.SHADECAST_DRIVER, 'swiftshader'])].join()).split(',') as Driver[];

async function printPasses({ call }: Session, id: number) {
  const times = await call('passTimes', id, FRAMES);
  const passes = times && Object.entries(times).map(([pass, values]) => `${pass} ${round(median(values))}`).join(', ');
  console.log(`Shadecast's passes, GPU ms: ${passes ?? 'this driver has no usable timer'}`);
}

test.describe.configure({ timeout: 0 });

// Titles are listed before the driver is known, so the drivers are a loop within each test.
for (const scene of SCENES) {
  test(`frame time beside three.js: ${scene}`, async () => {
    for (const driver of drivers) {
      console.log(`\n${scene}, ${WIDTH} x ${HEIGHT}, ${await rendererName(driver)}`);
      await inBrowser(driver, async (session) => {
        const ids = [];
        for (const engine of ENGINES) ids.push(await session.call('start', engine, scene, WIDTH, HEIGHT));
        const results = await race(session, ids);
        console.table(Object.fromEntries(results.map(({ frameMs, scriptMs, draws }, i) => [ENGINES[i], {
          'frame ms': frameMs,
          'script ms': scriptMs,
          'draws': draws,
          "frame / Shadecast's": round(frameMs / results[0].frameMs),
          "script / Shadecast's": round(scriptMs / results[0].scriptMs),
        }])));
        await printPasses(session, ids[0]);
      });
    }
  });
}

test("the cost of haze in the viewer's stage", async () => {
  for (const driver of drivers) {
    console.log(`\nstage, ${WIDTH} x ${HEIGHT}, ${await rendererName(driver)}`);
    await inBrowser(driver, async (session) => {
      const ids = [];
      for (const scene of ['stage, no haze', 'stage'] as const) ids.push(await session.call('start', 'shadecast', scene, WIDTH, HEIGHT));
      const [clear, hazy] = (await race(session, ids)).map(({ frameMs }) => frameMs);
      console.log(`${clear} ms without haze, ${hazy} ms with it: haze adds ${round(100 * (hazy / clear - 1))}%`);
      await printPasses(session, ids[1]);
    });
  }
});
