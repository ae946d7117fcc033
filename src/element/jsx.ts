import type {} from 'react';
import type { ViewerProperties } from './attributes.js';
import type { ViewerEvents } from './events.js';
import type { ShadecastViewerElement } from './viewer.js';

type Dashed<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${Dashed<Rest>}` : '';
type Written<Value> = Value extends number ? number | `${number}` : Value extends true ? true | '' : Value;

/** The tag's own attributes and listeners, for JSX. */
export type ViewerAttributes = { [K in keyof ViewerProperties as K | Dashed<K>]?: Written<ViewerProperties[K]> }
  & { [K in keyof ViewerEvents as `on${K}`]?: (event: ViewerEvents[K] & { currentTarget: ShadecastViewerElement }) => void };

type ViewerRef = { current: ShadecastViewerElement | null } | ((element: ShadecastViewerElement | null) => void) | null;

declare global {
  interface HTMLElementTagNameMap {
    'shadecast-viewer': ShadecastViewerElement;
  }
}

// It names none of React's types, so that a program without React compiles too.
declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- React keeps its tags in one
  namespace JSX {
    interface IntrinsicElements {
      'shadecast-viewer': Omit<this[keyof this & 'div'], 'ref'> & ViewerAttributes & { ref?: ViewerRef };
    }
  }
}
