import type { Light } from 'shadecast';
import type { Viewer } from '../app/viewer.js';
import { element, setText, throttle } from '../ui/dom.js';

const REFRESH_MILLISECONDS = 250;
const count = (value: number): string => value.toLocaleString('en-GB');
const mebibytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MiB`;

const ROWS = [
  ['draws', 'Draws', count],
  ['triangles', 'Triangles', count],
  ['lights', 'Lights drawn', count],
  ['shadowDraws', 'Shadow draws', count],
  ['shadowViewsDrawn', 'Views redrawn', count],
  ['shadowViewsReused', 'Views reused', count],
  ['gpuBytes', 'Memory', mebibytes],
  ['shadowBytes', 'In shadows', mebibytes],
] as const;

function setLines(list: HTMLElement, lines: string[]): void {
  if (list.textContent !== lines.join('')) list.replaceChildren(...lines.map((line) => element('li', {}, line)));
}

/** What the last frame took, and each way in which it is less than was asked for. */
export function createStats(viewer: Viewer, parent: HTMLElement): void {
  const rate = element('span', { id: 'frame-rate' });
  const cells = ROWS.map(([key]) => element('dd', { id: `stat-${key}` }));
  const table = element('dl', {}, ...ROWS.map(([, label], i) => element('div', {}, element('dt', {}, label), cells[i])));
  const degradations = element('ul', { id: 'degradations', ariaLabel: 'Degradations' });
  parent.append(element('h2', {}, 'Last frame', rate), table, degradations);

  let frames = 0;
  let since = performance.now();
  const refresh = throttle(() => {
    const { stats } = viewer.screen.renderer;
    ROWS.forEach(([key, , format], i) => {
      setText(cells[i], format(stats[key]));
      cells[i].dataset.value = String(stats[key]);
    });
    const unshadowed = stats.unshadowedLights.map(({ name }) => name).join(', ');
    const messages = stats.degradations.map(({ message }) => message);
    setLines(degradations, unshadowed ? [...messages, `Without a shadow: ${unshadowed}.`] : messages);
    const elapsed = performance.now() - since;
    if (!viewer.moving) setText(rate, 'at rest');
    else if (elapsed < 1000) return;
    else setText(rate, `${((frames * 1000) / elapsed).toFixed(frames < 10 ? 1 : 0)} fps`);
    frames = 0;
    since += elapsed;
  }, REFRESH_MILLISECONDS);
  viewer.on('drawn', () => {
    if (!frames++ && rate.textContent === 'at rest') since = performance.now();
    refresh();
  });
}

const FACES = ['+X', '−X', '+Y', '−Y', '+Z', '−Z'];

function nameView(light: Light, index: number): string {
  return light.type === 'point' ? `face ${FACES[index]}` : light.type === 'spot' ? 'map' : `cascade ${index + 1}`;
}

/** The shadow views that the last frame drew, by light. */
export function createRedrawnList(viewer: Viewer, parent: HTMLElement): void {
  const list = element('ul', { id: 'redrawn', ariaLabel: 'Redrawn in the last frame' });
  parent.append(element('div', { className: 'readout' }, element('h2', {}, 'Redrawn in the last frame'), list));
  viewer.on('drawn', throttle(() => {
    const byLight = new Map<Light, string[]>();
    for (const { light, index, how } of viewer.screen.inspector.redrawnViews()) {
      byLight.set(light, [...(byLight.get(light) ?? []), `${nameView(light, index)}${how === 'patch' ? ' (patch)' : ''}`]);
    }
    const lines = [...byLight].map(([light, views]) => `${light.name}: ${views.join(', ')}`);
    setLines(list, lines.length ? lines : ['Nothing: every shadow was reused.']);
  }, REFRESH_MILLISECONDS));
}
