import { readFileSync } from 'node:fs';
import { Mesh, type SceneNode } from 'shadecast';
import type * as Gltf from 'shadecast/gltf';
import { describe, expect, it, vi } from 'vitest';
import { GOBO_NAMES } from './gobos.js';
import { demos } from './index.js';
import { createLand, heightAt } from './land.js';

const fileAt = (url) => readFileSync(new URL(`../../../assets/${url.split('assets/').at(-1)}`, import.meta.url));

vi.mock('shadecast/gltf', async (original) => {
  const { loadGltf } = await original<typeof Gltf>();
  return { loadGltf: (url) => loadGltf(new Uint8Array(fileAt(url))) };
});
vi.setConfig({ testTimeout: 30_000 });
vi.stubGlobal('fetch', async (url) => new Response(String(url).includes('.ies') ? fileAt(String(url).split('?')[0]) : ''));
vi.stubGlobal('createImageBitmap', async () => ({ width: 1, height: 1, data: [255, 255, 255, 255] }));

function pose(root: SceneNode) {
  const matrices = [];
  root.traverse((node) => matrices.push(Array.from(node.worldMatrix).join()));
  return matrices;
}

describe.each(Object.keys(demos))('the %s scene', (name) => {
  it('depends on the time alone', async () => {
    const [fresh, played] = [await demos[name].create(), await demos[name].create()];
    for (const seconds of [9, 0.3, 2.5]) played.animate(seconds);
    fresh.animate(2.5);
    expect(pose(played.scene)).toEqual(pose(fresh.scene));
  });

  it('leaves pinned lights where they are', async () => {
    const { lights, pinned, animate } = await demos[name].create();
    const before = lights.map(pose);
    for (const light of lights) pinned.add(light);
    animate(4);
    expect(lights.map(pose)).toEqual(before);
  });

  it('has uniquely named lights that cast, with automatic bias outside the tutorial', async () => {
    const { scene, lights } = await demos[name].create();
    expect(new Set(lights.map((light) => light.name)).size).toBe(lights.length);
    for (const light of lights) {
      expect([light.parent === scene, light.castShadow, light.shadow.bias === 'auto'])
        .toEqual([true, light.name !== 'Bounce', name !== 'tutorial']);
    }
  });
});

it('fills every shadow slot on the stage', async () => {
  const { lights } = await demos.stage.create();
  const count = (test) => lights.filter(test).length;
  expect(count((light) => light.type === 'directional' && light.shadow.cascades === 4)).toBe(4);
  expect(count((light) => light.type === 'spot' && light.gobo && light.range < Infinity)).toBe(8);
  expect(count((light) => light.type === 'point' && light.range < Infinity)).toBe(8);
});

it('plants thousands of meshes that share a few geometries', async () => {
  const meshes = [];
  (await demos.cascades.create()).scene.traverse((node) => node instanceof Mesh && meshes.push(node));
  expect(meshes.length).toBeGreaterThan(3000);
  expect(new Set(meshes.map((mesh) => mesh.geometry)).size).toBeLessThan(30);
});

it('gives the height of the land as it is drawn', () => {
  const { positions } = createLand().geometry.data;
  for (let at = 0; at < positions.length; at += 9 * 37) {
    const [x, y, z] = [0, 1, 2].map((axis) => 0.2 * positions[at + axis] + 0.3 * positions[at + 3 + axis] + 0.5 * positions[at + 6 + axis]);
    expect(heightAt(x, z)).toBeCloseTo(y, 3);
  }
});

it('has a file for every gobo', () => {
  for (const name of GOBO_NAMES) expect(fileAt(`gobos/${name}.png`).subarray(1, 4).toString()).toBe('PNG');
});
