import type { Camera, Light, Scene, ShadowFilter } from 'shadecast';
import { Picture } from '../kit/picture.js';
import { FULL_LIGHT } from '../kit/props.js';
import { keep } from '../kit/view.js';
import { oncePer } from '../support/peers/adapter.js';
import { Tracer } from './tracer.js';

/** Below this cosine, 8 bits cannot say how much of the light arrived. */
const LEAST_FACING = 0.08;
/** In texels, from a pixel to the farthest texel's centre that carries weight in it. */
const FILTER_REACH = { 'off': 1, '2x2': 1.5, '3x3': 2.5, '5x5': 3.5 };
const [UNJUDGED, LIT, SHADOWED, BEYOND_CONE] = [0, 1, 2, 3];

export type Truth = ReturnType<typeof traceTruth>;
export type Score = ReturnType<typeof judge>;

/** What each pixel's centre ought to show. */
export function traceTruth(scene: Scene, camera: Camera, light: Light, width: number, height: number) {
  const tracer = new Tracer(scene, camera, light, width / height);
  const states = new Uint8Array(width * height);
  const facing = new Float32Array(width * height);
  const surfaceAt = (i: number) => tracer.surfaceAt((i % width + 0.5) / width * 2 - 1, 1 - (Math.floor(i / width) + 0.5) / height * 2);
  for (let i = 0; i < states.length; i++) {
    const surface = surfaceAt(i);
    if (!surface) continue;
    const toLight = tracer.toLight(surface);
    const cone = tracer.cone(toLight);
    facing[i] = surface.normal.dot(toLight);
    if (cone === 'outside') states[i] = BEYOND_CONE;
    if (cone !== 'inside' || Math.min(facing[i], surface.faceNormal.dot(toLight)) < LEAST_FACING) continue;
    states[i] = tracer.visibility(surface) ? LIT : SHADOWED;
  }
  // A peer's tuning asks about the same pixels again and again.
  const edges = oncePer((_reach: number) => new Map<number, boolean>());
  const edgeWithin = (i: number, texels: number, mapSize: number) => {
    const known = edges(texels / mapSize);
    if (!known.has(i)) known.set(i, tracer.edgeWithin(surfaceAt(i)!, states[i] === LIT, texels, mapSize));
    return known.get(i)!;
  };
  return { width, height, states, facing, edgeWithin, nearBorder: borders(states, width, height) };
}

/** Marks the pixels that have one of another state within `reach` pixels. */
function borders(states: Uint8Array, width: number, height: number, reach = 2) {
  const marked = new Uint8Array(states.length);
  const mark = (x: number, y: number) => {
    for (let row = Math.max(0, y - reach + 1); row < Math.min(height, y + reach); row++) {
      marked.fill(1, row * width + Math.max(0, x - reach + 1), row * width + Math.min(width, x + reach));
    }
  };
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const differs = (inside: boolean, offset: number) => inside && states[i + offset] !== states[i];
      if (differs(x > 0, -1) || differs(x < width - 1, 1) || differs(y > 0, -width) || differs(y < height - 1, width)) mark(x, y);
    }
  }
  return marked;
}

const FAULT_COLOURS = { edge: [255, 160, 0], acne: [255, 0, 0], leak: [255, 0, 255], shading: [0, 160, 255] };

/**
 * Per cent of the judged pixels with each fault; docs/accuracy.md defines them. The map size and filter say how far
 * an edge may be softened. Keeps the picture with its faults coloured in.
 */
export function judge(truth: Truth, shadowed: Picture, unshadowed: Picture, mapSize: number, filter: ShadowFilter) {
  const { states, facing, nearBorder } = truth;
  const [arrived, full] = [shadowed.linear().values, unshadowed.linear().values];
  const marked = new Picture(truth.width, truth.height, shadowed.data.slice());
  const faults = { edge: 0, acne: 0, leak: 0, shading: 0 };
  const faultAt = (i: number) => {
    if (states[i] === BEYOND_CONE) return !nearBorder[i] && arrived[i] > 0.01 && 'leak';
    if (full[i] < FULL_LIGHT * facing[i] / 2) return 'shading';
    const error = Math.abs(arrived[i] / full[i] - Number(states[i] === LIT));
    if (error <= 0.1) return false;
    if (nearBorder[i] || truth.edgeWithin(i, FILTER_REACH[filter], mapSize)) return error > 0.5 && 'edge';
    return states[i] === LIT ? 'acne' : 'leak';
  };
  for (let i = 0; i < states.length; i++) {
    const fault = states[i] !== UNJUDGED && faultAt(i);
    if (!fault) continue;
    faults[fault]++;
    marked.data.set(FAULT_COLOURS[fault], i * 4);
  }
  keep(marked);
  const count = (state: number) => states.filter((one) => one === state).length;
  const judged = count(LIT) + count(SHADOWED);
  const { edge, acne, leak, shading } = faults;
  const percent = (pixels: number) => 100 * pixels / judged;
  return {
    wrong: percent(edge + acne + leak + shading),
    edge: percent(edge),
    acne: percent(acne),
    leak: percent(leak),
    shading: percent(shading),
    inShadow: percent(count(SHADOWED)),
    judged,
  };
}
