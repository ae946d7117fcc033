export type { Animation } from '../scene/animation.js';
export type { GltfContents, GltfLabels } from './labels.js';
export { type GltfOptions, loadGltf } from './load.js';
export type { GltfModel } from './model.js';
export type { GltfSource } from './source.js';
export type { GltfProgress, GltfWarning } from './task.js';
