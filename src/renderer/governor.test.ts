import { expect, test } from 'vitest';
import { Governor } from './governor.js';

/** Runs a 60 Hz display for some seconds. `cost` is a full-size frame's milliseconds at a given second. */
function run(seconds, cost) {
  const governor = new Governor();
  const changes = [];
  for (let now = 0, scale = 1; now < seconds * 1000;) {
    governor.noteFrame(now, 60);
    if (governor.scale !== scale) changes.push({ at: now / 1000, scale: (scale = governor.scale) });
    now += (Math.ceil((cost(now / 1000) * scale * scale) / (1000 / 60)) * 1000) / 60;
  }
  return { scale: governor.scale, changes };
}

test('a device that keeps up is left alone', () => {
  expect(run(60, () => 15).changes).toEqual([]);
});

test('a slow device settles at the largest size that holds the rate, and tries for more ever more rarely', () => {
  const { scale, changes } = run(600, () => 30);
  expect(scale).toBe(0.7);
  expect(changes.filter(({ at }) => at > 30).length).toBeLessThanOrEqual(2);
});

test('the resolution returns when the load lifts', () => {
  const { scale, changes } = run(40, (second) => (second < 3 ? 30 : 10));
  expect([Math.min(...changes.map((change) => change.scale)), scale]).toEqual([0.7, 1]);
});

test('an app that draws only now and then is not taken for a slow one', () => {
  expect(run(200, () => 2000).changes).toEqual([]);
});
