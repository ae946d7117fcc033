import viewFragment from '../../glsl/inspect/view.frag.glsl';
import type { Program } from '../gpu/programs.js';
import type { Frame } from '../passes/frame.js';
import type { SurfaceShader } from '../passes/surface-pass.js';
import type { Light } from '../scene/light.js';
import { MAX_CASCADES } from '../scene/shadow-settings.js';
import { TABLE } from '../shadows/light-table.js';
import type { ShadowJob } from '../shadows/plan.js';

export type InspectorView = 'lit' | 'shadows' | 'cascades' | 'texel-density' | 'redraws';

/** @internal Twin: `mode` in view.frag.glsl. */
export const VIEWS: readonly InspectorView[] = ['lit', 'shadows', 'cascades', 'texel-density', 'redraws'];
const ALL_LIGHTS = -2;

/** Where a row's first view lies in the list of rectangles. Twin: redrawAt in view.frag.glsl. */
function rectIndex(row: number): number {
  const suns = Math.max(Math.min(row, TABLE.SPOT_ROW) - TABLE.SUN_ROW, 0);
  return (Math.min(row, TABLE.SUN_ROW) - TABLE.CUBE_ROW) * 6 + suns * MAX_CASCADES + Math.max(row - TABLE.SPOT_ROW, 0);
}

/** @internal The part of its view that a job drew, as redrawColor in palette.glsl takes it. */
export function redrawnRect({ view, whole, rect }: ShadowJob): number[] {
  return whole ? [-1, -1, 1, 1] : [rect.x0, rect.y0, rect.x1, rect.y1].map((texels) => texels / view.owner.size);
}

/** @internal */
export function jobsOf({ shadows: { jobs } }: Frame): ShadowJob[] {
  return jobs.items.slice(0, jobs.length);
}

/** @internal Paints surfaces in the false colours of a view. */
export class ViewShader implements SurfaceShader {
  readonly label = 'inspector';
  readonly source: string = viewFragment;

  private mode = 0;
  private onlyRow = ALL_LIGHTS;
  private readonly redrawn = new Float32Array(rectIndex(TABLE.PLAIN_ROW) * 4);

  /** Call once the frame's shadows are planned. */
  update(frame: Frame, view: InspectorView, light: Light | null): void {
    const { all } = frame.lights;
    // Cascades of several suns would be a patchwork, so that view keeps to the first.
    const firstSun = view === 'cascades' ? all.find(({ kind, size, row }) => kind === 'sun' && size && row >= 0) : undefined;
    this.mode = VIEWS.indexOf(view);
    this.onlyRow = light ? all.find((state) => state.light === light)?.row ?? -1 : firstSun?.row ?? ALL_LIGHTS;
    this.redrawn.fill(0);
    for (const job of jobsOf(frame)) {
      const { owner, index } = job.view;
      if (owner.row >= 0) this.redrawn.set(redrawnRect(job), (rectIndex(owner.row) + index) * 4);
    }
  }

  setUniforms(program: Program): void {
    program.set('mode', this.mode);
    program.set('onlyRow', this.onlyRow);
    program.set('redrawn', this.redrawn);
  }
}
