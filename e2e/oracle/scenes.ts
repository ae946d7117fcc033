import {
  boxGeometry, cylinderGeometry, Geometry, Mesh, planeGeometry, SceneNode, sphereGeometry, torusGeometry, type Vec3,
} from 'shadecast';
import { box, camera, floor, light, type LightType, matte, plus, range, sceneOf, seeded, times, turn } from '../kit/props.js';

type Random = ReturnType<typeof seeded>;

/** A smooth, open sheet over X and Z. */
function relief(size: number, cells: number, heightAt: (x: number, z: number) => number) {
  const side = cells + 1;
  const points = range(side * side).map((i) => [(i % side / cells - 0.5) * size, (Math.floor(i / side) / cells - 0.5) * size]);
  const normalAt = (x: number, z: number) => {
    const normal: Vec3 = [heightAt(x - 0.01, z) - heightAt(x + 0.01, z), 0.02, heightAt(x, z - 0.01) - heightAt(x, z + 0.01)];
    return times(normal, 1 / Math.hypot(...normal));
  };
  return new Geometry({
    positions: points.flatMap(([x, z]) => [x, heightAt(x, z), z]),
    normals: points.flatMap(([x, z]) => normalAt(x, z)),
    indices: range(cells * cells).map((i) => i + Math.floor(i / cells)).flatMap((a) => [a, a + side, a + 1, a + 1, a + side, a + side + 1]),
  });
}

/** One shape to each cell of a 5 x 5 grid. Half stand on the floor, some sunk into it; the rest tumble above, some mirrored. */
function scatter(random: Random, shapes: Geometry[], material = matte()) {
  return range(25).map((i) => {
    const size = random(0.7, 1.3);
    const standing = random() < 0.5;
    const [x, z] = [i % 5 - 2, Math.floor(i / 5) - 2].map((cell) => cell * 2 + random(-0.5, 0.5));
    return new Mesh(shapes[i % shapes.length], material, {
      position: [x, standing ? size * (random() < 0.5 ? 0.5 : 0.3) : random(0.8, 1.8), z],
      rotation: turn(standing ? [0, 1, 0] : [random(-1, 1), random(-1, 1), random(-1, 1)], random(0, 360)),
      scale: [random() < 0.2 ? -size : size, size, size * random(0.6, 1.2)],
    });
  });
}

const solids = () => [boxGeometry(), sphereGeometry(0.5, 24), cylinderGeometry(0.35, 1), torusGeometry(), cylinderGeometry(0.5, 1, 0, 12),
  boxGeometry(0.1, 1, 1.4)];
const sheets = () => [planeGeometry(1.3), relief(1.3, 10, (x, z) => 0.7 * (x * x - z * z)), relief(1.3, 12, (x) => 0.12 * Math.sin(x * 7))];

/** Turned inside out, so that it is seen from within. */
export function room(size: Vec3, position: Vec3) {
  const { positions, normals, indices } = boxGeometry(...size).data;
  const inward = new Geometry({ positions, normals: Array.from(normals!, (n) => -n), indices: Array.from(indices!).reverse() });
  return new Mesh(inward, matte(), { position });
}

interface Layout {
  meshes(random: Random): SceneNode[];
  /** The light's distance from the middle, and its height. */
  light?: [number, number];
  /** Lengths are multiplied by this, and then the whole is moved. */
  scale?: number;
  offset?: Vec3;
}

const yard = (random: Random) => [floor(30), ...scatter(random, solids())];

const LAYOUTS = {
  'solids': { meshes: yard },
  'low-light': { meshes: yard, light: [9, 2.4] },
  'sheets': { meshes: (random) => [floor(30), ...scatter(random, sheets())] },
  'two-sided': {
    meshes(random) {
      const material = matte({ doubleSided: true });
      return [new Mesh(planeGeometry(30), material), ...scatter(random, [...solids(), ...sheets()], material)];
    },
  },
  // A level floor need not be in the maps at all; this one has to be.
  'slope': { meshes: (random) => [new SceneNode({ rotation: turn([1, 0, 0.4], 9) }).add(...yard(random))] },
  'hills': {
    meshes(random) {
      const [a, b] = [random(0, 6), random(0, 6)];
      const heightAt = (x: number, z: number) => 0.7 * Math.sin(x * 0.9 + a) * Math.cos(z * 0.8 + b) + 0.1 * Math.sin(x * 2 + z * 3);
      return [new Mesh(relief(30, 96, heightAt), matte())];
    },
    light: [9, 3.5],
  },
  'pergola': {
    meshes: (random) => [
      floor(30),
      box([10, 2.5, 0.1], [0, 1.2, -4.5]),
      ...range(9).map((i) => box([0.2, 0.1, 8], [i - 4 + random(-0.1, 0.1), 2.5, -0.5])),
      ...range(6).map((i) => box([0.12, 2.5, 0.12], [(i % 3 - 1) * 4, 1.25, i < 3 ? 3.3 : -1])),
      ...range(6).map((i) => box([2, 0.2, 3 - i * 0.4], [1.5, 0.1 + i * 0.2, -i * 0.2])),
    ],
  },
  'tiny': { meshes: yard, scale: 0.01 },
  'huge': { meshes: yard, scale: 100 },
  'far-off': { meshes: yard, offset: [100_000.3, 250.7, -100_000.9] },
} satisfies Record<string, Layout>;

export type LayoutName = keyof typeof LAYOUTS;

export function oracleScene(name: LayoutName, type: LightType, seed: number) {
  const random = seeded(seed);
  const { meshes, light: [distance, height] = [5, 7], scale = 1, offset = [0, 0, 0] }: Layout = LAYOUTS[name];
  const place = (point: Vec3) => plus(times(point, scale), offset);
  const bearing = random(-0.5, 0.5) + (random() < 0.5 ? 0 : Math.PI);
  const source = light(type, place([distance * Math.cos(bearing), height, distance * Math.sin(bearing)]), place([0, 0, 0]), 40);
  const eye = camera(place([random(-3, 3), random(5, 6.5), 9]), place([0, 0, 0.5]), { near: 0.1 * scale, far: 60 * scale });
  const root = new SceneNode({ position: offset, scale: [scale, scale, scale] }).add(...meshes(random));
  return { scene: sceneOf(root, source), camera: eye, source, scale };
}
