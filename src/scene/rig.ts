import { boxOfPoints, createBox, emptyBox, growBox } from '../maths/box.js';
import type { Geometry } from './geometry.js';

/** What a morph target can move, in the order in which the GPU's copy holds them. */
export const MORPHED = ['positions', 'normals', 'tangents', 'colors'] as const;
/** A vertex's joints are numbered in 16 bits. */
const MAX_JOINTS = 0xffff;

/** The bounds of a geometry's moving parts, from which those of any pose follow without visiting a vertex. */
export interface Rig {
  readonly version: number;
  /** For each joint, the box of the vertices that it moves; and last, that of those that none does. */
  readonly jointBoxes: Float64Array;
  /** For each morph target, the box of its offsets. */
  readonly offsetBoxes: readonly Float64Array[];
  /** The texels of the GPU's copy: for a vertex's joints, four to each, and for a vertex in a morph target. */
  readonly jointTexels: number;
  readonly morphTexels: number;
}

const rigs = new WeakMap<Geometry, Rig>();

/** Calls `visit` for each joint that pulls on a vertex. */
export function eachInfluence({ packed }: Geometry, vertex: number, visit: (joint: number, weight: number) => void): void {
  const { joints, weights, positions } = packed;
  const count = ((joints?.length ?? 0) * 3) / positions.length;
  for (let i = vertex * count; i < (vertex + 1) * count; i++) {
    if (weights![i] > 0 && joints![i] >>> 0 < MAX_JOINTS) visit(joints![i] >>> 0, weights![i]);
  }
}

function createRig(geometry: Geometry): Rig {
  const { joints, positions, morphTargets } = geometry.packed;
  const jointCount = joints?.reduce((count, joint) => (joint >>> 0 < MAX_JOINTS ? Math.max(count, (joint >>> 0) + 1) : count), 0) ?? 0;
  const jointBoxes = new Float64Array(6 * (jointCount + 1));
  for (let at = 0; at < jointBoxes.length; at += 6) emptyBox(jointBoxes, at);
  const point = createBox();
  let lastPulled = -1;
  let vertex = 0;
  const include = (joint: number): void => {
    growBox(jointBoxes, joint * 6, point, 0);
    lastPulled = vertex;
  };
  for (; joints && vertex * 3 < positions.length; vertex++) {
    for (let i = 0; i < 6; i++) point[i] = positions[vertex * 3 + (i % 3)];
    eachInfluence(geometry, vertex, include);
    if (lastPulled < vertex) include(jointCount);
  }
  const offsetBoxes = morphTargets.map((target) => {
    const box = createBox();
    boxOfPoints(box, target.positions ?? [0, 0, 0]);
    return box;
  });
  const jointTexels = Math.ceil(((joints?.length ?? 0) * 3) / positions.length / 4) || 0;
  const morphTexels = Math.max(...MORPHED.map((name, i) => (morphTargets.some((target) => target[name]) ? i + 1 : 0)));
  return { version: geometry.version, jointBoxes, offsetBoxes, jointTexels, morphTexels };
}

export function rigOf(geometry: Geometry): Rig {
  if (rigs.get(geometry)?.version !== geometry.version) rigs.set(geometry, createRig(geometry));
  return rigs.get(geometry)!;
}
