import casterFragment from '../../glsl/caster.frag.glsl';
import casterVertex from '../../glsl/caster.vert.glsl';
import { type Program, Variants } from '../gpu/programs.js';
import { WHITE } from '../gpu/state.js';
import { FAR } from '../maths/frustum.js';
import { Watch } from '../maths/watch.js';
import { MAX_CASTER_TANGENT } from '../shadows/bias.js';
import type { ShadowView } from '../shadows/light-state.js';
import type { ShadowJob } from '../shadows/plan.js';
import type { Rect } from '../shadows/rect.js';
import type { DrawRange } from '../spatial/draw-list.js';
import { SURFACE, type Surface } from '../spatial/surface.js';
import { surfaceDefines } from './defines.js';
import type { Frame, Gpu } from './frame.js';

/** Draws the stale parts of shadow maps. Each framebuffer is opened once, since a tile-based GPU loads and stores it whole each time. */
export class ShadowPass {
  /** For depth maps, then for cube faces. */
  private readonly variants: Variants<Surface>[];
  private readonly linkInputs = new Watch();
  private readonly clipFromLight = new Float32Array(16);
  private readonly depthTerms = new Float32Array(4);

  constructor(private readonly gpu: Gpu) {
    this.variants = [false, true].map((cube) => new Variants((surface) =>
      gpu.programs.get('caster', casterVertex, casterFragment, { ...surfaceDefines(surface), CASTER: true, CUBE_FACE: cube })));
  }

  /** Links for both kinds of map, so that no new light links a program. */
  reserve({ index: { casterBatches } }: Frame): void {
    if (!this.linkInputs.see(casterBatches).see(casterBatches.version).changed()) return;
    for (const { surface } of casterBatches.all.values()) for (const variants of this.variants) variants.get(surface);
  }

  draw(frame: Frame): void {
    const { jobs } = frame.shadows;
    const { state } = this.gpu.device;
    if (!jobs.length) return;
    state.depth(true, true);
    state.blend('none');
    state.clearColor(WHITE);
    for (let i = 0; i < jobs.length; i++) {
      if (!jobs.items[i].stillRect.empty && !isCube(jobs.items[i])) this.drawLayer(frame, jobs.items[i]);
    }
    this.drawAtlas(frame);
    for (let i = 0; i < jobs.length; i++) if (isCube(jobs.items[i])) this.drawFace(frame, jobs.items[i]);
    state.polygonOffset(0, 0);
  }

  private drawAtlas(frame: Frame): void {
    const { device, maps } = this.gpu;
    const { jobs, atlasKept } = frame.shadows;
    let open = false;
    // Copies come first, as each would interrupt the drawing.
    for (let i = 0; i < jobs.length; i++) {
      const job = jobs.items[i];
      if (isCube(job)) continue;
      if (!open) device.state.bindFramebuffer(maps.framebuffer(job.view));
      if (!open && !atlasKept) device.discard('depth');
      open = true;
      if (job.view.layered) this.restore(job, device.gl.DEPTH_BUFFER_BIT);
    }
    for (let i = 0; i < jobs.length; i++) {
      const job = jobs.items[i];
      if (!isCube(job)) this.drawRect(frame, job.view, job.rect, job.casters, !job.view.layered);
    }
  }

  private drawFace(frame: Frame, job: ShadowJob): void {
    const { device, maps } = this.gpu;
    const { gl, state } = device;
    if (!job.stillRect.empty) this.drawLayer(frame, job);
    state.bindFramebuffer(maps.framebuffer(job.view));
    // The faces share one depth buffer, which is scratch.
    if (!job.whole) device.discard('depth');
    if (job.view.layered) this.restore(job, gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.drawRect(frame, job.view, job.rect, job.casters, !job.view.layered);
    device.discard('depth');
  }

  /** A layer has its view in the same place as the map does, so still casters rasterise in it exactly as in a whole redraw. */
  private drawLayer(frame: Frame, { view, stillRect, stillCasters }: ShadowJob): void {
    this.gpu.device.state.bindFramebuffer(this.gpu.maps.layer(view));
    this.drawRect(frame, view, stillRect, stillCasters, true);
  }

  private restore({ view, rect }: ShadowJob, buffers: number): void {
    this.gpu.device.copy(this.gpu.maps.layer(view), buffers, view.x + rect.x0, view.y + rect.y0, rect.width, rect.height);
  }

  private drawRect(frame: Frame, view: ShadowView, rect: Rect, casters: DrawRange, clear: boolean): void {
    const { gl, state } = this.gpu.device;
    const { size, kind, slopeFactor, depthUnits } = view.owner;
    const cube = kind === 'cube';
    state.viewport(view.x, view.y, size, size);
    // Only an unscissored clear spares a tile-based GPU the load.
    if (cube && rect.area === size * size) state.noScissor();
    else state.scissor(view.x + rect.x0, view.y + rect.y0, rect.width, rect.height);
    if (clear) gl.clear(cube ? gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT : gl.DEPTH_BUFFER_BIT);
    if (cube) state.polygonOffset(0, 0);
    else state.polygonOffset(slopeFactor, depthUnits);
    this.clipFromLight.set(view.clipFromLocal);
    this.depthTerms[0] = 1 / view.extent[FAR];
    this.depthTerms[1] = slopeFactor;
    this.depthTerms[2] = depthUnits / 2 ** 24;
    this.depthTerms[3] = (MAX_CASTER_TANGENT * 2) / size;
    this.drawCasters(frame, casters, cube);
  }

  private drawCasters({ drawList, policy }: Frame, { first, end }: DrawRange, cube: boolean): void {
    const { device, geometries, textures, coverages } = this.gpu;
    const { gl, state } = device;
    const asked = policy.cullFace === 'none' ? 0 : policy.cullFace === 'front' ? gl.FRONT : gl.BACK;
    let current: Program | null = null;
    for (let i = first; i < end; i++) {
      const draw = drawList.draws.items[i];
      const { surface, look, closed, mirrored } = draw.batch;
      const program = this.variants[+cube].get(surface);
      if (program !== current) {
        (current = program).use().set('clipFromLight', this.clipFromLight);
        program.set('depthTerms', this.depthTerms);
      }
      const cutsHoles = (surface.bits & (SURFACE.MASK | SURFACE.GLOW_HOLES)) !== 0;
      if (cutsHoles) {
        const { slots } = look.maps;
        program.set('material', look.uniforms);
        // The colour and emissive maps have the first slots.
        for (let slot = 0; surface.readsMaps && slot < slots.length && slot < 2; slot++) textures.bind(slot, slots[slot]);
        if (surface.bits & SURFACE.COVERAGE) coverages.bind(look);
      }
      state.cull(asked || (closed ? gl.BACK : 0), mirrored);
      geometries.draw(draw, cutsHoles);
    }
  }
}

function isCube({ view }: ShadowJob): boolean {
  return view.owner.kind === 'cube';
}
