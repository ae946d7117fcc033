import { Picture } from '../kit/picture.js';
import { type LightType, range } from '../kit/props.js';
import { keep, sharedView } from '../kit/view.js';
import { type TintLayout, tintScene } from './tint-scenes.js';
import { TintTracer } from './tint-tracer.js';

export interface TintTrial {
  layout: TintLayout;
  type: LightType;
  /** Sends a point to the atlas. */
  atlas?: boolean;
  seed: number;
}

const [WIDTH, HEIGHT] = [240, 160];
/** Below this cosine, 8 bits cannot give a share of the light to within a per cent. */
const LEAST_FACING = 0.3;
/** Neighbouring pixels that differ by more than this make an edge, and those within `REACH` pixels of one are not judged. */
const [STEP, REACH] = [0.05, 2];
const CHANNELS = [0, 1, 2];

let kept: { key: string; truth: ReturnType<TintTracer['arrivingAt']>[] } | undefined;

/** Errors in the share of the light that arrives, in per cent; docs/accuracy.md has the method. Keeps a picture with faults in magenta. */
export function scoreTints({ layout, type, atlas, seed }: TintTrial) {
  const { scene, camera, source } = tintScene(layout, type, seed);
  const key = `${layout} ${type} ${seed}`;
  if (kept?.key !== key) {
    const tracer = new TintTracer(scene, camera, source, WIDTH / HEIGHT);
    const trace = (x: number, y: number) => tracer.arrivingAt((x + 0.5) / WIDTH * 2 - 1, 1 - (y + 0.5) / HEIGHT * 2, LEAST_FACING);
    kept = { key, truth: range(WIDTH * HEIGHT).map((i) => trace(i % WIDTH, Math.floor(i / WIDTH))) };
  }
  const { truth } = kept;
  const view = sharedView(WIDTH, HEIGHT, { shadowCubes: atlas ? 0 : 4 });
  const shadowed = view.draw(scene, camera);
  const unshadowed = view.drawUnshadowed(scene, camera, source);
  const [arrived, full] = [shadowed, unshadowed].map((picture) => CHANNELS.map((channel) => picture.linear(channel).values));

  const alike = (i: number, other: number) =>
    truth[other] && CHANNELS.every((c) => Math.abs(truth[i]!.light[c] - truth[other]!.light[c]) <= STEP);
  const even = truth.map((one, i) => one && [-1, 1, -WIDTH, WIDTH].every((step) => alike(i, i + step)));
  const around = range((2 * REACH + 1) ** 2).map((i) => i % (2 * REACH + 1) - REACH + (Math.floor(i / (2 * REACH + 1)) - REACH) * WIDTH);
  const judged = range(truth.length).filter((i) => even[i] && around.every((step) => even[i + step]));
  const errorAt = (i: number, c: number) => Math.abs(arrived[c][i] / full[c][i] - truth[i]!.light[c]);
  const worstMean = (pixels: number[]) =>
    Math.max(...CHANNELS.map((c) => 100 * pixels.reduce((sum, i) => sum + errorAt(i, c), 0) / pixels.length));

  const tinted = judged.filter((i) => truth[i]!.layers);
  const wrong = judged.filter((i) => CHANNELS.some((c) => errorAt(i, c) > 0.1));
  const marked = keep(new Picture(WIDTH, HEIGHT, shadowed.data.slice()));
  for (const i of wrong) marked.data.set([255, 0, 255], 4 * i);
  return {
    tinted: worstMean(tinted),
    untinted: worstMean(judged.filter((i) => !truth[i]!.layers)),
    wrong: 100 * wrong.length / judged.length,
    tintedPixels: tinted.length,
    layeredPixels: tinted.filter((i) => truth[i]!.layers > 1).length,
  };
}
