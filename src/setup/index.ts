export { loadSetup, type LoadSetupOptions, type Setup } from './load.js';
export type { SetupSource } from './read.js';
export { saveSetup, type SaveSetupOptions } from './save.js';
