// A shadow filter reaches a texel or two past a thin wall's corner, and would draw a thread of light along the edges of a
// closed room. From inside a watertight mesh nothing else can be seen, so the lights outside it are left out instead.
import { holdsPoint } from '../maths/box.js';
import { NEAR } from '../maths/frustum.js';
import { List } from '../maths/list.js';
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
const point = new Float64Array(6);
let anyTakesNoShadow = false;

function noteBatch({ receives, surface }: Batch): void {
  anyTakesNoShadow ||= !receives && !(surface.bits & SURFACE.UNLIT);
}

/** Every way out is barred by a wall that shows, and that lies beyond the near plane. */
function encloses(item: Item, eye: Viewpoint): boolean {
  const { look, surface } = item.batch!;
  const { watertight, solid } = item.source!.shape;
  let closed = watertight && (look.doubleSided || !solid) && !item.pose && !(surface.bits & SEEN_THROUGH);
  ray.origin.set(eye.origin);
  for (let i = 0; i < RAYS && closed; i++) {
    closed = ray.aimSpread(i, RAYS).test(item) && ray.hitFront !== solid && ray.reach[0] > 2 * eye.extent[NEAR];
  }
  ray.aim();
  return closed;
}

/** The watertight mesh that the camera is in, if there is one and all that is lit takes shadows. */
export function sealedRoom(index: SceneIndex, eye: Viewpoint): Item | null {
  let room: Item | null = null;
  for (let i = 0; i < 6; i++) point[i] = eye.origin[i % 3];
  if (eye.perspective) index.tree.overlapping(found, CASTER, point);
  for (let i = 0; i < found.length && !room; i++) if (encloses(found.items[i], eye)) room = found.items[i];
  found.empty();
  anyTakesNoShadow = false;
  if (room) index.batches.all.forEach(noteBatch);
  return anyTakesNoShadow ? null : room;
}

/** A light whose bias or planes are set by hand is left to show what they do. */
export function isShutOut({ light, kind, position }: LightState, room: Item): boolean {
  const { bias, near, far, extent } = light.shadow;
  const automatic = light.castShadow && bias === 'auto' && near === 'auto' && far === 'auto' && extent === 'auto';
  return automatic && (kind === 'sun' || !holdsPoint(room.box, position));
}
