export { house } from '../bench/scenes.js';
