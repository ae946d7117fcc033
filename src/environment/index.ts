export { daylightEnvironment, type DaylightOptions, studioEnvironment } from './built-in.js';
export type { Environment, EnvironmentOptions } from './environment.js';
export { environmentFromPixels, loadEnvironment, type LoadEnvironmentOptions } from './load.js';
export type { PanoramaPixels, PanoramaProgress, PanoramaSource } from './read/index.js';
