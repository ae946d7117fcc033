import type { Viewer } from '../app/viewer.js';
import { DEFAULTS } from '../state/parameters.js';
import { byId, element } from './dom.js';

const [RED, AMBER, YELLOW, GREEN] = ['#f0625a', '#f5b04a', '#f0e060', '#62d478'];
const [CYAN, BLUE, VIOLET, GREY] = ['#4debeb', '#5c94f5', '#d973ff', '#8a8d96'];

/** What the colours of each of the inspector's views mean. */
const LEGENDS: Record<string, [color: string, meaning: string][] | undefined> = {
  'shadows': [['#fff', 'lit'], ['#000', 'shadowed'], ['#566078', 'not reached']],
  'cascades': [[RED, 'cascade or face 1'], [GREEN, '2'], [BLUE, '3'], [YELLOW, '4'], [VIOLET, '5'], [CYAN, '6'], [GREY, 'no map']],
  'texel-density': [[BLUE, '¼'], [GREEN, '1'], [YELLOW, '4'], [RED, '16 pixels to a texel']],
  'redraws': [[RED, 'redrawn'], [AMBER, 'patched'], [GREEN, 'reused']],
};

export function createLegend(viewer: Viewer): void {
  viewer.on('applied', () => {
    const entries = LEGENDS[viewer.state.view ?? DEFAULTS.view] ?? [];
    byId('legend').hidden = !entries.length;
    byId('legend').replaceChildren(...entries.map(([color, meaning]) => {
      const swatch = element('i');
      swatch.style.background = color;
      return element('li', {}, swatch, meaning);
    }));
  });
}
