import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Retreat } from './retreat.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const holding = (shadows: number, targets: number, textures: number) =>
  ({ bytes: { shadows, targets, textures, geometry: 500 }, shadowBytes: shadows, largestTexture: 4096, multisampled: false });

/** A number waits that many seconds; 'cut' is a loss in the middle of a frame. */
function after(story: string, held = holding(100, 10, 10)) {
  const retreat = new Retreat();
  for (const event of story.split(' ')) {
    if (event === 'frame') retreat.noteSuccess();
    else if (event === 'loss' || event === 'cut') retreat.noteLoss(event === 'cut', held);
    else vi.advanceTimersByTime(Number(event) * 1000);
  }
  return retreat;
}

it.each([
  'cut',
  'frame loss cut',
  'cut frame cut frame cut',
  'frame loss frame loss frame loss',
  'frame 5 loss '.repeat(20).trim(),
  'frame 60 cut '.repeat(20).trim(),
  'frame loss frame loss frame loss frame 60 frame loss frame loss',
])('losses that may be unrelated cost nothing: %s', (story) => {
  expect(after(story).total).toBe(0);
});

it.each([
  'cut cut',
  'cut 120 cut',
  'frame loss frame loss frame loss frame loss',
  // However long the browser takes to give the context back, and the driver to link.
  '130 frame 1 loss '.repeat(4).trim(),
])('losses that keep coming lower the quality: %s', (story) => {
  expect(after(story).shadowBudget).toBeLessThanOrEqual(50);
});

it('a retreat from losses gives up about half, from whatever holds most', () => {
  expect(after('cut cut', holding(10, 10, 200))).toMatchObject({ maxTextureSize: 2048, shadowBudget: Infinity, resolutionScale: 1 });
  expect(after('cut cut', holding(60, 50, 0))).toMatchObject({ maxTextureSize: Infinity, shadowBudget: 30, resolutionScale: 0.7 });
});

it('multisampling goes before resolution', () => {
  expect(after('cut cut', { ...holding(0, 100, 0), multisampled: true })).toMatchObject({ multisampling: false, resolutionScale: 1 });
});

it('it ends when nothing is left to give up', () => {
  expect(after('cut '.repeat(40).trim())).toMatchObject({ shadowBudget: 0, hdr: false, maxTextureSize: 1 });
});
