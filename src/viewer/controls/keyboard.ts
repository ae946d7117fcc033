import type { Vec2, Vec3 } from 'shadecast';
import type { Viewer } from '../app/viewer.js';
import type { Navigation } from './navigation.js';

/** By position on the keyboard, so that they are a cluster on every layout. Right, up and ahead. */
const FLIGHT: Record<string, Vec3 | undefined> = {
  KeyW: [0, 0, 1], KeyS: [0, 0, -1], KeyA: [-1, 0, 0], KeyD: [1, 0, 0], Space: [0, 1, 0], ShiftLeft: [0, -1, 0], ShiftRight: [0, -1, 0],
};
export const ARROWS: Record<string, Vec2 | undefined> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ARROW_STEP = 0.03;

/** Leaves alone the keys that the focused element, or the browser, has a use for. */
function isTaken(event: KeyboardEvent): boolean {
  const target = event.target as Element;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return true;
  return !!target.closest('input, select, textarea, dialog') || (!!target.closest('button, a') && /^(Space|Shift)/.test(event.code));
}

export function listenToKeys(viewer: Viewer, navigation: Navigation, shortcuts: Record<string, (() => void) | undefined>): void {
  const held = new Set<string>();
  let lastStep: number | null = null;

  function step(): void {
    const now = performance.now();
    const seconds = Math.min((now - lastStep!) / 1000, 0.25);
    const [right, up, ahead] = [0, 1, 2].map((axis) => seconds * [...held].reduce((sum, code) => sum + FLIGHT[code]![axis], 0));
    if (right || up || ahead) navigation.fly(right, up, ahead);
    lastStep = now;
  }

  function keepFlying(): void {
    step();
    if (held.size) requestAnimationFrame(keepFlying);
    else lastStep = null;
  }

  function press(event: KeyboardEvent): boolean {
    const arrow = ARROWS[event.code];
    if (FLIGHT[event.code] && (navigation.flying || event.code.startsWith('Key'))) {
      if (!navigation.flying) viewer.update({ navigation: 'fly' });
      // Space is about to mean "up", so it must not press whichever button was last clicked.
      viewer.screen.canvas.focus();
      if (lastStep === null) requestAnimationFrame(keepFlying);
      lastStep ??= performance.now();
      held.add(event.code);
    } else if (arrow) {
      const drag: Vec2 = [arrow[0] * ARROW_STEP, arrow[1] * ARROW_STEP];
      if (navigation.flying) navigation.turn(drag);
      else navigation[event.shiftKey ? 'pan' : 'turn']([-drag[0], -drag[1]]);
    } else if (['+', '=', '-'].includes(event.key)) navigation.zoom(event.key === '-' ? 1.1 : 1 / 1.1);
    else {
      const shortcut = shortcuts[event.key.toLowerCase()];
      if (!event.repeat) shortcut?.();
      return !!shortcut;
    }
    return true;
  }

  addEventListener('keydown', (event) => {
    if (!isTaken(event) && press(event)) event.preventDefault();
  });
  // Captured, as the panel keeps its key events to itself. The last step makes even the briefest press count.
  addEventListener('keyup', (event) => {
    if (held.has(event.code)) step();
    held.delete(event.code);
  }, { capture: true });
  addEventListener('blur', () => held.clear());
}
