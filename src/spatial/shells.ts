// Meshes that are drawn as shells around other things, and that nobody means to block light: sky domes and toon outlines.
import { vec3 } from 'gl-matrix';
import { boxesTouch, holdsPoint, isEmptyBox } from '../maths/box.js';
import { type BoxTree, CASTER, GROUND, PLAIN } from './box-tree.js';
import type { Item } from './item.js';
import { Ray } from './ray.js';
import { areaNormal, corners, readTriangle, triangleCount } from './shape.js';

const RAYS = 24;
/** A glowing shell around the camera is a sky if it is this wide, which supposes metres, or this many times wider than the rest. */
const SKY_WIDTH = 50;
const SKY_RATIO = 8;
/** An outline lies within this share of its own size from what it outlines. */
const OUTLINE_GAP = 0.08;

const ray = new Ray();

/** Whether it closes over its own middle, on all sides above the horizon. */
function isDome(item: Item): boolean {
  const { box } = item;
  let hits = 0;
  for (let i = 0; i < 3; i++) ray.origin[i] = (box[i] + box[i + 3]) / 2;
  for (let i = 0; i < RAYS; i++) hits += +ray.aimSpread(i, 2 * RAYS).test(item);
  return hits >= 0.8 * RAYS;
}

/** Whether a box reaches past all that does not glow, on one axis. Nothing need close beneath the ground. */
function spans(box: Float64Array, bounds: Float64Array, axis: number): boolean {
  const low = Math.min(bounds[PLAIN * 6 + axis], bounds[GROUND * 6 + axis]);
  return (axis === 1 || box[axis] <= low) && box[axis + 3] >= Math.max(bounds[PLAIN * 6 + axis + 3], bounds[GROUND * 6 + axis + 3]);
}

/** One side of a sky box made of six sheets: it stands well clear of the scene, and hides all of it. */
function isSkySheet({ box }: Item, bounds: Float64Array, width: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (box[axis + 3] - box[axis] > width / 100 || !spans(box, bounds, (axis + 1) % 3) || !spans(box, bounds, (axis + 2) % 3)) continue;
    const low = Math.min(bounds[PLAIN * 6 + axis], bounds[GROUND * 6 + axis]);
    const high = Math.max(bounds[PLAIN * 6 + axis + 3], bounds[GROUND * 6 + axis + 3]);
    return axis === 1 ? Math.max(box[1] - high, low - box[4]) > 0.4 * width : box[axis] >= high || box[axis + 3] <= low;
  }
  return false;
}

function isSky(item: Item, { bounds }: BoxTree<Item>, eye: Float64Array): boolean {
  const { box, mesh } = item;
  const at = PLAIN * 6;
  const aroundEye = holdsPoint(box, eye);
  const anyPlain = !isEmptyBox(bounds, at) || !isEmptyBox(bounds, GROUND * 6);
  const aroundAll = anyPlain && spans(box, bounds, 0) && spans(box, bounds, 1) && spans(box, bounds, 2);
  if (mesh.shell === 'clear') return aroundEye || aroundAll;
  // Lit windows leave a building a building.
  if (item.glow === 'mapped' && item.red + item.green + item.blue > 0.03) return false;
  const width = Math.max(box[3] - box[0], box[5] - box[2]);
  const rest = Math.max(bounds[at + 3] - bounds[at], bounds[at + 5] - bounds[at + 2]);
  if (anyPlain && isSkySheet(item, bounds, width)) return true;
  const vast = width >= SKY_WIDTH || (rest > 0 && width >= SKY_RATIO * rest);
  return (aroundAll || (aroundEye && vast)) && (item.source!.dome ??= isDome(item));
}

/** Whether only its inner side shows. */
export function isInsideOut({ source, batch }: Item): boolean {
  return source!.shape.insideOut && !batch!.look.doubleSided;
}

/** The mesh that most of an inside-out one looks straight at from close by, if there is one. */
function outlined(item: Item, tree: BoxTree<Item>): Item | null {
  const { box, matrix, mesh } = item;
  const geometry = mesh.posed();
  const count = triangleCount(geometry);
  const gap = OUTLINE_GAP * Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  let partner: Item | null = null;
  let hits = 0;
  for (let i = 0; i < RAYS && hits + RAYS - i > 0.6 * RAYS; i++) {
    readTriangle(geometry, Math.floor(((i + 0.5) / RAYS) * count));
    vec3.lerp(ray.origin, vec3.lerp(ray.origin, corners[0], corners[1], 0.5), corners[2], 1 / 3);
    vec3.transformMat4(ray.direction, vec3.add(ray.direction, ray.origin, vec3.normalize(areaNormal, areaNormal)), matrix);
    vec3.normalize(ray.direction, vec3.subtract(ray.direction, ray.direction, vec3.transformMat4(ray.origin, ray.origin, matrix)));
    ray.aim().reach[0] = gap;
    const candidates = ray.candidates(tree, CASTER);
    for (const other of candidates.items.slice(0, candidates.length)) if (!isInsideOut(other)) ray.test(other);
    candidates.empty();
    if (!ray.hit || !(ray.hitFront || ray.hit.batch!.look.doubleSided)) continue;
    partner = ray.hit;
    hits++;
  }
  ray.aim();
  return hits > 0.6 * RAYS ? partner : null;
}

/** Keeps `item.exemption` current for the meshes that may be such shells. */
export class Shells {
  /** Those that glow, or that the user has called clear. */
  readonly glowing = new Set<Item>();
  /** Each inside-out mesh, and what it outlines; undefined if that must be looked into. */
  private readonly insideOut = new Map<Item, Item | null | undefined>();
  private castersChanged = false;
  private eye: Float64Array = new Float64Array(3);

  constructor(private readonly tree: BoxTree<Item>, private readonly onChange: (item: Item) => void) {}

  /** Takes in a mesh that changed. `joined` is whether it began or ceased to be a possible caster. */
  note(item: Item, mayCast: boolean, joined: boolean): void {
    const shell = mayCast ? item.mesh.shell : 'opaque';
    const glows = shell === 'clear' || (shell === 'auto' && item.glow !== 'none');
    const insideOut = shell === 'auto' && isInsideOut(item);
    this.castersChanged ||= joined;
    if (glows) this.glowing.add(item);
    else this.glowing.delete(item);
    if (!insideOut) this.insideOut.delete(item);
    else if (!this.insideOut.get(item)) this.insideOut.set(item, undefined);
    if (item.exemption === 'sky' ? !glows : !insideOut) item.exemption = null;
  }

  review(eye: Float64Array): void {
    this.eye = eye;
    if (this.insideOut.size) this.insideOut.forEach(this.reviewOutline);
    if (this.glowing.size) this.glowing.forEach(this.reviewSky);
    this.castersChanged = false;
  }

  private readonly reviewOutline = (known: Item | null | undefined, item: Item): void => {
    if (known ? known.slot >= 0 && known.casts && boxesTouch(known.box, item.box) : known === null && !this.castersChanged) return;
    const partner = outlined(item, this.tree);
    this.insideOut.set(item, partner);
    if (partner || item.exemption === 'outline') this.exempt(item, partner && 'outline');
  };

  private readonly reviewSky = (item: Item): void => {
    if (item.exemption !== 'outline') this.exempt(item, isSky(item, this.tree, this.eye) ? 'sky' : null);
  };

  private exempt(item: Item, exemption: Item['exemption']): void {
    if (exemption === item.exemption) return;
    item.exemption = exemption;
    this.onChange(item);
  }
}
