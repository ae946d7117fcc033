import { Viewer } from './app/viewer.js';
import { followAddress } from './ui/address.js';
import { byId } from './ui/dom.js';
import { createLegend } from './ui/legend.js';
import { createModelBar } from './ui/model-bar.js';
import { dismiss, notify, notifyError, showFailure } from './ui/notices.js';
import { createSceneTabs } from './ui/scene-tabs.js';
import { createSwitches } from './ui/switches.js';
import { createToolbar } from './ui/toolbar.js';
import { createWipe } from './ui/wipe.js';

/** A touch screen, or a small dense one. */
const PHONE = '(pointer: coarse), (min-resolution: 2.5dppx) and (max-width: 500px), (min-resolution: 2.5dppx) and (max-height: 500px)';

function start(): void {
  const canvas = byId<HTMLCanvasElement>('picture');
  const viewer = new Viewer(canvas, matchMedia(PHONE).matches ? 'phone' : 'desktop');
  let drawn = false;
  viewer.on('drawn', () => (drawn = true));
  viewer.on('error', (error) => (drawn ? notifyError('file', 'That could not be shown', error) : showFailure(error)));
  canvas.addEventListener('webglcontextlost', () =>
    notify('context', 'warning', 'The browser has paused the graphics', ['The picture returns by itself when they are given back.']));
  canvas.addEventListener('webglcontextrestored', () => dismiss('context'));

  createToolbar(viewer);
  createSceneTabs(viewer);
  createModelBar(viewer);
  createSwitches(viewer);
  createLegend(viewer);
  createWipe(viewer);
  followAddress(viewer);
}

try {
  start();
} catch (error) {
  showFailure(error);
}
