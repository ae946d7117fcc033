import type { Vec2 } from 'shadecast';
import type { Viewer } from '../app/viewer.js';
import type { Navigation } from './navigation.js';

export const ARROWS: Record<string, Vec2 | undefined> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Leaves alone the keys that the focused element, or the browser, has a use for. */
function isTaken(event: KeyboardEvent): boolean {
  const target = event.target as Element;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return true;
  return !!target.closest('input, select, textarea, dialog') || (!!target.closest('button, a') && event.code === 'Space');
}

/** The viewer's own keys. They are heard on the document, and so before the controls hear theirs on the window. */
export function listenToKeys(viewer: Viewer, navigation: Navigation, shortcuts: Record<string, (() => void) | undefined>): void {
  document.addEventListener('keydown', (event) => {
    if (isTaken(event)) return;
    if (/^Key[WASD]$/.test(event.code)) {
      if (!navigation.flying) viewer.update({ navigation: 'fly' });
      // Space is about to mean "up", so it must not press whichever button was last clicked.
      return viewer.screen.canvas.focus();
    }
    const shortcut = navigation.flying && event.code === 'Space' ? undefined : shortcuts[event.key.toLowerCase()];
    if (!shortcut) return;
    if (!event.repeat) shortcut();
    event.preventDefault();
  });
}
