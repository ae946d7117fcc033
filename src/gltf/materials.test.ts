import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { Fixture, png, texturedQuad } from '../../e2e/gltf/fixtures.js';
import type { PbrMaterial } from '../scene/material.js';
import type { Mesh } from '../scene/mesh.js';
import type { Pixels } from '../scene/texture.js';
import { loadGltf } from './index.js';

const bitmaps = stubBitmaps();
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2));

async function loadMaterial(material: object, more: object = {}, fixture = texturedQuad()) {
  const { root, warnings } = await loadGltf(await fixture.files((json) => Object.assign(json, { materials: [material], ...more })));
  const mesh = root.find('quad') as Mesh;
  return { material: mesh.material as PbrMaterial, data: mesh.geometry.data, warnings };
}

test('the defaults are those of glTF', async () => {
  const { material } = await loadMaterial({});
  expect(material).toMatchObject({ type: 'pbr', color: [1, 1, 1], metallic: 1, roughness: 1, alphaMode: 'opaque' });
  expect(bitmaps).toEqual([]);
});

test('factors and all five maps arrive, and their one image is decoded once', async () => {
  const map = { index: 0 };
  const { material } = await loadMaterial({
    pbrMetallicRoughness: {
      baseColorFactor: [0.1, 0.2, 0.3, 0.4], metallicFactor: 0.5, roughnessFactor: 0.6,
      baseColorTexture: map, metallicRoughnessTexture: map,
    },
    normalTexture: { ...map, scale: -2 }, occlusionTexture: { ...map, strength: 0.7 }, emissiveTexture: map, emissiveFactor: [1, 0.5, 0],
    alphaMode: 'MASK', alphaCutoff: 0.25, doubleSided: true, extensions: { KHR_materials_emissive_strength: { emissiveStrength: 8 } },
  });
  expect(material).toMatchObject({
    color: [0.1, 0.2, 0.3], opacity: 0.4, metallic: 0.5, roughness: 0.6, normalScale: -2, occlusionStrength: 0.7, emissive: [8, 4, 0],
    alphaMode: 'mask', alphaCutoff: 0.25, doubleSided: true,
  });
  const { colorMap, metallicRoughnessMap, normalMap, occlusionMap, emissiveMap } = material;
  for (const texture of [colorMap, metallicRoughnessMap, normalMap, occlusionMap, emissiveMap]) expect(texture!.source).toBe(bitmaps[0]);
  expect(bitmaps).toHaveLength(1);
});

test('samplers and transforms reach the texture, and leave the UVs alone', async () => {
  const extensions = { KHR_texture_transform: { offset: [0.5, 0], rotation: Math.PI / 2, scale: [2, -3], texCoord: 1 } };
  const samplers = [{ wrapS: 33071, wrapT: 33648, magFilter: 9728, minFilter: 9729 }];
  const { material, data } = await loadMaterial({ emissiveTexture: { index: 0, extensions } }, { samplers });
  expect(material.emissiveMap).toMatchObject({
    wrapU: 'clamp', wrapV: 'mirror', filter: 'nearest', mipmaps: false, offset: [0.5, 0], rotation: 90, scale: [2, -3], uvSet: 1,
  });
  expect(Array.from(data.uvs!)).toEqual([0, 0, 1, 0, 0, 1, 1, 1]);
});

test('any two UV sets can be used, and a third is a warning', async () => {
  const fixture = texturedQuad();
  const [primitive] = fixture.document.getRoot().listMeshes()[0].listPrimitives();
  for (const set of [1, 2, 3]) primitive.setAttribute(`TEXCOORD_${set}`, fixture.accessor('VEC2', Array(8).fill(set)));
  const { material, data, warnings } = await loadMaterial({
    normalTexture: { index: 0, texCoord: 3 }, emissiveTexture: { index: 0, texCoord: 2 }, occlusionTexture: { index: 0 },
  }, {}, fixture);
  expect([material.normalMap, material.emissiveMap].map((map) => [data.uvs!, data.uvs2!][map!.uvSet][0])).toEqual([3, 2]);
  expect([material.occlusionMap, warnings]).toMatchObject([null, [{ code: 'GLTF_IGNORED' }]]);
});

test('factors out of range are clamped, and unknown extensions ignored, with warnings', async () => {
  const { material, warnings } = await loadMaterial(
    { name: 'paint', pbrMetallicRoughness: { roughnessFactor: 1.5, baseColorFactor: [-1, 0.5, 0.5, 2] } },
    { extensionsUsed: ['ACME_velvet'] },
  );
  expect(material).toMatchObject({ roughness: 1, color: [0, 0.5, 0.5], opacity: 1 });
  expect(warnings).toContainEqual({ code: 'GLTF_IGNORED_EXTENSION', message: expect.stringContaining('ACME_velvet') });
  expect(warnings).toContainEqual({
    code: 'GLTF_REPAIRED', message: 'model.gltf: pbrMetallicRoughness.roughnessFactor of material "paint" is 1.5; 1 is used instead.',
  });
});

test.each(['lost.png', 'model.bin'])('a missing or undecodable texture (%s) leaves a plain material, not a glowing metal', async (uri) => {
  const map = { index: 0 };
  const { material, warnings } = await loadMaterial(
    { pbrMetallicRoughness: { baseColorTexture: map, metallicRoughnessTexture: map }, emissiveTexture: map, emissiveFactor: [1, 1, 1] },
    { images: [{ uri }] },
  );
  expect(material).toMatchObject({ colorMap: null, metallic: 0, emissive: [0, 0, 0] });
  expect(warnings).toEqual([{ code: 'GLTF_MISSING_TEXTURE', message: expect.stringContaining(uri) }]);
});

test('a WebP that cannot be decoded gives way to its fallback', async () => {
  const { material } = await loadMaterial({ normalTexture: { index: 0 } }, {
    images: [{ uri: 'quarters.png' }, { uri: 'model.bin' }], textures: [{ source: 0, extensions: { EXT_texture_webp: { source: 1 } } }],
  });
  expect(material.normalMap!.source).toBe(bitmaps[0]);
});

test.each([[0], [0.3], [0.8], [1]])('specular-glossiness factors convert back to a metallic value of %f', async (metallic) => {
  const base = 0.6;
  const specular = 0.04 * (1 - metallic) + base * metallic;
  const diffuse = (base * 0.96 * (1 - metallic)) / (1 - specular);
  const glossy = { diffuseFactor: [diffuse, diffuse, diffuse, 0.5], specularFactor: Array(3).fill(specular), glossinessFactor: 0.75 };
  const { material } = await loadMaterial({ extensions: { KHR_materials_pbrSpecularGlossiness: glossy } });
  expect(material).toMatchObject({ color: near([base, base, base]), metallic: expect.closeTo(metallic, 3), roughness: 0.25, opacity: 0.5 });
});

test('a white sheen does not wash out the diffuse colour', async () => {
  const glossy = { diffuseFactor: [0, 0.8, 0, 1], specularFactor: [0.2, 0.2, 0.2] };
  const { material } = await loadMaterial({ extensions: { KHR_materials_pbrSpecularGlossiness: glossy } });
  expect(material.color[0]).toBeLessThan(0.06);
  expect(material.color[1] * 0.96 * (1 - material.metallic)).toBeCloseTo(0.8 * 0.8, 1);
});

test('specular-glossiness maps convert texel by texel', async () => {
  const fixture = new Fixture();
  fixture.node('quad', fixture.quad(fixture.material()
    .setBaseColorTexture(fixture.texture(png([[[200, 30, 30, 128], [0, 0, 0]]])))
    .setEmissiveTexture(fixture.texture(png([[[40, 40, 40, 55], [255, 220, 150, 255]]])))));
  const glossy = { diffuseTexture: { index: 0 }, specularGlossinessTexture: { index: 1 } };
  const { material } = await loadMaterial({ extensions: { KHR_materials_pbrSpecularGlossiness: glossy } }, {}, fixture);
  const bytes = [material.colorMap, material.metallicRoughnessMap].map((map) => Array.from((map!.source as Pixels).data));
  expect(bytes).toEqual([[200, 30, 30, 128, 255, 220, 150, 255], [0, 200, 0, 255, 0, 0, 255, 255]]);
});

test('specular and ior arrive with their maps, and an ior of 0 is the highest', async () => {
  const info = { index: 0 };
  const specular = { specularFactor: 0.5, specularColorFactor: [2, 1, 0], specularTexture: info, specularColorTexture: info };
  const { material, warnings } = await loadMaterial(
    { extensions: { KHR_materials_specular: specular, KHR_materials_ior: { ior: 0 } } },
    { extensionsRequired: ['KHR_materials_specular', 'KHR_materials_ior'] },
  );
  const map = { source: bitmaps[0] };
  expect(material).toMatchObject({ ior: 1000, specularIntensity: 0.5, specularColor: [2, 1, 0] });
  expect([material.specularIntensityMap, material.specularColorMap, warnings]).toMatchObject([map, map, []]);
  expect((await loadMaterial({ extensions: { KHR_materials_ior: { ior: 1.33 } } })).material.ior).toBe(1.33);
});

test('clearcoat, sheen, transmission and volume arrive with their maps', async () => {
  const info = { index: 0 };
  const extensions = {
    KHR_materials_clearcoat: {
      clearcoatFactor: 0.9, clearcoatRoughnessFactor: 0.2, clearcoatTexture: info, clearcoatRoughnessTexture: info,
      clearcoatNormalTexture: { ...info, scale: 0.4 },
    },
    KHR_materials_sheen: { sheenColorFactor: [1, 0.5, 0], sheenRoughnessFactor: 0.3, sheenColorTexture: info, sheenRoughnessTexture: info },
    KHR_materials_transmission: { transmissionFactor: 0.8, transmissionTexture: info },
    KHR_materials_volume: { thicknessFactor: 2, thicknessTexture: info, attenuationColor: [0, 0.5, 1], attenuationDistance: 3 },
  };
  const { material, warnings } = await loadMaterial({ extensions }, { extensionsRequired: Object.keys(extensions) });
  const maps = ['clearcoat', 'clearcoatRoughness', 'clearcoatNormal', 'sheenColor', 'sheenRoughness', 'transmission', 'thickness'];
  expect(warnings).toEqual([]);
  expect(material).toMatchObject({
    clearcoat: 0.9, clearcoatRoughness: 0.2, clearcoatNormalScale: 0.4, sheenColor: [1, 0.5, 0], sheenRoughness: 0.3,
    transmission: 0.8, thickness: 2, attenuationColor: [0, 0.5, 1], attenuationDistance: 3,
    ...Object.fromEntries(maps.map((name) => [`${name}Map`, { source: bitmaps[0] }])),
  });
  const bare = await loadMaterial({ extensions: Object.fromEntries(Object.keys(extensions).map((name) => [name, {}])) });
  expect(bare.material)
    .toMatchObject({ clearcoat: 0, sheenColor: [0, 0, 0], transmission: 0, thickness: 0, attenuationDistance: Infinity });
});

test.each([{}, { KHR_materials_unlit: {} }])("BLEND's cutoff is ignored, so that its shadow is partial (%j)", async (extensions) => {
  const { material } = await loadMaterial({ alphaMode: 'BLEND', alphaCutoff: 0.25, extensions });
  expect([material.alphaMode, material.isSet('alphaCutoff')]).toEqual(['blend', false]);
});
