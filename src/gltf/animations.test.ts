import { expect, test } from 'vitest';
import { Fixture } from '../../e2e/gltf/fixtures.js';
import type { Mesh } from '../scene/mesh.js';
import { loadGltf } from './index.js';

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 3));

function skinnedQuad() {
  const fixture = new Fixture();
  const [still, bone] = [fixture.node('still'), fixture.node('bone').setTranslation([0, 1, 0])];
  const shift = (y: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1];
  const each = (values: number[]) => [...values, ...values, ...values, ...values];
  const primitive = fixture.quad()
    .setAttribute('JOINTS_0', fixture.accessor('VEC4', new Uint8Array(each([0, 0, 0, 0]))))
    .setAttribute('WEIGHTS_0', fixture.accessor('VEC4', new Uint8Array(each([51, 0, 0, 0]))).setNormalized(true))
    .setAttribute('JOINTS_1', fixture.accessor('VEC4', new Uint8Array(each([1, 0, 0, 0]))))
    .setAttribute('WEIGHTS_1', fixture.accessor('VEC4', each([0.8, 0, 0, 0])));
  const matrices = fixture.accessor('MAT4', [...shift(0), ...shift(-1)]);
  fixture.node('skin', primitive).setTranslation([0, 0, 50])
    .setSkin(fixture.document.createSkin().addJoint(still).addJoint(bone).setInverseBindMatrices(matrices));
  fixture.animate(bone, 'translation', [0, 1], [0, 1, 0, 10, 1, 0]);
  return { fixture, bone };
}

test.each([true, false])('a skin of eight influences follows its joints and not its node (joints in the scene: %s)', async (inScene) => {
  const { fixture, bone } = skinnedQuad();
  if (!inScene) fixture.scene.removeChild(bone);
  const { root, animations } = await loadGltf(await fixture.glb());
  root.position = [0, 100, 0];
  animations[0].seek(0.5);
  expect(root.computeBounds()).toEqual({ min: near([3, 99, 0]), max: near([5, 101, 0]) });
});

test('a joint beyond the skin is refused', async () => {
  const files = await skinnedQuad().fixture.files((json) => json.skins[0].joints.pop());
  await expect(loadGltf(files)).rejects.toMatchObject({ code: 'GLTF_OUT_OF_RANGE', message: expect.stringContaining('joint 1') });
});

test("weights start from the node's or the mesh's, and animate every primitive of that node alone", async () => {
  const fixture = new Fixture();
  const lift = fixture.accessor('VEC3', [0, 0, 4, 0, 0, 4, 0, 0, 4, 0, 0, 4]);
  const part = () => fixture.quad().addTarget(fixture.document.createPrimitiveTarget().setAttribute('POSITION', lift));
  const moving = fixture.node('moving', part(), part());
  fixture.node('fixed').setMesh(moving.getMesh()!.setWeights([0.25])).setWeights([1]);
  fixture.animate(moving, 'weights', [0, 2], [0, 1]);
  const { root, animations } = await loadGltf(await fixture.glb());
  const heights = () => root.children.flatMap((node) => (node.children as Mesh[]).map((mesh) => mesh.computeBounds()!.min[2]));
  expect(heights()).toEqual([1, 1, 4, 4]);
  animations[0].seek(1);
  expect(heights()).toEqual([2, 2, 4, 4]);
});

test.each([
  ['STEP', [1, 1, 1, 5, 5, 5], 1],
  ['LINEAR', [1, 1, 1, 5, 5, 5], 2],
  ['CUBICSPLINE', [0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 5, 5, 5, 0, 0, 0], 1.625],
])('%s keys are read', async (interpolation, values, expected) => {
  const fixture = new Fixture();
  fixture.animate(fixture.node('node'), 'scale', [0, 4], values, interpolation);
  const { root, animations: [animation] } = await loadGltf(await fixture.glb());
  animation.seek(1);
  expect([animation.name, animation.duration, root.find('node')!.scale[0]]).toEqual(['scale', 4, expected]);
});

test('a channel with disordered keys is left out with a warning', async () => {
  const fixture = new Fixture();
  fixture.animate(fixture.node('node'), 'translation', [1, 0], [0, 0, 0, 1, 1, 1]);
  expect(await loadGltf(await fixture.glb())).toMatchObject({ animations: [], warnings: [{ code: 'GLTF_IGNORED' }] });
});
