import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { PerspectiveCamera } from './camera.js';
import { checkerFloor, gridFloor } from './floors.js';
import { Geometry } from './geometry.js';
import { SpotLight } from './light.js';
import { PbrMaterial } from './material.js';
import { Mesh } from './mesh.js';
import { SceneNode } from './node.js';
import { Scene } from './scene.js';
import { boxGeometry, cylinderGeometry, planeGeometry, sphereGeometry, torusGeometry } from './shapes.js';

const worldPosition = (node) => Array.from(node.worldMatrix).slice(12, 15);
const failure = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });
const close = (list) => list.map((value) => expect.closeTo(value, 6));

describe('nodes', () => {
  test('follow their ancestors, and their new parent', () => {
    const leaf = new SceneNode({ position: [1, 0, 0] });
    const root = new SceneNode({ scale: [2, 2, 2] }).add(new SceneNode().add(leaf));
    expect(worldPosition(leaf)).toEqual([2, 0, 0]);
    root.position = [1e5 + 0.001, 0, 0];
    expect(worldPosition(leaf)).toEqual([1e5 + 0.001 + 2, 0, 0]);
    new Scene().add(leaf);
    expect(worldPosition(leaf)).toEqual([1, 0, 0]);
    expect(root.children[0].children).toEqual([]);
  });

  test('give snapshots that cannot be changed in place', () => {
    const node = new SceneNode({ position: [1, 2, 3] });
    const saved = node.position;
    node.position = [0, 0, 0];
    expect(saved).toEqual([1, 2, 3]);
    expect(() => (saved[0] = 5)).toThrow(TypeError);
  });

  test('refuse to become their own ancestors', () => {
    const child = new SceneNode({ name: 'child' });
    const parent = new SceneNode({ name: 'parent' }).add(child);
    expect(() => child.add(parent)).toThrow(failure('NODE_CYCLE', 'parent'));
    expect(child.parent).toBe(parent);
  });

  test('can be removed by a loop over them', () => {
    const family = () => new SceneNode().add(...Array.from({ length: 6 }, () => new SceneNode()));
    const [walked, listed] = [family(), family()];
    walked.traverse((node) => walked.remove(node));
    for (const child of listed.children) listed.remove(child);
    expect([walked.children, listed.children]).toEqual([[], []]);
    expect(() => listed.children.push(walked)).toThrow(TypeError);
  });

  test('look at a world point from under a turned, scaled parent', () => {
    const camera = new PerspectiveCamera({ position: [1, 1, 1] });
    new SceneNode({ rotation: [0.3, 0.5, 0.1, 0.8], scale: [2, 2, 2] }).add(camera);
    const m = Array.from(camera.lookAt([4, -3, 7]).worldMatrix);
    expect(vec3.normalize([], m.slice(8, 11))).toEqual(close(vec3.normalize([], vec3.sub([], worldPosition(camera), [4, -3, 7]))));
    expect(m[1]).toBeCloseTo(0);
  });
});

describe('bad values are named, and change nothing', () => {
  test.each([
    ['position', [0, NaN, 0], 'node.position'],
    ['rotation', [0, 0, 0, 0], 'node.rotation'],
    ['range', -1, 'light.range'],
    ['outerAngle', 91, 'at most 90'],
    ['color', [1, 1], 'light.color'],
    ['gobo', 'window.png', 'light.gobo'],
    ['intensity', undefined, 'light.intensity'],
  ])('%s', (name, value, text) => {
    const light = new SpotLight();
    const before = light[name];
    expect(() => (light[name] = value)).toThrow(failure('INVALID_VALUE', text));
    expect(light[name]).toEqual(before);
  });

  test.each([
    ['"metalness"', () => new PbrMaterial({ metalness: 1 })],
    ['"type"', () => new PbrMaterial({ type: 'phong' })],
    ['"placed"', () => new SceneNode({ placed: [] })],
    ['"parent"', () => new SceneNode({ parent: null })],
    ['"__proto__"', () => new SceneNode(JSON.parse('{ "__proto__": {} }'))],
    ['options of SpotLight', () => new SpotLight(null)],
    ['"cellsize"', () => checkerFloor({ cellsize: 1 })],
    ['two colours', () => checkerFloor({ colors: null })],
    ['fadeDistance', () => gridFloor({ fadeDistance: Infinity })],
    ['"linewidth"', () => new PbrMaterial({ pattern: { type: 'grid', color: [0, 0, 0], cellSize: 1, linewidth: 1 } })],
    ['"position"', () => new Geometry({ positions: [0, 0, 0], morphTargets: [{ position: [0, 0, 1] }] })],
    ['morphTargets[0]', () => new Geometry({ positions: [0, 0, 0], morphTargets: [null] })],
  ])('an option: %s', (text, make) => {
    expect(make).toThrow(failure('INVALID_VALUE', text));
  });

  test('shadow settings', () => {
    const light = new SpotLight();
    expect(() => (light.shadow = { mapSize: 256, near: -1 })).toThrow(failure('INVALID_VALUE', 'light.shadow.near'));
    expect(light.shadow.mapSize).toBe(1024);
  });

  test('geometry', () => {
    const geometry = planeGeometry();
    expect(() => geometry.set({ indices: [0, 1, 4] })).toThrow(failure('INVALID_GEOMETRY', 'indices[2] is 4'));
    expect(() => geometry.set({ uvs: [0, 0] })).toThrow(failure('INVALID_GEOMETRY', 'uvs'));
    expect(() => geometry.set({ indices: 3 })).toThrow(failure('INVALID_GEOMETRY', 'indices must be a list'));
    expect(() => geometry.set({ morphTargets: {} })).toThrow(failure('INVALID_GEOMETRY', 'morphTargets must be a list'));
    expect(geometry.data.indices).toHaveLength(6);
  });
});

test("assigning to a light's shadow changes the settings given, or copies another light's", () => {
  const [light, other] = [new SpotLight({ shadow: { far: 9 } }), new SpotLight({ shadow: { near: 2 } })];
  const { shadow } = light;
  light.shadow = { mapSize: 256 };
  other.shadow = light.shadow;
  expect(light.shadow).toBe(shadow);
  expect(other.shadow).not.toBe(shadow);
  for (const { shadow: { mapSize, near, far } } of [light, other]) expect([mapSize, near, far]).toEqual([256, 'auto', 9]);
});

test.each([
  ['box', boxGeometry(1, 2, 3), [0.5, 1, 1.5]],
  ['plane', planeGeometry(4, 2), [2, 0, 1]],
  ['sphere', sphereGeometry(2), [2, 2, 2]],
  ['cone', cylinderGeometry(1, 4, 0), [1, 2, 1]],
  ['torus', torusGeometry(1, 0.25), [1.25, 0.25, 1.25]],
])('a %s has its size, and winds the way its normals face', (_, geometry, max) => {
  expect(new Mesh(geometry).computeBounds().max).toEqual(close(max));
  const { positions, normals, indices } = geometry.data;
  const at = (list, i) => Array.from(list.slice(indices[i] * 3, indices[i] * 3 + 3));
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => at(positions, i + k));
    expect(vec3.dot(vec3.normalize([], vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a))), at(normals, i))).toBeGreaterThan(0.9);
  }
});

test('a mesh is morphed, then skinned, wherever its own node is', () => {
  const joints = [new SceneNode(), new SceneNode()];
  const identity = Array.from(joints[0].worldMatrix);
  const geometry = new Geometry({ positions: [1, 0, 0], joints: [0, 1], weights: [1, 3], morphTargets: [{ positions: [0, 2, 0] }] });
  const mesh = new Mesh(geometry, undefined, { position: [7, 7, 7], skin: { joints, inverseBindMatrices: [...identity, ...identity] } });
  expect(mesh.computeBounds().min).toEqual(close([1, 0, 0]));
  mesh.morphWeights = [0.5];
  joints[1].position = [0, 0, 8];
  expect(mesh.computeBounds().min).toEqual(close([1, 1, 6]));
});

test('writing to a world matrix moves nothing, and a kept one follows its node', () => {
  const child = new SceneNode({ position: [1, 0, 0] });
  const parent = new SceneNode({ position: [0, 2, 0] });
  const kept = parent.worldMatrix as Float64Array;
  kept[13] = 99;
  parent.add(child);
  expect(worldPosition(child)).toEqual([1, 2, 0]);
  expect(worldPosition(parent)).toEqual([0, 2, 0]);
  parent.position = [0, 5, 0];
  worldPosition(child);
  expect(kept[13]).toBe(5);
});

test('a hex colour is converted from sRGB, and what is no solid colour is refused', () => {
  const material = new PbrMaterial({ color: '#ff8000', emissive: ' #0A0 ' });
  expect(material.color).toEqual([1, 0.21586, 0].map((value) => expect.closeTo(value, 5)));
  expect(material.emissive).toEqual([0, 0.40198, 0].map((value) => expect.closeTo(value, 5)));
  expect(new SpotLight({ color: '#0a0b00' }).color).toEqual([0.003035, 0.003347, 0].map((value) => expect.closeTo(value, 6)));
  for (const text of ['', '#ff800', '#ff800080', 'ff8000']) expect(() => material.color = text).toThrow(/solid CSS colour/);
  expect(material.color[0]).toBeCloseTo(1);
});

test('Euler angles roll, then pitch, then yaw, and read back as the same rotation even straight up', () => {
  const turned = (euler, vector) => [...vec3.transformQuat([], vector, new SceneNode({ euler }).rotation)];
  const near = (list) => list.map((value) => expect.closeTo(value, 6));
  expect(turned([30, 90, 0], [0, 0, -1])).toEqual(near([-Math.sqrt(0.75), 0.5, 0]));
  expect(turned([90, 0, 90], [1, 0, 0])).toEqual(near([0, 0, 1]));
  expect(new SceneNode({ euler: [20, -130, 75] }).euler).toEqual(near([20, -130, 75]));
  for (const euler of [[90, 40, 10], [-90, 40, 10], [120, 10, 200]]) {
    expect(turned(new SceneNode({ euler }).euler, [1, 2, 3])).toEqual(near(turned(euler, [1, 2, 3])));
  }
  expect(() => new SceneNode({ euler: [0, NaN, 0] })).toThrow(/euler/);
});
