export type { Animation } from '../scene/animation.js';
export { type GltfModel, type GltfOptions, loadGltf } from './load.js';
export type { GltfSource } from './source.js';
export type { GltfProgress, GltfWarning } from './task.js';
