import type { Viewer } from '../app/viewer.js';
import { type DemoName, demos } from '../scenes/index.js';
import { DEFAULTS, merge, type State } from '../state/parameters.js';
import { byId, element, setText } from './dom.js';

export const SCENE_NAMES = Object.keys(demos) as DemoName[];

/** A scene opens as it was composed. Only what concerns the device, the pause, and the model's clip and variant come along. */
export function openingState({ state, paused }: Viewer, scene: DemoName): State {
  const { ui, quality, targetFrameRate, pixelRatio, maxPixelRatio, clip, variant } = state;
  return merge({ scene }, { t: paused ? 0 : undefined, ui, quality, targetFrameRate, pixelRatio, maxPixelRatio, clip, variant });
}

export function switchScene(viewer: Viewer, scene: DemoName): void {
  if (scene !== (viewer.state.scene ?? DEFAULTS.scene)) void viewer.open(openingState(viewer, scene));
}

export function createSceneTabs(viewer: Viewer): void {
  const tabs = SCENE_NAMES.map((name) => element('button', { onclick: () => switchScene(viewer, name) }, demos[name].title));
  byId('scenes').append(...tabs);
  let shown: DemoName | undefined;
  function refresh(): void {
    const name = viewer.state.scene ?? DEFAULTS.scene;
    const arriving = viewer.world?.name !== name;
    byId('spinner').hidden = !arriving;
    // Until the scene arrives, the controls still belong to the last one.
    for (const id of ['gui', 'picture', 'handles', 'tools']) byId(id).inert = arriving;
    if (name === shown) return;
    shown = name;
    tabs.forEach((tab, i) => (tab.ariaPressed = String(SCENE_NAMES[i] === name)));
    const tab = tabs[SCENE_NAMES.indexOf(name)];
    tab.parentElement!.scrollLeft = tab.offsetLeft - (tab.parentElement!.clientWidth - tab.offsetWidth) / 2;
    setText(byId('hint'), demos[name].hint);
    byId('picture').ariaLabel = `${demos[name].title}: a 3D scene. Arrow keys orbit, plus and minus zoom, and ? lists all keys.`;
    document.title = `${demos[name].title} · Shadecast`;
  }
  viewer.on('state', refresh);
  viewer.on('applied', refresh);
}
