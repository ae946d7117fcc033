import type { Frame, Gpu } from '../passes/frame.js';
import type { Geometry } from '../scene/geometry.js';
import type { ImageSource } from '../scene/texture.js';
import type { Batch } from '../spatial/batch.js';
import type { Look } from '../spatial/look.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { POSED, SURFACE } from '../spatial/surface.js';

/** A scene that the renderer has turned away from keeps its GPU copies for this many frames, in case it takes turns. */
const GRACE_FRAMES = 8;

/** Uploads what a frame draws, and frees what no recently drawn scene uses, so that nothing but the renderer needs disposing. */
export class Residency {
  private recent: { index: SceneIndex; drawnAt: number; version: number }[] = [];
  private frame = 0;
  private gobos: ImageSource[][] = [];

  constructor(private readonly gpu: Gpu) {}

  update({ index, drawList, visible, shadows }: Frame, gobos: ImageSource[][]): void {
    if (this.freeUnused(index, gobos)) {
      // Reused lists still name the meshes of earlier frames beyond their ends, and would keep removed ones alive.
      visible.trim();
      drawList.trim();
      shadows.trim();
    }
    this.gpu.geometries.uploadInstances(drawList);
    for (let i = 0; i < drawList.draws.length; i++) this.upload(drawList.draws.items[i].batch);
  }

  upload({ geometry, look, surface }: Batch): void {
    const { geometries, textures, coverages } = this.gpu;
    const { slots } = look.maps;
    geometries.upload(geometry);
    if (surface.bits & POSED) geometries.rigs.upload(geometry);
    if (surface.readsMaps) for (let i = 0; i < slots.length; i++) textures.upload(slots[i].source, slots[i].srgb);
    if (surface.bits & SURFACE.COVERAGE) coverages.reserve(look);
  }

  /** Returns whether anything may have come or gone. */
  private freeUnused(index: SceneIndex, gobos: ImageSource[][]): boolean {
    this.frame++;
    let known = false;
    let changed = gobos !== this.gobos;
    for (let i = 0; i < this.recent.length; i++) {
      const entry = this.recent[i];
      if (entry.index === index) entry.drawnAt = this.frame;
      known ||= entry.index === index;
      changed ||= entry.version !== entry.index.batches.version || this.frame - entry.drawnAt > GRACE_FRAMES;
    }
    if (!known) this.recent.push({ index, drawnAt: this.frame, version: -1 });
    if (known && !changed) return false;
    this.gobos = gobos;
    this.sweep();
    return true;
  }

  private sweep(): void {
    const geometries = new Set<Geometry>();
    const cutouts: Look[] = [];
    const sources = this.gobos.map((pictures) => new Set(pictures));
    this.recent = this.recent.filter(({ drawnAt }) => this.frame - drawnAt <= GRACE_FRAMES);
    for (const entry of this.recent) {
      entry.version = entry.index.batches.version;
      for (const { geometry, look } of entry.index.batches.all.values()) {
        geometries.add(geometry);
        for (const { source, srgb } of look.maps.slots) sources[+srgb].add(source);
        if (look.solidAlpha) cutouts.push(look);
      }
    }
    this.gpu.geometries.keepOnly(geometries);
    this.gpu.textures.keepOnly(sources);
    this.gpu.coverages.keepOnly(cutouts);
  }
}
