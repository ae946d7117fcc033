// Learns about a model by casting a few hundred rays into it, which gives the same answers on every device.
import { vec3 } from 'gl-matrix';
import { type Bounds, type Light, type Material, Mesh, PerspectiveCamera, type SceneNode, type Vec3 } from 'shadecast';
import { type Hit, pick } from 'shadecast/controls';
import { along, between, fromAngles, RADIANS, toAngles, unit, type View } from '../controls/view.js';
import { directionOf, positionOf } from './pose.js';

export interface Room extends View {
  /** Places for lamps under the ceiling, if it has one. */
  lamps: Vec3[];
}

const [UP, DOWN]: Vec3[] = [[0, 1, 0], [0, -1, 0]];
const AROUND = Array.from({ length: 16 }, (_, i) => fromAngles((i * Math.PI) / 8 + 0.05, 0));
/** Where a room is tried, as shares of its width and depth. */
const SPOTS = [0.08, 0.22, 0.36, 0.5, 0.64, 0.78, 0.92];
/** In the file's metres. The inside of anything lower is a cabin or a case. */
const LOWEST_ROOM = 1.9;
/** The brightest fifth or so of the picture is exposed to a little above this. */
const BRIGHT = 0.7;
const LIGHTS_TRACED = 4;
const MOST_LAMPS = 8;

export function materialsIn(root: SceneNode): Set<Material> {
  const materials = new Set<Material>();
  root.traverse((node) => void (node instanceof Mesh && materials.add(node.material)));
  return materials;
}

const isSolid = ({ material }: Mesh): boolean => material.alphaMode !== 'blend' && !(material.type === 'pbr' && material.transmission);
const percentile = (values: number[], share: number): number => values.sort((a, b) => a - b)[Math.floor(share * (values.length - 1))];

export class Survey {
  private readonly eye: PerspectiveCamera;
  private readonly sides: Vec3;
  private readonly size: number;

  constructor(private readonly root: SceneNode, private readonly bounds: Bounds) {
    this.sides = between(bounds.min, bounds.max);
    this.size = Math.max(...this.sides);
    this.eye = new PerspectiveCamera({ near: this.size / 2000, far: Infinity });
  }

  cast(from: Vec3, direction: Vec3, filter?: (mesh: Mesh) => boolean): Hit | null {
    this.eye.position = from;
    return pick([0.5, 0.5], this.root, this.eye.lookAt(along(from, direction, this.size)), { width: 1, height: 1 }, { filter });
  }

  /** What a grid of rays over a wide picture meets. */
  seenFrom({ position, target }: View, fov: number): Hit[] {
    const { yaw, pitch } = toAngles(between(position, target));
    const [forward, right, up] = [fromAngles(yaw, pitch), fromAngles(yaw - Math.PI / 2, 0), fromAngles(yaw, pitch + Math.PI / 2)];
    const step = Math.tan((fov * RADIANS) / 2) / 4;
    const rays = Array.from({ length: 77 }, (_, i) =>
      along(along(forward, right, ((i % 11) - 5) * step), up, (Math.floor(i / 11) - 3) * step));
    return rays.flatMap((ray) => this.cast(position, ray, isSolid) ?? []);
  }

  /** A view from inside, or null unless most of the model is rooms. */
  findRoom(): Room | null {
    const { bounds: { min }, sides } = this;
    if (sides[1] < LOWEST_ROOM) return null;
    // A stray object far off widens the bounds, so only places that have something below them count.
    const places = SPOTS.flatMap((x) => SPOTS.flatMap((z) => {
      const position: Vec3 = [min[0] + x * sides[0], min[1] + 0.55 * sides[1], min[2] + z * sides[2]];
      const floor = this.cast(position, DOWN);
      return floor || this.cast(position, UP) ? [{ position, drop: (floor?.normal[1] ?? 0) > 0.95 ? floor!.distance / sides[1] : 0 }] : [];
    }));
    const spots = places.filter(({ drop }) => drop > 0.15).flatMap(({ position, drop }) => {
      const walls = AROUND.map((direction) => this.cast(position, direction)?.distance ?? 0);
      const headroom = this.cast(position, UP)?.distance ?? 0;
      return walls.filter(Boolean).length >= (headroom ? 0.7 : 0.8) * AROUND.length ? [{ position, drop, walls, headroom }] : [];
    });
    // An open box has walls and a floor too, but nothing stands in it.
    const drops = spots.map(({ drop }) => drop);
    const isLivedIn = spots.some(({ headroom }) => headroom) || Math.max(...drops) - Math.min(...drops) > 0.08;
    if (spots.length < Math.max(0.5 * places.length, 4) || !isLivedIn) return null;
    if (!this.facesInwards(spots.map(({ position }) => position))) return null;
    // The deepest view that is also wide: a corner, looking across the largest room.
    const views = spots.flatMap(({ position, walls }) => walls.map((ahead, i) => {
      const [left, right] = [walls.at(i - 1)!, walls[(i + 1) % walls.length]];
      return { position, direction: AROUND[i], ahead, score: Math.sqrt(ahead) + Math.sqrt(left) + Math.sqrt(right) };
    }));
    const { position, direction, ahead } = views.reduce((best, view) => (view.score > best.score ? view : best));
    // A near target, so that orbiting looks around instead of leaving through a wall.
    const target = along(position, along(direction, DOWN, 0.2), Math.min(ahead / 2, 0.15 * sides[1]));
    const clearance = ({ walls }: (typeof spots)[number]): number => Math.min(...walls.filter(Boolean));
    const lamps: Vec3[] = [];
    const roofed = spots.filter(({ headroom }) => headroom);
    for (const spot of roofed.length < spots.length / 2 ? [] : roofed.sort((a, b) => clearance(b) - clearance(a))) {
      const lamp = along(spot.position, UP, 0.6 * spot.headroom);
      if (lamps.every((other) => vec3.distance(other, lamp) > sides[1]) && lamps.length < MOST_LAMPS) lamps.push(lamp);
    }
    return { position, target, lamps };
  }

  /** The exposure for what these rays met, in half stops; 1 if the lights are near enough to that already. */
  meter(hits: Hit[], lights: readonly Light[]): number {
    const levels = hits.map((hit) => {
      const { color, colorMap } = hit.mesh.material;
      const arriving = lights.filter((light) => light.shown()).map((light) => this.arriving(light, hit)).sort((a, b) => b.lux - a.lux);
      const lux = arriving.slice(0, LIGHTS_TRACED).reduce((sum, each) => sum + (each.lux && each.isClear() ? each.lux : 0), 0);
      // A black thing should stay black, and a texture is seldom white.
      return (lux / Math.PI) * Math.max(0.35, Math.max(...color) * (colorMap ? 0.6 : 1));
    }).filter((level) => level > 0);
    const stops = levels.length ? Math.floor(2 * Math.log2(BRIGHT / percentile(levels, 0.85))) / 2 : 0;
    return stops >= 0 && stops <= 2 ? 1 : Math.min(Number((2 ** stops).toPrecision(2)), 1000);
  }

  private arriving(light: Light, { point, normal }: Hit): { lux: number; isClear(): boolean } {
    const isSun = light.type === 'directional';
    const offset = isSun ? between(directionOf(light), [0, 0, 0]) : between(point, positionOf(light));
    const [towards, distance] = [unit(offset), Math.hypot(...offset) || 1];
    let lux = light.intensity * Math.max(...light.color) * Math.max(vec3.dot(normal, towards), 0);
    if (!isSun) lux *= Math.max(1 - (distance / light.range) ** 4, 0) / distance ** 2;
    if (light.type === 'spot' && -vec3.dot(towards, directionOf(light)) < Math.cos(light.outerAngle * RADIANS)) lux = 0;
    // What is close around a lamp is its bulb or shade.
    return { lux, isClear: () => (this.cast(point, towards, isSolid)?.distance ?? Infinity) >= (isSun ? Infinity : 0.85 * distance) };
  }

  /** The inside of a solid looks like a room too, if its material is two-sided; but then all that is seen is the backs of faces. */
  private facesInwards(positions: Vec3[]): boolean {
    const twoSided = [...materialsIn(this.root)].filter((material) => material.doubleSided);
    const rays = positions.flatMap((position) => AROUND.filter((_, i) => i % 4 === 0).map((ray) => [position, along(ray, DOWN, 0.5)]));
    for (const material of twoSided) material.doubleSided = false;
    const fronts = rays.filter(([position, direction]) => this.cast(position, direction)).length;
    for (const material of twoSided) material.doubleSided = true;
    return fronts >= 0.1 * rays.length;
  }
}
