import casterFragment from '../../glsl/caster.frag.glsl';
import skyCasterVertex from '../../glsl/environment/caster.vert.glsl';
import tintFragment from '../../glsl/environment/tint.frag.glsl';
import { Variants } from '../gpu/programs.js';
import { WHITE } from '../gpu/state.js';
import { Watch } from '../maths/watch.js';
import { bindLook } from '../passes/bind-look.js';
import { surfaceDefines } from '../passes/defines.js';
import type { Frame, Gpu } from '../passes/frame.js';
import type { DrawRange } from '../spatial/draw-list.js';
import { SURFACE, type Surface } from '../spatial/surface.js';
import type { SkyCasters } from './casters.js';
import type { LevelJob } from './maps-plan.js';
import type { SkyMaps } from './maps.js';
import { HEADER_FLOATS, SKY_LAYOUT } from './views.js';

const { SKY_TILES, SKY_VIEW } = SKY_LAYOUT;
/** The bits of an index into the pass's variants. The ground may reach far past a map's near and far planes. */
const [OF_GROUND, OF_TINTS] = [1, 2];

/** Draws the sky's maps. The viewport is a whole layer, and the vertex shader puts each view in its tile. */
export class SkyMapsPass {
  private readonly variants: Variants<Surface>[];
  private readonly linkInputs = new Watch();
  /** The first view, how many, and the level. */
  private readonly views = new Int32Array(3);

  constructor(private readonly gpu: Gpu) {
    this.variants = [0, 1, 2, 3].map((kind) => new Variants((surface) =>
      gpu.programs.get(kind & OF_TINTS ? 'sky tint' : 'sky caster', skyCasterVertex, kind & OF_TINTS ? tintFragment : casterFragment, {
        ...surfaceDefines(surface), ...SKY_LAYOUT, CASTER: true, CLAMPED_DEPTH: !!(kind & OF_GROUND),
      })));
  }

  reserve({ index: { casterBatches, ground } }: Frame): void {
    if (!this.linkInputs.see(casterBatches).see(casterBatches.version).see(ground.main).changed()) return;
    for (const { surface } of casterBatches.all.values()) this.link(surface, 0);
    if (ground.main?.casterBatch) this.link(ground.main.casterBatch.surface, OF_GROUND);
  }

  draw(frame: Frame, maps: SkyMaps, level: number, job: LevelJob, groundIsLowest: boolean): void {
    const { device } = this.gpu;
    const { gl, state } = device;
    const width = maps.size * SKY_TILES;
    this.views[2] = level;
    state.viewport(0, 0, width, width);
    if (job.drawsTwin) {
      this.begin(maps.twin(level));
      gl.clear(gl.DEPTH_BUFFER_BIT);
      this.drawCasters(frame, maps, job.stillCasters, 0, groundIsLowest);
    }
    this.begin(maps.layers[level]);
    // A layer is never discarded, since in Chromium that wipes the array's other layers too.
    if (job.twinned) device.copy(maps.twin(level), gl.DEPTH_BUFFER_BIT, 0, 0, width, width);
    else gl.clear(gl.DEPTH_BUFFER_BIT);
    if (job.tints === 'before-movers') {
      this.drawTints(frame, maps, level, job, groundIsLowest);
      this.begin(maps.layers[level]);
    }
    this.drawCasters(frame, maps, job.casters, 0, groundIsLowest);
    if (job.tints === 'last') this.drawTints(frame, maps, level, job, groundIsLowest);
  }

  private link(surface: Surface, kind: number): void {
    this.variants[kind].get(surface);
    if (surface.bits & SURFACE.TINT) this.variants[kind | OF_TINTS].get(surface);
  }

  private begin(framebuffer: WebGLFramebuffer): void {
    const { state } = this.gpu.device;
    state.bindFramebuffer(framebuffer);
    state.noScissor();
    state.depth(true, true);
    state.blend('none');
  }

  /** The depth test leaves out the glass behind what the light first falls on, so that gets the product of just the layers before it. */
  private drawTints(frame: Frame, maps: SkyMaps, level: number, { tinters }: LevelJob, groundIsLowest: boolean): void {
    const { gl, state } = this.gpu.device;
    this.begin(maps.tintLayers[level]);
    state.clearColor(WHITE);
    gl.clear(gl.COLOR_BUFFER_BIT);
    state.depth(true, false);
    state.blend('multiply');
    gl.blendEquationSeparate(gl.FUNC_ADD, gl.MIN);
    this.drawCasters(frame, maps, tinters, OF_TINTS, groundIsLowest);
    gl.blendEquation(gl.FUNC_ADD);
  }

  private drawCasters(frame: Frame, { count, size, block }: SkyMaps, { runs }: SkyCasters, kind: number, groundIsLowest: boolean): void {
    const { state } = this.gpu.device;
    this.drawRun(frame, runs[0], 0, count, kind);
    // What reaches out of its tile is held to it by the scissor, and so takes a draw for each view.
    for (let run = 1; run < 3; run++) {
      for (let view = 0; view < count && runs[run].end > runs[run].first; view++) {
        if (run === 2 && groundIsLowest && block[HEADER_FLOATS + view * SKY_VIEW * 4 + 1] > 0) continue;
        state.scissor((view % SKY_TILES) * size + 1, ((view / SKY_TILES) | 0) * size + 1, size - 2, size - 2);
        this.drawRun(frame, runs[run], view, 1, run === 2 ? kind | OF_GROUND : kind);
      }
    }
  }

  private drawRun({ drawList }: Frame, { first, end }: DrawRange, firstView: number, viewCount: number, kind: number): void {
    const { device: { gl, state }, geometries } = this.gpu;
    this.views[0] = firstView;
    this.views[1] = viewCount;
    for (let i = first; i < end; i++) {
      const draw = drawList.draws.items[i];
      const { surface, solid, mirrored } = draw.batch;
      const program = this.variants[kind].get(surface).use();
      program.set('views', this.views);
      if (surface.cutsHoles) bindLook(this.gpu, program, draw.batch);
      state.cull(solid ? gl.BACK : 0, mirrored);
      geometries.draw(draw, surface.cutsHoles, viewCount);
    }
  }
}
