import { NUMBER, parseValues, type Units } from './values.js';

/** The properties that mirror attributes: `cameraOrbit` is `camera-orbit`. Null removes the attribute. */
export interface ViewerProperties {
  /** A .glb or a .gltf. */
  src: string | null;
  /** What a screen reader says. */
  alt: string | null;
  /** A picture to show until the model is there. */
  poster: string | null;
  /** 'auto' and 'lazy' wait until the tag is near the screen. */
  loading: 'auto' | 'lazy' | 'eager';
  cameraControls: boolean;
  /** Azimuth, polar angle and distance, such as '45deg 60deg 2m'. */
  cameraOrbit: string;
  minCameraOrbit: string;
  maxCameraOrbit: string;
  /** Such as '0m 1.5m auto'. */
  cameraTarget: string;
  fieldOfView: string;
  disableZoom: boolean;
  disablePan: boolean;
  touchAction: 'pan-y' | 'pan-x' | 'none';
  autoRotate: boolean;
  /** In milliseconds, after the user has steered. */
  autoRotateDelay: number;
  rotationPerSecond: string;
  autoplay: boolean;
  animationName: string | null;
  variantName: string | null;
  /** A panorama to light with, or 'neutral' for the studio. */
  environmentImage: string | null;
  /** A panorama to show behind the model. It also lights it, unless there is an `environmentImage`. */
  skyboxImage: string | null;
  exposure: number;
  toneMapping: 'auto' | 'neutral' | 'commerce' | 'aces' | 'reinhard' | 'linear' | 'none';
  /** How dark the shadow on the page is, from 0 to 1. */
  shadowIntensity: number;
}

export type Property = keyof ViewerProperties;

/** The type of a default says how its attribute is read; a list is of the words allowed, with the default first. */
const DEFAULTS: Record<Property, string | number | boolean | null | string[]> = {
  src: null,
  alt: null,
  poster: null,
  loading: ['auto', 'lazy', 'eager'],
  cameraControls: false,
  cameraOrbit: '0deg 75deg 105%',
  minCameraOrbit: 'auto',
  maxCameraOrbit: 'auto',
  cameraTarget: 'auto auto auto',
  fieldOfView: 'auto',
  disableZoom: false,
  disablePan: false,
  touchAction: ['pan-y', 'pan-x', 'none'],
  autoRotate: false,
  autoRotateDelay: 3000,
  rotationPerSecond: 'auto',
  autoplay: false,
  animationName: null,
  variantName: null,
  environmentImage: null,
  skyboxImage: null,
  exposure: 1,
  toneMapping: ['auto', 'neutral', 'commerce', 'aces', 'reinhard', 'linear', 'none'],
  shadowIntensity: 1,
};

export const PROPERTIES = Object.keys(DEFAULTS) as Property[];

/** The rest of model-viewer's attributes. */
export const UNSUPPORTED = ('ar ar-modes ar-scale ar-placement ar-usdz-max-texture-size ios-src xr-environment reveal with-credentials '
  + 'generate-schema seamless-poster a11y disable-tap enable-pan orbit-sensitivity zoom-sensitivity pan-sensitivity interaction-policy '
  + 'interaction-prompt interaction-prompt-style interaction-prompt-threshold min-field-of-view max-field-of-view interpolation-decay '
  + 'bounds skybox-height shadow-softness animation-crossfade-duration orientation scale').split(' ');

export const attributeOf = (property: string): string => property.replace(/[A-Z]/g, '-$&').toLowerCase();

const said = new Set<string>();

/** Once for the page, however many tags it has. */
export function warn(message: string): void {
  if (!said.has(message)) console.warn(`<shadecast-viewer>: ${message}`);
  said.add(message);
}

export function warnOfValue(property: string, text: string, expected: string): void {
  warn(`INVALID_VALUE: ${attributeOf(property)}="${text}" is ignored. It must be ${expected}.`);
}

/** The values in a text. If it is malformed they are all left undefined, with a warning that shows `example`. */
export function readValues(property: string, text: string, kinds: readonly Units[], example: string): (number | undefined)[] {
  const scrolled = /env/i.test(text) ? scrollY / (document.documentElement.scrollHeight - innerHeight) || 0 : 0;
  const values = parseValues(text, kinds, scrolled);
  if (!values) warnOfValue(property, text, `like "${example}"`);
  return values ?? [];
}

export function readProperty(element: Element, property: Property): unknown {
  const fallback = DEFAULTS[property];
  const text = element.getAttribute(attributeOf(property));
  // React before 19, and some templates, write false as a word.
  if (fallback === false) return text !== null && text !== 'false';
  if (Array.isArray(fallback)) {
    const word = text?.trim().toLowerCase();
    if (word && fallback.includes(word)) return word;
    if (word) warnOfValue(property, text!, `one of ${fallback.join(', ')}`);
    return fallback[0];
  }
  if (typeof fallback !== 'number' || !text) return text || fallback;
  const [value = fallback] = parseValues(text, [NUMBER]) ?? [-1];
  if (value < 0) warnOfValue(property, text, 'a number, 0 or more');
  return value < 0 ? fallback : value;
}

export function writeProperty(element: Element, property: Property, value: unknown): void {
  const isFlag = DEFAULTS[property] === false;
  if (isFlag ? !(value || value === '') || value === 'false' : value == null) element.removeAttribute(attributeOf(property));
  else element.setAttribute(attributeOf(property), isFlag ? '' : String(value));
}
