// A shadow filter reaches a texel or two past a thin wall's corner, and would draw a thread of light along the edges of a
// closed room. From inside one nothing else can be seen, so the lights outside it are left out instead.
import { holdsPoint } from '../maths/box.js';
import { NEAR } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import { Watch } from '../maths/watch.js';
import type { Batch } from '../spatial/batch.js';
import { CASTER } from '../spatial/box-tree.js';
import type { Item } from '../spatial/item.js';
import { Ray } from '../spatial/ray.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { SEEN_THROUGH, SURFACE } from '../spatial/surface.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import type { LightState } from './light-state.js';

const RAYS = 12;

const ray = new Ray();
const found = new List<Item>();
const probe = new Float64Array(6);
/** The inner faces of a room's walls. */
const cell = new Float64Array(6);
let anyTakesNoShadow = false;

function noteBatch({ receives, surface }: Batch): void {
  anyTakesNoShadow ||= !receives && !(surface.bits & SURFACE.UNLIT);
}

function isOpaque({ pose, batch }: Item): boolean {
  return !pose && !(batch!.surface.bits & SEEN_THROUGH);
}

/** Every way out of a watertight mesh is barred by a wall that shows, and that lies beyond the near plane. */
function encloses(item: Item, eye: Viewpoint): boolean {
  const { watertight, solid } = item.source!.shape;
  let closed = watertight && (item.batch!.look.doubleSided || !solid) && isOpaque(item);
  for (let i = 0; i < RAYS && closed; i++) {
    closed = ray.aimSpread(i, RAYS).test(item) && ray.hitFront !== solid && ray.reach[0] > 2 * eye.extent[NEAR];
  }
  return closed;
}

/** Whether it is a block or a rectangle that lies square with the world, and so fills its box. */
function fillsBox({ source, matrix }: Item): boolean {
  let fills = source!.shape.fullness > 1 - 1e-6;
  for (let at = 0; at < 12 && fills; at += 4) {
    const longest = Math.max(Math.abs(matrix[at]), Math.abs(matrix[at + 1]), Math.abs(matrix[at + 2]));
    fills = Math.abs(matrix[at]) + Math.abs(matrix[at + 1]) + Math.abs(matrix[at + 2]) < longest * (1 + 1e-6);
  }
  return fills;
}

/** Whether a wall closes one side of `cell`, from edge to edge. */
function covers({ box }: Item, side: number): boolean {
  for (let i = 0; i < 3; i++) {
    const tolerance = 1e-6 * (cell[i + 3] - cell[i]);
    if (i !== side % 3 && (box[i] > cell[i] + tolerance || box[i + 3] < cell[i + 3] - tolerance)) return false;
  }
  return true;
}

/** The closed room that the camera is in: one watertight mesh, or six walls. */
export class SealedRoom {
  private shell: Item | null = null;
  /** In the order of a box's sides; null if there is no such room. */
  private readonly walls: (Item | null)[] = [null, null, null, null, null, null];
  private readonly verdicts = new WeakMap<LightState, { inputs: Watch; outside: boolean }>();

  /** Returns whether there is one, and all that is lit takes shadows. */
  find(index: SceneIndex, eye: Viewpoint): boolean {
    this.shell = null;
    this.walls.fill(null);
    if (!eye.perspective) return false;
    ray.origin.set(eye.origin);
    for (let i = 0; i < 6; i++) cell[i] = eye.origin[i % 3];
    index.tree.overlapping(found, CASTER, cell);
    for (let i = 0; i < found.length && !this.shell; i++) if (encloses(found.items[i], eye)) this.shell = found.items[i];
    found.empty();
    const sealed = !!this.shell || this.findWalls(index, eye);
    ray.aim();
    anyTakesNoShadow = false;
    if (sealed) index.batches.all.forEach(noteBatch);
    return sealed && !anyTakesNoShadow;
  }

  /** The mesh that keeps a light out. One whose bias or planes are set by hand is left to show what they do. */
  barrierTo(state: LightState): Item | null {
    const { castShadow, shadow: { bias, near, far, extent } } = state.light;
    const { kind, position, axes } = state;
    if (!castShadow || bias !== 'auto' || near !== 'auto' || far !== 'auto' || extent !== 'auto') return null;
    if (this.shell) return kind === 'sun' || this.isOutside(state, this.shell) ? this.shell : null;
    for (let side = 0; side < 6; side++) {
      const wall = this.walls[side]!;
      const beyond = kind === 'sun' ? -axes[6 + side % 3] - (side < 3 ? -0.5 : 0.5) : position[side % 3] - wall.box[side];
      if (side < 3 ? beyond < 0 : beyond > 0) return wall;
    }
    return null;
  }

  /** Each side of `cell` moves out from the camera, past furniture and open walls, until all six are closed. */
  private findWalls(index: SceneIndex, eye: Viewpoint): boolean {
    const { walls } = this;
    // Most scenes have no ceiling, so that comes first.
    for (let side = 4, closed = 0; closed < 6; side = (side + 1) % 6) {
      if (walls[side] && covers(walls[side]!, side)) closed++;
      else if ((walls[side] = this.nextWall(index, eye, side))) closed = 1;
      else return false;
    }
    return true;
  }

  private nextWall({ tree }: SceneIndex, eye: Viewpoint, side: number): Item | null {
    const axis = side % 3;
    const sign = side < 3 ? -1 : 1;
    const face = (side + 3) % 6;
    let nearest: Item | null = null;
    for (let i = 0; i < 6; i++) probe[i] = i === side ? sign * 1e30 : eye.origin[i % 3];
    tree.overlapping(found, CASTER, probe);
    ray.direction.fill(0)[axis] = sign;
    for (let i = 0; i < found.length; i++) {
      const item = found.items[i];
      const { box } = item;
      if (nearest && sign * (box[face] - nearest.box[face]) >= 0) continue;
      if (sign * (box[face] - eye.origin[axis]) < 2 * eye.extent[NEAR]) continue;
      if (!fillsBox(item) || !isOpaque(item) || !covers(item, side)) continue;
      if (item.source!.shape.solid || item.batch!.look.doubleSided || (ray.aim().test(item) && ray.hitFront)) nearest = item;
    }
    found.empty();
    if (nearest) cell[side] = nearest.box[face];
    return nearest;
  }

  /** From inside a watertight mesh no ray gets out. @carriedBy Lamp */
  private isOutside(state: LightState, shell: Item): boolean {
    if (!holdsPoint(shell.box, state.position)) return true;
    let known = this.verdicts.get(state);
    if (!known) this.verdicts.set(state, (known = { inputs: new Watch(), outside: false }));
    if (!known.inputs.see(shell.mesh.serial).see(shell.changedAt).see(state.light.worldVersion).changed()) return known.outside;
    known.outside = false;
    ray.origin.set(state.position);
    for (let i = 0; i < RAYS; i++) known.outside ||= !ray.aimSpread(i, RAYS).test(shell);
    ray.aim();
    return known.outside;
  }
}
