import { vec3 } from 'gl-matrix';
import type { Color, Vec3 } from '../maths/types.js';
import type { Frame } from '../passes/frame.js';
import type { Light } from '../scene/light.js';
import type { Mesh } from '../scene/mesh.js';
import { crossed } from './meshes.js';

export interface MeshShare {
  readonly mesh: Mesh;
  /** Of the light that an open sky would bring to the point. */
  readonly share: number;
}

/** What the environment does at a point, apart from its sun. */
export interface SkyFinding {
  /** 'off' if it has no light for this surface; otherwise whether at least half of that arrives. */
  readonly verdict: 'off' | 'shadowed' | 'lit';
  /** The share of the diffuse light that arrives, and of the reflection. */
  readonly visibility: number;
  readonly reflection: number;
  /** What a white matt surface shows here by that light, before exposure. */
  readonly light: Color;
  /** The meshes that block it, the largest share first. */
  readonly blockedBy: readonly MeshShare[];
  /** The glass and blended surfaces that the rest of it passes through, likewise. */
  readonly tintedBy: readonly MeshShare[];
  /** The light that stands for the picture's sun, if it has one. It has a finding of its own. */
  readonly sun?: Light;
}

const LUMINANCE: Vec3 = [0.2126, 0.7152, 0.0722];

/** Casts a ray in each direction that has a map, weighted as visibility.glsl weighs it. */
function meshesInTheSky(frame: Frame, point: Vec3, normal: Vec3): Pick<SkyFinding, 'blockedBy' | 'tintedBy'> {
  const maps = frame.sky!.maps!;
  const [blocked, tinted] = [new Map<Mesh, number>(), new Map<Mesh, number>()];
  let total = 0;
  for (let i = 0; i < maps.count; i++) {
    const [toward, light] = maps.direction(i);
    const weight = vec3.dot(light, LUMINANCE) * vec3.dot(toward, normal);
    if (weight <= 0) continue;
    total += weight;
    const casters = crossed(frame, point, toward, true).filter(({ casts }) => casts);
    const blocker = casters.find(({ tints }) => !tints);
    const sums = blocker ? blocked : tinted;
    for (const { mesh } of blocker ? [blocker] : casters) sums.set(mesh, weight + (sums.get(mesh) ?? 0));
  }
  const ranked = (sums: Map<Mesh, number>): MeshShare[] =>
    Array.from(sums, ([mesh, weight]) => ({ mesh, share: weight / total })).sort((a, b) => b.share - a.share);
  return { blockedBy: ranked(blocked), tintedBy: ranked(tinted) };
}

/** @internal `shares` and `open` are what the surface's own shader found. */
export function skyFinding(
  frame: Frame, point: Vec3, normal: Vec3, receives: boolean, shares: Float32Array, open: Float32Array,
): SkyFinding {
  const light: Color = [open[0] * shares[0], open[1] * shares[1], open[2] * shares[2]];
  const whole = vec3.dot(open, LUMINANCE);
  const visibility = whole ? vec3.dot(light, LUMINANCE) / whole : 0;
  const sun = frame.lights.all.find((state) => !frame.index.lights.includes(state.light))?.light;
  return {
    verdict: !whole ? 'off' : visibility < 0.5 ? 'shadowed' : 'lit', visibility, reflection: whole && shares[3], light, ...sun && { sun },
    ...whole && receives && frame.sky!.maps ? meshesInTheSky(frame, point, normal) : { blockedBy: [], tintedBy: [] },
  };
}
