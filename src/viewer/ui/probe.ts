import type { Vec2 } from 'shadecast';
import type { LightFinding, ProbeResult, Verdict } from 'shadecast/inspect';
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

function describe({ light, verdict, visibility, receiverDepth, mapDepth }: LightFinding): HTMLElement {
  const swatch = element('i');
  swatch.style.color = toHex(light.color);
  const partly = (verdict === 'lit' || verdict === 'shadowed') && visibility > 0.005 && visibility < 0.995;
  const text = partly ? `${VERDICTS[verdict]}, ${Math.round(visibility * 100)}% gets through` : VERDICTS[verdict];
  const row = element('li', { className: verdict }, swatch, element('b', {}, light.name), element('span', {}, text));
  if (receiverDepth !== undefined && mapDepth !== undefined) {
    const inMap = Number.isFinite(mapDepth) ? `${mapDepth.toFixed(3)} m` : 'nothing';
    row.append(element('small', {}, `depth ${receiverDepth.toFixed(3)} m, map holds ${inMap}`));
  }
  return row;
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
    viewer.on('drawn', () => this.point && refresh());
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
    if (!found.lights.length) return setText(title, 'No light affects this surface.');
    const present = new Set(this.viewer.world!.lights.present.values());
    const order = Object.keys(VERDICTS);
    const findings = found.lights.filter(({ light }) => present.has(light));
    setText(title, `At ${found.position.map((value) => (Math.abs(value) < 0.005 ? 0 : value).toFixed(2)).join(', ')}`);
    list.append(...findings.sort((a, b) => order.indexOf(a.verdict) - order.indexOf(b.verdict)).map(describe));
  }
}
