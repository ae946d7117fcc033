import type { Geometry } from '../scene/geometry.js';
import type { Material } from '../scene/material.js';
import { BatchSet } from './batch.js';
import type { GeometryUsage, Item, MaterialUsage, Usage } from './item.js';
import { casterSurfaceOf, createLook, materialVersion, surfaceOf } from './look.js';
import { shapeOf } from './shape.js';
import { SURFACE, Surface } from './surface.js';

function leave<T>(usages: Map<T, Usage<T>>, usage: Usage<T> | null, item: Item): void {
  if (usage?.items.delete(item) && !usage.items.size) usages.delete(usage.source);
}

/** Sorts meshes into batches, and notices when a material or geometry that they use has changed. */
export class Batching {
  readonly surfaces = new BatchSet();
  readonly casters = new BatchSet();
  readonly materials = new Map<Material, MaterialUsage>();
  private readonly geometries = new Map<Geometry, GeometryUsage>();

  constructor(private readonly onChange: (item: Item) => void) {}

  /** Calls `onChange` for each mesh that must be assigned again. */
  review(): void {
    this.materials.forEach(this.checkMaterial);
    this.geometries.forEach(this.checkGeometry);
  }

  assign(item: Item, mirrored: boolean): void {
    const { mesh, pose, batch, casterBatch, sidedBatch, frameBatch } = item;
    const { material, geometry } = mesh;
    const { casters } = this;
    this.trackUsages(item);
    const { look } = item.material!;
    const { shape } = item.source!;
    const posed = (pose && pose.matrices.length > 1 ? SURFACE.SKINNED : 0) | (geometry.packed.morphTargets.length ? SURFACE.MORPHED : 0);
    const surface = surfaceOf(look, geometry, posed);
    const { EMISSIVE_MAP } = look.maps.defines;
    [item.red, item.green, item.blue] = material.color.map((part, i) => part * mesh.tint[i]);
    item.opacity = material.opacity;
    item.lit = !(surface.bits & SURFACE.UNLIT);
    const catches = surface.bits & SURFACE.CATCHER;
    const glows = material.type === 'unlit' ? !catches : Math.max(...material.emissive);
    item.glow = !glows ? 'none' : EMISSIVE_MAP ? 'mapped' : 'even';
    item.meshVersion = mesh.version;
    item.order = mesh.renderOrder;
    // Glass that fills its box has no parts that hide others, and need not write depth, which would hide what is sorted amiss.
    const simple = !!(surface.bits & SURFACE.GLASS) && shape.fullness > 0.5 && !pose && !(shape.solid && look.doubleSided);
    item.batch = this.surfaces.acquire(geometry, look, look.key, surface, mirrored, mesh.receiveShadow, simple);
    item.casterBatch = item.sidedBatch = item.frameBatch = null;
    const cutout = mesh.castShadow && geometry.packed.mode === 'triangles' && casterSurfaceOf(material, look, geometry, posed);
    item.tints = !!cutout && !!(cutout.bits & SURFACE.TINT);
    item.blocks = !!cutout && (!item.tints || cutout.readsMaps || !!geometry.packed.colors);
    if (cutout) {
      const key = cutout.cutsHoles ? look.cutoutKey : '';
      item.casterBatch = casters.acquire(geometry, look, key, cutout, false, false, false);
      // A closed body tints light once. Only a blended picture on two-sided walls, such as a cage's, counts on each.
      const solid = item.tints ? !cutout.readsMaps || !look.doubleSided || !!(cutout.bits & SURFACE.GLASS) : !cutout.cutsHoles && !pose;
      item.sidedBatch = casters.acquire(geometry, look, key, cutout, mirrored, false, shape.solid && solid);
      const frame = item.glow === 'mapped' && Surface.of(cutout.bits | SURFACE.GLOW_HOLES, { ...cutout.maps, EMISSIVE_MAP });
      if (frame) item.frameBatch = casters.acquire(geometry, look, look.key, frame, false, false, false);
    }
    this.surfaces.release(batch);
    for (const old of [casterBatch, sidedBatch, frameBatch]) casters.release(old);
  }

  release(item: Item): void {
    this.surfaces.release(item.batch);
    for (const batch of [item.casterBatch, item.sidedBatch, item.frameBatch]) this.casters.release(batch);
    leave(this.materials, item.material, item);
    leave(this.geometries, item.source, item);
  }

  private readonly checkMaterial = (usage: MaterialUsage): void => {
    if (usage.version === materialVersion(usage.source, usage.look)) return;
    const look = createLook(usage.source);
    if (look.key !== usage.look.key) usage.look = look;
    usage.version = materialVersion(usage.source, look);
    usage.items.forEach(this.onChange);
  };

  private readonly checkGeometry = (usage: GeometryUsage): void => {
    if (usage.version === usage.source.version) return;
    Object.assign(usage, { version: usage.source.version, shape: shapeOf(usage.source), convex: undefined, dome: undefined });
    usage.items.forEach(this.onChange);
  };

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
        this.geometries.set(geometry, { source: geometry, items: new Set(), version: geometry.version, shape: shapeOf(geometry) });
      }
      (item.source = this.geometries.get(geometry)!).items.add(item);
    }
  }
}
