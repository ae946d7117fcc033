import bloomFragment from '../../glsl/bloom.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import { Variants } from '../gpu/programs.js';
import { Target } from '../gpu/target.js';
import { clamp } from '../maths/types.js';
import type { Gpu } from './frame.js';

/** A picture this high has five levels, each of weight 1. */
const REFERENCE_HEIGHT = 720;
export const BLOOM_LEVELS = 5;
const [FIRST, DOWN, UP] = [0, 1, 2];

/**
 * The glow around bright things. A level's reach is fixed in pixels, so to keep the glow's size in the picture,
 * the five that count slide along the chain with the logarithm of its height.
 */
export class BloomPass {
  private readonly levels: Target[] = [];
  private readonly variants: Variants;
  private readonly terms = new Float32Array(2);
  private readonly weights = new Float32Array(16);

  constructor(private readonly gpu: Gpu) {
    this.variants = new Variants((step) =>
      gpu.programs.get('bloom', screenVertex, bloomFragment, { FIRST: step === FIRST, UP: step === UP }));
  }

  /** The mean of the levels. */
  get result(): Target {
    return this.levels[0];
  }

  link(): void {
    for (const step of [FIRST, DOWN, UP]) this.variants.get(step);
  }

  draw(scene: Target, threshold: number): void {
    const { device } = this.gpu;
    const { levels, terms, weights } = this;
    const end = Math.max(BLOOM_LEVELS + Math.log2(scene.height / REFERENCE_HEIGHT), 1);
    const count = Math.ceil(end - 1e-6);
    while (levels.length < count) levels.push(new Target(device));
    while (levels.length > count) levels.pop()!.free();
    terms[0] = threshold;
    for (let i = 0; i < count; i++) {
      const source = i ? levels[i - 1] : scene;
      levels[i].ensure((source.width + 1) >> 1, (source.height + 1) >> 1).begin();
      source.bindColor(0);
      const program = this.variants.get(i ? DOWN : FIRST).use();
      if (!i) program.set('terms', terms);
      device.drawScreen();
      // The first level also stands in for any finer ones that a small picture lacks.
      weights[i] = Math.max(Math.min(i + 1, end) - (i ? clamp(end - BLOOM_LEVELS, i, i + 1) : end - BLOOM_LEVELS), 0);
    }
    for (let i = count - 1; i > 0; i--) {
      levels[i - 1].begin();
      levels[i].bindColor(0);
      device.state.blend('weighted');
      // The sum is kept as a mean, so that the weights stay within what a byte target can blend.
      terms[0] = i === count - 1 ? weights[i] / BLOOM_LEVELS : 1;
      terms[1] = weights[i - 1] / BLOOM_LEVELS;
      this.variants.get(UP).use().set('terms', terms);
      device.drawScreen();
    }
  }

  free(): void {
    while (this.levels.length) this.levels.pop()!.free();
  }
}
