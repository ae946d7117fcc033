const STYLE = ':host{display:block;position:relative;width:300px;height:150px;contain:strict}'
  + ':host([hidden]),[hidden]{display:none!important}'
  + '.fill,canvas{position:absolute;inset:0;width:100%;height:100%}'
  + 'canvas,.over,.bar,.spot{pointer-events:none}'
  + '::slotted(*){pointer-events:auto}'
  + '.view{outline-offset:-2px;-webkit-user-select:none;user-select:none;-webkit-tap-highlight-color:transparent}'
  + '.view[tabindex]{cursor:grab}.view[tabindex]:active{cursor:grabbing}'
  + 'img{object-fit:contain;background:var(--poster-color,none)}'
  + '.bar{position:absolute;top:0;left:0;width:100%;height:var(--progress-bar-height,5px);'
  + 'background:var(--progress-bar-color,#0006);transform-origin:0;transition:transform .1s}'
  + '.spot{position:absolute;top:0;left:0;display:flex;width:max-content;opacity:var(--max-hotspot-opacity,1);transition:opacity .3s}'
  + '.away{opacity:var(--min-hotspot-opacity,.25)}.away ::slotted(*){pointer-events:none}'
  + '@media(prefers-reduced-motion){*{transition:none!important}}';

export function create<K extends keyof HTMLElementTagNameMap>(
  parent: ParentNode, tag: K, attributes: Record<string, string> = {},
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  return parent.appendChild(element);
}

/** The tag's shadow tree, from back to front. */
export class Parts {
  /** Holds the picture, and takes the pointer and the keys. */
  readonly view: HTMLElement;
  readonly spots: HTMLElement;
  readonly #root: ShadowRoot;
  readonly #poster: HTMLElement;
  readonly #image: HTMLImageElement;
  readonly #bar: HTMLElement;

  constructor(host: HTMLElement) {
    const root = (this.#root = host.attachShadow({ mode: 'open', delegatesFocus: true }));
    const layer = (name: string): HTMLElement => create(create(root, 'div', { class: 'fill over' }), 'slot', { name });
    this.view = create(root, 'div', { class: 'fill view', role: 'img' });
    this.#poster = layer('poster');
    this.#image = create(this.#poster, 'img', { class: 'fill', alt: '', part: 'poster' });
    this.spots = create(root, 'div', { class: 'fill over' });
    layer('');
    this.#bar = create(layer('progress-bar'), 'div', { 'class': 'bar', 'part': 'default-progress-bar', 'role': 'progressbar',
      'aria-label': 'Loading' });
    this.progress = 1;
  }

  /** A constructed sheet needs no leave from a content security policy. It belongs to one document, and is dropped in another. */
  style(): void {
    const root = this.#root;
    const Sheet = root.ownerDocument.defaultView?.CSSStyleSheet;
    if (!Sheet || root.adoptedStyleSheets?.length || root.querySelector('style')) return;
    if (!root.adoptedStyleSheets) return void (create(root, 'style').textContent = STYLE);
    const sheet = new Sheet();
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
  }

  describe(alt: string | null, steerable: boolean): void {
    const { view } = this;
    view.setAttribute('aria-label', alt ?? '3D model');
    if (steerable) view.tabIndex = 0;
    else view.removeAttribute('tabindex');
    view.setAttribute('aria-description', steerable ? 'Drag, or use the arrow keys, to look around it.' : '');
  }

  /** The poster gives way to the hotspots once a model shows. */
  cover(covered: boolean, poster: string | null, loading: 'eager' | 'lazy'): void {
    const image = this.#image;
    this.#poster.hidden = !covered;
    this.spots.hidden = covered;
    image.hidden = !poster;
    image.loading = loading;
    if (covered && poster && poster !== image.getAttribute('src')) image.src = poster;
  }

  set progress(share: number) {
    this.#bar.hidden = share === 1;
    this.#bar.style.transform = `scaleX(${share})`;
    this.#bar.setAttribute('aria-valuenow', `${Math.round(share * 100)}`);
  }
}
