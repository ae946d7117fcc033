import type { Geometry } from '../scene/geometry.js';
import type { Look } from './look.js';
import type { Surface } from './surface.js';

/** Meshes that one instanced draw can cover. */
export class Batch {
  /** Scratch for `DrawList`: how many instances it has in the list being built, and where the next goes. */
  count = 0;
  cursor = 0;
  users = 0;

  constructor(
    readonly key: string,
    readonly geometry: Geometry,
    /** For casters, this matters only where `surface` cuts holes. */
    readonly look: Look,
    readonly surface: Surface,
    /** Whether the transform turns the winding round. */
    readonly mirrored: boolean,
    /** In the camera's pass, whether it receives shadows. */
    readonly receives: boolean,
    /** In shadow passes, whether its back faces are hidden behind its front faces. For the camera, whether glass has a simple shape. */
    readonly solid: boolean,
  ) {}
}

/** The batches in use, by key. */
export class BatchSet {
  readonly all = new Map<string, Batch>();
  /** Rises when a batch comes or goes. */
  version = 0;

  acquire(geometry: Geometry, look: Look, lookKey: string, surface: Surface, mirrored: boolean, receives: boolean, solid: boolean): Batch {
    const key = `${geometry.serial} ${surface.id} ${+mirrored}${+receives}${+solid} ${lookKey}`;
    let batch = this.all.get(key);
    if (!batch) {
      this.all.set(key, (batch = new Batch(key, geometry, look, surface, mirrored, receives, solid)));
      this.version++;
    }
    batch.users++;
    return batch;
  }

  release(batch: Batch | null): void {
    if (!batch || --batch.users) return;
    this.all.delete(batch.key);
    this.version++;
  }
}
