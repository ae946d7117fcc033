export { Inspector, type RedrawnView } from './inspector.js';
export type { PassedShell } from './meshes.js';
export type { LightFinding, ProbeResult, Verdict } from './probe.js';
export type { MeshShare, SkyFinding } from './sky.js';
export type { InspectorView } from './views.js';
