import { type Bounds, SceneNode, type Vec3 } from 'shadecast';
import type { Animation, GltfModel } from 'shadecast/gltf';

/** A model that the user opened, in a holder that cancels its units and origin. */
export class UserModel {
  readonly name: string;
  readonly node = new SceneNode({ name: 'user model' });
  readonly clips: readonly Animation[];
  /** The clips that play. */
  playing: readonly Animation[];
  private readonly loaded: GltfModel;
  private readonly bounds: Bounds;

  constructor(name: string, loaded: GltfModel) {
    this.name = name;
    this.loaded = loaded;
    this.clips = loaded.animations;
    this.playing = this.clips.slice(0, 1);
    this.seek(0);
    const bounds = loaded.root.computeBounds();
    const longest = bounds ? Math.max(...bounds.max.map((high, axis) => high - bounds.min[axis])) : 0;
    if (!bounds || !(longest > 0 && longest < Infinity)) {
      loaded.dispose();
      throw new Error(`${name} has no meshes to show. Export it again with its geometry included.`);
    }
    this.bounds = bounds;
    this.node.add(loaded.root);
  }

  get duration(): number {
    return Math.max(0, ...this.playing.map((clip) => clip.duration));
  }

  /** Centres the model over a point, with its lowest vertex on it and its longest side `size`. Returns where it then is. */
  standAt([x, y, z]: Vec3, size: number): Bounds {
    const { min, max } = this.bounds;
    const sides = max.map((high, axis) => high - min[axis]);
    const scale = size / Math.max(...sides);
    const [width, height, depth] = sides.map((side) => side * scale);
    // A flat model in the floor's own plane would fight with it for depth.
    const base = height < size / 1000 ? y + size / 200 : y;
    const low: Vec3 = [x - width / 2, base, z - depth / 2];
    this.node.scale = [scale, scale, scale];
    this.node.position = low.map((value, axis) => value - min[axis] * scale);
    return { min: low, max: [x + width / 2, base + height, z + depth / 2] };
  }

  /** Where the timeline is at this time: it loops, but can rest on its very end. */
  timeAt(seconds: number): number {
    const { duration } = this;
    return seconds <= duration ? seconds : duration && seconds % duration;
  }

  seek(seconds: number): void {
    for (const clip of this.playing) clip.seek(Math.min(this.timeAt(seconds), clip.duration));
  }

  play(clips: readonly Animation[]): void {
    this.seek(0);
    this.playing = clips;
  }

  dispose(): void {
    this.loaded.dispose();
  }
}
