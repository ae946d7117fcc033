import type { ViewerProperties } from './attributes.js';

/** None of these bubbles. */
export interface ViewerEvents {
  /** The model is there, and has been drawn if the tag is on screen. */
  'load': CustomEvent<{ url: string }>;
  /** A file could not be read, or nothing can be drawn. `sourceError` has a `code`. */
  'error': CustomEvent<{ type: 'loadfailure' | 'renderfailure'; sourceError: Error & { code?: string } }>;
  /** From 0 to 1, for the model and its panoramas together. */
  'progress': CustomEvent<{ totalProgress: number }>;
  'camera-change': CustomEvent<{ source: 'user-interaction' | 'none' }>;
  'environment-change': CustomEvent<null>;
  'play': CustomEvent<null>;
  'pause': CustomEvent<null>;
  'finished': CustomEvent<null>;
}

export type Emit = <K extends keyof ViewerEvents>(type: K, detail?: ViewerEvents[K]['detail']) => void;

type EventMap = ViewerEvents & Omit<HTMLElementEventMap, keyof ViewerEvents>;
type Listener<K extends keyof EventMap> = (event: EventMap[K]) => unknown;

/** An element that has the mirrored properties, and whose listeners know each event's detail. */
export interface ViewerBase extends HTMLElement, ViewerProperties {
  addEventListener<K extends keyof EventMap>(type: K, listener: Listener<K>, options?: boolean | AddEventListenerOptions): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | AddEventListenerOptions): void;
  removeEventListener<K extends keyof EventMap>(type: K, listener: Listener<K>, options?: boolean | EventListenerOptions): void;
  removeEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | EventListenerOptions): void;
}
