import type { Vec2 } from 'shadecast';
import { clamp } from '../state/codecs.js';
import type { Navigation } from './navigation.js';

/** A press that strays fewer CSS pixels than this is a tap. */
const TAP_SLOP = 6;
const PIXELS_PER_WHEEL_UNIT = [1, 16, 400];

/** One pointer turns; two pinch and pan; the right or middle button, or Shift, pans. */
export function listenToPointers(canvas: HTMLCanvasElement, navigation: Navigation, onTap: (at: Vec2, event: PointerEvent) => void): void {
  const pointers = new Map<number, Vec2>();
  let tapping = false;
  const inHeights = (dx: number, dy: number): Vec2 => [dx / canvas.clientHeight, dy / canvas.clientHeight];
  const locked = (): boolean => document.pointerLockElement === canvas;

  canvas.addEventListener('pointerdown', (event) => {
    if (locked()) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    tapping = pointers.size === 1 && event.button === 0;
  });

  canvas.addEventListener('pointermove', (event) => {
    if (locked()) return navigation.turn(inHeights(event.movementX, event.movementY));
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to: Vec2 = [event.clientX, event.clientY];
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    if (tapping && Math.hypot(dx, dy) < TAP_SLOP) return;
    tapping = false;
    pointers.set(event.pointerId, to);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const spread = ([x, y]: Vec2): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
      navigation.zoom(spread(from) / spread(to));
      navigation.pan(inHeights(dx / 2, dy / 2));
    } else if (event.buttons & 6 || (event.shiftKey && !navigation.flying)) navigation.pan(inHeights(dx, dy));
    else navigation.turn(inHeights(dx, dy));
  });

  canvas.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && tapping) onTap([event.offsetX, event.offsetY], event);
  });
  canvas.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());

  canvas.addEventListener('wheel', (event) => {
    event.preventDefault();
    // A pinch on a touchpad arrives as small wheel steps with Ctrl held.
    const pixels = event.deltaY * PIXELS_PER_WHEEL_UNIT[event.deltaMode] * (event.ctrlKey ? 6 : 1);
    navigation.zoom(Math.exp(clamp(pixels, -300, 300) * 0.0015));
  }, { passive: false });
}
