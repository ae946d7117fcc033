// All that only a file with clips or skins needs, fetched as one.
export { buildAnimations, cloneAnimations } from './animations.js';
export { attachSkins } from './rigs.js';
