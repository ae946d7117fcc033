export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** A canvas has no CSS size while offscreen, detached or hidden. */
export function hasCssSize(canvas: Canvas): canvas is HTMLCanvasElement {
  return 'clientWidth' in canvas && canvas.clientWidth > 0 && canvas.clientHeight > 0;
}

/**
 * Sizes the drawing buffer to the canvas's CSS size times a ratio, and returns whether `maxSize` held it back.
 * A canvas with no CSS size keeps the size that it has.
 */
export function fitCanvas(canvas: Canvas, ratio: number, maxSize: number): boolean {
  const element = hasCssSize(canvas) ? canvas : null;
  const cssWidth = element?.clientWidth ?? 0;
  const cssHeight = element?.clientHeight ?? 0;
  const wantedWidth = element ? cssWidth * ratio : canvas.width;
  const wantedHeight = element ? cssHeight * ratio : canvas.height;
  if (!wantedWidth || !wantedHeight) return false;
  const scale = Math.min(1, maxSize / Math.max(wantedWidth, wantedHeight));
  const width = Math.max(1, Math.round(wantedWidth * scale));
  const height = Math.max(1, Math.round(wantedHeight * scale));
  if (width !== canvas.width || height !== canvas.height) {
    canvas.width = width;
    canvas.height = height;
    // With no size of its own in CSS, a canvas is laid out at its buffer's size, and would grow in every frame.
    if (element && Math.abs(element.clientWidth - cssWidth) > 1) element.style.width = `${cssWidth}px`;
    if (element && Math.abs(element.clientHeight - cssHeight) > 1) element.style.height = `${cssHeight}px`;
  }
  return scale < 1;
}
