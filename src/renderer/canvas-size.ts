export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** A canvas has no CSS size while offscreen, detached or hidden. */
export function hasCssSize(canvas: Canvas): canvas is HTMLCanvasElement {
  return 'clientWidth' in canvas && canvas.clientWidth > 0 && canvas.clientHeight > 0;
}

/** The content box in CSS pixels, fractions included, whatever transforms apply. */
function contentSize(element: HTMLCanvasElement): number[] {
  const style = getComputedStyle(element);
  const length = (name: string): number => parseFloat(style.getPropertyValue(name));
  const edge = (side: string): number =>
    (style.boxSizing === 'border-box' ? length(`padding-${side}`) + length(`border-${side}-width`) : 0);
  return [length('width') - edge('left') - edge('right'), length('height') - edge('top') - edge('bottom')];
}

/** What a renderer last gave each canvas as its buffer's size, and the size that the page had given it. It outlives the renderer. */
const histories = new WeakMap<Canvas, { written: string; natural: number[]; ratio: string }>();

/**
 * A canvas is laid out by its buffer's size wherever CSS leaves that open, so a buffer that follows the layout would push it
 * about. With its size contained, it is laid out as it was before the buffer was touched.
 */
function containSize(element: HTMLCanvasElement): void {
  const { style, width, height } = element;
  const history = histories.get(element) ?? { written: '', natural: [], ratio: '' };
  histories.set(element, history);
  if (history.written !== `${width} ${height}`) history.natural = [width, height];
  if (!CSS.supports('contain-intrinsic-size', '1px')) return;
  const [naturalWidth, naturalHeight] = history.natural;
  if (style.aspectRatio === history.ratio) style.aspectRatio = '';
  const { aspectRatio, contain } = getComputedStyle(element);
  if (aspectRatio.includes('auto')) {
    style.aspectRatio = `${naturalWidth} / ${naturalHeight}`;
    history.ratio = style.aspectRatio;
  }
  if (contain === 'none') style.contain = 'size';
  style.containIntrinsicSize = `${naturalWidth}px ${naturalHeight}px`;
}

/** Keeps a canvas's drawing buffer at its CSS size times a ratio. A canvas with no CSS size keeps the size that it has. */
export class CanvasSizer {
  /** Whether the device's largest size held it back. */
  limited = false;

  /** The CSS size, and what it was measured at: whole CSS pixels, and the buffer that came of it. */
  private readonly size = new Float64Array(2);
  private readonly measuredAt = new Int32Array(4);
  /** The device pixels that the browser says it covers. Snapping makes that depend on its place as well as its size. */
  private snapped: ResizeObserverSize | undefined;
  private readonly observer: ResizeObserver | null = null;

  constructor(private readonly canvas: Canvas) {
    if (!('clientWidth' in canvas) || typeof ResizeObserver === 'undefined') return;
    this.observer = new ResizeObserver(([entry]) => {
      this.snapped = entry.devicePixelContentBoxSize?.[0];
      this.measuredAt.fill(0);
    });
    try {
      this.observer.observe(canvas, { box: 'device-pixel-content-box' });
    } catch {
      this.observer.observe(canvas);
    }
  }

  /** `scale` holds the pixels wanted for each CSS pixel, then the device's own ratio. */
  fit(scale: Float64Array, maxSize: number): void {
    const { canvas, size, measuredAt, snapped } = this;
    const laidOut = hasCssSize(canvas);
    if (laidOut && (canvas.clientWidth !== measuredAt[0] || canvas.clientHeight !== measuredAt[1]
      || canvas.width !== measuredAt[2] || canvas.height !== measuredAt[3])) this.measure(canvas);
    let wantedWidth = laidOut ? size[0] * scale[0] : canvas.width;
    let wantedHeight = laidOut ? size[1] * scale[0] : canvas.height;
    if (laidOut && snapped && scale[0] === scale[1]
      && Math.abs(snapped.inlineSize - wantedWidth) < 1 && Math.abs(snapped.blockSize - wantedHeight) < 1) {
      wantedWidth = snapped.inlineSize;
      wantedHeight = snapped.blockSize;
    }
    const shrink = Math.min(1, maxSize / Math.max(wantedWidth, wantedHeight));
    this.limited = shrink < 1;
    if (!(wantedWidth > 0 && wantedHeight > 0)) return;
    const width = Math.max(1, Math.round(wantedWidth * shrink)) | 0;
    const height = Math.max(1, Math.round(wantedHeight * shrink)) | 0;
    if (width !== canvas.width || height !== canvas.height) this.resize(width, height, laidOut);
  }

  dispose(): void {
    this.observer?.disconnect();
  }

  private measure(element: HTMLCanvasElement): void {
    // The page may have replaced the style or the size since.
    if (histories.has(element)) containSize(element);
    this.size.set(contentSize(element));
    this.measuredAt.set([element.clientWidth, element.clientHeight, element.width, element.height]);
  }

  private resize(width: number, height: number, laidOut: boolean): void {
    const element = this.canvas as HTMLCanvasElement;
    if (laidOut) containSize(element);
    element.width = width;
    element.height = height;
    if (!laidOut) return;
    histories.get(element)!.written = `${width} ${height}`;
    this.measuredAt.set([width, height], 2);
    // Where sizes cannot be contained, a canvas with no size in CSS would grow in every frame.
    if (CSS.supports('contain-intrinsic-size', '1px')) return;
    if (Math.abs(element.clientWidth - this.measuredAt[0]) > 1) element.style.width = `${this.size[0]}px`;
    if (Math.abs(element.clientHeight - this.measuredAt[1]) > 1) element.style.height = `${this.size[1]}px`;
  }
}
