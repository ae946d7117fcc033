import { crc32 } from 'node:zlib';
import type { Material, Texture } from '@gltf-transform/core';
import {
  KHRMaterialsEmissiveStrength, KHRMaterialsPBRSpecularGlossiness, KHRMaterialsUnlit, KHRTextureTransform,
} from '@gltf-transform/extensions';
import type { Shot } from './draw.page.js';
import { Fixture, png, quarters } from './fixtures.js';
import { BLACK, BLUE, expectColors, GREEN, linear, QUARTERS, RED, shoot, srgb, YELLOW } from './shoot.js';
import { expect, test } from '../support/test.js';

const MIDDLE: Shot = { at: [[0, 0]] };
const LIT: Shot = { ...MIDDLE, sun: [0.3, 0.2, 1], ambient: [0.1, 0.1, 0.1] };

function unlit(fixture: Fixture, material = fixture.material()) {
  return material.setExtension('KHR_materials_unlit', fixture.document.createExtension(KHRMaterialsUnlit).createUnlit());
}

function quadOf(dress: (material: Material, texture: (...rows: number[][][]) => Texture, fixture: Fixture) => unknown) {
  const fixture = new Fixture();
  const material = fixture.material();
  const primitive = fixture.quad(material);
  dress(material, (...rows) => fixture.texture(png(rows)), fixture);
  return Object.assign(fixture, { primitive, subject: fixture.node('quad', primitive) });
}

const picture = () => quadOf((material, texture, fixture) => unlit(fixture, material).setBaseColorTexture(texture(...quarters(8))));

test('colour and emissive maps are sRGB; factors and vertex colours are linear', async ({ lab }) => {
  const base = quadOf((material, texture, fixture) =>
    unlit(fixture, material).setBaseColorTexture(texture([[128, 128, 128]])).setBaseColorFactor([1, 0.5, 1, 1]));
  base.primitive.setAttribute('COLOR_0', base.accessor('VEC3', Array(4).fill([1, 1, 0.25]).flat()));
  const expected = [[128, srgb(linear(128) * 0.5), srgb(linear(128) * 0.25)]];
  expectColors(await shoot(lab, base, LIT), expected);
  const glow = quadOf((material, texture) => material.setEmissiveTexture(texture([[128, 128, 128]])).setEmissiveFactor([1, 0.5, 0.25]));
  expectColors(await shoot(lab, glow, MIDDLE), expected);
});

test('roughness, metal and occlusion maps are linear, and in their channels', async ({ lab }) => {
  const color: [number, number, number, number] = [0.6, 0.3, 0.1, 1];
  const mapped = quadOf((material, texture) =>
    material.setBaseColorFactor(color).setMetallicFactor(1).setMetallicRoughnessTexture(texture([[0, 153, 102]])));
  const plain = quadOf((material) => material.setBaseColorFactor(color).setRoughnessFactor(0.6).setMetallicFactor(0.4));
  expectColors(await shoot(lab, mapped, LIT), await shoot(lab, plain, LIT));
  const occluded = quadOf((material, texture) => material.setOcclusionTexture(texture([[102, 255, 255]])));
  const dim = await shoot(lab, quadOf(() => {}), { ...MIDDLE, ambient: [0.2, 0.2, 0.2] });
  expectColors(await shoot(lab, occluded, { ...MIDDLE, ambient: [0.5, 0.5, 0.5] }), dim, 3);
});

test("an image's alpha is not multiplied in, and its gamma is ignored", async ({ lab }) => {
  const plain = Buffer.from(png([[[200, 100, 50, 0]]]));
  const gamma = Buffer.from('\0\0\0\x04gAMA\0\x01\x86\xa0\0\0\0\0', 'latin1');
  gamma.writeUInt32BE(crc32(gamma.subarray(4, 12)), 12);
  const image = Buffer.concat([plain.subarray(0, 33), gamma, plain.subarray(33)]);
  const model = quadOf((material, _, fixture) => unlit(fixture, material).setBaseColorTexture(fixture.texture(image)));
  expectColors(await shoot(lab, model, MIDDLE), [[200, 100, 50]]);
});

test('samplers wrap and filter', async ({ lab }) => {
  const beyond = async (wrap: 10497 | 33071 | 33648, filter: 9728 | 9729 = 9728) => {
    const model = quadOf((material, texture, fixture) => unlit(fixture, material).setBaseColorTexture(texture([RED, GREEN]))
      .getBaseColorTextureInfo()!.setWrapS(wrap).setMagFilter(filter));
    model.primitive.setAttribute('TEXCOORD_0', model.accessor('VEC2', [1, 0, 2, 0, 1, 1, 2, 1]));
    return shoot(lab, model, { at: [[-0.1, 0], [0.5, 0]] });
  };
  expectColors(await beyond(10497), [RED, GREEN]);
  expectColors(await beyond(33071), [GREEN, GREEN]);
  expectColors(await beyond(33648), [GREEN, RED]);
  expect(Math.min(...(await beyond(10497, 9729))[0].slice(0, 2))).toBeGreaterThan(150);
});

test('a picture is upright, follows its UV set, and turns as KHR_texture_transform says', async ({ lab }) => {
  const model = picture();
  expectColors(await shoot(lab, model, { at: QUARTERS }), [RED, GREEN, BLUE, YELLOW]);
  const info = model.primitive.getMaterial()!.getBaseColorTextureInfo()!.setTexCoord(1);
  model.primitive.setAttribute('TEXCOORD_1', model.accessor('VEC2', [1, 0, 0, 0, 1, 1, 0, 1]));
  expectColors(await shoot(lab, model, { at: QUARTERS }), [GREEN, RED, YELLOW, BLUE]);
  // (u, v) reads the image at (v, 1 - u).
  const transform = model.document.createExtension(KHRTextureTransform).createTransform().setRotation(Math.PI / 2).setOffset([0, 1]);
  info.setTexCoord(0).setExtension('KHR_texture_transform', transform);
  expectColors(await shoot(lab, model, { at: QUARTERS }), [BLUE, RED, YELLOW, GREEN]);
});

for (const tangents of [true, false]) {
  test(`a normal map leans right and up, ${tangents ? 'with' : 'without'} tangents, mirrored or not`, async ({ lab }) => {
    const shot: Shot = { ...MIDDLE, sun: [2, 1, 1] };
    for (const mirror of [1, -1]) {
      const mapped = quadOf((material, texture) => material.setNormalTexture(texture([[189, 173, 230]])));
      if (tangents) mapped.primitive.setAttribute('TANGENT', mapped.accessor('VEC4', Array(4).fill([1, 0, 0, 1]).flat()));
      const leaning = quadOf(() => {});
      leaning.primitive.setAttribute('NORMAL', leaning.accessor('VEC3', Array(4).fill([0.48, 0.36, 0.8]).flat()));
      for (const { subject } of [mapped, leaning]) subject.setScale([mirror, 1, 1]);
      expectColors(await shoot(lab, mapped, shot), await shoot(lab, leaning, shot), 3);
    }
  });
}

test('without normals a surface is shaded flat; a mirrored one keeps its front; its back shows only if two-sided', async ({ lab }) => {
  const model = quadOf((material) => material.setBaseColorFactor([0.5, 0.5, 0.5, 1]));
  const front = await shoot(lab, model, LIT);
  expect(front[0][0]).toBeGreaterThan(150);
  model.subject.setScale([-1, 1, 1]);
  expectColors(await shoot(lab, model, LIT), front);
  model.subject.setRotation([0, 1, 0, 0]);
  expectColors(await shoot(lab, model, LIT), [BLACK]);
  model.primitive.getMaterial()!.setDoubleSided(true);
  expectColors(await shoot(lab, model, LIT), front);
  model.primitive.setAttribute('NORMAL', null);
  expectColors(await shoot(lab, model, LIT), front);
});

test('BLEND is drawn back to front, whatever the order in the file', async ({ lab }) => {
  for (const order of [[0, 1], [1, 0]]) {
    const fixture = new Fixture();
    for (const z of order) {
      fixture.node('', fixture.quad(unlit(fixture).setAlphaMode('BLEND').setBaseColorFactor([z, 0, 1 - z, 0.5]))).setTranslation([0, 0, z]);
    }
    expectColors(await shoot(lab, fixture, MIDDLE), [[srgb(0.5), 0, srgb(0.25)]]);
  }
});

test('MASK cuts holes at its cutoff', async ({ lab }) => {
  const model = quadOf((material, texture, fixture) => unlit(fixture, material).setAlphaMode('MASK').setAlphaCutoff(0.3)
    .setBaseColorTexture(texture([[...RED, 60], [...RED, 100]])));
  expectColors(await shoot(lab, model, { at: [[-0.5, 0], [0.5, 0]] }), [BLACK, RED]);
});

test('a metal reflects the sky and the ground', async ({ lab }) => {
  const model = quadOf((material) => material.setMetallicFactor(1).setRoughnessFactor(0.1));
  for (const [tilt, lit, dark] of [[-1, 2, 0], [1, 0, 2]]) {
    model.subject.setRotation([tilt * Math.sin(Math.PI / 8), 0, 0, Math.cos(Math.PI / 8)]);
    const [color] = await shoot(lab, model, { ...MIDDLE, ambient: { sky: [0, 0, 0.8], ground: [0.8, 0, 0] } });
    expect(color[lit]).toBeGreaterThan(srgb(0.65));
    expect(color[dark]).toBeLessThan(srgb(0.1));
  }
});

test('white is as bright as the ambient light, however metallic it is', async ({ lab }) => {
  for (const metallic of [0, 0.5, 1]) {
    const model = quadOf((material) => material.setMetallicFactor(metallic));
    expectColors(await shoot(lab, model, { ...MIDDLE, ambient: [0.5, 0.5, 0.5] }), [Array(3).fill(srgb(0.5))], 3);
  }
});

test('emissive strength feeds bloom', async ({ lab }) => {
  const halo = async (strength: number) => (await shoot(lab, quadOf((material, _, { document }) => {
    const extension = document.createExtension(KHRMaterialsEmissiveStrength).createEmissiveStrength().setEmissiveStrength(strength);
    material.setEmissiveFactor([0.5, 0.5, 0.5]).setExtension('KHR_materials_emissive_strength', extension);
  }), { at: [[1.15, 0]], options: { bloom: true } }))[0][0];
  expect(await halo(60)).toBeGreaterThan(await halo(1) + 40);
});

test('specular-glossiness gold looks like metallic-roughness gold', async ({ lab }) => {
  const gold = [230, 190, 100];
  const metal = quadOf((material, texture) => material.setBaseColorTexture(texture([gold])).setMetallicFactor(1).setRoughnessFactor(0.6));
  const glossy = quadOf((material, texture, { document }) => material.setExtension(
    'KHR_materials_pbrSpecularGlossiness',
    document.createExtension(KHRMaterialsPBRSpecularGlossiness).createPBRSpecularGlossiness()
      .setDiffuseTexture(texture([BLACK])).setSpecularGlossinessTexture(texture([[...gold, 102]])),
  ));
  expectColors(await shoot(lab, glossy, LIT), await shoot(lab, metal, LIT), 3);
});

test('converting specular-glossiness keeps the colour of texels whose alpha is 0', async ({ lab }) => {
  const plain = quadOf((material, texture) => material.setBaseColorTexture(texture([[200, 90, 30]])));
  const glossy = quadOf((material, texture, { document }) => material.setExtension(
    'KHR_materials_pbrSpecularGlossiness',
    document.createExtension(KHRMaterialsPBRSpecularGlossiness).createPBRSpecularGlossiness()
      .setDiffuseTexture(texture([[200, 90, 30, 0]])).setSpecularGlossinessTexture(texture([[50, 50, 50, 0]])),
  ));
  expectColors(await shoot(lab, glossy, LIT), await shoot(lab, plain, LIT));
});

test('a texture too large for the device is scaled down', async ({ lab }) => {
  const row = Array.from({ length: 20_000 }, (_, x) => (x < 10_000 ? RED : GREEN));
  const model = quadOf((material, texture, fixture) => unlit(fixture, material).setBaseColorTexture(texture(row)));
  expectColors(await shoot(lab, model, { at: [[-0.5, 0], [0.5, 0]] }), [RED, GREEN]);
});
