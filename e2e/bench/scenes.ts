import {
  boxGeometry, cylinderGeometry, DirectionalLight, Mesh, PbrMaterial, type PerspectiveCamera, planeGeometry, PointLight, type Scene,
  type SceneNode, sphereGeometry, SpotLight, torusGeometry, type Vec3,
} from 'shadecast';
import { camera, range, sceneOf, seeded, turn } from '../kit/props.js';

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
function house(): Workload {
  const [side, room, height, door] = [10, 5, 2.8, 1.2];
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

export const WORKLOADS = { lamps, 'town': () => town(), 'hall-actor': () => hall('actor'), 'hall-lights': () => hall('lights'), house };
