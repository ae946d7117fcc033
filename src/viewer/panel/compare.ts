import type { GUI } from 'lil-gui';
import type { Comparison } from '../state/parameters.js';
import { addWidget, type PanelContext } from './setting-controls.js';
import { settingOf, WIDGETS } from './settings.js';

/** The settings on offer, each with two values far enough apart that one differs visibly from whatever is in force. */
const CONTRASTS = {
  shadowFilter: ['off', '5x5'],
  bias: ['off', 'auto'],
  mapSize: [128, 2048],
  lightSize: [0, 0.5],
  shadowCullFace: ['front', 'none'],
  haze: [0, 0.03],
  environmentShadows: [false, true],
  bloom: [false, true],
  toneMapping: ['none', 'aces'],
  antialias: [false, true],
  quality: ['low', 'high'],
} as const;

type Key = keyof typeof CONTRASTS;

/** The left of the wipe shows one setting at another value; the right is what the rest of the panel says. */
export function addCompareControls({ viewer, bindings }: PanelContext, folder: GUI): void {
  const keys = Object.keys(CONTRASTS) as Key[];
  const contrast = (key: Key): Comparison => ({ key, value: CONTRASTS[key].find((value) => value !== settingOf(viewer, key)) });
  bindings.choice(folder, 'Compare', [['Nothing', undefined], ...keys.map((key) => [WIDGETS[key].label, key] as const)], {
    get: () => viewer.state.compare?.key,
    set: (key) => viewer.update(key ? { compare: contrast(key as Key) } : { compare: undefined, wipe: undefined }),
  });
  for (const key of keys) {
    const when = (): boolean => viewer.state.compare?.key === key;
    addWidget(bindings, folder, key, 'Left side', {
      get: () => (when() ? viewer.state.compare!.value : CONTRASTS[key][0]),
      set: (value) => viewer.update({ compare: { key, value } }),
      when,
    });
  }
}
