import {
  boxGeometry, cylinderGeometry, Geometry, type Light, Mesh, planeGeometry, SceneNode, sphereGeometry, Texture, type Vec3,
} from 'shadecast';
import { camera, floor, image, light, matte, plus, range, sceneOf, seeded, stencil, turn } from '../kit/props.js';
import { LETTER_F } from '../kit/sets.js';
import { drawAfresh, View } from '../kit/view.js';

/** A scene, and every kind of edit that can change its shadows. Each edit picks its subject at random. */
function editableScene(seed: number) {
  const random = seeded(seed);
  const pick = <T>(list: readonly T[]) => list[Math.floor(random(0, list.length))];
  const spot = (low: number, high: number): Vec3 => [random(-3, 3), random(low, high), random(-3, 3)];
  const { data } = boxGeometry(0.9);
  const vertices = range(data.positions.length / 3);
  const deformable = new Geometry({
    ...data,
    morphTargets: [{ positions: Array.from(data.positions, (value, i) => (i % 3 ? 0 : value + 1)) }],
    joints: vertices.flatMap(() => [0, 0, 0, 0]),
    weights: vertices.flatMap(() => [1, 0, 0, 0]),
  });
  const geometries = [boxGeometry(0.8), sphereGeometry(0.5, 8), planeGeometry(1.4), cylinderGeometry(0.3, 1.2, 0.1, 6), deformable];
  const paint = new OffscreenCanvas(8, 8).getContext('2d')!;
  paint.fillStyle = 'white';
  paint.fillRect(0, 0, 4, 8);
  const ramp = new Texture(image(16, (u) => [255, 255, 255, u * 255]));
  const cutOuts = [ramp, new Texture(paint.canvas)].map((colorMap) => matte({ colorMap, alphaMode: 'mask', doubleSided: true }));
  const materials = [matte(), matte({ color: [1, 0.5, 0.2] }), ...cutOuts];
  const groups = range(3).map(() => new SceneNode());
  const newMesh = (i: number) => new Mesh(geometries[i % 5], materials[i % 4], { position: spot(0.4, 2) });
  const newLight = (type: Light['type']) => {
    const source = Object.assign(light(type, spot(3.5, 6), spot(0, 0), 40), { intensity: 0.9 });
    Object.assign(source.shadow, { mapSize: 128 });
    return source.type === 'directional' ? source : Object.assign(source, { range: 14 });
  };
  const meshes = range(14).map(newMesh);
  const lights: Light[] = (['directional', 'spot', 'point'] as const).map(newLight);
  const bone = new SceneNode({ position: spot(0.5, 2) });
  meshes[4].skin = { joints: [bone], inverseBindMatrices: Array.from(new SceneNode().worldMatrix) };
  const ground = floor(16);
  const scene = sceneOf(ground, bone, ...groups, ...lights);
  for (const mesh of meshes) pick(groups).add(mesh);
  const eye = camera([0, 7, 8], [0, 0, 0], { far: 40 });
  const toggle = <T, K extends keyof T>(target: T, key: K) => void (target[key] = !target[key] as T[K]);
  const lamp = () => pick(lights.filter((source) => source.type !== 'directional'));

  const edits = {
    'nothing': () => {},
    'move': () => pick(meshes).position = spot(0.4, 2),
    'nudge': (mesh = meshes[0]) => mesh.position = plus(mesh.position, [0.15, 0, 0.05]),
    'turn': () => pick(meshes).rotation = turn(spot(1, 2), random(0, 360)),
    'scale or mirror': () => pick(meshes).scale = [pick([-1, 1.5]), random(0.5, 1.5), 1],
    'leave the range': () => pick(meshes).position = [60, 1, 0],
    'sink': () => pick(meshes).position = spot(-2, 0),
    'move ground': () => ground.position = [random(-2, 2), pick([0, -3, 0.8]), 0],
    'tilt ground': () => ground.rotation = turn([1, 0, 0], ground.rotation[0] ? 0 : 5),
    'move group': () => pick(groups).position = [random(-1, 1), random(0, 0.5), random(-1, 1)],
    'hide or show': () => toggle(pick(meshes), 'visible'),
    'hide or show group': () => toggle(groups[0], 'visible'),
    'reparent': () => pick(groups).add(pick(meshes)),
    'add': () => pick(groups).add(meshes[meshes.push(newMesh(meshes.length)) - 1]),
    'remove': () => scene.remove(pick(meshes)),
    'cast': () => toggle(pick(meshes), 'castShadow'),
    'receive': () => toggle(pick(meshes), 'receiveShadow'),
    'morph': () => meshes[9].morphWeights = [random(0, 1.5)],
    'move bone': () => bone.position = spot(0.5, 2),
    'rewrite vertices': (geometry = pick(geometries), factor = random(0.7, 1.4)) =>
      geometry.set({ positions: Array.from(geometry.data.positions, (value) => value * factor) }),
    'swap geometry': () => pick(meshes).geometry = pick(geometries),
    'swap material': () => pick(meshes).material = pick(materials),
    'cutoff': () => cutOuts[0].alphaCutoff = random(0.1, 0.9),
    'alpha mode': () => Object.assign(pick(materials), { alphaMode: pick(['opaque', 'mask', 'blend']), opacity: pick([0.2, 1]) }),
    'slide texture': () => ramp.offset = [random(), 0],
    'repaint cut-out': () => (random() < 0.5 ? paint.clearRect : paint.fillRect).call(paint, pick([0, 4]), pick([0, 4]), 4, 4),
    'move light': (source = pick(lights)) => Object.assign(source, { position: spot(3.5, 6) }).lookAt(spot(0, 0)),
    'light inside a mesh': () => lamp().position = pick(meshes).position,
    'switch light': () => toggle(pick(lights), 'visible'),
    'switch shadow': () => toggle(pick(lights), 'castShadow'),
    'replace light': (i = pick([0, 1, 2])) => scene.remove(lights[i]).add(lights[i] = newLight(lights[i].type)),
    'carry light': () => pick(groups).add(lamp()),
    'range': () => Object.assign(lamp(), { range: pick([5, 9, Infinity]) }),
    'cone and gobo': () => Object.assign(lights[1], { outerAngle: pick([25, 50, 80]), gobo: pick([null, stencil(LETTER_F)]) }),
    'map size': () => pick(lights).shadow.mapSize = pick([64, 100, 256]),
    'bias': () => pick(lights).shadow.bias = pick(['auto', { constant: 0.002, polygonOffset: [2, 4] }] as const),
    'cascades': () => lights[0].shadow.cascades = pick([1, 2, 3, 4]),
    'step camera': () => eye.position = plus(eye.position, [random(-0.6, 0.6), 0, random(-0.6, 0.6)]),
    'turn camera': () => eye.lookAt(spot(0, 1)),
    'jump camera': () =>
      Object.assign(eye, { position: [random(-9, 9), random(2, 9), pick([-7, 7])], fov: random(25, 70) }).lookAt(spot(0, 1)),
  };
  const editsThatLink = {
    'haze': () => scene.haze = scene.haze ? 0 : 0.03,
    'light size': (source = pick(lights)) => Reflect.set(source, source.type === 'directional' ? 'angularDiameter' : 'radius', random()),
  };
  return { scene, eye, edits, editsThatLink, pick, random };
}

/**
 * Makes every edit once, in a seeded order and with random others between them, and compares each frame with that of
 * a renderer that has nothing cached. Edits that need other shaders are slow in software, and optional.
 */
export function editAtRandom(seed: number, withLinking: boolean) {
  const { scene, eye, edits, editsThatLink, pick, random } = editableScene(seed);
  const view = new View(128, 96);
  const all: Record<string, () => unknown> = {
    ...edits,
    'culled faces': () => view.renderer.shadowCullFace = pick(['none', 'front', 'back'] as const),
    ...withLinking && { ...editsThatLink, filter: () => view.renderer.shadowFilter = pick(['off', '2x2', '3x3', '5x5'] as const) },
  };
  const names = Object.keys(all);
  const order = names.map((name) => ({ name, rank: random() })).sort((a, b) => a.rank - b.rank);
  let previous = view.draw(scene, eye);
  return order.map(({ name }) => {
    const made = random() < 0.5 ? [name] : [name, pick([pick(names), 'nudge', 'step camera'])];
    for (const edit of made) all[edit]();
    const picture = view.draw(scene, eye);
    const changed = picture.difference(previous).max > 8;
    previous = picture;
    const stalePixels = picture.difference(drawAfresh(view, scene, eye)).values.filter((difference) => difference > 8).length;
    return { made: made.join(' and '), changed, stalePixels, reused: view.stats.shadowViewsReused };
  });
}
