import casterVertex from '../../glsl/caster.vert.glsl';
import tintFragment from '../../glsl/tint.frag.glsl';
import { Variants } from '../gpu/programs.js';
import { UNIT, WHITE } from '../gpu/state.js';
import { NEAR } from '../maths/frustum.js';
import { Watch } from '../maths/watch.js';
import type { ShadowView } from '../shadows/light-state.js';
import { TINT_STEPS } from '../shadows/tint-tile.js';
import { SURFACE, type Surface } from '../spatial/surface.js';
import { bindLook } from './bind-look.js';
import { surfaceDefines } from './defines.js';
import type { Frame, Gpu } from './frame.js';

const CLEAR_GLASS = Float32Array.of(1, 1, 1, 0);

/**
 * Draws the stale tiles of the tint atlas. Its first layer holds what all the glass lets through, and the farthest glass's
 * distance; its second holds the nearest glass's colour and distance.
 */
export class TintPass {
  private texture: WebGLTexture | null = null;
  private depth: WebGLRenderbuffer | null = null;
  private layers: WebGLFramebuffer[] = [];
  private readonly variants: Variants<Surface>;
  private readonly linkInputs = new Watch();
  private readonly sizeInputs = new Watch();
  private readonly clipFromLight = new Float32Array(16);
  private readonly depthTerms = new Float32Array(8);

  constructor(private readonly gpu: Gpu) {
    this.variants = new Variants((surface) =>
      gpu.programs.get('tint', casterVertex, tintFragment, { ...surfaceDefines(surface), CASTER: true }));
  }

  reserve({ index: { casterBatches } }: Frame): void {
    if (!this.linkInputs.see(casterBatches).see(casterBatches.version).changed()) return;
    for (const { surface } of casterBatches.all.values()) if (surface.bits & SURFACE.TINT) this.variants.get(surface);
  }

  /** Makes the atlas that the plan asks for. Shaders that may read it need one even if it has no tiles. */
  sync({ route, shadows: { tints } }: Frame): void {
    const { device } = this.gpu;
    const { gl, state, capabilities } = device;
    if (this.sizeInputs.see(route.tints).see(tints.width).see(tints.height).changed()) {
      for (const object of [...this.layers, this.texture, this.depth]) device.free(object);
      this.texture = this.depth = null;
      this.layers = [];
      if (!route.tints) return;
      const [purpose, target, width, height] = ['shadows' as const, gl.TEXTURE_2D_ARRAY, tints.width || 1, tints.height || 1];
      const format = capabilities.hdrFormat === gl.RGBA16F ? gl.RGBA16F : gl.RGBA8;
      this.texture = device.createTexture({ purpose, format, width, height, target, layers: 2, linear: true });
      this.depth = device.createRenderbuffer(purpose, gl.DEPTH_COMPONENT24, width, height);
      for (let i = 0; i < 2; i++) this.layers.push(device.createFramebuffer(purpose, this.texture, i ? this.depth : null, target, 0, i));
    }
    if (this.texture) state.bindTexture(UNIT.TINTS, gl.TEXTURE_2D_ARRAY, this.texture);
  }

  draw(frame: Frame): void {
    const { jobs, kept } = frame.shadows.tints;
    const { device } = this.gpu;
    const { gl, state } = device;
    for (let layer = 0; jobs.length && layer < 2; layer++) {
      state.bindFramebuffer(this.layers[layer]);
      device.discard('depth');
      state.depth(true, true);
      state.blend(layer ? 'none' : 'multiply');
      state.clearColor(layer ? WHITE : CLEAR_GLASS);
      // Discarding one layer's colour makes ANGLE zero the other too, so a clear spares the load instead.
      state.noScissor();
      if (!kept) gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.blendEquationSeparate(gl.FUNC_ADD, layer ? gl.FUNC_ADD : gl.MAX);
      for (let i = 0; i < jobs.length; i++) this.drawTile(frame, jobs.items[i], kept);
      device.discard('depth');
    }
  }

  private drawTile({ drawList }: Frame, view: ShadowView, clear: boolean): void {
    const { device, geometries } = this.gpu;
    const { gl, state } = device;
    const { x, y, size, casters } = view.tint!;
    state.viewport(x, y, size, size);
    state.scissor(x, y, size, size);
    if (clear) gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.aim(view);
    for (let i = casters.first; i < casters.end; i++) {
      const draw = drawList.draws.items[i];
      const { surface, solid, mirrored } = draw.batch;
      const program = this.variants.get(surface).use();
      program.set('clipFromLight', this.clipFromLight);
      program.set('depthTerms', this.depthTerms);
      bindLook(this.gpu, program, draw.batch);
      state.cull(solid ? gl.BACK : 0, mirrored);
      geometries.draw(draw, true);
    }
  }

  private aim({ tint, clipFromLocal, axes, extent, perspective }: ShadowView): void {
    const { clipFromLight, depthTerms } = this;
    const { left, bottom, zoom, range } = tint!;
    for (let i = 0; i < 16; i++) {
      const row = i & 3;
      const shift = 1 - (2 * (row ? bottom : left)) / TINT_STEPS;
      const w = clipFromLocal[i | 3];
      clipFromLight[i] = row < 2 ? (clipFromLocal[i] + shift * w) * (1 << zoom) - w : clipFromLocal[i];
    }
    for (let i = 0; i < 3; i++) depthTerms[i] = perspective ? 0 : axes[6 + i];
    depthTerms[3] = +perspective;
    depthTerms[4] = range[0] + (perspective ? 0 : extent[NEAR]);
    depthTerms[5] = 1 / (range[1] - range[0]);
  }
}
