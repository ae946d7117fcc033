import { boxesTouch, createBox, emptyBox, growBox, transformBox } from '../maths/box.js';
import { List } from '../maths/list.js';
import { isMirrored } from '../maths/types.js';
import { type Light, LightNode } from '../scene/light.js';
import { Mesh } from '../scene/mesh.js';
import type { SceneNode } from '../scene/node.js';
import type { Scene } from '../scene/scene.js';
import { sourceStamp } from '../scene/texture.js';
import { edits } from '../scene/tracked.js';
import { Batching } from './batching.js';
import { BoxTree, CASTER, DRAWN, GROUND, PLAIN, RECEIVER, UPRIGHT } from './box-tree.js';
import { ChangeLog, SHADOW_CHANGED, STILL_CHANGED } from './change-log.js';
import { Ground } from './ground.js';
import { Item } from './item.js';
import { Shells } from './shells.js';

/** A caster counts as still again after this many frames at rest. */
const SETTLE_FRAMES = 120;
/** Beyond this a coordinate's square overflows float32, so such a mesh is left out. */
const MAX_COORDINATE = 1e18;

const indices = new WeakMap<Scene, SceneIndex>();

function rolesOf({ casts, lit, batch, exemption, ground, glow }: Item): number {
  const receives = lit && batch!.receives && exemption !== 'sky';
  const place = ground ? 1 << GROUND : (casts || receives ? 1 << UPRIGHT : 0) | (glow === 'none' ? 1 << PLAIN : 0);
  return (1 << DRAWN) | (+casts << CASTER) | (+receives << RECEIVER) | place;
}

function cutoutStamp({ casterBatch }: Item): string | number | null {
  const maps = casterBatch?.surface.maps;
  return maps?.COLOR_MAP || maps?.OPACITY_MAP ? sourceStamp(casterBatch!.look.maps.slots[0].source) : null;
}

/** A scene flattened for drawing, kept current at a cost that follows what changed. Every renderer of the scene shares it. */
export class SceneIndex {
  readonly tree = new BoxTree<Item>();
  readonly log = new ChangeLog();
  readonly batching = new Batching((item) => {
    item.meshVersion = -1;
    this.queue.push(item.mesh);
  });
  readonly batches = this.batching.surfaces;
  readonly casterBatches = this.batching.casters;
  readonly ground = new Ground((item) => this.recast(item));
  readonly shells = new Shells(this.tree, (item) => this.recast(item));
  /** Casters that moved lately. */
  readonly movers: Item[] = [];
  /** Casters that let some light through. */
  readonly tinters: Item[] = [];
  /** In order of creation, hidden ones included. Replaced when one comes or goes. */
  lights: readonly Light[] = [];
  /** Rises whenever a mesh changes. */
  version = 0;
  casterTriangles = 0;
  /** Counts updates. */
  tick = 0;

  private readonly queue = new List<SceneNode>();
  private readonly items = new Map<Mesh, Item>();
  /** Items that can change without telling: skins, and cut-outs by a canvas or video. */
  private readonly polled = new Set<Item>();
  /** Around every mesh that has changed since a version, before and after; and the tree's bounds at that version. */
  private readonly touched = createBox();
  private touchedSince = 0;
  private readonly lastBounds = new Float64Array(6 * (UPRIGHT + 1));
  private editsSeen = -1;

  static of(scene: Scene): SceneIndex {
    if (!indices.has(scene)) indices.set(scene, new SceneIndex(scene));
    return indices.get(scene)!;
  }

  private constructor(readonly scene: Scene) {
    scene.listener = this.queue;
    scene.traverse((node) => this.queue.push(node));
  }

  /** `eye` is where the camera is, which tells a sky from a glowing thing. */
  update(eye: Float64Array): void {
    const { queue, tree } = this;
    this.tick++;
    this.touchedSince = this.version;
    emptyBox(this.touched, 0);
    if (this.editsSeen !== edits.count) this.batching.review();
    for (let i = 0; i < queue.length; i++) this.accept(queue.items[i]);
    queue.items.fill(this.scene, 0, queue.length);
    queue.length = 0;
    if (this.polled.size) this.polled.forEach(this.poll);
    this.editsSeen = edits.count;
    this.ground.review(eye);
    tree.refit();
    this.shells.review(eye);
    this.settleMovers();
    tree.refit();
    for (let i = 0; i < this.lastBounds.length; i++) {
      if (this.lastBounds[i] !== tree.bounds[i]) this.touchedSince = this.version;
      this.lastBounds[i] = tree.bounds[i];
    }
  }

  /** False only if, since that version, no mesh in the box has changed, and nor have the scene's bounds. */
  mayHaveChanged(box: Float64Array, version: number): boolean {
    return version !== this.version && (version < this.touchedSince || boxesTouch(box, this.touched));
  }

  private readonly poll = (item: Item): void => {
    if ((item.mesh.pose()?.version ?? 0) !== item.poseVersion || cutoutStamp(item) !== item.cutoutStamp) this.refresh(item);
  };

  private accept(node: SceneNode): void {
    const present = node.queue === this.scene.queue;
    if (present) {
      node.queued = false;
      node.world();
    }
    if (node instanceof Mesh) {
      let item = this.items.get(node);
      if (present && !item) this.items.set(node, (item = new Item(node)));
      if (item && present) this.refresh(item);
      else if (item) this.drop(item);
    } else if (node instanceof LightNode && present !== this.lights.includes(node as Light)) {
      this.changeLights(node as Light, present);
    }
  }

  private changeLights(light: Light, present: boolean): void {
    const { lights } = this;
    this.lights = present ? [...lights, light].sort((a, b) => a.serial - b.serial) : lights.filter((other) => other !== light);
  }

  private refresh(item: Item): void {
    const { mesh, box, casterBatch, sidedBatch, frameBatch, red, green, blue, opacity, ground, casts: cast } = item;
    const { geometry } = mesh;
    const pose = (item.pose = mesh.pose());
    const poseVersion = pose?.version ?? 0;
    item.matrix = pose?.anchor ?? mesh.world();
    const mirrored = pose ? pose.mirrored : isMirrored(item.matrix);
    const couldCast = !!casterBatch && item.slot >= 0;
    if (item.meshVersion !== mesh.version || item.batch?.mirrored !== mirrored) {
      this.batching.assign(item, mirrored);
      if (mesh.skin || cutoutStamp(item) !== null) this.polled.add(item);
      else this.polled.delete(item);
    }
    growBox(this.touched, 0, box, 0);
    if (pose) box.set(pose.box);
    else transformBox(box, 0, geometry.localBox(), 0, item.matrix);
    growBox(this.touched, 0, box, 0);
    let shown = mesh.shown() && geometry.elementCount > 0;
    for (let i = 0; i < 6; i++) shown &&= Math.abs(box[i]) < MAX_COORDINATE;
    const mayCast = shown && !!item.casterBatch;
    // What only glows may be the floor of a sky box.
    this.ground.note(item, shown && item.lit && (item.glow === 'none' || item.red + item.green + item.blue > 0));
    this.shells.note(item, mayCast, mayCast !== couldCast);
    this.setCasting(item, mayCast && !item.exemption);

    const stamp = cutoutStamp(item);
    const reshaped = item.worldVersion !== mesh.worldVersion || item.geometryVersion !== geometry.version
      || item.poseVersion !== poseVersion
      || stamp !== item.cutoutStamp;
    const rebatched = casterBatch !== item.casterBatch || sidedBatch !== item.sidedBatch || frameBatch !== item.frameBatch;
    const dyed = item.tints && (red !== item.red || green !== item.green || blue !== item.blue);
    const faded = dyed || (!!casterBatch?.surface.cutsHoles && opacity !== item.opacity);
    if (reshaped || rebatched || faded || cast !== item.casts || ground !== item.ground) this.logChange(item, cast);
    if (shown) this.tree.set(item, box, rolesOf(item));
    else this.tree.delete(item);
    item.worldVersion = mesh.worldVersion;
    item.geometryVersion = geometry.version;
    item.poseVersion = poseVersion;
    item.cutoutStamp = stamp;
    item.changedAt = ++this.version;
  }

  /** For a mesh that is the same, but has become or ceased to be the ground or a shell. */
  private recast(item: Item): void {
    const cast = item.casts;
    growBox(this.touched, 0, item.box, 0);
    this.setCasting(item, !!item.casterBatch && !item.exemption);
    if (cast || item.casts) this.log.add(item.box, 0, SHADOW_CHANGED | STILL_CHANGED);
    this.tree.set(item, item.box, rolesOf(item));
    this.version++;
  }

  private setCasting(item: Item, casts: boolean): void {
    this.casterTriangles -= item.castTriangles;
    item.casts = casts;
    item.castTriangles = casts ? (item.mesh.geometry.elementCount / 3) | 0 : 0;
    this.casterTriangles += item.castTriangles;
    const { tinters } = this;
    if ((casts && item.tints) === item.tinterAt >= 0) return;
    if (item.tinterAt < 0) {
      item.tinterAt = tinters.push(item) - 1;
      return;
    }
    (tinters[item.tinterAt] = tinters.at(-1)!).tinterAt = item.tinterAt;
    tinters.pop();
    item.tinterAt = -1;
  }

  /** Call it before the tree takes the new box. */
  private logChange(item: Item, cast: boolean): void {
    if (cast) this.log.add(this.tree.boxes, item.slot * 6, item.movedAt ? SHADOW_CHANGED : SHADOW_CHANGED | STILL_CHANGED);
    if (cast && item.casts && !item.movedAt) this.movers.push(item);
    if (item.movedAt !== this.tick) item.framesMoving = item.movedAt === this.tick - 1 ? Math.min(item.framesMoving + 1, 100) : 1;
    if (cast && item.casts) item.movedAt = this.tick;
    if (item.casts) this.log.add(item.box, 0, item.movedAt ? SHADOW_CHANGED : SHADOW_CHANGED | STILL_CHANGED);
  }

  private drop(item: Item): void {
    if (item.casts) this.log.add(item.box, 0, SHADOW_CHANGED | STILL_CHANGED);
    growBox(this.touched, 0, item.box, 0);
    this.ground.note(item, false);
    this.shells.note(item, false, item.casts);
    this.setCasting(item, false);
    this.tree.delete(item);
    this.batching.release(item);
    this.polled.delete(item);
    this.items.delete(item.mesh);
    this.version++;
  }

  private settleMovers(): void {
    const { movers } = this;
    for (let i = movers.length - 1; i >= 0; i--) {
      const item = movers[i];
      if (item.casts && this.tick - item.movedAt < SETTLE_FRAMES) continue;
      if (item.casts) this.log.add(item.box, 0, STILL_CHANGED);
      item.movedAt = 0;
      movers[i] = movers[movers.length - 1];
      movers.pop();
    }
  }
}
