export { type IesOptions, type IesProfile, loadIes } from './load.js';
export type { IesSource } from './source.js';
