import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { useKtx2, withDraco, withGltfpack } from '../../e2e/gltf/compress.js';
import { Fixture, quarters, texturedQuad } from '../../e2e/gltf/fixtures.js';
import { Mesh } from '../scene/mesh.js';
import type { SceneNode } from '../scene/node.js';
import type { Pixels } from '../scene/texture.js';
import { loadGltf } from './index.js';

stubBitmaps();
const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 2));

function meshesOf(root: SceneNode) {
  const meshes: Mesh[] = [];
  root.traverse((node) => node instanceof Mesh && meshes.push(node));
  return meshes;
}

test('Draco keeps normalised colours, and tells the two UV sets apart', async () => {
  const fixture = new Fixture();
  fixture.node('quad', fixture.quad()
    .setAttribute('TEXCOORD_1', fixture.accessor('VEC2', [5, 5, 6, 5, 5, 6, 6, 6]))
    .setAttribute('COLOR_0', fixture.accessor('VEC4', new Uint8Array(16).fill(51)).setNormalized(true)));
  const { positions, uvs, uvs2, colors, indices } = meshesOf((await loadGltf(await withDraco(fixture))).root)[0].geometry.data;
  expect(indices).toHaveLength(6);
  for (let i = 0; i < 4; i++) {
    const u = (positions[i * 3] + 1) / 2;
    expect([uvs![i * 2], uvs2![i * 2], colors![i * 4]]).toEqual(near([u, u + 5, 0.2]));
  }
});

test.each([[''], ['-c'], ['-cc'], ['-cz'], ['-cf'], ['-c -vpn -vi'], ['-cc -vpf -vtf'], ['-c -ce khr'], ['-cc -mi']])(
  'gltfpack %s keeps shape, UVs and motion',
  async (flags) => {
    const fixture = texturedQuad();
    const [quad] = fixture.scene.listChildren();
    quad.getMesh()!.listPrimitives()[0].setAttribute('TEXCOORD_0', fixture.accessor('VEC2', [2, 0, 5, 0, 2, 1, 5, 1]));
    for (const x of [4, 8]) fixture.node('').setMesh(quad.getMesh()).setTranslation([x, 0, 0]);
    fixture.animate(quad, 'rotation', [0, 1], [0, 0, 0, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2]);
    const { root, animations, warnings } = await loadGltf(await withGltfpack(fixture, ...flags.split(' ').filter(Boolean)));
    animations[0].seek(0.5);
    expect(root.computeBounds()).toEqual({ min: near([-Math.SQRT2, -Math.SQRT2, 0]), max: near([9, Math.SQRT2, 0]) });
    const [{ geometry, material: { colorMap } }] = meshesOf(root);
    const us = Array.from(geometry.data.uvs!).filter((_, i) => i % 2 === 0).map((u) => u * colorMap!.scale[0] + colorMap!.offset[0]);
    expect([Math.min(...us), Math.max(...us)]).toEqual(near([2, 5]));
    expect(warnings).toEqual([]);
  },
);

test.each(['etc1s', 'uastc'] as const)('KTX2 (%s) becomes RGBA, top row first', async (codec) => {
  const fixture = texturedQuad();
  await useKtx2(fixture, codec);
  const { root, warnings } = await loadGltf(await fixture.glb());
  expect(warnings).toEqual([]);
  const { width, height, data } = meshesOf(root)[0].material.colorMap!.source as Pixels;
  expect([width, height]).toEqual([16, 16]);
  expect(Math.max(...quarters(8).flat(2).map((byte, i) => Math.abs(byte - data[i])))).toBeLessThan(12);
}, 30_000);

test.each([['Draco', withDraco], ['meshopt', (fixture: Fixture) => withGltfpack(fixture, '-c')]])(
  'damaged %s data is a coded error, and the decoder works afterwards',
  async (name, compress) => {
    const fixture = new Fixture();
    fixture.node('quad', fixture.quad());
    const glb = await compress(fixture);
    const damaged = glb.slice().fill(7, 28 + new DataView(glb.buffer, glb.byteOffset).getUint32(12, true));
    await expect(loadGltf(damaged)).rejects.toMatchObject({ code: 'GLTF_DECODE_FAILED', message: expect.stringContaining(name) });
    expect((await loadGltf(glb)).root.computeBounds()!.max).toEqual(near([1, 1, 0]));
  },
);
