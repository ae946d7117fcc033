import {
  boxGeometry, cylinderGeometry, DirectionalLight, Mesh, PbrMaterial, type PerspectiveCamera, planeGeometry, PointLight, type Scene,
  type SceneNode, sphereGeometry, SpotLight, torusGeometry, type Vec3,
} from 'shadecast';
import { camera, range, sceneOf, seeded, turn } from '../kit/props.js';
import { figures } from '../kit/rigs.js';

/** One description serves every engine: e2e/support/peers/adapter.ts says what the peers copy from it. */
export interface Workload {
  scene: Scene;
  camera: PerspectiveCamera;
  /** The nodes that `animate` moves. */
  moving: SceneNode[];
  animate(frame: number): void;
}

const circle = (angle: number, radius: number, y: number): Vec3 => [radius * Math.cos(angle), y, radius * Math.sin(angle)];

/** A floor, and `count` objects of five shapes and eight materials, one to each cell of a grid. */
function clutter(count: number, spacing: number, tallest: number) {
  const random = seeded(11);
  const shapes = [boxGeometry(), cylinderGeometry(0.5, 1, 0.5, 16), cylinderGeometry(0.6, 1, 0, 12), sphereGeometry(0.5, 16),
    torusGeometry(0.4, 0.15, 16)];
  const materials = range(8).map(() => new PbrMaterial({ color: [random(0.3, 1), random(0.3, 1), random(0.3, 1)] }));
  const side = Math.ceil(Math.sqrt(count));
  const along = (cell: number) => (cell - (side - 1) / 2 + random(-0.25, 0.25)) * spacing;
  return [new Mesh(planeGeometry((side + 8) * spacing)), ...range(count).map((i) => {
    const [width, height] = [random(0.25, 0.45) * spacing, random(0.3, 1) * tallest];
    return new Mesh(shapes[Math.floor(random(0, 5))], materials[i % 8], {
      position: [along(i % side), height / 2, along(Math.floor(i / side))],
      rotation: turn([0, 1, 0], random(0, 360)),
      scale: [width, height, width],
    });
  })];
}

function lamps(): Workload {
  const moving = range(3).map(() => new PointLight({ intensity: 25, range: 30 }));
  return {
    scene: sceneOf(...clutter(64, 2, 1.5), ...moving),
    camera: camera([9, 7, 11], [0, 0, 0], { far: 100 }),
    moving,
    animate: (frame) => moving.forEach((lamp, i) => lamp.position = circle(frame / 60 + i * 2.1, 3 + i, 3.5)),
  };
}

/** The same density at any count, so that more objects make a larger town. */
export function town(count = 3000, moves: 'camera' | 'cart' = 'camera'): Workload {
  const cart = new Mesh(boxGeometry(2));
  const eye = camera([0, 18, 60], [0, 0, 0], { near: 0.5, far: 300 });
  const scene = sceneOf(cart, new DirectionalLight({ intensity: 3, position: [3, 4, 2] }).lookAt([0, 0, 0]));
  for (const mesh of clutter(count, 7, 9)) scene.add(mesh);
  return {
    scene,
    camera: eye,
    moving: [moves === 'cart' ? cart : eye],
    animate(frame) {
      if (moves === 'cart') cart.position = circle(frame / 60, 10, 1);
      else Object.assign(eye, { position: circle(frame / 300, 60, 18) }).lookAt([0, 0, 0]);
    },
  };
}

function hall(moves: 'actor' | 'lights'): Workload {
  const spots = range(8).map(() => new SpotLight({ intensity: 60, range: 25, innerAngle: 22, outerAngle: 30 }));
  const points = range(8).map(() => new PointLight({ intensity: 8, range: 10 }));
  const actor = new Mesh(sphereGeometry(0.6), new PbrMaterial(), { position: [0, 2, 0] });
  const eye = camera([0, 8, 16], [0, 0, 0], { far: 100 });
  const placeLights = (time: number) => range(8).forEach((i) => {
    const angle = i * Math.PI / 4 + time;
    Object.assign(spots[i], { position: circle(angle, 9, 8) }).lookAt(circle(angle + 1, 4, 0));
    points[i].position = circle(0.4 - angle, 4 + i % 2 * 4, 2.8);
  });
  placeLights(0);
  return {
    scene: sceneOf(...clutter(225, 1.5, 1.4), actor, ...spots, ...points),
    camera: eye,
    moving: moves === 'actor' ? [actor, eye] : [...spots, ...points],
    animate(frame) {
      if (moves === 'lights') return placeLights(frame / 120);
      actor.position = circle(frame / 60, 3, 2);
      Object.assign(eye, { position: circle(1.5 + frame / 300, 16, 8) }).lookAt([0, 0, 0]);
    },
  };
}

/** Ten by ten rooms with no roof, each with a lamp, some furniture and a doorway in every wall. */
export function house(side = 10): Workload {
  const [room, height, door] = [5, 2.8, 1.2];
  const random = seeded(5);
  const middle = (cell: number) => (cell - (side - 1) / 2) * room;
  const plaster = new PbrMaterial({ color: [0.8, 0.78, 0.72] });
  const wood = new PbrMaterial({ color: [0.6, 0.4, 0.25] });
  // A stretch of wall runs from one doorway to the next, across a corner.
  const stretches = [boxGeometry(room - door, height, 0.2), boxGeometry(0.2, height, room - door)];
  const walls = range((side + 1) ** 2).flatMap((i) => stretches.map((stretch) =>
    new Mesh(stretch, plaster, { position: [middle(i % (side + 1) - 0.5), height / 2, middle(Math.floor(i / (side + 1)) - 0.5)] })));
  const shapes = [boxGeometry(1, 0.8, 0.6), cylinderGeometry(0.4, 0.8, 0.4, 16), sphereGeometry(0.4, 16)];
  const rooms = range(side * side).flatMap((i) => {
    const [x, z] = [middle(i % side), middle(Math.floor(i / side))];
    const furniture = shapes.map((shape, at) => {
      const [across, y, along] = circle(at * 2.1 + random(0, 1), random(1, 1.7), 0.4);
      return new Mesh(shape, wood, { position: [x + across, y, z + along], rotation: turn([0, 1, 0], random(0, 360)) });
    });
    return [...furniture, new PointLight({ position: [x, 2.3, z], intensity: 10, range: 6, color: [1, random(0.7, 1), random(0.5, 1)] })];
  });
  const walker = new Mesh(cylinderGeometry(0.3, 1.7, 0.3, 16), wood);
  const eye = camera([0, 45, 25], [0, 0, 0], { near: 1, far: 150 });
  return {
    scene: sceneOf(new Mesh(planeGeometry((side + 1) * room), plaster), ...walls, ...rooms, walker),
    camera: eye,
    moving: [walker, eye],
    animate(frame) {
      walker.position = [20 * Math.sin(frame / 600), 0.85, room / 2 + 0.2];
      Object.assign(eye, { position: circle(1.5 + frame / 300, 25, 45) }).lookAt([0, 0, 0]);
    },
  };
}

/** Something that walks on the spot: `stride` poses it at a phase of its walk, in radians, by moving `joints`. */
export interface Walker {
  root: SceneNode;
  joints: SceneNode[];
  stride(phase: number): void;
}

/** Ten rows of ten, each out of step with the rest, under a sun and a spot. */
export function crowd(walkers: Walker[] = figures(100, new PbrMaterial({ color: [0.8, 0.5, 0.3] }))): Workload {
  const sun = new DirectionalLight({ intensity: 2, position: [3, 4, 2] }).lookAt([0, 0, 0]);
  const spot = new SpotLight({ intensity: 150, range: 30, position: [-6, 10, 4], innerAngle: 30, outerAngle: 40 }).lookAt([0, 0, 0]);
  return {
    scene: sceneOf(new Mesh(planeGeometry(30)), sun, spot, ...walkers.map(({ root }) => root)),
    camera: camera([0, 8, 15], [0, 0, 1], { far: 60 }),
    moving: walkers.flatMap(({ root, joints }) => [root, ...joints]),
    animate: (frame) => walkers.forEach(({ root, stride }, i) => {
      root.position = [(i % 10 - 4.5) * 1.5, 0, (Math.floor(i / 10) - 4.5) * 1.5 + Math.sin(frame / 120)];
      stride(i + frame / 10);
    }),
  };
}

/** Points over a floor that fills the view, a block beside each. The more there are the less far they reach, so that two light a pixel. */
export function pools(count: number): Workload {
  const [width, depth] = [32, 18];
  const spread = (i: number, total: number) => [((i + 0.5) / total - 0.5) * width, ((i + 0.5) * 0.618034 % 1 - 0.5) * depth];
  const places = range(count).map((i) => spread(i, count));
  // The radius within which a point of the floor has two lamps, on average.
  const samples = range(1000).map((i) => spread(i, 1000));
  const distances = samples.flatMap(([x, z]) => places.map((place) => Math.hypot(place[0] - x, place[1] - z))).sort((a, b) => a - b);
  const radius = distances[2 * samples.length];
  const [block, height] = [boxGeometry(radius / 6), radius / 2];
  const eye = camera([0, 60, 0], [0, 0, 0], { fov: 2 * Math.atan(depth / 120) * 180 / Math.PI, near: 10, far: 100 });
  return {
    scene: sceneOf(new Mesh(planeGeometry(2 * width)), ...places.flatMap(([x, z]) => [
      new PointLight({ position: [x, height, z], range: Math.hypot(radius, height), intensity: 2 * height ** 2 }),
      new Mesh(block, new PbrMaterial(), { position: [x + radius / 4, radius / 12, z] }),
    ])),
    camera: eye,
    moving: [eye],
    animate: (frame) => eye.position = [Math.sin(frame / 60) / 10, 60, 0],
  };
}

export const WORKLOADS = {
  lamps, 'town': () => town(), 'hall-actor': () => hall('actor'), 'hall-lights': () => hall('lights'), house, crowd,
};
