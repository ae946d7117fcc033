import { VertexLayout } from '@gltf-transform/core';
import { EXTMeshGPUInstancing, KHRMeshQuantization } from '@gltf-transform/extensions';
import { expect, test } from 'vitest';
import { Fixture } from '../../e2e/gltf/fixtures.js';
import type { Mesh } from '../scene/mesh.js';
import { loadGltf } from './index.js';

const load = async (fixture: Fixture, layout?: VertexLayout) =>
  ((await loadGltf(await fixture.glb(layout))).root.find('mesh') as Mesh).geometry.data;
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 4));

const MODES: [number, string, number[]][] = [
  [0, 'points', [0, 1, 2, 3, 4]],
  [1, 'lines', [0, 1, 2, 3]],
  [2, 'lines', [0, 1, 1, 2, 2, 3, 3, 4, 4, 0]],
  [3, 'lines', [0, 1, 1, 2, 2, 3, 3, 4]],
  [4, 'triangles', [0, 1, 2]],
  [5, 'triangles', [0, 1, 2, 1, 3, 2, 2, 3, 4]],
  [6, 'triangles', [1, 2, 0, 2, 3, 0, 3, 4, 0]],
];

test.each(MODES)('mode %i becomes a list of %s, with every index type and with none', async (mode, drawnAs, corners) => {
  for (const Indices of [null, Uint8Array, Uint16Array, Uint32Array]) {
    const fixture = new Fixture();
    const xs = Indices ? [4, 3, 2, 1, 0] : [0, 1, 2, 3, 4];
    const primitive = fixture.document.createPrimitive().setMode(mode as 0)
      .setAttribute('POSITION', fixture.accessor('VEC3', xs.flatMap((x) => [x, 0, 0])));
    fixture.node('mesh', Indices ? primitive.setIndices(fixture.accessor('SCALAR', Indices.from(xs))) : primitive);
    const data = await load(fixture);
    expect(data.mode).toBe(drawnAs);
    expect(Array.from(data.indices ?? xs, (index) => data.positions[index * 3])).toEqual(corners);
    expect([data.normals, data.tangents]).toEqual([null, null]);
  }
});

test.each([VertexLayout.INTERLEAVED, VertexLayout.SEPARATE])('quantised attributes are expanded (%s)', async (layout) => {
  const fixture = new Fixture();
  fixture.document.createExtension(KHRMeshQuantization).setRequired(true);
  fixture.node('mesh', fixture.document.createPrimitive().setMode(0)
    .setAttribute('POSITION', fixture.accessor('VEC3', new Int16Array([-300, 2, 3, 4, 5, 6])))
    .setAttribute('NORMAL', fixture.accessor('VEC3', new Int8Array([-128, 0, 0, 0, 127, 0])).setNormalized(true))
    .setAttribute('TEXCOORD_0', fixture.accessor('VEC2', new Uint16Array([0, 65535, 13107, 0])).setNormalized(true))
    .setAttribute('TEXCOORD_1', fixture.accessor('VEC2', [0.25, 0.5, 2, 3]))
    .setAttribute('COLOR_0', fixture.accessor('VEC3', new Uint8Array([255, 51, 0, 0, 0, 102])).setNormalized(true)));
  const data = await load(fixture, layout);
  expect(Array.from(data.positions)).toEqual([-300, 2, 3, 4, 5, 6]);
  expect(Array.from(data.normals!)).toEqual([-1, 0, 0, 0, 1, 0]);
  expect(Array.from(data.uvs!)).toEqual(near([0, 1, 0.2, 0]));
  expect(Array.from(data.uvs2!)).toEqual([0.25, 0.5, 2, 3]);
  expect(Array.from(data.colors!)).toEqual(near([1, 0.2, 0, 1, 0, 0, 0.4, 1]));
});

test('sparse values apply over zeros, and over a base', async () => {
  const fixture = new Fixture();
  const offsets = [0, 0, 0, 0, 0, 0, 0, 0, 7, 0, 0, 0];
  const target = fixture.document.createPrimitiveTarget().setAttribute('POSITION', fixture.accessor('VEC3', offsets).setSparse(true));
  fixture.node('mesh', fixture.quad().addTarget(target));
  const { root } = await loadGltf(await fixture.files((json) => {
    json.accessors[json.meshes[0].primitives[0].attributes.POSITION].sparse = json.accessors.find((accessor) => accessor.sparse).sparse;
  }));
  const { data } = (root.find('mesh') as Mesh).geometry;
  expect(Array.from(data.morphTargets![0].positions!)).toEqual(offsets);
  expect(Array.from(data.positions)).toEqual([-1, 1, 0, 1, 1, 0, 0, 0, 7, 1, -1, 0]);
});

test('a primitive keeps only its own share of a pool of vertices', async () => {
  const fixture = new Fixture();
  fixture.node('mesh', fixture.quad().setIndices(fixture.accessor('SCALAR', new Uint8Array([3, 1, 2]))));
  const data = await load(fixture);
  expect(Array.from(data.positions)).toEqual([1, -1, 0, 1, 1, 0, -1, -1, 0]);
  expect(Array.from(data.uvs!)).toEqual([1, 1, 1, 0, 0, 1]);
});

test('NaN normals are repaired with a warning', async () => {
  const fixture = new Fixture();
  fixture.node('mesh', fixture.quad().setAttribute('NORMAL', fixture.accessor('VEC3', [NaN, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1])));
  const { root, warnings } = await loadGltf(await fixture.glb());
  expect((root.find('mesh') as Mesh).geometry.data.normals![0]).toBe(0);
  expect(warnings).toMatchObject([{ code: 'GLTF_REPAIRED' }]);
});

test('map coordinates move from the vertices to the mesh, and the model stays where it was', async () => {
  const fixture = new Fixture();
  const primitive = fixture.quad();
  const positions = primitive.getAttribute('POSITION')!;
  positions.setArray(positions.getArray()!.map((value, i) => value + [5e5, 0, -4e6][i % 3]));
  fixture.node('site', primitive).setScale([2, 2, 2]);
  const { root } = await loadGltf(await fixture.glb());
  const site = root.find('site')!;
  expect(Array.from((site.children[0] as Mesh).geometry.data.positions)).toEqual([-1, 1, 0, 1, 1, 0, -1, -1, 0, 1, -1, 0]);
  site.position = [0, 10, 0];
  expect(root.computeBounds()).toEqual({ min: [1e6 - 2, 8, -8e6], max: [1e6 + 2, 12, -8e6] });
});

test('nodes that share a mesh share its geometry and material', async () => {
  const fixture = new Fixture();
  fixture.node('b').setMesh(fixture.node('a', fixture.quad(fixture.material())).getMesh());
  const [a, b] = (await loadGltf(await fixture.glb())).root.children as Mesh[];
  expect(a.geometry).toBe(b.geometry);
  expect(a.material).toBe(b.material);
});

test('GPU instances become child meshes, placed within their node', async () => {
  const fixture = new Fixture();
  const instances = fixture.document.createExtension(EXTMeshGPUInstancing).createInstancedMesh()
    .setAttribute('TRANSLATION', fixture.accessor('VEC3', [0, 0, 0, 10, 0, 0]))
    .setAttribute('ROTATION', fixture.accessor('VEC4', new Int16Array([0, 0, 0, 32767, 0, 0, 23170, 23170])).setNormalized(true))
    .setAttribute('SCALE', fixture.accessor('VEC3', [1, 1, 1, 3, 1, 1]));
  fixture.node('many', fixture.quad()).setTranslation([0, 0, 5]).setExtension('EXT_mesh_gpu_instancing', instances);
  const [first, second] = (await loadGltf(await fixture.glb())).root.find('many')!.children as Mesh[];
  expect(first.geometry).toBe(second.geometry);
  expect(second.computeBounds()).toEqual({ min: near([9, -3, 5]), max: near([11, 3, 5]) });
});
