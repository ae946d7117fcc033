import casterFragment from '../../glsl/caster.frag.glsl';
import casterVertex from '../../glsl/caster.vert.glsl';
import { type Program, Variants } from '../gpu/programs.js';
import { WHITE } from '../gpu/state.js';
import { FAR } from '../maths/frustum.js';
import { Watch } from '../maths/watch.js';
import { MAX_CASTER_TANGENT } from '../shadows/bias.js';
import type { ShadowJob } from '../shadows/jobs.js';
import type { DrawRange } from '../spatial/draw-list.js';
import type { Surface } from '../spatial/surface.js';
import { bindLook } from './bind-look.js';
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
    const { items: jobs, length } = frame.shadows;
    const { device, maps } = this.gpu;
    const { state } = device;
    if (!length) return;
    state.depth(true, true);
    state.blend('none');
    // A layer has its view in the same place as the map does, so still casters rasterise in it exactly as in a whole redraw.
    for (let i = 0; i < length; i++) {
      if (jobs[i].kind !== 'layer') continue;
      state.bindFramebuffer(maps.layer(jobs[i].view));
      this.drawJob(frame, jobs[i]);
    }
    this.drawInto(frame, 0, length, false);
    for (let first = 0, end = 0; first < length; first = end) {
      while (end < length && jobs[end].view === jobs[first].view) end++;
      if (jobs[first].view.owner.inCube) this.drawInto(frame, first, end, true);
    }
    state.polygonOffset(0, 0);
  }

  /** Does those of a run of jobs that go into the atlas, or into one cube face. */
  private drawInto(frame: Frame, first: number, end: number, cube: boolean): void {
    const { device, maps } = this.gpu;
    const { gl, state } = device;
    const { items: jobs, atlasKept } = frame.shadows;
    let open = false;
    // Copies come first, as each would interrupt the drawing.
    for (let i = first; i < end; i++) {
      const { view, kind, rect, whole } = jobs[i];
      if (view.owner.inCube !== cube || kind === 'layer') continue;
      if (!open) state.bindFramebuffer(maps.framebuffer(view));
      // The faces share one depth buffer, which is scratch.
      if (!open && (cube ? !whole : !atlasKept)) device.discard('depth');
      open = true;
      const buffers = gl.DEPTH_BUFFER_BIT | (cube ? gl.COLOR_BUFFER_BIT : 0);
      if (kind === 'restore') device.copy(maps.layer(view), buffers, view.x + rect.x0, view.y + rect.y0, rect.width, rect.height);
    }
    for (let i = first; i < end; i++) if (jobs[i].view.owner.inCube === cube && jobs[i].kind !== 'layer') this.drawJob(frame, jobs[i]);
    if (cube) device.discard('depth');
  }

  private drawJob(frame: Frame, { view, rect, casters, kind }: ShadowJob): void {
    const { gl, state } = this.gpu.device;
    const { size, inCube: cube, slopeFactor, depthUnits } = view.owner;
    state.viewport(view.x, view.y, size, size);
    // Only an unscissored clear spares a tile-based GPU the load.
    if (cube && rect.area === size * size) state.noScissor();
    else state.scissor(view.x + rect.x0, view.y + rect.y0, rect.width, rect.height);
    // The clear colour is left to the background: handing GL its fractions in every frame would allocate them.
    if (kind !== 'restore' && cube) gl.clearBufferfv(gl.COLOR, 0, WHITE);
    if (kind !== 'restore') gl.clear(gl.DEPTH_BUFFER_BIT);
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
    const { device, geometries } = this.gpu;
    const { gl, state } = device;
    const asked = policy.cullFace === 'none' ? 0 : policy.cullFace === 'front' ? gl.FRONT : gl.BACK;
    let current: Program | null = null;
    for (let i = first; i < end; i++) {
      const draw = drawList.draws.items[i];
      const { surface, solid, mirrored } = draw.batch;
      const program = this.variants[+cube].get(surface);
      if (program !== current) {
        (current = program).use().set('clipFromLight', this.clipFromLight);
        program.set('depthTerms', this.depthTerms);
      }
      const { cutsHoles } = surface;
      if (cutsHoles) bindLook(this.gpu, program, draw.batch);
      state.cull(asked || (solid ? gl.BACK : 0), mirrored);
      geometries.draw(draw, cutsHoles);
    }
  }
}
