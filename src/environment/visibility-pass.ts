import blurFragment from '../../glsl/environment/blur.frag.glsl';
import surfacesFragment from '../../glsl/environment/surfaces.frag.glsl';
import traceFragment from '../../glsl/environment/trace.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import surfaceVertex from '../../glsl/surface.vert.glsl';
import type { Device } from '../gpu/device.js';
import { type Program, Variants } from '../gpu/programs.js';
import { UNIT } from '../gpu/state.js';
import { Target } from '../gpu/target.js';
import { Watch } from '../maths/watch.js';
import { bindLook } from '../passes/bind-look.js';
import { surfaceDefines } from '../passes/defines.js';
import type { Frame, Gpu } from '../passes/frame.js';
import { DEPTH_UNIT } from '../passes/haze-pass.js';
import type { Batch } from '../spatial/batch.js';
import { SURFACE, type Surface } from '../spatial/surface.js';
import type { SkyMaps } from './maps.js';
import { SKY_LAYOUT } from './views.js';

/** The most pixels to find the sky's shadows for: on a phone, elsewhere, and elsewhere when settling. */
const [PHONE_PIXELS, LIVE_PIXELS, SETTLED_PIXELS] = [25e4, 6e5, 24e5];
const NEVER_RECORDED = SURFACE.GLASS | SURFACE.ADDITIVE | SURFACE.MULTIPLY | SURFACE.UNLIT;
const TINTS_UNIT = 2;
const NOTHING = new Uint32Array(4);

/** The pictures of one resolution. Integer formats need no extension to be drawn into. */
class Pictures {
  readonly surfaces: Target;
  /** The mean of the passes so far, and the one before. */
  readonly means: Target[];
  readonly result: Target;

  constructor(device: Device) {
    this.surfaces = new Target(device, device.gl.R32UI);
    this.means = [new Target(device, device.gl.RG32UI), new Target(device, device.gl.RG32UI)];
    this.result = new Target(device, device.gl.RG32UI);
  }

  ensure({ width, height }: Frame, step: number, settling: boolean): void {
    const across = Math.ceil(width / step) | 0;
    const down = Math.ceil(height / step) | 0;
    this.surfaces.ensure(across, down, 'texture');
    this.means[0].ensure(across, down);
    if (settling) this.means[1].ensure(across, down);
    else this.means[1].free();
    this.result.ensure(across, down);
  }

  free(): void {
    if (this.result.color) for (const target of [this.surfaces, ...this.means, this.result]) target.free();
  }
}

function stepFor({ width, height, small }: Frame, settling: boolean): number {
  const least = Math.sqrt((width * height) / (small ? PHONE_PIXELS : settling ? SETTLED_PIXELS : LIVE_PIXELS));
  // Whole steps keep each sample in the same place among its pixels, but on a phone would waste half of the few that there are.
  const step = small ? Math.max(least, 1) : Math.ceil(least);
  // Until they are refined, the shadows are too soft for every pixel to be worth its own test.
  return settling ? step : Math.max(step, 2);
}

/** Finds how much of the sky each opaque surface in view can see, at a resolution that bounds the cost whatever the screen. */
export class VisibilityPass {
  private readonly live: Pictures;
  private readonly fine: Pictures;
  private current: Pictures;
  private readonly variants: Variants<Surface>;
  /** By whether the scene has glass. */
  private readonly traces: Variants<boolean>;
  private readonly blurProgram: Program;
  private readonly linkInputs = new Watch();
  /** The weight of the new pass, and the share of a penumbra to blur, which falls a little slower than the gaps between directions do. */
  private readonly terms = new Float32Array(2);

  constructor(private readonly gpu: Gpu) {
    const { programs, device } = gpu;
    this.current = this.live = new Pictures(device);
    this.fine = new Pictures(device);
    this.variants = new Variants((surface) =>
      programs.get('sky surfaces', surfaceVertex, surfacesFragment, { ...surfaceDefines(surface), ...SKY_LAYOUT }));
    this.traces = new Variants((TINTS) => programs.get('sky trace', screenVertex, traceFragment, { ...SKY_LAYOUT, TINTS }));
    this.blurProgram = programs.get('sky blur', screenVertex, blurFragment, SKY_LAYOUT);
  }

  link({ index: { batches, tinters } }: Frame): void {
    this.traces.get(tinters.length > 0);
    if (!this.linkInputs.see(batches).see(batches.version).changed()) return;
    for (const batch of batches.all.values()) if (isRecorded(batch)) this.variants.get(batch.surface);
  }

  reserve(frame: Frame, settling: boolean): void {
    const step = stepFor(frame, settling);
    this.current = step === stepFor(frame, false) ? this.live : this.fine;
    this.current.ensure(frame, step, settling);
    if (this.current === this.live) this.fine.free();
  }

  /** Records the depth, normal and roughness of what the camera sees. */
  record(frame: Frame): void {
    const { device, geometries } = this.gpu;
    const { gl, state } = device;
    this.current.surfaces.begin();
    state.depth(true, true);
    gl.clearBufferuiv(gl.COLOR, 0, NOTHING);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    for (let i = frame.opaque.first; i < frame.blended.end; i++) {
      const draw = frame.drawList.draws.items[i];
      const { surface, look, mirrored } = draw.batch;
      if (!isRecorded(draw.batch)) continue;
      bindLook(this.gpu, this.variants.get(surface).use(), draw.batch);
      state.cull(look.doubleSided ? 0 : gl.BACK, mirrored);
      geometries.draw(draw, true);
    }
  }

  /** Tests every direction of these maps, and averages the result with the `before` passes that came before. */
  trace(maps: SkyMaps, before: number): void {
    const { device } = this.gpu;
    const { means, surfaces, result } = this.current;
    if (before) means.reverse();
    this.terms[0] = 1 / (before + 1);
    this.terms[1] = 1.1 * (before + 1) ** -0.4;
    surfaces.bindColor(1);
    device.state.bindTexture(DEPTH_UNIT, device.gl.TEXTURE_2D, surfaces.depth!);
    maps.bind(UNIT.SKY_SHADOWS);
    if (maps.tints) device.state.bindTexture(TINTS_UNIT, device.gl.TEXTURE_2D_ARRAY, maps.tints);
    means[0].begin();
    (before ? means[1] : result).bindColor(0);
    this.traces.get(!!maps.tints).use().set('terms', this.terms);
    device.drawScreen();
    result.begin();
    means[0].bindColor(0);
    this.blurProgram.use().set('terms', this.terms);
    device.drawScreen();
  }

  bind(): void {
    this.current.result.bindColor(UNIT.SKY_SHADOWS);
  }

  free(): void {
    this.live.free();
    this.fine.free();
  }
}

/** A blended surface is recorded where it hides what is behind it, and a shadow catcher always. The rest test the maps for themselves. */
function isRecorded({ surface: { bits }, look }: Batch): boolean {
  return !(bits & SURFACE.BLEND) || (look.depthTest && !(bits & NEVER_RECORDED));
}
