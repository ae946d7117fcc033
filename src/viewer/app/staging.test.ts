import { Document, NodeIO } from '@gltf-transform/core';
import { KHRLightsPunctual, KHRMaterialsVariants } from '@gltf-transform/extensions';
import { boxGeometry, type Mesh, PerspectiveCamera, SceneNode } from 'shadecast';
import { loadGltf } from 'shadecast/gltf';
import { describe, expect, it } from 'vitest';
import { placeLight } from '../controls/light-edits.js';
import { createStudio } from '../scenes/studio.js';
import { createTutorial } from '../scenes/tutorial.js';
import { UserModel } from './model.js';
import { directionOf, positionOf } from './pose.js';
import { reconcile } from './reconcile.js';
import { World } from './world.js';

const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 3));

/** Writes a glTF file of boxes, lights, cameras and clips. */
function author() {
  const document = new Document();
  const [buffer, scene, material] = [document.createBuffer(), document.createScene(),
    document.createMaterial('plain').setDoubleSided(true)];
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const add = (name, position, parent = scene) => {
    const node = document.createNode(name).setTranslation(position);
    parent.addChild(node);
    return node;
  };
  const box = (size, position, name = '') => {
    const { positions, indices } = boxGeometry(...size).data;
    const primitive = document.createPrimitive().setMaterial(material).setIndices(accessor('SCALAR', Uint16Array.from(indices)))
      .setAttribute('POSITION', accessor('VEC3', Float32Array.from(positions)));
    return add(name, position).setMesh(document.createMesh().addPrimitive(primitive));
  };
  return {
    document, material, add, box,
    walls: () => [-1, 1].map((side) => [box([0.2, 3, 8], [4 * side, 1.5, 0]), box([8, 3, 0.2], [0, 1.5, 4 * side]),
      box([8, 0.1, 8], [0, 0, 0])]),
    lamp: (node, intensity) => node.setExtension('KHR_lights_punctual',
      document.createExtension(KHRLightsPunctual).createLight().setType('point').setIntensity(intensity)),
    camera: (position, target, up = [0, 1, 0], type = 'perspective') => add('', position)
      .setRotation([...new PerspectiveCamera({ position }).lookAt(target, up).rotation])
      .setCamera(document.createCamera().setType(type).setYFov(0.5).setXMag(3).setYMag(3).setZNear(0.1).setZFar(100)),
    clip(node, to) {
      const sampler = document.createAnimationSampler().setInput(accessor('SCALAR', Float32Array.of(0, 2)))
        .setOutput(accessor('VEC3', Float32Array.of(...node.getTranslation(), ...to)));
      const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath('translation').setSampler(sampler);
      document.createAnimation().addSampler(sampler).addChannel(channel);
    },
  };
}

async function open(write: (file: ReturnType<typeof author>) => unknown) {
  const file = author();
  write(file);
  const bytes = await new NodeIO().registerExtensions([KHRLightsPunctual, KHRMaterialsVariants]).writeBinary(file.document);
  const [model, world] = [new UserModel('test.glb', await loadGltf(bytes)), new World('studio', await createStudio())];
  world.setModel(model);
  const show = (state = {}, seconds = 0) => {
    world.apply(state);
    world.pose(state, seconds, 16 / 9);
  };
  show();
  return { model, world, show, scene: world.demo.scene };
}

describe('a file with lights', () => {
  const lit = (intensity: number) => open(({ box, lamp, add, material }) => {
    box([4, 0.1, 4], [0, 0, 0]);
    material.setEmissiveFactor([0.5, 0, 0]);
    lamp(add('Key', [0, 1.525, 0], add('rig', [0, 0, 0]).setScale([2, 2, 2]).setRotation([0, 0.6, 0, 0.8])), intensity);
  });

  it.each([20, 1000, 54_351])('is lit by them alone, and %d candela neither burn it out nor leave it dark', async (intensity) => {
    const { world, scene, model } = await lit(intensity);
    const brightest = (world.options.exposure! * intensity) / 3 ** 2 / Math.PI;
    expect([scene.environment, model.lights[0].intensity, [...world.lights.present.keys()]]).toEqual([null, intensity, ['key']]);
    expect(brightest).toSatisfy((level: number) => level > 0.45 && level < 1);
  });

  it('keeps its glows, has lights that move in the world, and is given back whole to another scene', async () => {
    const { world, model, show } = await lit(54_351);
    const [key] = model.lights;
    let glowing;
    model.node.traverse((node) => (glowing ??= (node as Mesh).material));
    expect(glowing.emissive[0] * world.options.exposure!).toBeCloseTo(0.5);
    show(placeLight('key', null, [1, 2, 3], [1, 0, 0]));
    expect([...positionOf(key), ...directionOf(key)]).toEqual(near([1, 2, 3, 1, 0, 0]));
    world.setModel(null);
    const tutorial = new World('tutorial', createTutorial());
    tutorial.setModel(model);
    tutorial.apply({});
    expect([glowing.emissive[0], key.intensity, key.position[0], [...tutorial.lights.present.keys()]]).toEqual([0.5, 0, 0, ['sun']]);
  });
});

it('opens through the first camera that sees anything, stands a Z-up file upright, and lets the user take over', async () => {
  const { world, show, scene } = await open(({ box, camera }) => {
    box([1, 1, 2], [0, 0, 1]);
    camera([5, 0, 1], [9, 0, 1], [0, 0, 1]);
    camera([6, 0, 1], [0, 0, 1], [0, 0, 1]);
    camera([0, -6, 1], [0, 0, 1], [0, 0, 1], 'orthographic');
  });
  expect([scene.environment !== null, world.staging!.viewName({})]).toEqual([true, 2]);
  expect([...world.camera.position, ...directionOf(world.camera), world.camera.fov]).toEqual(near([6, 1, 0, -1, 0, 0, 28.648]));
  expect(world.camera.rotation).toEqual(near(new SceneNode().lookAt([-1, 0, 0]).rotation));
  show({ modelView: 3 });
  expect([world.camera.type, world.camera.height]).toEqual(['orthographic', expect.closeTo(6)]);
  show({ modelView: 3, camera: [1, 1, 6] });
  expect([world.camera.type, world.camera.fov]).toEqual(['perspective', expect.closeTo(53.13, 1)]);
  expect(reconcile({ modelView: 4, clip: 1, variant: 'Red' }, world).problems).toHaveLength(3);
});

it('plays together the clips that do not conflict, and one alone from the rest pose', async () => {
  const { model, show } = await open(({ box, clip }) => {
    const [a, b] = [box([1, 1, 1], [0, 0, 0], 'a'), box([1, 1, 1], [2, 0, 0], 'b')];
    for (const [node, to] of [[a, [0, 2, 0]], [a, [0, 8, 0]], [b, [2, 6, 0]]]) clip(node, to);
  });
  const heights = (state) => (show(state, 1), ['a', 'b'].map((name) => model.node.find(name)!.position[1]));
  expect([heights({}), heights({ clip: 2 }), heights({ clip: 3 }), heights({})]).toEqual([[1, 3], [4, 0], [0, 3], [1, 3]]);
});

it('switches material variants', async () => {
  const { model, show } = await open(({ box, document }) => {
    const variants = document.createExtension(KHRMaterialsVariants);
    const mapping = variants.createMapping().addVariant(variants.createVariant('Red')).setMaterial(document.createMaterial('red'));
    box([1, 1, 1], [0, 0, 0], 'a').getMesh().listPrimitives()[0]
      .setExtension('KHR_materials_variants', variants.createMappingList().addMapping(mapping));
  });
  const material = (state) => (show(state), (model.node.find('a') as Mesh).material.name);
  expect([material({ variant: 'Red' }), material({})]).toEqual(['red', 'plain']);
});

it.each<[string, boolean, (file: ReturnType<typeof author>) => unknown]>([
  ['a closed room', true, ({ walls, box }) => [walls(), box([8, 0.1, 8], [0, 3, 0])]],
  ['a furnished room with no ceiling, and a stray object', true,
    ({ walls, box }) => [walls(), box([3, 0.8, 3], [1, 0.4, 1]), box([0.2, 1, 0.2], [-9, 0.5, 9])]],
  ['an open box', false, ({ walls }) => walls()],
  ['a two-sided solid', false, ({ box }) => box([8, 3, 8], [0, 0, 0])],
  ['a shelter', false, ({ box }) => [box([8, 0.1, 8], [0, 0, 0]), box([8, 0.1, 8], [0, 3, 0]), box([0.3, 3, 0.3], [0, 1.5, 0])]],
])('%s is entered: %s', async (_, entered, write) => {
  const { world, model } = await open(write);
  const { min, max } = model.node.computeBounds()!;
  expect(world.camera.position.every((value, axis) => value > min[axis] && value < max[axis])).toBe(entered);
  expect(world.lights.present.size > 0, 'it is given lamps').toBe(_ === 'a closed room');
  world.setModel(null);
  expect(world.demo.scene.children.filter((node) => 'intensity' in node)).toEqual([]);
});
