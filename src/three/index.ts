export { ThreeRenderer, type ThreeRendererOptions } from './renderer.js';
export type { ThreeWarning } from './warnings.js';
