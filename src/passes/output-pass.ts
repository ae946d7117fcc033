import fxaaFragment from '../../glsl/fxaa.frag.glsl';
import outputFragment from '../../glsl/output.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { Target } from '../gpu/target.js';
import { BLOOM_LEVELS, type BloomPass } from './bloom-pass.js';
import { displayDefines } from './defines.js';
import type { Frame, Gpu, Route } from './frame.js';
import type { HazePass } from './haze-pass.js';

/** Tone mapping and sRGB, then FXAA if asked. */
export class OutputPass {
  private readonly aliased: Target;
  private route: Route | null = null;
  private program!: Program;
  private background!: Program;
  private fxaa: Program | null = null;
  private readonly bloomStrength = new Float32Array(1);

  constructor(private readonly gpu: Gpu) {
    this.aliased = new Target(gpu.device, gpu.device.gl.RGBA8);
  }

  reserve({ route, width, height }: Frame): void {
    if (route.fxaa) this.aliased.ensure(width, height);
    else this.aliased.free();
    if (route === this.route) return;
    const { programs } = this.gpu;
    const { bloom, haze, direct, display, transparent } = (this.route = route);
    const defines = { ...displayDefines(route), BLOOM: bloom, HAZE: haze, TRANSPARENT: transparent, MAPPED: display };
    if (display) this.background = programs.get('output', screenVertex, outputFragment, { ...defines, BACKGROUND: true });
    if (!direct) this.program = programs.get('output', screenVertex, outputFragment, defines);
    this.fxaa = route.fxaa ? programs.get('FXAA', screenVertex, fxaaFragment) : null;
  }

  /** Where surfaces tone map themselves, fills what no surface covered. */
  drawBackground({ background, underlay, route }: Frame): void {
    const { device } = this.gpu;
    if (!(route.transparent ? underlay[3] : background[0] + background[1] + background[2])) return;
    device.state.cull(0, false);
    device.state.depth(!route.transparent, false);
    device.state.blend(route.transparent ? 'under' : 'none');
    this.background.use();
    device.drawScreen();
  }

  draw({ route, grading, width, height }: Frame, canvas: WebGLFramebuffer | null, scene: Target, bloom: BloomPass, haze: HazePass): void {
    const { device } = this.gpu;
    device.beginScreenPass(this.aliased.framebuffer ?? canvas, width, height);
    const program = this.program.use();
    scene.bindColor(0);
    if (route.bloom) {
      bloom.result.bindColor(1);
      this.bloomStrength[0] = grading[2] * BLOOM_LEVELS;
      program.set('bloomStrength', this.bloomStrength);
    }
    if (route.haze) {
      haze.result.bindColor(2);
      program.set('hazeStep', haze.step);
    }
    device.drawScreen();
    if (!this.fxaa) return;
    device.beginScreenPass(canvas, width, height);
    this.aliased.bindColor(0);
    this.fxaa.use();
    device.drawScreen();
  }
}
