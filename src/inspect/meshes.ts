import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../maths/types.js';
import type { Frame } from '../passes/frame.js';
import type { Mesh } from '../scene/mesh.js';
import type { LightState } from '../shadows/light-state.js';
import { DRAWN } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';

/** A mesh that is set to cast, yet lets a light through: as the lamp's own bulb, a sky dome, a toon outline, or by its `shell`. */
export interface PassedShell {
  readonly mesh: Mesh;
  readonly rule: 'bulb' | 'sky' | 'outline' | 'clear';
}

/** What a straight line from a point to a light meets. Each is left out if there is none. */
export interface MeshesOnTheWay {
  /** The nearest mesh that casts a full shadow. A cut-out counts even where it has a hole. */
  readonly blockedBy?: Mesh;
  /** The glass and blended surfaces that give the light its `tint`, nearest first. */
  readonly tintedBy?: readonly Mesh[];
  readonly passesThrough?: readonly PassedShell[];
}

/** @internal The meshes that cast, or would but for a rule, nearest first. With `endless`, the light is infinitely far that way. */
export function crossed({ index, eye: { origin: eye } }: Frame, point: Vec3, toLight: vec3, endless: boolean): Item[] {
  const ray = new Ray();
  vec3.normalize(ray.direction, toLight);
  // The point was found in single precision, so it may lie a little behind its own surface.
  const clearance = 1e-4 * vec3.distance(point, eye);
  vec3.scaleAndAdd(ray.origin, vec3.lerp([], point, eye, 1e-4), ray.direction, clearance);
  const candidates = ray.candidates(index.tree, DRAWN);
  const distances = new Map<Item, number>();
  for (const item of candidates.items.slice(0, candidates.length)) {
    ray.aim().reach[0] = endless ? Infinity : vec3.length(toLight) - clearance;
    if (item.casterBatch && ray.test(item)) distances.set(item, ray.reach[0]);
  }
  candidates.empty();
  return [...distances.keys()].sort((a, b) => distances.get(a)! - distances.get(b)!);
}

/** @internal Rays read no textures, so `shadowed` and `tinted` say what the maps made of the surfaces that are partly clear. */
export function meshesOnTheWay(frame: Frame, state: LightState, point: Vec3, shadowed: boolean, tinted: boolean): MeshesOnTheWay {
  if (state.shutOutBy) return { blockedBy: state.shutOutBy.mesh };
  if (!state.size || !state.score) return {};
  const isSun = state.kind === 'sun';
  const items = crossed(frame, point, isSun ? vec3.negate([], state.axes.subarray(6)) : vec3.subtract([], state.position, point), isSun);
  const ruleOf = (item: Item): PassedShell['rule'] | null => {
    const rule = item.exemption ?? (state.bulbs.includes(item) ? 'bulb' : null);
    return rule && item.mesh.shell === 'clear' ? 'clear' : rule;
  };
  const passesThrough = items.filter(ruleOf).map((item) => ({ mesh: item.mesh, rule: ruleOf(item)! }));
  const casters = items.filter((item) => !ruleOf(item));
  const blocker = casters.find(({ tints }) => !tints) ?? casters.find(({ blocks }) => shadowed && blocks);
  const tintedBy = casters.filter(({ tints }) => tinted && tints).map(({ mesh }) => mesh);
  return { ...blocker && { blockedBy: blocker.mesh }, ...tintedBy.length && { tintedBy }, ...passesThrough.length && { passesThrough } };
}
