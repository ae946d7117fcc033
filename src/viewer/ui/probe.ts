import type { Color, Mesh, SceneNode, Vec2 } from 'shadecast';
import type { LightFinding, MeshShare, ProbeResult, SkyFinding, Verdict } from 'shadecast/inspect';
import type { Viewer } from '../app/viewer.js';
import { toHex } from '../panel/colors.js';
import { byId, element, setText, throttle } from './dom.js';
import { notifyError } from './notices.js';

/** In the order shown: what reaches the point first, then what came nearest to it. */
const VERDICTS: Record<Verdict, string> = {
  lit: 'Lit',
  shadowed: 'Shadowed',
  'masked-by-gobo': 'Masked by the gobo',
  'facing-away': 'Facing away',
  'outside-cone': 'Outside the cone',
  'out-of-range': 'Out of range',
  off: 'Switched off',
};

const percent = (share: number): string => `${Math.round(share * 100)}%`;
/** A mesh often goes by the name of the node that holds it. */
const nameOf = (node: SceneNode | null): string => (node ? node.name || nameOf(node.parent) : 'a mesh with no name');
const listOf = (meshes: readonly Mesh[]): string => [...new Set(meshes.map(nameOf))].join(', ');

/** The largest few, with the parts of one thing counted together. */
function sharesOf(shares: readonly MeshShare[]): string {
  const sums = new Map<string, number>();
  for (const { mesh, share } of shares) sums.set(nameOf(mesh), share + (sums.get(nameOf(mesh)) ?? 0));
  return [...sums].sort((a, b) => b[1] - a[1]).slice(0, 3).map(([name, share]) => `${name} (${percent(share)})`).join(', ');
}

function createRow(name: string, color: Color, verdict: Verdict, text: string, notes: (string | false | undefined)[]): HTMLElement {
  const swatch = element('i');
  swatch.style.color = toHex(color);
  const lines = notes.flatMap((note) => (note ? [element('small', {}, note)] : []));
  return element('li', { className: verdict }, swatch, element('b', {}, name), element('span', {}, text), ...lines);
}

function describeSky({ verdict, visibility, reflection, light, blockedBy, tintedBy }: SkyFinding): HTMLElement {
  if (verdict === 'off') return createRow('Sky', light, verdict, 'No light for this surface', []);
  return createRow('Sky', light, verdict, `${VERDICTS[verdict]}, ${percent(visibility)} arrives`, [
    `${percent(reflection)} of its reflection arrives`,
    blockedBy.length > 0 && `blocked by ${sharesOf(blockedBy)}`,
    tintedBy.length > 0 && `tinted by ${sharesOf(tintedBy)}`,
  ]);
}

function describe(finding: LightFinding): HTMLElement {
  const { light, verdict, visibility, receiverDepth, mapDepth, blockedBy, tint, tintedBy, passesThrough } = finding;
  const partly = (verdict === 'lit' || verdict === 'shadowed') && visibility > 0.005 && visibility < 0.995;
  const text = partly ? `${VERDICTS[verdict]}, ${percent(visibility)} gets through` : VERDICTS[verdict];
  const inMap = Number.isFinite(mapDepth) ? `${mapDepth!.toFixed(3)} m` : 'nothing';
  return createRow(light.name, light.color, verdict, text, [
    receiverDepth !== undefined && mapDepth !== undefined && `depth ${receiverDepth.toFixed(3)} m, map holds ${inMap}`,
    verdict === 'shadowed' && blockedBy && `blocked by ${nameOf(blockedBy)}`,
    tint && `tinted${tintedBy ? ` by ${listOf(tintedBy)}` : ''}: ${tint.map(percent).join(', ')} of red, green and blue`,
    passesThrough && `passes through ${listOf(passesThrough.map(({ mesh }) => mesh))}`,
  ]);
}

/** Tells, for a tapped pixel, what each light does there. */
export class Probe {
  private readonly viewer: Viewer;
  /** In screen heights from the centre, where it stays on the same spot when the picture is resized. */
  private point: Vec2 | null = null;

  constructor(viewer: Viewer) {
    this.viewer = viewer;
    // A probe reads from the GPU, so a moving scene is asked only now and then.
    const refresh = throttle(() => this.refresh(), 500);
    for (const event of ['drawn', 'settled'] as const) viewer.on(event, () => this.point && refresh());
  }

  /** Null forgets the pixel. */
  inspect(at: Vec2 | null): void {
    const { clientWidth, clientHeight } = this.viewer.screen.canvas;
    this.point = at && [(at[0] - clientWidth / 2) / clientHeight, (at[1] - clientHeight / 2) / clientHeight];
    this.refresh();
  }

  private refresh(): void {
    const [marker, title, list] = [byId('probe-marker'), byId('probe-title'), byId('probe-lights')];
    const { canvas: { clientWidth, clientHeight }, inspector } = this.viewer.screen;
    marker.hidden = !this.point;
    list.replaceChildren();
    if (!this.point) return setText(title, 'Tap any point to learn why it is lit or dark.');
    const [x, y] = [clientWidth / 2 + this.point[0] * clientHeight, clientHeight / 2 + this.point[1] * clientHeight];
    marker.style.translate = `${x}px ${y}px`;
    byId('probe').classList.toggle('right', x < clientWidth / 2);
    byId('probe').classList.toggle('low', y < clientHeight / 2);
    let found: ProbeResult | null;
    try {
      found = inspector.probe(x, y);
    } catch (error) {
      this.inspect(null);
      return notifyError('probe', 'That point could not be probed', error);
    }
    if (!found) return setText(title, 'There is no surface here: this is the background.');
    if (!found.lights.length && !found.sky) return setText(title, 'No light affects this surface.');
    const present = new Set(this.viewer.world!.lights.present.values());
    const order = Object.keys(VERDICTS);
    const findings = found.lights.filter(({ light }) => present.has(light) || light === found.sky?.sun);
    setText(title, `At ${found.position.map((value) => (Math.abs(value) < 0.005 ? 0 : value).toFixed(2)).join(', ')}`);
    if (found.sky) list.append(describeSky(found.sky));
    list.append(...findings.sort((a, b) => order.indexOf(a.verdict) - order.indexOf(b.verdict)).map(describe));
  }
}
