import viewFragment from '../../glsl/inspect/view.frag.glsl';
import type { Program } from '../gpu/programs.js';
import type { Frame } from '../passes/frame.js';
import type { SurfaceShader } from '../passes/surface-pass.js';
import type { Light } from '../scene/light.js';
import type { ShadowView } from '../shadows/light-state.js';
import { TABLE } from '../shadows/table-layout.js';

export type InspectorView = 'lit' | 'shadows' | 'cascades' | 'texel-density' | 'redraws';

/** @internal Twin: `mode` in view.frag.glsl. */
export const VIEWS: readonly InspectorView[] = ['lit', 'shadows', 'cascades', 'texel-density', 'redraws'];
const [ALL_LIGHTS, SKY_ALONE] = [-2, -3];

/** @internal Each view that the frame drew, and a rectangle around what it drew there, as redrawColor in palette.glsl takes it. */
export function redrawsOf({ shadows }: Frame): Map<ShadowView, number[]> {
  const redraws = new Map<ShadowView, number[]>();
  for (const { view, whole, rect, kind } of shadows.items.slice(0, shadows.length)) {
    if (kind === 'layer' || view.owner.successor) continue;
    const drawn = whole ? [-1, -1, 1, 1] : [rect.x0, rect.y0, rect.x1, rect.y1].map((texels) => texels / view.owner.size);
    redraws.set(view, drawn.map((side, i) => (i < 2 ? Math.min : Math.max)(side, redraws.get(view)?.[i] ?? side)));
  }
  return redraws;
}

/** Writes those rectangles into the spare half of each view's last column in the light table. */
function markRedraws(frame: Frame): void {
  const redraws = redrawsOf(frame);
  const shorts = new Int16Array(frame.table.words.buffer);
  for (const { row, views, kind } of frame.lights.shadowed.filter((state) => state.row >= 0)) {
    for (const view of views) {
      const column = TABLE.LIGHT_VIEWS + (view.index + 1) * (kind === 'sun' ? TABLE.SUN_VIEW : TABLE.LAMP_VIEW) - 1;
      shorts.set((redraws.get(view) ?? [0, 0, 0, 0]).map((side) => side * 0x7fff), (row * TABLE.TABLE_WIDTH + column) * 8 + 4);
    }
  }
}

/** @internal Paints surfaces in the false colours of a view. */
export class ViewShader implements SurfaceShader {
  readonly label = 'inspector';
  readonly source: string = viewFragment;

  private mode = 0;
  private onlyRow = ALL_LIGHTS;
  private skyRedrawn = [0, 0, 0];

  /** Call once the frame's light table is written, and before it is uploaded. */
  update(frame: Frame, view: InspectorView, light: Light | null, sky: boolean): void {
    const { all } = frame.lights;
    // Cascades of several suns would be a patchwork, so that view keeps to the first.
    const firstSun = view === 'cascades' ? all.find(({ kind, size, row }) => kind === 'sun' && size && row >= 0) : undefined;
    this.mode = VIEWS.indexOf(view);
    this.onlyRow = sky ? SKY_ALONE : light ? all.find((state) => state.light === light)?.row ?? -1 : firstSun?.row ?? ALL_LIGHTS;
    this.skyRedrawn = [0, 1, 2].map((level) => Number(frame.sky?.maps?.redrew(level) ?? 0));
    if (view === 'redraws') markRedraws(frame);
  }

  setUniforms(program: Program): void {
    program.set('mode', this.mode);
    program.set('onlyRow', this.onlyRow);
    program.set('skyRedrawn', this.skyRedrawn);
  }
}
