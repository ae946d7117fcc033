import { type Bounds, type Camera, type Light, SceneNode, type Vec3 } from 'shadecast';
import type { Animation, GltfModel } from 'shadecast/gltf';
import { between, unit } from '../controls/view.js';
import type { State } from '../state/parameters.js';
import { axisOf } from './pose.js';
import { type Room, Survey } from './survey.js';

/** glTF has +Y up, but an exporter can be told to leave +Z up. Cameras give it away: their authors hold them level. */
function hasZUp(cameras: readonly Camera[]): boolean {
  const isLevel = (axis: number) => (camera: Camera): boolean =>
    Math.abs(unit(axisOf(camera, 0))[axis]) < 0.02 && unit(axisOf(camera, 1))[axis] > 0.1;
  const isTilted = (camera: Camera): boolean => Math.abs(unit(axisOf(camera, 0))[1]) > 0.2;
  return cameras.every(isLevel(2)) && cameras.some(isTilted);
}

/** A model that the user opened, in a holder that cancels its units and origin. */
export class UserModel {
  readonly name: string;
  readonly node = new SceneNode({ name: 'user model' });
  readonly clips: readonly Animation[];
  /** In the file's order, each clip that conflicts with none before it. */
  readonly together: Animation[] = [];
  readonly lights: readonly Light[];
  readonly cameras: readonly Camera[];
  readonly variants: readonly string[];
  /** Its longest side, in the file's units. */
  readonly size: number;
  private readonly loaded: GltfModel;
  private readonly bounds: Bounds;
  /** With the holder unscaled and at the origin. */
  private readonly room: Room | null;
  private playing: readonly Animation[] = this.together;

  constructor(name: string, loaded: GltfModel) {
    this.name = name;
    this.loaded = loaded;
    ({ animations: this.clips, lights: this.lights, cameras: this.cameras, variants: this.variants } = loaded);
    for (const clip of this.clips) if (!this.together.some((other) => other.conflictsWith(clip))) this.together.push(clip);
    for (const [i, light] of this.lights.entries()) light.name = this.nameOf(light) || `Light ${i + 1}`;
    this.seek(0);
    if (hasZUp(this.cameras)) this.node.rotation = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
    const bounds = this.node.add(loaded.root).computeBounds();
    this.size = bounds ? Math.max(...between(bounds.min, bounds.max)) : 0;
    if (!bounds || !(this.size > 0 && this.size < Infinity)) {
      loaded.dispose();
      throw new Error(`${name} has no meshes to show. Export it again with its geometry included.`);
    }
    this.bounds = bounds;
    this.room = new Survey(this.node, bounds).findRoom();
  }

  get duration(): number {
    return this.playing.reduce((longest, clip) => Math.max(longest, clip.duration), 0);
  }

  /** If it is a room, a view from within as it now stands. */
  get inside(): Room | null {
    const { room, node: { position, scale } } = this;
    const place = ([x, y, z]: Vec3): Vec3 => [position[0] + x * scale[0], position[1] + y * scale[0], position[2] + z * scale[0]];
    return room && { position: place(room.position), target: place(room.target), lamps: room.lamps.map(place) };
  }

  /** Whether it is a scene of its own, more than a thing to put in one. */
  get isScene(): boolean {
    return this.lights.length > 0 || this.cameras.length > 0 || !!this.room;
  }

  /** Centres the model over a point, with its lowest vertex on it and its longest side `size`. Returns where it then is. */
  standAt([x, y, z]: Vec3, size: number): Bounds {
    const { min, max } = this.bounds;
    const scale = size / this.size;
    const [width, height, depth] = between(min, max).map((side) => side * scale);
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
    const time = this.timeAt(seconds);
    for (const clip of this.playing) clip.seek(Math.min(time, clip.duration));
  }

  /** Takes the state's clip and variant. */
  choose({ clip, variant }: State): void {
    const playing = clip && this.clips[clip - 1] ? [this.clips[clip - 1]] : this.together;
    for (const each of this.playing) if (!playing.includes(each)) each.stop();
    this.playing = playing;
    const wanted = this.variants.find((name) => name === variant) ?? null;
    if (wanted !== (this.loaded.variant ?? null)) this.loaded.variant = wanted;
  }

  /** What a camera or light is called: by its node, or else by itself. */
  nameOf(node: SceneNode): string {
    const { camera, light } = this.loaded.contentsOf(node);
    return node.name || (camera ?? light)?.name || '';
  }

  dispose(): void {
    this.loaded.dispose();
  }
}
