export { loadSetup, type LoadSetupOptions, type Setup } from './load.js';
export { saveSetup, type SaveSetupOptions } from './save.js';
