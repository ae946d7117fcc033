import { afterEach, expect, test, vi } from 'vitest';
import { stubBitmaps } from '../../../e2e/gltf/bitmaps.js';
import { useKtx2 } from '../../../e2e/gltf/compress.js';
import { Fixture, png, quarters, texturedQuad } from '../../../e2e/gltf/fixtures.js';
import type { Mesh } from '../../scene/mesh.js';
import { type Pixels, Texture } from '../../scene/texture.js';
import { loadGltf } from '../index.js';
import { chooseFormat, likelyOffer } from './ktx2-formats.js';
import type { Ktx2Header } from './ktx2-header.js';
import { halve } from './texels.js';

stubBitmaps();
afterEach(() => vi.unstubAllGlobals());

const [ETC1, ETC2, BC1, BC3, BC7, ASTC, RGBA] = [0, 1, 2, 3, 6, 10, 13];
const HEADER: Ktx2Header = { width: 64, height: 64, levels: 7, codec: 'uastc', srgb: true, alpha: false };
const [ANDROID, IPAD] = [{ userAgent: 'Linux; Android 14' }, { userAgent: 'Macintosh; Intel Mac OS X', maxTouchPoints: 5 }];
const LINUX = { userAgent: 'X11; Linux x86_64' };

async function pictureOf(source: Parameters<typeof loadGltf>[0]) {
  const { root, warnings } = await loadGltf(source);
  return { picture: (root.find('quad') as Mesh).material.colorMap?.source as Pixels, warnings };
}

test.each<[string, object, Partial<Ktx2Header>, RegExp, number]>([
  ['UASTC on a phone', ANDROID, {}, /./, ASTC],
  ['opaque ETC1S on an iPad', IPAD, { codec: 'etc1s' }, /./, ETC1],
  ['ETC1S with alpha on a phone', ANDROID, { codec: 'etc1s', alpha: true }, /./, ETC2],
  ['either on a desktop that claims every format', LINUX, { codec: 'etc1s' }, /./, BC7],
  ['opaque, with S3TC alone', LINUX, {}, /s3tc/, BC1],
  ['alpha, with S3TC alone', LINUX, { alpha: true }, /s3tc/, BC3],
  ['sRGB, where S3TC is linear only', LINUX, {}, /s3tc$/, RGBA],
  ['a side of 62 where there is more than BC', LINUX, { height: 62 }, /./, ASTC],
  ['a side of 62 with BC alone', LINUX, { height: 62 }, /s3tc|bptc/, RGBA],
])('the format for %s', (_, navigator, header, offered, target) => {
  vi.stubGlobal('navigator', navigator);
  expect(chooseFormat({ ...HEADER, ...header }, 0, true, (name) => offered.test(name)).target).toBe(target);
});

test('before any renderer has drawn, the format is that of the kind of device', () => {
  expect(chooseFormat(HEADER, 0, true, likelyOffer).target, 'without WebGL').toBe(RGBA);
  vi.stubGlobal('WebGL2RenderingContext', class {});
  const targets = [ANDROID, IPAD, LINUX]
    .map((device) => vi.stubGlobal('navigator', device) && chooseFormat(HEADER, 0, true, likelyOffer).target);
  expect(targets).toEqual([ASTC, ASTC, BC7]);
});

test('a picture that was transcoded for a GPU still reads, spreads and posts as RGBA', async () => {
  vi.stubGlobal('WebGL2RenderingContext', class {});
  const fixture = texturedQuad();
  await useKtx2(fixture, 'uastc');
  const { picture } = await pictureOf(await fixture.glb());
  const read = vi.spyOn(picture, 'data', 'get');
  expect(new Texture(picture).source === picture && read.mock.calls.length, 'expansions by a texture').toBe(0);
  read.mockRestore();
  const plain = { width: 16, height: 16, data: Uint8Array.from(quarters(8).flat(2)) };
  for (const copy of [{ ...picture }, structuredClone(picture)]) expect(copy).toEqual(plain);
  expect(picture.data).toBe(picture.data);
}, 30_000);

test('KTX2 is preferred to a PNG beside it, which stands in, with a warning, if it is damaged', async () => {
  const fixture = texturedQuad();
  await useKtx2(fixture, 'etc1s');
  const whole = fixture.document.getRoot().listTextures()[0].getImage()!;
  const open = async (ktx2: Uint8Array) => pictureOf(await fixture.files((json, resources) => {
    json.images = [{ uri: 'a.ktx2' }, { uri: 'a.png' }];
    json.textures[0].source = 1;
    Object.assign(resources, { 'a.ktx2': ktx2, 'a.png': png(quarters(1)) });
  }));
  for (const damaged of [whole.slice(0, 40), whole.slice(0, -30), whole.slice().fill(0, 12, 20), whole.slice().fill(255, -60)]) {
    expect(await open(damaged)).toMatchObject({
      picture: { width: 2 }, warnings: [{ code: 'GLTF_MISSING_TEXTURE', message: expect.stringContaining('its KTX2 data is') }],
    });
  }
  expect(await open(whole)).toMatchObject({ picture: { width: 16 }, warnings: [] });
}, 30_000);

test('specular-glossiness is converted from KTX2 maps', async () => {
  const fixture = new Fixture();
  fixture.node('quad', fixture.quad(fixture.material().setBaseColorTexture(fixture.texture(png(quarters(8))))));
  await useKtx2(fixture, 'uastc');
  const { picture } = await pictureOf(await fixture.files((json) => {
    const gold = { diffuseFactor: [0, 0, 0, 1], specularGlossinessTexture: { index: 0 } };
    json.materials[0].extensions = { KHR_materials_pbrSpecularGlossiness: gold };
  }));
  expect(Array.from(picture.data).slice(-4)).toEqual([255, 255, 0, 255]);
}, 30_000);

test('a missing mip level is the mean in linear light, of every texel even where a side is odd', () => {
  const data = Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255);
  const means = [true, false].map((srgb) => [...halve({ width: 3, height: 1, data }, srgb).data]);
  expect(means).toEqual([[156, 156, 156, 85], [85, 85, 85, 85]]);
});
