/** A lazy tag loads once it is within this share of a screen from it. */
const NEAR = '50%';

export interface Sight {
  onNear(): void;
  onScreen(visible: boolean): void;
  onResize(width: number, height: number): void;
  onScroll(): void;
}

/** Reports where an element is and how large, until the signal is aborted. */
export function watchSight(element: HTMLElement, sight: Sight, signal: AbortSignal): void {
  const page = element.ownerDocument;
  let intersects = false;
  const report = (): void => sight.onScreen(intersects && !page.hidden);
  const near = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && sight.onNear(), { rootMargin: NEAR });
  const seen = new IntersectionObserver((entries) => {
    intersects = entries.at(-1)!.isIntersecting;
    report();
  });
  const size = new ResizeObserver(([{ contentRect }]) => sight.onResize(contentRect.width, contentRect.height));
  near.observe(element);
  seen.observe(element);
  try {
    // This also tells of zooming, and of a move to a finer screen.
    size.observe(element, { box: 'device-pixel-content-box' });
  } catch {
    size.observe(element);
  }
  page.addEventListener('visibilitychange', report, { signal });
  page.addEventListener('scroll', sight.onScroll, { signal });
  signal.addEventListener('abort', () => [near, seen, size].forEach((observer) => observer.disconnect()));
}
