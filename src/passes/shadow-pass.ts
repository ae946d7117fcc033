import casterFragment from '../../glsl/caster.frag.glsl';
import casterVertex from '../../glsl/caster.vert.glsl';
import { type Program, Variants } from '../gpu/programs.js';
import { FAR } from '../maths/frustum.js';
import { MAX_CASTER_TANGENT } from '../shadows/bias.js';
import type { ShadowJob } from '../shadows/plan.js';
import type { Rect } from '../shadows/rect.js';
import type { ShadowView } from '../shadows/light-state.js';
import type { DrawRange } from '../spatial/draw-list.js';
import { SURFACE } from '../spatial/look.js';
import { surfaceDefines } from './defines.js';
import type { Frame, Gpu } from './frame.js';

/** Draws the stale parts of shadow maps. */
export class ShadowPass {
  /** By the caster's surface bits, doubled, plus 1 for cube faces. */
  private readonly variants: Variants;
  private readonly clipFromLight = new Float32Array(16);
  private readonly depthTerms = new Float32Array(4);

  constructor(private readonly gpu: Gpu) {
    this.variants = new Variants((key) =>
      gpu.programs.get('caster', casterVertex, casterFragment, { ...surfaceDefines(key >> 1), CASTER: true, CUBE_FACE: (key & 1) === 1 }));
  }

  /** Both kinds of map, so that no new light links a program. */
  link(surface: number): void {
    this.variants.get(surface * 2);
    this.variants.get(surface * 2 + 1);
  }

  draw(frame: Frame): void {
    const { jobs } = frame.shadows;
    const { state } = this.gpu.device;
    this.gpu.maps.pruneLayers();
    if (!jobs.length) return;
    state.depth(true, true);
    state.blend('none');
    for (let i = 0; i < jobs.length; i++) this.drawJob(frame, jobs.items[i]);
    state.polygonOffset(0, 0);
  }

  private drawJob(frame: Frame, { view, rect, casters, stillRect, stillCasters }: ShadowJob): void {
    const { device, maps } = this.gpu;
    const { gl, state } = device;
    const { size, kind, slopeFactor, depthUnits } = view.owner;
    const cube = kind === 'cube';
    const buffers = cube ? gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT : gl.DEPTH_BUFFER_BIT;
    const map = maps.framebuffer(view);
    this.clipFromLight.set(view.clipFromLocal);
    this.depthTerms[0] = 1 / view.extent[FAR];
    this.depthTerms[1] = slopeFactor;
    this.depthTerms[2] = depthUnits / 2 ** 24;
    this.depthTerms[3] = (MAX_CASTER_TANGENT * 2) / size;
    state.viewport(view.x, view.y, size, size);
    if (cube) state.polygonOffset(0, 0);
    else state.polygonOffset(slopeFactor, depthUnits);
    if (cube) state.clearColor(1, 1, 1);

    if (view.layered) {
      // Still casters are drawn in the map itself and copied out, so that they rasterise exactly as in a whole redraw.
      const layer = maps.layer(view);
      if (!stillRect.empty) {
        this.enter(map, view, stillRect);
        gl.clear(buffers);
        this.drawCasters(frame, stillCasters, cube);
        device.blit(map, layer, buffers, view.x + stillRect.x0, view.y + stillRect.y0, stillRect.width, stillRect.height, -view.x, -view.y);
      }
      device.blit(layer, map, buffers, rect.x0, rect.y0, rect.width, rect.height, view.x, view.y);
    }
    this.enter(map, view, rect);
    if (!view.layered) gl.clear(buffers);
    this.drawCasters(frame, casters, cube);
  }

  private enter(map: WebGLFramebuffer, { x, y, owner }: ShadowView, rect: Rect): void {
    const { state } = this.gpu.device;
    state.bindFramebuffer(map);
    // An unscissored clear is all but free on a tiled GPU.
    if (owner.kind === 'cube' && rect.area === owner.size * owner.size) state.noScissor();
    else state.scissor(x + rect.x0, y + rect.y0, rect.width, rect.height);
  }

  private drawCasters({ drawList, policy }: Frame, { first, end }: DrawRange, cube: boolean): void {
    const { device, geometries, textures } = this.gpu;
    const { gl, state } = device;
    const asked = policy.cullFace === 'none' ? 0 : policy.cullFace === 'front' ? gl.FRONT : gl.BACK;
    let current: Program | null = null;
    for (let i = first; i < end; i++) {
      const draw = drawList.draws.items[i];
      const { surface, look, solid, mirrored } = draw.batch;
      const program = this.variants.get(surface * 2 + +cube);
      if (program !== current) {
        (current = program).use().set('clipFromLight', this.clipFromLight);
        program.set('depthTerms', this.depthTerms);
      }
      if (surface) program.set('material', look.uniforms);
      if (surface & SURFACE.COLOR_MAP) textures.bind(0, look.maps[0]!, true);
      state.cull(asked || (solid ? gl.BACK : 0), mirrored);
      geometries.draw(draw, surface !== 0);
    }
  }
}
