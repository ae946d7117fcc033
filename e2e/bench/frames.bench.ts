import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@playwright/test';
import { type Driver, rendererName } from '../support/browser.js';
import { chosenPeers, type EngineName, TITLES } from '../support/peers/names.js';
import { projectRoot } from '../support/server.js';
import { figure, printTable, type Row } from '../support/tables.js';
import type { SceneName } from './bench.page.js';
import { plot, type Series } from './plot.js';
import { FRAMES, HEIGHT, inBrowser, median, race, type Session, type Times, WIDTH } from './session.js';

/** The scenes of scenes.ts that are timed, with the README's words for each. */
const SCENES = {
  'lamps': '3 point lights, all moving',
  'town': 'A sun over 3,000 objects; the camera moves',
  'hall-actor': '16 lights; one mesh and the camera move',
  'hall-lights': '16 lights, all moving',
  'house': '100 rooms with a lamp each; one mesh and the camera move',
  'crowd': '100 walking figures under a sun and a spot',
};
/** Per cent of pixels. A peer's bias and filter move the edges of shadows, which pure colours show the more. */
const MOST_UNLIKE = { timed: 3, pureColours: 5 };

const engines: EngineName[] = ['shadecast', ...chosenPeers('three', 'babylon', 'playcanvas', 'unshadowed')];
const drivers = (process.env.DRIVERS ?? [...new Set([process.env.SHADECAST_DRIVER, 'swiftshader'])].join()).split(',') as Driver[];

const tables = new Map<string, Row[]>();
const addRow = (caption: string, row: Row) => tables.set(caption, [...tables.get(caption) ?? [], row]);

test.describe.configure({ timeout: 0 });
test.afterAll(() => tables.forEach((rows, caption) => printTable(caption, rows)));

/** Starts each engine on a scene, and leaves out those that cannot link it. */
async function startAll({ call, takeProblems }: Session, scene: SceneName) {
  const ids = new Map<EngineName, number>();
  for (const engine of engines) {
    const id = await call('start', engine, scene, WIDTH, HEIGHT);
    const problems = await takeProblems();
    if (id === null) continue;
    expect(problems, engine).toEqual([]);
    ids.set(engine, id);
  }
  return ids;
}

/** Leaves each engine's picture in test-results/, and returns how unlike Shadecast's the peers' are. */
async function comparePictures({ call }: Session, ids: Map<EngineName, number>, label: string) {
  const { unlike, pngs } = await call('comparePictures', [...ids.values()]);
  [...ids.keys()].forEach((engine, i) => writeFileSync(test.info().outputPath(`${label}-${engine}.png`), pngs[i], 'base64'));
  return new Map([...ids.keys()].map((engine, i) => [engine, unlike[i]]));
}

function expectAlike(unlike: Map<EngineName, number>, most: number) {
  for (const [engine, share] of unlike) {
    if (engine !== 'unshadowed') expect.soft(share, `per cent of ${engine}'s picture unlike Shadecast's`).toBeLessThan(most);
  }
}

async function printPasses({ call }: Session, id: number) {
  const times = await call('passTimes', id, FRAMES);
  const passes = times && Object.entries(times).map(([pass, values]) => `${pass} ${figure(median(values))}`).join(', ');
  console.log(`Shadecast's passes, GPU ms: ${passes ?? 'this driver has no usable timer'}`);
}

test('the peers draw what Shadecast draws', () => inBrowser(drivers[0], async (session) => {
  const ids = await startAll(session, 'one of each');
  expect([...ids.keys()]).toEqual(engines);
  for (const id of ids.values()) await session.call('timeFrames', id, 4);
  const unlike = await comparePictures(session, ids, 'one-of-each');
  expectAlike(unlike, MOST_UNLIKE.pureColours);
  expect(unlike.get('unshadowed') ?? Infinity, 'a picture without shadows is told apart').toBeGreaterThan(MOST_UNLIKE.pureColours);
}));

/** Each engine's times, or the reason why it has none. */
async function timeEngines(session: Session, scene: SceneName, driver: Driver) {
  const ids = await startAll(session, scene);
  const times = await race(session, [...ids.values()]);
  const results = new Map<EngineName, Times | string>(engines.map((engine) => [engine, 'cannot link']));
  [...ids.keys()].forEach((engine, i) => results.set(engine, times[i]));
  const unlike = await comparePictures(session, ids, driver);
  if (await session.call('lacksShadows', ids.get('shadecast')!)) results.set('shadecast', 'too many lamps');
  else expectAlike(unlike, MOST_UNLIKE.timed);
  await printPasses(session, ids.get('shadecast')!);
  return results;
}

function leadOf(results: Map<EngineName, Times | string>) {
  const ours = results.get('shadecast')!;
  if (typeof ours === 'string') return ours;
  const rivals = [...results].flatMap(([engine, times]) =>
    (typeof times === 'string' || engine === 'shadecast' || engine === 'unshadowed' ? [] : { engine, ...times }));
  const [fastest] = rivals.sort((a, b) => a.frameMs - b.frameMs);
  return fastest ? `${(fastest.frameMs / ours.frameMs).toFixed(1)} (${TITLES[fastest.engine]})` : 'no peer';
}

// Titles are listed before the driver is known, so the drivers are a loop within each test. Returns the leads over the peers.
async function timeOnEachDriver(title: string, scene: SceneName) {
  const leads: Row = {};
  for (const driver of drivers) {
    console.log(`${title}, ${WIDTH} x ${HEIGHT}, ${await rendererName(driver)}`);
    const results = await inBrowser(driver, (session) => timeEngines(session, scene, driver));
    const row = (cell: (times: Times) => string) => ({
      Scene: `\`${title}\``,
      ...Object.fromEntries([...results].map(([engine, times]) => [TITLES[engine], typeof times === 'string' ? times : cell(times)])),
    });
    addRow(`docs/performance.md: frame time in ms, ${driver}`, row(({ frameMs }) => figure(frameMs)));
    const script = row(({ scriptMs, draws }) => `${figure(scriptMs)} (${Math.round(draws).toLocaleString('en')})`);
    if (driver === drivers[0]) addRow(`docs/performance.md: script time in ms (draws), ${driver}`, script);
    leads[driver] = leadOf(results);
  }
  return leads;
}

for (const [scene, words] of Object.entries(SCENES) as [keyof typeof SCENES, string][]) {
  test(`frame time: ${scene}`, async () => {
    addRow("README.md: the fastest peer's frame time over Shadecast's", { Scene: words, ...await timeOnEachDriver(scene, scene) });
  });
}

test('frame time: a crowd of CesiumMan', async () => {
  const file = join(process.env.SHADECAST_MODELS ?? '', 'CesiumMan/CesiumMan.gltf');
  test.skip(!existsSync(file), 'Set SHADECAST_MODELS to a folder of glTF samples that has CesiumMan/CesiumMan.gltf.');
  const dataUrl = (bytes: Buffer) => `data:application/octet-stream;base64,${bytes.toString('base64')}`;
  const json = JSON.parse(readFileSync(file, 'utf8'), (key, value) =>
    (key === 'uri' ? dataUrl(readFileSync(join(dirname(file), value))) : value));
  await timeOnEachDriver('crowd of CesiumMan', { model: dataUrl(Buffer.from(JSON.stringify(json))) });
});

test('8 to 256 lamps, two to a pixel', async () => {
  const counts = [8, 16, 32, 64, 128, 256];
  const series: Series[] = [];
  const addCounts = (Measure: string, values: number[]) =>
    addRow('docs/performance.md: more lamps', { Measure, ...Object.fromEntries(counts.map((count, i) => [`${count} lamps`, values[i]])) });
  for (const driver of drivers) {
    await inBrowser(driver, async (session) => {
      const { call } = session;
      const ids = [];
      for (const lamps of counts) ids.push((await call('start', 'shadecast', { lamps }, WIDTH, HEIGHT))!);
      const times = await race(session, ids);
      for (const id of ids) expect(await call('lacksShadows', id)).toBe(false);
      const { pngs } = await call('comparePictures', ids);
      pngs.forEach((png, i) => writeFileSync(test.info().outputPath(`${driver}-${counts[i]}.png`), png, 'base64'));
      series.push({ name: driver, values: times.map(({ frameMs }) => frameMs / times[0].frameMs) });
      addCounts(`Frame on ${driver}, ms`, times.map(({ frameMs }) => frameMs));
      if (driver !== drivers.at(-1)) return;
      addCounts('Script, ms', times.map(({ scriptMs }) => scriptMs));
      addCounts('Shadow memory, MB', await Promise.all(ids.map(async (id) => await call('shadowBytes', id) / 1e6)));
    });
  }
  const title = 'Frame time over that with 8 lamps';
  writeFileSync(join(projectRoot, 'docs/images/lamps.svg'), plot(title, 'Shadowed lamps in view, two to a pixel', counts, series));
});

test("the viewer's stage: haze and memory", async () => {
  for (const driver of drivers) {
    await inBrowser(driver, async (session) => {
      const { call } = session;
      const ids = [];
      for (const scene of ['stage, no haze', 'stage'] as const) ids.push((await call('start', 'shadecast', scene, WIDTH, HEIGHT))!);
      const [clear, hazy] = (await race(session, ids)).map(({ frameMs }) => frameMs);
      await printPasses(session, ids[1]);
      // A screen of 430 x 932 at the preset's pixel ratio.
      const phone = (await call('start', 'shadecast', 'stage, on a phone', 645, 1398))!;
      await call('timeFrames', phone, 1);
      addRow('docs/performance.md: the stage', {
        'Driver': driver,
        'Frame without haze, ms': clear,
        'With haze, ms': hazy,
        'GPU memory on a phone, MB': await call('gpuBytes', phone) / 1e6,
      });
    });
  }
});
