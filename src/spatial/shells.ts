// Meshes that are drawn as shells around other things, and that nobody means to block light: sky domes and toon outlines.
import { vec3 } from 'gl-matrix';
import { boxesTouch } from '../maths/box.js';
import { type BoxTree, CASTER } from './box-tree.js';
import type { Item } from './item.js';
import { Ray } from './ray.js';
import { areaNormal, corners, readTriangle, triangleCount } from './shape.js';
import { Skies } from './skies.js';
import { isInsideOut } from './traits.js';

const RAYS = 24;
/** An outline lies within this share of its own size from what it outlines. */
const OUTLINE_GAP = 0.08;

const ray = new Ray();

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
    for (let i = 0; i < 3; i++) ray.origin[i] = (corners[0][i] + corners[1][i] + corners[2][i]) / 3;
    vec3.transformMat4(ray.direction, vec3.add(ray.direction, ray.origin, vec3.normalize(areaNormal, areaNormal)), matrix);
    vec3.normalize(ray.direction, vec3.subtract(ray.direction, ray.direction, vec3.transformMat4(ray.origin, ray.origin, matrix)));
    ray.aim().reach[0] = gap;
    const candidates = ray.candidates(tree, CASTER);
    for (let c = 0; c < candidates.length; c++) {
      const other = candidates.items[c];
      // Posing a mesh for rays is costly, and its outline would be posed too.
      if (!isInsideOut(other) && (item.pose || !other.pose)) ray.test(other);
    }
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
  /** Each inside-out mesh, and what it outlines. One that outlines nothing and then keeps moving is looked into when it rests. */
  private readonly insideOut = new Map<Item, Item | 'new' | 'alone' | 'moving' | 'moved'>();
  private readonly skies = new Skies(this.glowing, (item, isSky) =>
    item.exemption !== 'outline' && this.exempt(item, isSky ? 'sky' : null));
  private castersChanged = false;

  constructor(private readonly tree: BoxTree<Item>, private readonly onChange: (item: Item) => void) {}

  /** Takes in a mesh that changed. `joined` is whether it began or ceased to be a possible caster. */
  note(item: Item, mayCast: boolean, joined: boolean): void {
    const shell = mayCast ? item.mesh.shell : 'opaque';
    const glows = shell === 'clear' || (shell === 'auto' && item.glow !== 'none');
    const insideOut = shell === 'auto' && isInsideOut(item);
    const known = this.insideOut.get(item);
    this.castersChanged ||= joined;
    if (glows) this.glowing.add(item);
    else this.glowing.delete(item);
    if (!insideOut) this.insideOut.delete(item);
    else if (typeof known !== 'object') this.insideOut.set(item, known && (item.framesMoving > 2 || item.exemption) ? 'moving' : 'new');
    if (item.exemption === 'sky' ? !glows : !insideOut) item.exemption = null;
    this.skies.note(item);
  }

  review(eye: Float64Array): void {
    if (this.insideOut.size) this.insideOut.forEach(this.reviewOutline);
    if (this.glowing.size) this.skies.review(this.tree.bounds, eye);
    this.castersChanged = false;
  }

  private readonly reviewOutline = (known: Item | string, item: Item): void => {
    if (known === 'moving') this.insideOut.set(item, 'moved');
    if (typeof known === 'object' ? known.slot >= 0 && known.casts && boxesTouch(known.box, item.box)
      : !this.castersChanged && (known === 'alone' || known === 'moving')) return;
    const partner = outlined(item, this.tree);
    this.insideOut.set(item, partner ?? 'alone');
    if (partner || item.exemption === 'outline') this.exempt(item, partner && 'outline');
  };

  private exempt(item: Item, exemption: Item['exemption']): void {
    if (exemption === item.exemption) return;
    item.exemption = exemption;
    this.onChange(item);
  }
}
