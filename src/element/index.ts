import { ShadecastViewerElement } from './viewer.js';

export type { ViewerEvents } from './events.js';
export type { ViewerAttributes } from './jsx.js';
export { ShadecastViewerElement };

// A server has no registry, and a page may hold two copies of the library.
if (globalThis.customElements && !customElements.get('shadecast-viewer')) customElements.define('shadecast-viewer', ShadecastViewerElement);
