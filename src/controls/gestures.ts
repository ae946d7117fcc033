import type { Vec2 } from 'shadecast';
import { clamp } from './pose.js';

/** A press that strays fewer CSS pixels than this is a click. */
const SLOP = 6;
const PIXELS_PER_WHEEL_UNIT = [1, 16, 400];

export type Listen = <K extends keyof WindowEventMap>(
  target: EventTarget, type: K, listener: (event: WindowEventMap[K]) => void, capture?: boolean,
) => void;

/** What gestures act on. Drags are in the element's heights, right and down; a zoom below 1 goes nearer. */
export interface Steered {
  readonly enabled: boolean;
  readonly enablePan: boolean;
  readonly enableZoom: boolean;
  readonly touchAction: string;
  gesture(turn: Vec2 | null, pan?: Vec2 | null, zoom?: number): void;
}

/** One pointer turns; two pinch and pan; the right or middle button pans. Returns the pointers that are down. */
export function followGestures(element: HTMLElement, controls: Steered, listen: Listen, shiftPans: boolean): ReadonlyMap<number, Vec2> {
  const pointers = new Map<number, Vec2>();
  const page = element.ownerDocument;
  let dragged = false;

  listen(element, 'pointerdown', (event) => {
    // The first of a new set of fingers forgets any whose end was never heard of.
    if (event.isPrimary) pointers.clear();
    dragged = pointers.size > 0;
    if (controls.enabled && !page.pointerLockElement) pointers.set(event.pointerId, [event.clientX, event.clientY]);
  });

  // On the page, since a pointer is captured only once it drags: sooner, and the element's children would get no clicks.
  listen(page, 'pointermove', (event) => {
    const { pointerId, clientX, clientY, buttons, pointerType, isTrusted } = event;
    const from = pointers.get(pointerId);
    if (!from) return;
    const [dx, dy] = [clientX - from[0], clientY - from[1]];
    if (!dragged && Math.hypot(dx, dy) < SLOP) return;
    const scrolls = !dragged && pointerType === 'touch' && controls.touchAction === (Math.abs(dy) > Math.abs(dx) ? 'pan-y' : 'pan-x');
    // A menu or a dialog may have taken the release of a button.
    if (scrolls || !controls.enabled || (isTrusted && pointerType === 'mouse' && !buttons)) return void pointers.delete(pointerId);
    if (isTrusted && element.isConnected) element.setPointerCapture(pointerId);
    dragged = true;
    pointers.set(pointerId, [clientX, clientY]);
    const height = (element.clientHeight || 1) * pointers.size;
    const drag: Vec2 = [dx / height, dy / height];
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    const spread = (x: number, y: number): number => Math.hypot(x - other![0], y - other![1]) || 1;
    if (other) controls.gesture(null, drag, spread(...from) / spread(clientX, clientY));
    else if (buttons & 6 || (shiftPans && event.shiftKey)) controls.gesture(null, drag);
    else controls.gesture(drag);
  }, true);

  for (const type of ['pointerup', 'pointercancel'] as const) listen(page, type, (event) => pointers.delete(event.pointerId), true);
  // The end of a drag is no click, so a page's own click handler can pick without telling the two apart.
  listen(element, 'click', (event) => dragged && event.detail && event.stopImmediatePropagation(), true);
  // Where the page may scroll, a drag or a pinch that has begun here stays here.
  listen(element, 'touchmove', (event) => dragged && pointers.size && event.cancelable && event.preventDefault());
  listen(element, 'contextmenu', (event) => controls.enabled && controls.enablePan && event.preventDefault());

  listen(element, 'wheel', (event) => {
    if (!controls.enabled || !controls.enableZoom) return;
    event.preventDefault();
    // A pinch on a touchpad arrives as small wheel steps with Ctrl held.
    const pixels = event.deltaY * PIXELS_PER_WHEEL_UNIT[event.deltaMode] * (event.ctrlKey ? 6 : 1);
    controls.gesture(null, null, Math.exp(clamp(pixels, -300, 300) * 0.0015));
  });
  return pointers;
}
