import fxaaFragment from '../../glsl/fxaa.frag.glsl';
import outputFragment from '../../glsl/output.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import { Variants } from '../gpu/programs.js';
import { Target } from '../gpu/target.js';
import { BLOOM_LEVELS, type BloomPass } from './bloom-pass.js';
import { toneMappingDefines } from './defines.js';
import type { Gpu } from './frame.js';
import type { HazePass } from './haze-pass.js';

/** How a frame gets from the surface pass to the canvas. */
export interface Route {
  /** Nothing needs an HDR picture, so surfaces tone map themselves straight onto the canvas. */
  direct: boolean;
  samples: number;
  fxaa: boolean;
  bloom: boolean;
  haze: boolean;
  /** An index into `TONE_MAPPINGS`. */
  toneMapping: number;
}

const [BLOOM, HAZE, BACKGROUND, FXAA] = [4, 8, 16, 32];

function keyOf({ direct, bloom, haze, toneMapping }: Route): number {
  return toneMapping | (direct ? BACKGROUND : 0) | (bloom ? BLOOM : 0) | (haze ? HAZE : 0);
}

/** Tone mapping and sRGB, then FXAA if asked. */
export class OutputPass {
  private readonly variants: Variants;
  private readonly aliased: Target;

  constructor(private readonly gpu: Gpu) {
    this.aliased = new Target(gpu.device, gpu.device.gl.RGBA8);
    this.variants = new Variants((key) => (key === FXAA
      ? gpu.programs.get('FXAA', screenVertex, fxaaFragment)
      : gpu.programs.get('output', screenVertex, outputFragment, {
        ...toneMappingDefines(key & 3), BLOOM: (key & BLOOM) !== 0, HAZE: (key & HAZE) !== 0, BACKGROUND: (key & BACKGROUND) !== 0,
      })));
  }

  link(route: Route): void {
    this.variants.get(keyOf(route));
    if (route.fxaa) this.variants.get(FXAA);
    else this.aliased.free();
  }

  /** On the direct route, fills what no surface covered. */
  drawBackground(route: Route): void {
    const { device } = this.gpu;
    device.state.cull(0, false);
    device.state.depth(true, false);
    this.variants.get(keyOf(route)).use();
    device.drawScreen();
  }

  draw(route: Route, scene: Target, bloom: BloomPass, bloomStrength: number, haze: HazePass): void {
    const { device } = this.gpu;
    const { width, height } = scene;
    device.beginScreenPass(route.fxaa ? this.aliased.ensure(width, height).framebuffer : null, width, height);
    const program = this.variants.get(keyOf(route)).use();
    scene.bindColor(0);
    if (route.bloom) {
      bloom.result.bindColor(1);
      program.set('bloomStrength', bloomStrength * BLOOM_LEVELS);
    }
    if (route.haze) {
      haze.beams.bindColor(2);
      program.set('hazeStep', haze.step);
    }
    device.drawScreen();
    if (!route.fxaa) return;
    device.beginScreenPass(null, width, height);
    this.aliased.bindColor(0);
    this.variants.get(FXAA).use();
    device.drawScreen();
  }
}
