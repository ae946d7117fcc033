import { check } from './checks.js';

/** The canvas, or where there is no DOM just its size. */
export type Viewport = HTMLElement | { readonly width: number; readonly height: number };

/** The picture's size in CSS pixels, and where it lies within the element's border and padding. */
export function boxOf(canvas: Viewport): { left: number; top: number; width: number; height: number } {
  check(canvas && ('clientWidth' in canvas || canvas.width >= 0), 'The canvas', 'an element or { width, height }');
  if (!('clientWidth' in canvas)) return { left: 0, top: 0, width: canvas.width, height: canvas.height };
  const style = getComputedStyle(canvas);
  const [left, right, top, bottom] = [style.paddingLeft, style.paddingRight, style.paddingTop, style.paddingBottom]
    .map((padding) => parseFloat(padding) || 0);
  // A canvas that is not laid out has only its drawing buffer to go by.
  const { width = 0, height = 0 } = canvas as HTMLCanvasElement;
  return {
    left: canvas.clientLeft + left,
    top: canvas.clientTop + top,
    width: canvas.clientWidth ? canvas.clientWidth - left - right : width,
    height: canvas.clientHeight ? canvas.clientHeight - top - bottom : height,
  };
}
