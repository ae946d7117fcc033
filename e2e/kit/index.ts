export * from './gl-device.js';
export * from './gl-memory.js';
export * from './gl-spy.js';
export * from './gl-state.js';
export * from './picture.js';
export * from './props.js';
export * from './sets.js';
export * from './view.js';
