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

test('a joint beyond the skin is ignored, and the others take its share', async () => {
  const { root, animations, warnings } = await loadGltf(await skinnedQuad().fixture.files((json) => json.skins[0].joints.pop()));
  animations[0].seek(1);
  expect(root.computeBounds()).toEqual({ min: near([-1, -1, 0]), max: near([1, 1, 0]) });
  expect(warnings).toMatchObject([{ message: expect.stringContaining('joint 1') }]);
});

test.each<[string, (json) => unknown]>([
  ['its own scale is 0', (json) => (json.nodes[2].scale = [0, 0, 0])],
  ['its matrix is flat', (json) => (json.nodes[2] = { mesh: 0, skin: 0, matrix: [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] })],
  ['its scale is tiny', (json) => (json.nodes[2].scale = [1e-30, 1e-30, 1e-30])],
  ["its parent's scale is 0", (json) => (json.scenes[0].nodes[2] = json.nodes.push({ scale: [0, 0, 0], children: [2] }) - 1)],
  ['a clip flattens it', (json) => json.animations[0].channels.push({ sampler: 0, target: { node: 2, path: 'scale' } })],
  ['it has a child, which stays flattened', (json) => {
    Object.assign(json.nodes[2], { scale: [0, 0, 0], translation: [4, 0, 0], children: [json.nodes.push({ mesh: 0 }) - 1] });
  }],
])('a skinned mesh is placed by its joints although %s', async (_, edit) => {
  const model = await loadGltf(await skinnedQuad().fixture.files(edit));
  for (const { root, animations } of [model, model.clone()]) {
    animations[0].seek(0.5);
    expect(root.computeBounds()).toEqual({ min: near([3, -1, 0]), max: near([5, 1, 0]) });
  }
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

test.each([
  ['out of order', [2, 0], [4, 0, 0, 0, 0, 0]],
  ['NaN', [0, 0.5, 2], [0, 0, 0, NaN, 0, 0, 4, 0, 0]],
  ['at no time', [0, NaN, 2], [0, 0, 0, 9, 0, 0, 4, 0, 0]],
  ['short of values', [0, 2, 3], [0, 0, 0, 4, 0, 0]],
  ['short of times', [0, 2], [0, 0, 0, 4, 0, 0, 9, 9, 9]],
])('keys that are %s are mended with a warning', async (_, times, values) => {
  const fixture = new Fixture();
  fixture.animate(fixture.node('node'), 'translation', times, values);
  const { root, animations: [clip], warnings } = await loadGltf(await fixture.glb());
  clip.seek(1);
  expect([clip.duration, root.find('node')!.position]).toEqual([2, [2, 0, 0]]);
  expect(warnings).toMatchObject([{ code: 'GLTF_REPAIRED', message: expect.stringContaining('/nodes/0/translation') }]);
});

test("the list has the file's order and length, whatever each clip comes to", async () => {
  const fixture = new Fixture();
  const [shown, elsewhere] = [fixture.node('shown'), fixture.document.createNode()];
  fixture.animate(elsewhere, 'scale', [0, 1], [1, 1, 1, 2, 2, 2]);
  fixture.animate(shown, 'rotation', [0], [0, 0, 0, 0]);
  fixture.animate(shown, 'translation', [0, 1], [0, 0, 0, 1, 1, 1]);
  const { animations, warnings } = await loadGltf(await fixture.glb());
  expect(animations.map(({ name, duration }) => [name, duration])).toEqual([['scale', 0], ['rotation', 0], ['translation', 1]]);
  expect(warnings).toMatchObject([{ code: 'GLTF_IGNORED', message: expect.stringContaining('animation "rotation"') }]);
});
