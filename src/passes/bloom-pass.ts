import bloomFragment from '../../glsl/bloom.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { Target } from '../gpu/target.js';
import type { Frame, Gpu } from './frame.js';

/** A picture this high has five levels, each of weight 1. */
const REFERENCE_HEIGHT = 720;
export const BLOOM_LEVELS = 5;

interface Level {
  readonly down: Target;
  /** The sum of this level and the coarser ones. Adding it into `down` would open that framebuffer twice. */
  readonly up: Target;
  /** The weights of the coarser sum and of this level. */
  readonly weights: Float32Array;
}

/**
 * The glow around bright things. A level's reach is fixed in pixels, so to keep the glow's size in the picture,
 * the five that count slide along the chain with the logarithm of its height.
 */
export class BloomPass {
  private levels: Level[] = [];
  private programs: Program[] = [];
  private width = 0;
  private height = 0;
  private readonly terms = new Float32Array(2);

  constructor(private readonly gpu: Gpu) {}

  /** The mean of the levels. */
  get result(): Target {
    return this.levels.length > 1 ? this.levels[0].up : this.levels[0].down;
  }

  reserve({ route, width, height }: Frame): void {
    if (route.bloom ? width !== this.width || height !== this.height : this.width) this.resize(route.bloom ? width : 0, height);
  }

  draw({ grading }: Frame, scene: Target): void {
    const { device } = this.gpu;
    const { levels, programs, terms } = this;
    terms[0] = grading[1];
    for (let i = 0; i < levels.length; i++) {
      levels[i].down.begin();
      (i ? levels[i - 1].down : scene).bindColor(0);
      programs[i ? 1 : 0].use().set('terms', terms);
      device.drawScreen();
    }
    for (let i = levels.length - 2; i >= 0; i--) {
      const coarser = levels[i + 1];
      levels[i].up.begin();
      (i === levels.length - 2 ? coarser.down : coarser.up).bindColor(0);
      levels[i].down.bindColor(1);
      programs[2].use().set('terms', levels[i].weights);
      device.drawScreen();
    }
  }

  private resize(width: number, height: number): void {
    const { device, programs } = this.gpu;
    for (const { down, up } of this.levels) for (const target of [down, up]) target.free();
    Object.assign(this, { width, height, levels: [] });
    if (!width) return;
    this.programs = ['FIRST', 'DOWN', 'UP'].map((step) => programs.get('bloom', screenVertex, bloomFragment, { [step]: true }));
    const end = Math.max(BLOOM_LEVELS + Math.log2(height / REFERENCE_HEIGHT), 1);
    const count = Math.ceil(end - 1e-6);
    // The first level also stands in for any finer ones that a small picture lacks.
    const weight = (i: number): number => Math.max(Math.min(i + 1, end) - Math.max(end - BLOOM_LEVELS, i || -Infinity), 0) / BLOOM_LEVELS;
    this.levels = Array.from({ length: count }, (_, i) => {
      const size = [Math.ceil(width / 2 ** (i + 1)), Math.ceil(height / 2 ** (i + 1))] as const;
      const up = i < count - 1 ? new Target(device).ensure(...size) : new Target(device);
      return { down: new Target(device).ensure(...size), up, weights: Float32Array.of(i === count - 2 ? weight(i + 1) : 1, weight(i)) };
    });
  }
}
