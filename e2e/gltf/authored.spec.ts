import { fourTimes, Handmade } from './handmade.js';
import { BLACK, BLUE, dataUrl, expectColors, GREEN, RED, shoot } from './shoot.js';
import { test } from '../support/test.js';

const unlit = (file: Handmade, baseColorFactor = [1, 1, 1, 1]) =>
  file.add('materials', { pbrMetallicRoughness: { baseColorFactor }, extensions: { KHR_materials_unlit: {} } });
const small = (x: number, y: number) => ({ translation: [x, y, 0], scale: [0.5, 0.5, 0.5] });

test('instance colours, morphed colours and a skinned node of no size are drawn', async ({ lab }) => {
  const file = new Handmade();
  const material = unlit(file);
  const colors = (color: number[]) => ({ COLOR_0: file.accessor('VEC3', fourTimes(color)) });
  const attributes = { TRANSLATION: file.accessor('VEC3', [0, 0, 0, 4, 0, 0]), _COLOR_0: file.accessor('VEC3', [1, 0, 0, 0, 1, 0]) };
  file.node({ ...small(-1, 1), extensions: { EXT_mesh_gpu_instancing: { attributes } } }, file.quad({ material }));
  file.node({ ...small(-1, -1), weights: [1] }, file.quad({ material, targets: [colors([-1, 0, 1])] }, colors([1, 0, 0])));
  file.node({ scale: [0, 0, 0], skin: file.add('skins', { joints: [file.node(small(1, -1))] }) }, file.quad({ material }, {
    ...colors([1, 0, 0]), JOINTS_0: file.accessor('VEC4', new Uint8Array(16)), WEIGHTS_0: file.accessor('VEC4', fourTimes([1, 0, 0, 0])),
  }));
  expectColors(await shoot(lab, file.glb(), { at: [[-1, 1], [1, 1], [-1, -1], [1, -1], [0, 0]] }), [RED, GREEN, BLUE, RED, BLACK]);
});

test('clones show their own variant and animated colour, and outlive their original', async ({ lab }) => {
  const file = new Handmade();
  const material = unlit(file, [1, 0, 0, 1]);
  file.json.materials[0].pbrMetallicRoughness.baseColorTexture = { index: file.texture([[[255, 255, 0]]]) };
  file.json.extensions = { KHR_materials_variants: { variants: [{ name: 'blue' }] } };
  const mappings = [{ material: unlit(file, [0, 0, 1, 1]), variants: [0] }];
  file.node(small(0, 0), file.quad({ material, extensions: { KHR_materials_variants: { mappings } } }));
  file.clip('tint', { '/materials/0/pbrMetallicRoughness/baseColorFactor': [[1, 0, 0, 1], [0, 1, 1, 1]] });
  const frames = await lab.evaluate(async (url) => {
    const original = await (await load('gltf')).loadGltf(url);
    const [model, still, varied] = [0, 1, 2].map(() => original.clone());
    original.dispose();
    still.root.position = [-1.2, 0, 0];
    varied.root.position = [1.2, 0, 0];
    varied.variant = 'blue';
    model.root.add(still.root, varied.root);
    const drawn = (await load('draw')).drawFrames(model, { at: [[-1.2, 0], [0, 0], [1.2, 0]] }, [0, 1]);
    for (const clone of [still, varied]) clone.dispose();
    return drawn;
  }, dataUrl(file.glb()));
  expectColors(frames.flat(), [RED, RED, BLUE, RED, GREEN, BLUE]);
});
