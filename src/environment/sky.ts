import lightShader from '../../glsl/environment/light.glsl';
import type { Defines } from '../gpu/programs.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import type { Frame, Gpu, Sky as SkySeam } from '../passes/frame.js';
import { BackdropPass } from './backdrop-pass.js';
import type { PicturedEnvironment } from './picture.js';
import { PrefilterPass } from './prefilter-pass.js';
import { SkyShadows } from './shadows.js';
import { SKY_LAYOUT } from './views.js';

const UNLIT: Defines = {};
const OPEN: Defines = { ENVIRONMENT: true };
const SHADOWED: Defines = { ...OPEN, ...SKY_LAYOUT, SKY_SHADOWS: true };

/** All that one renderer holds for environments. Each part is made when first needed, and freed when no longer. */
export class Sky implements SkySeam {
  readonly shader = lightShader;
  defines = UNLIT;

  private shadows: SkyShadows | null = null;
  private prefilter: PrefilterPass | null = null;
  private backdrop: BackdropPass | null = null;

  constructor(private readonly gpu: Gpu) {}

  get maps(): SkyShadows | null {
    return this.defines === SHADOWED ? this.shadows : null;
  }

  get refinements(): number {
    return this.shadows?.refinements ?? 0;
  }

  get settled(): boolean {
    return this.defines !== SHADOWED || this.refinements >= this.shadows!.wanted;
  }

  reserve(frame: Frame): void {
    const { environment, backdrop } = frame.index.scene as { environment: unknown; backdrop: unknown } as Record<string,
      PicturedEnvironment | null>;
    this.defines = !environment ? UNLIT : environment.castShadow && SkyShadows.needed(frame) ? SHADOWED : OPEN;
    if (backdrop) (this.backdrop ??= new BackdropPass(this.gpu)).reserve(frame, backdrop);
    else this.backdrop?.free();
    if (this.defines === SHADOWED) (this.shadows ??= new SkyShadows(this.gpu)).link(frame);
    else this.shadows?.free();
    if (!environment) return this.prefilter?.free();
    (this.prefilter ??= new PrefilterPass(this.gpu)).reserve(environment.picture, frame.small);
    frame.environment[0] = Math.cos(environment.rotation * RADIANS_PER_DEGREE);
    frame.environment[1] = Math.sin(environment.rotation * RADIANS_PER_DEGREE);
    frame.environment[2] = Math.min(environment.picture.mipmaps[0].scale * environment.intensity, 1e30);
  }

  plan(frame: Frame, refine: boolean): void {
    if (this.defines === SHADOWED) this.shadows!.prepare(frame, frame.index.scene.environment as PicturedEnvironment, refine);
  }

  draw(frame: Frame): void {
    this.prefilter?.draw();
    if (this.defines === SHADOWED) this.shadows!.draw(frame);
  }

  bind(seenThrough: boolean): void {
    if (this.defines !== UNLIT) this.prefilter!.bind();
    if (this.defines === SHADOWED) this.shadows!.bind(seenThrough);
  }

  drawBackdrop(): void {
    this.backdrop!.draw();
  }

  undo(): void {
    this.shadows?.undo();
  }

  free(): void {
    for (const part of [this.prefilter, this.backdrop, this.shadows]) part?.free();
  }
}
