export type { ControlsOptions } from './controls.js';
export { FlyControls, type FlyControlsOptions } from './fly.js';
export { frame, type FrameOptions } from './frame.js';
export { type Orbit, OrbitControls, type OrbitControlsOptions } from './orbit.js';
export { type Hit, pick, type PickOptions } from './pick/pick.js';
export { project, type Projection } from './project.js';
export type { Viewport } from './viewport.js';
