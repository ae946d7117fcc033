// A glowing dome or box around the scene stands for the sky, which is behind the sun and not in front of it.
import { mat4, vec3 } from 'gl-matrix';
import { createBox, emptyBox, growBox, isEmptyBox } from '../maths/box.js';
import { List } from '../maths/list.js';
import { createMatrix } from '../maths/types.js';
import { GROUND, PLAIN } from './box-tree.js';
import type { Item } from './item.js';
import { isBright, isInsideOut, thinAxis } from './traits.js';
import { Ray } from './ray.js';

const RAYS = 24;
/** Widths, which suppose metres: from the first a shell is too large for a room, and from the second for one that holds all there is. */
const VAST = 50;
const WIDE = 20;
/** So is one this many times wider than all that stands. */
const VAST_RATIO = 8;

const ray = new Ray();
const localFromWorld = createMatrix();
const local = new Float64Array(3);
/** Around all that does not glow: without the ground and with it. Then the middle of the scene, and where the camera is. */
const standing = createBox();
const everything = createBox();
const middle = new Float64Array(3);
const eye = new Float64Array(3);
/** The sheets that face the scene, and the box that they make. */
const walls = new List<Item>();
const walled = createBox();

/** Whether it is hollow, and closes over its own middle or at least all round its horizon. */
function isDome(item: Item): boolean {
  const { box } = item;
  for (let i = 0; i < 3; i++) ray.origin[i] = (box[i] + box[i + 3]) / 2;
  const least = Math.min(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 4;
  const hits = Array.from({ length: RAYS }, (_, i) => ray.aimSpread(i, 2 * RAYS).test(item) && ray.reach[0] > least);
  ray.aim();
  return hits.filter(Boolean).length >= 0.8 * RAYS || hits.slice(0.75 * RAYS).every(Boolean);
}

/** Nothing need close beneath the ground. */
function spans(box: Float64Array, inner: Float64Array): boolean {
  return box[0] <= inner[0] && box[2] <= inner[2] && box[3] >= inner[3] && box[4] >= inner[4] && box[5] >= inner[5];
}

/** Whether a point is squarely in front of a sheet, about as far from it as within a cube. */
function faces(item: Item, point: Float64Array): boolean {
  const { matrix, box } = item;
  const thin = thinAxis(item);
  if (thin < 0 || !mat4.invert(localFromWorld, matrix)) return false;
  const own = item.mesh.geometry.localBox();
  vec3.transformMat4(local, point, localFromWorld);
  for (let i = 0; i < 3; i++) if (i !== thin && (local[i] < own[i] || local[i] > own[i + 3])) return false;
  const away = Math.abs(local[thin] - own[thin]) * Math.sqrt(matrix[4 * thin] ** 2 + matrix[4 * thin + 1] ** 2 + matrix[4 * thin + 2] ** 2);
  const size = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  return away > size / 8 && away < size;
}

/** Whether a glowing shell with this box is placed as a sky is. */
function encloses(item: Item, box: Float64Array): boolean {
  const width = Math.max(box[3] - box[0], box[5] - box[2]);
  const height = box[4] - box[1];
  const aroundEye = eye[0] >= box[0] && eye[2] >= box[2] && eye[0] <= box[3] && eye[2] <= box[5]
    && eye[1] <= box[4] && eye[1] >= box[1] - height / 8;
  const aroundAll = !isEmptyBox(everything, 0) && spans(box, everything);
  if (item.mesh.shell === 'clear') return aroundEye || aroundAll;
  const holdsStanding = spans(box, standing);
  const coloured = item.lit && item.red + item.green + item.blue > 0.03;
  if (coloured && !isBright(item)) return false;
  // Lit windows leave a building a building. Few are so large, so near a cube's shape, and hold all that there is.
  if (coloured && item.glow === 'mapped' && !(holdsStanding && width >= VAST && height > 0.4 * width && height < 1.1 * width)) return false;
  const rest = Math.max(standing[3] - standing[0], standing[5] - standing[2]);
  const vast = width >= (holdsStanding ? WIDE : VAST) || (rest > 0 && width >= VAST_RATIO * rest);
  return aroundAll || (vast && (aroundEye || (holdsStanding && isInsideOut(item))));
}

/** Finds the skies among the meshes that glow, and looks only at those that are wide enough to be one. */
export class Skies {
  private readonly wide = new Set<Item>();
  /** A power of two, so that it seldom changes. */
  private leastWidth = 0.5;

  constructor(private readonly glowing: ReadonlySet<Item>, private readonly onVerdict: (item: Item, isSky: boolean) => void) {}

  /** Takes in a mesh that changed. */
  readonly note = (item: Item): void => {
    const { box, mesh, exemption } = item;
    const wide = mesh.shell === 'clear' || exemption === 'sky' || Math.max(box[3] - box[0], box[5] - box[2]) >= this.leastWidth;
    if (wide && this.glowing.has(item)) this.wide.add(item);
    else this.wide.delete(item);
  };

  review(bounds: Float64Array, camera: Float64Array): void {
    for (let i = 0; i < 6; i++) standing[i] = everything[i] = bounds[PLAIN * 6 + i];
    growBox(everything, 0, bounds, GROUND * 6);
    const main = isEmptyBox(standing, 0) ? everything : standing;
    for (let i = 0; i < 3; i++) middle[i] = (main[i] + main[i + 3]) / 2;
    eye.set(camera);
    const all = Math.max(everything[3] - everything[0], everything[5] - everything[2]);
    const least = Math.min(all, VAST_RATIO * Math.max(main[3] - main[0], main[5] - main[2]), WIDE);
    const leastWidth = 2 ** Math.floor(Math.log2((least >= 0 ? least : WIDE) / 2));
    if (leastWidth !== this.leastWidth) {
      this.leastWidth = leastWidth;
      this.glowing.forEach(this.note);
    }
    emptyBox(walled, 0);
    this.wide.forEach(this.judge);
    for (let i = 0; i < walls.length; i++) this.onVerdict(walls.items[i], walls.length >= 4 && encloses(walls.items[i], walled));
    walls.empty();
  }

  private readonly judge = (item: Item): void => {
    const clear = item.mesh.shell === 'clear';
    if (!clear && (faces(item, eye) || faces(item, middle))) {
      walls.push(item);
      growBox(walled, 0, item.box, 0);
    } else {
      this.onVerdict(item, encloses(item, item.box) && (clear || (item.source!.dome ??= isDome(item))));
    }
  };
}
