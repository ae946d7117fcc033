import casterFragment from '../../glsl/caster.frag.glsl';
import skyCasterVertex from '../../glsl/environment/caster.vert.glsl';
import { Variants } from '../gpu/programs.js';
import { Watch } from '../maths/watch.js';
import { bindLook } from '../passes/bind-look.js';
import { surfaceDefines } from '../passes/defines.js';
import type { Frame, Gpu } from '../passes/frame.js';
import type { DrawRange } from '../spatial/draw-list.js';
import type { Surface } from '../spatial/surface.js';
import type { SkyCasters } from './casters.js';
import type { LevelJob } from './maps-plan.js';
import type { SkyMaps } from './maps.js';
import { HEADER_FLOATS, SKY_LAYOUT } from './views.js';

const { SKY_TILES, SKY_VIEW } = SKY_LAYOUT;

/** Draws the sky's maps. The viewport is a whole layer, and the vertex shader puts each view in its tile. */
export class SkyMapsPass {
  /** For all but the ground, then for the ground, which may reach far past a map's near and far planes. */
  private readonly variants: Variants<Surface>[];
  private readonly linkInputs = new Watch();
  /** The first view, how many, and the level. */
  private readonly views = new Int32Array(3);

  constructor(private readonly gpu: Gpu) {
    this.variants = [false, true].map((ground) =>
      new Variants((surface) => gpu.programs.get('sky caster', skyCasterVertex, casterFragment, {
      ...surfaceDefines(surface), ...SKY_LAYOUT, CASTER: true, CLAMPED_DEPTH: ground,
    })));
  }

  reserve({ index: { casterBatches, ground } }: Frame): void {
    if (!this.linkInputs.see(casterBatches).see(casterBatches.version).see(ground.main).changed()) return;
    for (const { surface } of casterBatches.all.values()) this.variants[0].get(surface);
    if (ground.main?.casterBatch) this.variants[1].get(ground.main.casterBatch.surface);
  }

  draw(frame: Frame, maps: SkyMaps, level: number, job: LevelJob, groundIsLowest: boolean): void {
    const { device } = this.gpu;
    const { gl, state } = device;
    const width = maps.size * SKY_TILES;
    this.views[2] = level;
    state.viewport(0, 0, width, width);
    state.depth(true, true);
    state.blend('none');
    for (let twin = job.drawsTwin ? 1 : 0; twin >= 0; twin--) {
      state.bindFramebuffer(twin ? maps.twin(level) : maps.layers[level]);
      state.noScissor();
      // A layer is never discarded, since in Chromium that wipes the array's other layers too.
      if (twin || !job.twinned) gl.clear(gl.DEPTH_BUFFER_BIT);
      else device.copy(maps.twin(level), gl.DEPTH_BUFFER_BIT, 0, 0, width, width);
      this.drawCasters(frame, maps, twin ? job.stillCasters : job.casters, groundIsLowest);
    }
  }

  private drawCasters(frame: Frame, { count, size, block }: SkyMaps, { runs }: SkyCasters, groundIsLowest: boolean): void {
    const { state } = this.gpu.device;
    this.drawRun(frame, runs[0], 0, count, false);
    // What reaches out of its tile is held to it by the scissor, and so takes a draw for each view.
    for (let run = 1; run < 3; run++) {
      for (let view = 0; view < count && runs[run].end > runs[run].first; view++) {
        if (run === 2 && groundIsLowest && block[HEADER_FLOATS + view * SKY_VIEW * 4 + 1] > 0) continue;
        state.scissor((view % SKY_TILES) * size + 1, ((view / SKY_TILES) | 0) * size + 1, size - 2, size - 2);
        this.drawRun(frame, runs[run], view, 1, run === 2);
      }
    }
  }

  private drawRun({ drawList }: Frame, { first, end }: DrawRange, firstView: number, viewCount: number, ground: boolean): void {
    const { device: { gl, state }, geometries } = this.gpu;
    this.views[0] = firstView;
    this.views[1] = viewCount;
    for (let i = first; i < end; i++) {
      const draw = drawList.draws.items[i];
      const { surface, solid, mirrored } = draw.batch;
      const program = this.variants[+ground].get(surface).use();
      program.set('views', this.views);
      if (surface.cutsHoles) bindLook(this.gpu, program, draw.batch);
      state.cull(solid ? gl.BACK : 0, mirrored);
      geometries.draw(draw, surface.cutsHoles, viewCount);
    }
  }
}
