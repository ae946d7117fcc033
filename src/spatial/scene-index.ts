import { createBox, isLevel, transformBox } from '../maths/box.js';
import { List } from '../maths/list.js';
import { isMirrored } from '../maths/types.js';
import type { Geometry } from '../scene/geometry.js';
import { type Light, LightNode } from '../scene/light.js';
import { Mesh } from '../scene/mesh.js';
import type { SceneNode } from '../scene/node.js';
import type { Scene } from '../scene/scene.js';
import { sourceStamp } from '../scene/texture.js';
import { edits } from '../scene/tracked.js';
import { BatchSet } from './batch.js';
import { BoxTree, CASTER, DRAWN, LEVEL, RECEIVER, UPRIGHT } from './box-tree.js';
import { ChangeLog, SHADOW_CHANGED, STILL_CHANGED } from './change-log.js';
import { type GeometryUsage, Item, type MaterialUsage, type Usage } from './item.js';
import { casterSurfaceOf, createLook, cutoffOf, materialVersion, surfaceOf } from './look.js';
import { isSolid } from './solidity.js';
import { SURFACE } from './surface.js';

/** A caster counts as still again after this many frames at rest. */
const SETTLE_FRAMES = 120;
/** Beyond this a coordinate's square overflows float32, so such a mesh is left out. */
const MAX_COORDINATE = 1e18;

const indices = new WeakMap<Scene, SceneIndex>();
const box = createBox();

function leave<T>(usages: Map<T, Usage<T>>, usage: Usage<T> | null, item: Item): void {
  if (usage?.items.delete(item) && !usage.items.size) usages.delete(usage.source);
}

/** A scene flattened for drawing, kept current at a cost that follows what changed. Every renderer of the scene shares it. */
export class SceneIndex {
  readonly tree = new BoxTree<Item>();
  readonly log = new ChangeLog();
  readonly batches = new BatchSet();
  readonly casterBatches = new BatchSet();
  readonly materials = new Map<Mesh['material'], MaterialUsage>();
  /** Casters that moved lately. */
  readonly movers: Item[] = [];
  /** In order of creation, hidden ones included. Replaced when one comes or goes. */
  lights: readonly Light[] = [];
  /** Rises whenever a mesh changes. */
  version = 0;

  private readonly queue = new List<SceneNode>();
  private readonly items = new Map<Mesh, Item>();
  private readonly geometries = new Map<Geometry, GeometryUsage>();
  /** Items that can change without telling: skins, and cut-outs by a canvas or video. */
  private readonly polled = new Set<Item>();
  private editsSeen = -1;
  private tick = 0;

  static of(scene: Scene): SceneIndex {
    if (!indices.has(scene)) indices.set(scene, new SceneIndex(scene));
    return indices.get(scene)!;
  }

  private constructor(readonly scene: Scene) {
    scene.listener = this.queue;
    scene.traverse((node) => this.queue.push(node));
  }

  update(): void {
    const { queue } = this;
    this.tick++;
    if (this.editsSeen !== edits.count) {
      this.materials.forEach(this.checkMaterial);
      this.geometries.forEach(this.checkGeometry);
    }
    for (let i = 0; i < queue.length; i++) this.accept(queue.items[i]);
    queue.items.fill(this.scene, 0, queue.length);
    queue.length = 0;
    if (this.polled.size) this.polled.forEach(this.poll);
    this.editsSeen = edits.count;
    this.settleMovers();
    this.tree.refit();
  }

  private readonly checkMaterial = (usage: MaterialUsage): void => {
    if (usage.version === materialVersion(usage.source, usage.look)) return;
    const look = createLook(usage.source);
    if (look.key !== usage.look.key) usage.look = look;
    usage.version = materialVersion(usage.source, look);
    usage.items.forEach(this.rebatchLater);
  };

  private readonly checkGeometry = (usage: GeometryUsage): void => {
    if (usage.version === usage.source.version) return;
    usage.version = usage.source.version;
    usage.solid = isSolid(usage.source);
    usage.items.forEach(this.rebatchLater);
  };

  private readonly rebatchLater = (item: Item): void => {
    item.meshVersion = -1;
    this.queue.push(item.mesh);
  };

  private readonly poll = (item: Item): void => {
    if (item.mesh.posed().version !== item.geometryVersion || this.cutoutStamp(item) !== item.cutoutStamp) this.refresh(item);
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
    const { mesh } = item;
    const { casterBatch, sidedBatch, opacity } = item;
    const geometry = mesh.posed();
    const mirrored = isMirrored(item.matrix) !== mesh.poseMirrored;
    if (item.meshVersion !== mesh.version || item.batch?.mirrored !== mirrored || item.batch.geometry !== geometry) {
      this.rebatch(item, geometry, mirrored);
    }
    transformBox(box, 0, geometry.localBox(), 0, item.matrix);
    let shown = mesh.shown() && geometry.elementCount > 0;
    for (let i = 0; i < 6; i++) shown &&= Math.abs(box[i]) < MAX_COORDINATE;

    const stamp = this.cutoutStamp(item);
    const cast = casterBatch && item.slot >= 0;
    const casts = item.casterBatch && shown;
    const reshaped = item.worldVersion !== mesh.worldVersion || item.geometryVersion !== geometry.version || stamp !== item.cutoutStamp;
    const rebatched = casterBatch !== item.casterBatch || sidedBatch !== item.sidedBatch;
    if (reshaped || rebatched || (casterBatch?.surface.bits && opacity !== item.opacity)) {
      if (cast) this.log.add(this.tree.boxes, item.slot * 6, item.movedAt ? SHADOW_CHANGED : SHADOW_CHANGED | STILL_CHANGED);
      if (cast && casts && !item.movedAt) this.movers.push(item);
      if (cast && casts) item.movedAt = this.tick;
      if (casts) this.log.add(box, 0, item.movedAt ? SHADOW_CHANGED : SHADOW_CHANGED | STILL_CHANGED);
    }
    const receives = item.batch!.receives && !(item.batch!.surface.bits & SURFACE.UNLIT);
    item.level = isLevel(box, 0);
    const shape = casts || receives ? 1 << (item.level ? LEVEL : UPRIGHT) : 0;
    if (shown) this.tree.set(item, box, (1 << DRAWN) | (casts ? 1 << CASTER : 0) | (receives ? 1 << RECEIVER : 0) | shape);
    else this.tree.delete(item);
    item.worldVersion = mesh.worldVersion;
    item.geometryVersion = geometry.version;
    item.cutoutStamp = stamp;
    this.version++;
  }

  private rebatch(item: Item, geometry: Geometry, mirrored: boolean): void {
    const { mesh, batch, casterBatch, sidedBatch } = item;
    const { material } = mesh;
    this.trackUsages(item);
    const { look } = item.material!;
    [item.red, item.green, item.blue] = material.color;
    item.opacity = material.opacity;
    item.meshVersion = mesh.version;
    const surface = surfaceOf(look, geometry);
    item.batch = this.batches.acquire(geometry, look, look.key, surface, mirrored, mesh.receiveShadow, false);

    item.casterBatch = item.sidedBatch = null;
    if (mesh.castShadow && geometry.packed.mode === 'triangles' && material.opacity >= cutoffOf(material)) {
      const cutout = casterSurfaceOf(material, look, geometry);
      const key = cutout.bits ? look.cutoutKey : '';
      const solid = item.source!.solid && !cutout.bits && geometry === mesh.geometry;
      item.casterBatch = this.casterBatches.acquire(geometry, look, key, cutout, false, false, false);
      item.sidedBatch = this.casterBatches.acquire(geometry, look, key, cutout, mirrored, false, solid);
    }
    this.batches.release(batch);
    this.casterBatches.release(casterBatch);
    this.casterBatches.release(sidedBatch);
    if (mesh.skin || this.cutoutStamp(item) !== null) this.polled.add(item);
    else this.polled.delete(item);
  }

  private trackUsages(item: Item): void {
    const { material, geometry } = item.mesh;
    if (item.material?.source !== material) {
      leave(this.materials, item.material, item);
      if (!this.materials.has(material)) {
        const look = createLook(material);
        this.materials.set(material, { source: material, items: new Set(), version: materialVersion(material, look), look });
      }
      (item.material = this.materials.get(material)!).items.add(item);
    }
    if (item.source?.source !== geometry) {
      leave(this.geometries, item.source, item);
      if (!this.geometries.has(geometry)) {
        this.geometries.set(geometry, { source: geometry, items: new Set(), version: geometry.version, solid: isSolid(geometry) });
      }
      (item.source = this.geometries.get(geometry)!).items.add(item);
    }
  }

  private cutoutStamp({ casterBatch }: Item): string | number | null {
    return casterBatch?.surface.maps.COLOR_MAP ? sourceStamp(casterBatch.look.maps.slots[0].source) : null;
  }

  private drop(item: Item): void {
    if (item.casterBatch && item.slot >= 0) this.log.add(this.tree.boxes, item.slot * 6, SHADOW_CHANGED | STILL_CHANGED);
    this.tree.delete(item);
    this.batches.release(item.batch);
    this.casterBatches.release(item.casterBatch);
    this.casterBatches.release(item.sidedBatch);
    leave(this.materials, item.material, item);
    leave(this.geometries, item.source, item);
    this.polled.delete(item);
    this.items.delete(item.mesh);
    this.version++;
  }

  private settleMovers(): void {
    const { movers } = this;
    for (let i = movers.length - 1; i >= 0; i--) {
      const item = movers[i];
      const casts = item.casterBatch && item.slot >= 0;
      if (casts && this.tick - item.movedAt < SETTLE_FRAMES) continue;
      if (casts) this.log.add(this.tree.boxes, item.slot * 6, STILL_CHANGED);
      item.movedAt = 0;
      movers[i] = movers[movers.length - 1];
      movers.pop();
    }
  }
}
