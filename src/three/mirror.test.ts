import type { Mesh, PbrMaterial, SceneNode } from 'shadecast';
import * as THREE from 'three';
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { CameraMirror } from './camera.js';
import { Panoramas } from './panoramas.js';
import { Resources } from './resources.js';
import { SceneMirror } from './scene-mirror.js';

function mirrorOf(...objects: THREE.Object3D[]) {
  const source = new THREE.Scene().add(...objects);
  const resources = new Resources();
  const mirror = new SceneMirror(source, resources, new Panoramas(resources, () => mirror.scene));
  const eye = new THREE.PerspectiveCamera();
  const camera = new CameraMirror().update(eye, resources);
  resources.shadows = true;
  /** Returns the meshes and lights, hidden ones included. */
  const update = () => {
    source.updateMatrixWorld();
    mirror.update({ renderer: null as never, source: eye, camera, clear: { r: 0, g: 0, b: 0, alpha: 1 } });
    return mirror.scene.children.flatMap(({ children }) => children) as (Mesh & { material: PbrMaterial })[];
  };
  return { source, update, warnings: resources.warnings.list };
}

const box = (material: THREE.Material = new THREE.MeshStandardMaterial(), name = '') =>
  Object.assign(new THREE.Mesh(new THREE.BoxGeometry(), material), { name });
const picture = () => Object.assign(new THREE.DataTexture(new Uint8Array(4).fill(255)), { needsUpdate: true });

beforeAll(() => vi.dynamicImportSettled());
beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => void vi.restoreAllMocks());

test('a still scene edits nothing', () => {
  const skinned = new THREE.SkinnedMesh(new THREE.BoxGeometry());
  skinned.add(new THREE.Bone()).bind(new THREE.Skeleton(skinned.children as THREE.Bone[]));
  const batch = new THREE.BatchedMesh(1, 99, 99, new THREE.MeshPhongMaterial());
  batch.addInstance(batch.addGeometry(new THREE.BoxGeometry()));
  const { update } = mirrorOf(
    box(new THREE.MeshPhysicalMaterial({ map: picture(), displacementMap: picture() })), skinned, batch, new THREE.Sprite(),
    new THREE.InstancedMesh(new THREE.BoxGeometry(), undefined, 3), Object.assign(new THREE.SpotLight(), { map: picture() }),
    new THREE.Line(new THREE.BoxGeometry(), new THREE.LineDashedMaterial()),
  );
  const versions = (node: SceneNode & Partial<Mesh>) =>
    [node.version, node.worldVersion, node.geometry?.version, node.material?.version, node.material?.colorMap?.version,
      node.skin?.joints[0].worldVersion];
  const before = update().map(versions);
  expect(before).toHaveLength(9);
  expect(update().map(versions)).toEqual(before);
});

test('an edit to any setting of a material shows, as it would in a new mirror', { timeout: 30_000 }, () => {
  const kinds = [THREE.MeshPhysicalMaterial, THREE.MeshPhongMaterial, THREE.MeshLambertMaterial, THREE.MeshBasicMaterial,
    THREE.PointsMaterial, THREE.LineDashedMaterial, THREE.ShadowMaterial];
  const settingsOf = ([{ material }]: Mesh[]) => JSON.stringify(Object.entries(material.values).sort(), (key, value) =>
    (key === 'serial' || key === 'version' ? undefined : value));
  for (const Kind of kinds) {
    const material = new Kind({ transparent: true });
    const { update } = mirrorOf(box(material));
    // Maps come first, since some numbers count only with them.
    const names = Object.keys(material).map((name) => name.replace('_', '')).filter((name) => !/^(is|env|visible|id|version)/.test(name));
    for (const name of [...names.filter((name) => /map$/i.test(name)), ...names]) {
      const value = Reflect.get(material, name);
      if (value?.isColor) value.g = 0.37;
      else if (value?.isVector2) value.set(0.3, 0.7);
      else if (/map$/i.test(name)) Reflect.set(material, name, picture());
      else if (typeof value === 'boolean') Reflect.set(material, name, !value);
      else if (typeof value === 'number') Reflect.set(material, name, Number.isFinite(value) ? value * 0.5 + 0.2 : 3);
      expect(settingsOf(update()), `${material.type}.${name}`).toBe(settingsOf(mirrorOf(box(material)).update()));
    }
  }
});

test('only the array that changed is read again, and a group takes only its own vertices', () => {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(), Array(6).fill(new THREE.MeshStandardMaterial()));
  const { update } = mirrorOf(mesh);
  const { geometry } = update()[5];
  const before = geometry.data;
  expect(before.positions).toHaveLength(4 * 3);
  mesh.geometry.attributes.uv.needsUpdate = true;
  update();
  expect(geometry.data.uvs).not.toBe(before.uvs);
  expect(geometry.data.positions).toBe(before.positions);
  expect(geometry.data.indices).toBe(before.indices);
});

test('a hidden mesh is kept until it, its material or its texture is disposed of', () => {
  for (const part of ['geometry', 'material', 'map'] as const) {
    const material = new THREE.MeshStandardMaterial({ map: picture() });
    const mesh = box(material);
    const { update } = mirrorOf(mesh);
    update();
    mesh.visible = false;
    expect(update()).toHaveLength(1);
    ({ geometry: mesh.geometry, material, map: material.map! })[part].dispose();
    expect(update(), part).toHaveLength(0);
    mesh.visible = true;
    expect(update()[0].shown(), part).toBe(true);
  }
});

test('one object replaced by another within a frame is let go', () => {
  const first = box(undefined, 'first');
  const { update, source } = mirrorOf(first);
  update();
  source.remove(first).add(box(undefined, 'second'));
  expect(update().map(({ name }) => name)).toEqual(['second']);
});

describe('what cannot be drawn is named once, and the rest is drawn', () => {
  class Patched extends THREE.MeshStandardMaterial {
    override onBeforeCompile() {}
  }
  const spoilt = box();
  spoilt.geometry.attributes.position.setX(0, NaN);
  const cases: [string, THREE.Object3D, string, boolean][] = [
    ['a custom shader', box(new THREE.ShaderMaterial()), 'THREE_SHADER', false],
    ['a raw shader', box(new THREE.RawShaderMaterial()), 'THREE_SHADER', false],
    ['onBeforeCompile', box(Object.assign(new THREE.MeshPhongMaterial(), { onBeforeCompile() {} })), 'THREE_SHADER', true],
    ["a subclass's onBeforeCompile", box(new Patched()), 'THREE_SHADER', true],
    ['a toon material', box(new THREE.MeshToonMaterial()), 'THREE_MATERIAL', true],
    ['a normal material', box(new THREE.MeshNormalMaterial()), 'THREE_MATERIAL', true],
    ['a matcap material', box(new THREE.MeshMatcapMaterial()), 'THREE_MATERIAL', true],
    ['iridescence', box(new THREE.MeshPhysicalMaterial({ iridescence: 1 })), 'THREE_MATERIAL', true],
    ['a render target', box(new THREE.MeshBasicMaterial({ map: new THREE.WebGLRenderTarget().texture })), 'THREE_RENDER_TARGET', true],
    ['a compressed texture', box(new THREE.MeshBasicMaterial({ map: new THREE.CompressedTexture([], 4, 4, THREE.RGB_ETC2_Format) })),
      'THREE_TEXTURE', true],
    ['an area light', new THREE.RectAreaLight(), 'THREE_LIGHT', true],
    ['a vertex that is not a number', spoilt, 'THREE_INVALID', false],
    ['a place that is not a number', box().translateX(NaN), 'THREE_INVALID', false],
  ];
  test.each(cases)('%s', (_, object, code, isDrawn) => {
    object.name = 'odd one';
    const { update, warnings } = mirrorOf(object, box(undefined, 'plain'));
    update();
    expect(update().map(({ name }) => name)).toEqual(isDrawn ? ['odd one', 'plain'] : ['plain']);
    expect(warnings).toEqual([{ code, message: expect.stringContaining('"odd one"') }]);
    expect(console.warn).toHaveBeenCalledOnce();
  });

  test('and it comes back once it is mended', () => {
    const { update } = mirrorOf(spoilt);
    update();
    spoilt.geometry.attributes.position.setX(0, 1).needsUpdate = true;
    expect(update()).toHaveLength(1);
  });
});

test('values out of range, and geometry with nothing in it, are no error', () => {
  const wild = new THREE.MeshStandardMaterial({ roughness: 3, metalness: -1, opacity: 2, transparent: true });
  wild.color.setRGB(-1, NaN, 2);
  const lamp = new THREE.SpotLight(0xffffff, -1, -1, 3, 2, -1);
  lamp.position.set(0, 0, 0);
  const { update, warnings } =
    mirrorOf(box(wild), lamp, new THREE.Mesh(), new THREE.Line(), new THREE.InstancedMesh(undefined, undefined, 0));
  expect(update()[0].material).toMatchObject({ roughness: 1, metallic: 0, opacity: 1, color: [0, 0, 2] });
  expect(warnings).toEqual([]);
});
