import { quat } from 'gl-matrix';
import { Handmade } from './handmade.js';
import { dataUrl } from './shoot.js';
import { expect, openLab, test } from '../support/test.js';

const [COPIES, JOINTS, KEYS] = [100, 19, 48];
const [ROUNDS, FRAMES] = [9, 60];

/** A skeleton with no mesh, and three clips that each move, turn and scale every joint. */
function skeleton() {
  const file = new Handmade();
  const each = <T>(length: number, make: (i: number) => T | T[]) => Array.from({ length }, (_, i) => make(i)).flat() as T[];
  file.json.nodes = each(JOINTS, (i) => ({ name: `joint ${i}`, children: [2 * i + 1, 2 * i + 2].filter((child) => child < JOINTS) }));
  file.json.scenes[0].nodes = [0];
  const input = file.accessor('SCALAR', each(KEYS, (key) => key / 24));
  for (let clip = 0; clip < 3; clip++) {
    const [channels, samplers] = [[], []] as object[][];
    for (let node = 0; node < JOINTS; node++) {
      const swing = (key: number) => Math.sin((2 * Math.PI * key) / (KEYS - 1) + node + clip);
      const outputs = {
        translation: file.accessor('VEC3', each(KEYS, (key) => [0, 1, swing(key) / 100])),
        rotation: file.accessor('VEC4', each(KEYS, (key) => [...quat.fromEuler([], 40 * swing(key), 10 * clip, node)])),
        scale: file.accessor('VEC3', each(KEYS, (key) => [1, 1 + swing(key) / 100, 1])),
      };
      for (const [path, output] of Object.entries(outputs)) {
        channels.push({ sampler: samplers.push({ input, output }) - 1, target: { node, path } });
      }
    }
    file.add('animations', { channels, samplers });
  }
  return dataUrl(file.glb());
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

for (const weights of [[1], [0.3, 0.7], [0.2, 0.3, 0.5]]) {
  test(`${COPIES} skeletons, with clips at weights ${weights}`, async ({ page }) => {
    await openLab(page);
    const [ours, theirs] = await Promise.all(['shadecast', 'three'].map((engine) =>
      page.evaluateHandle(async (args) => (await load('clips')).start(...args), [engine, skeleton(), COPIES, weights])));
    const times: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, run] of [ours, theirs].entries()) times[i].push(await run.evaluate((run, frames) => run.time(frames), FRAMES));
    }
    const [a, b] = await Promise.all([ours, theirs].map((run) => run.evaluate((run) => run.pose())));
    expect(Math.abs(quat.dot(a, b)), 'both reach the same pose').toBeCloseTo(1, 4);

    const devtools = await page.context().newCDPSession(page);
    await devtools.send('HeapProfiler.startSampling', {
      samplingInterval: 64, includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true,
    });
    await ours.evaluate((run, frames) => run.advance(frames), FRAMES);
    const { profile } = await devtools.send('HeapProfiler.stopSampling');
    const bytes = ({ selfSize, children, callFrame }: typeof profile.head, counts = false): number => children.reduce(
      (sum, child) => sum + bytes(child, counts || callFrame.functionName === 'advance'), counts ? selfSize : 0);
    const [ourTime, theirTime] = times.map(median);
    console.log(`Shadecast ${ourTime.toFixed(2)} ms and ${Math.round(bytes(profile.head) / FRAMES)} bytes a frame,`
      + ` three.js ${theirTime.toFixed(2)} ms: ${(theirTime / ourTime).toFixed(2)} times as fast`);
  });
}
