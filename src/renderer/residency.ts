import type { Gpu } from '../passes/frame.js';
import type { Geometry } from '../scene/geometry.js';
import type { ImageSource } from '../scene/texture.js';
import { SRGB_MAP_COUNT } from '../spatial/look.js';
import type { SceneIndex } from '../spatial/scene-index.js';

/** A scene that the renderer has turned away from keeps its GPU copies for this many frames, in case it takes turns. */
const GRACE_FRAMES = 8;

/** Frees the GPU's copy of whatever no recently drawn scene uses, so that nothing but the renderer needs disposing. */
export class Residency {
  private recent: { index: SceneIndex; drawnAt: number; version: number }[] = [];
  private frame = 0;
  private goboVersion = -1;

  constructor(private readonly gpu: Gpu) {}

  /** Returns whether anything may have come or gone. */
  update(index: SceneIndex, gobos: { version: number; sources: ImageSource[] }): boolean {
    this.frame++;
    let known = false;
    let changed = gobos.version !== this.goboVersion;
    for (let i = 0; i < this.recent.length; i++) {
      const entry = this.recent[i];
      if (entry.index === index) entry.drawnAt = this.frame;
      known ||= entry.index === index;
      changed ||= entry.version !== entry.index.batches.version || this.frame - entry.drawnAt > GRACE_FRAMES;
    }
    if (!known) this.recent.push({ index, drawnAt: this.frame, version: -1 });
    if (known && !changed) return false;
    this.goboVersion = gobos.version;
    this.sweep(gobos.sources);
    return true;
  }

  private sweep(gobos: ImageSource[]): void {
    const geometries = new Set<Geometry>();
    const sources = [new Set(gobos), new Set<ImageSource>()];
    this.recent = this.recent.filter(({ drawnAt }) => this.frame - drawnAt <= GRACE_FRAMES);
    for (const entry of this.recent) {
      entry.version = entry.index.batches.version;
      for (const { geometry, look } of entry.index.batches.all.values()) {
        geometries.add(geometry);
        look.maps.forEach((map, slot) => map && sources[+(slot < SRGB_MAP_COUNT)].add(map.source));
      }
    }
    this.gpu.geometries.keepOnly(geometries);
    this.gpu.textures.keepOnly(sources);
  }
}
