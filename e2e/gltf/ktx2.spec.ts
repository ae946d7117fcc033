import { type Ktx2Options, useKtx2 } from './compress.js';
import { Fixture, png } from './fixtures.js';
import { dataUrl } from './shoot.js';
import type { Intercept } from '../kit/gl-spy.js';
import { expect, test } from '../support/test.js';

type Paint = (u: number, v: number) => number[];

/** No two corners alike, and mid-tones that show a wrong colour space. */
const sunset: Paint = (u, v) => [60 + 150 * u, 70 + 90 * v + 40 * Math.sin(9 * u), u + v < 0.5 ? 200 : 90];
const fading: Paint = (u, v) => [...sunset(u, v), Math.min(255, 500 * Math.hypot(u - 0.6, v - 0.4))];
const bumps: Paint = (u, v) => {
  const [x, y] = [0.5 * Math.sin(9 * u), 0.5 * Math.cos(7 * v)];
  return [x, y, Math.sqrt(1 - x * x - y * y)].map((value) => 127.5 * (1 + value));
};

async function quad(paint: Paint, [width, height]: number[], codec?: 'etc1s' | 'uastc', options: Ktx2Options = {}) {
  const rows = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => paint((x + 0.5) / width, (y + 0.5) / height)));
  const fixture = new Fixture();
  const [material, texture] = [fixture.material(), fixture.texture(png(rows))];
  fixture.node('quad', fixture.quad(options.linear ? material.setNormalTexture(texture) : material.setBaseColorTexture(texture)));
  if (codec) await useKtx2(fixture, codec, options);
  return dataUrl(await fixture.glb());
}

function chainBytes([width, height]: number[], block: number, bytes: number): number {
  const own = Math.ceil(width / block) * Math.ceil(height / block) * bytes;
  return own + (width * height > 1 ? chainBytes([width >> 1 || 1, height >> 1 || 1], block, bytes) : 0);
}

const FAMILIES = ['astc', 'etc2', 'bc7', 's3tc', 'none'] as const;

test('the same pictures stay compressed on renderers that offer different formats, and look like their PNGs', async ({ lab }) => {
  const cases = [];
  for (const codec of ['etc1s', 'uastc'] as const) {
    for (const [paint, size, mipmaps] of [
      [sunset, [64, 64], true], [fading, [64, 64], true], [sunset, [64, 64], false], [fading, [64, 64], false],
      [sunset, [60, 44], true], [fading, [61, 46], true], [sunset, [61, 46], false],
    ] as [Paint, number[], boolean][]) {
      const name = `${codec} ${paint.name} ${size} ${mipmaps ? 'with' : 'without'} mipmaps`;
      cases.push({ name, size, opaque: paint === sunset, ktx2: await quad(paint, size, codec, { mipmaps }), png: await quad(paint, size) });
    }
  }
  const results = await lab.evaluate(async ({ cases, families }) => {
    const { viewWith, pictureOf, poster } = await load('ktx2');
    const pictures = await Promise.all(cases.map(({ ktx2, png }) => Promise.all([pictureOf(ktx2), pictureOf(png)])));
    return families.map((family) => {
      const { view, offered, uploads } = viewWith(family, 96);
      const [scene, camera] = poster({ width: 1, height: 1, data: [0, 0, 0, 0] });
      const show = (source: unknown) => {
        scene.children[0].material.colorMap.source = source;
        return [view.draw(scene, camera), view.stats.gpuBytes];
      };
      const [, bare] = show({ width: 1, height: 1, data: [0, 0, 0, 0] });
      return offered && pictures.map(([ktx2, png]) => {
        const [[expected], [drawn, bytes]] = [show(png), show(ktx2)];
        const error = drawn.difference(expected);
        const smallest = Array.from({ length: 36 }, (_, i) => error.at([65.5 + (i % 6), 65.5 + Math.floor(i / 6)]));
        const farOff = smallest.reduce((a, b) => a + b) / smallest.length;
        // The blank picture was counted as 5 bytes.
        return { bytes: bytes - bare + 5, levels: uploads.splice(0).length, error: error.mean, farOff };
      });
    });
  }, { cases, families: FAMILIES });

  expect(results.filter(Boolean).length, 'families that this browser has').toBeGreaterThan(2);
  FAMILIES.forEach((family, column) => results[column] && cases.forEach(({ name, size, opaque }, row) => {
    const { bytes, levels, error, farOff } = results[column][row];
    const expanded = family === 'none' || (/bc7|s3tc/.test(family) && size[0] % 4 > 0);
    const label = `${name} in ${family}`;
    expect.soft(bytes, label).toBe(expanded ? chainBytes(size, 1, 4) : chainBytes(size, 4, opaque && /etc2|s3tc/.test(family) ? 8 : 16));
    expect.soft(levels, label).toBe(expanded ? 0 : size[0] === 64 ? 7 : 6);
    expect.soft(error, label).toBeLessThan(6);
    expect.soft(farOff, `${label}, from afar`).toBeLessThan(35);
  }));
});

test('it lights as a normal map, projects as a gobo and casts as a cut-out', async ({ lab }) => {
  const size = [64, 64];
  const twoChannels: Paint = (u, v) => bumps(u, v).map((_, i, [x]) => x).concat(bumps(u, v)[1]);
  const urls = {
    plain: [await quad(bumps, size, undefined, { linear: true }), await quad(fading, size)],
    packed: [await quad(bumps, size, 'uastc', { linear: true }), await quad(fading, size, 'uastc')],
    twoChannels: await quad(twoChannels, size, 'uastc', { linear: true, twoChannels: true }),
  };
  const errors = await lab.evaluate(async ({ plain, packed, twoChannels }) => {
    const { viewWith, materialOf, pictureOf, fromAbove } = await load('ktx2');
    const { Mesh, PbrMaterial, planeGeometry, Scene, SpotLight, Texture } = shadecast;
    const { view, uploads } = viewWith('bc7', 96);
    const [floor, leaf] = [new PbrMaterial(), new PbrMaterial({ alphaMode: 'mask' })];
    const lamp = new SpotLight({ position: [3, 4, 0], intensity: 150, outerAngle: 35, shadow: { mapSize: 256 } }).lookAt([0, 0, 0]);
    const scene = new Scene({ ambient: [0, 0, 0] })
      .add(lamp, new Mesh(planeGeometry(6), floor), new Mesh(planeGeometry(1.5), leaf, { position: [1.2, 1.5, 0] }));
    const draw = async (normals: string, picture: string) => {
      floor.normalMap = (await materialOf(normals)).normalMap;
      leaf.colorMap = new Texture(lamp.gobo = await pictureOf(picture));
      return view.draw(scene, fromAbove(6));
    };
    const expected = await draw(plain[0], plain[1]);
    const compressed = (await draw(packed[0], packed[1])).difference(expected).mean;
    const textures = uploads.filter(({ width }: { width: number }) => width === 64).length;
    const rebuilt = (await draw(twoChannels, packed[1])).difference(expected).mean;
    const without = [[floor, 'normalMap', null], [lamp, 'gobo', null], [leaf, 'alphaMode', 'opaque']].map(([owner, key, value]) => {
      const [before, old] = [view.draw(scene, fromAbove(6)), Reflect.get(owner as object, key as string)];
      Reflect.set(owner as object, key as string, value);
      const change = view.draw(scene, fromAbove(6)).difference(before).mean;
      Reflect.set(owner as object, key as string, old);
      return change;
    });
    return { compressed, rebuilt, textures, without };
  }, urls);
  expect(errors.textures, 'the normal map, the gobo and the colour map').toBe(3);
  expect(Math.max(errors.compressed, errors.rebuilt)).toBeLessThan(Math.min(...errors.without) / 2);
});

test('it comes back after a lost context, and gives up its largest level when memory is refused', async ({ lab }) => {
  const result = await lab.evaluate(async (url) => {
    const { viewWith, pictureOf, poster } = await load('ktx2');
    const stage = poster(await pictureOf(url));
    // A renderer asks whether it was given its memory only after a megabyte, which takes four of these.
    for (const mesh of stage[0].children.slice(1)) mesh.material = poster(await pictureOf(url))[0].children[0].material;
    const loss = kit.contextLoss();
    let [scarce, refused] = [false, false];
    const refuse: Intercept = (name, args, next, gl) => {
      if (name === 'texStorage2D' && args[3] > 256) refused ||= scarce;
      if (name !== 'getError' || !refused) return next();
      refused = false;
      return gl.OUT_OF_MEMORY;
    };
    const { view, uploads } = viewWith('s3tc', 96, loss.intercept, refuse);
    const first = view.draw(...stage);
    const rounds = [];
    for (scarce of [false, true]) {
      uploads.length = 0;
      loss.lose();
      await loss.restore();
      const error = view.draw(...stage).difference(first).max;
      rounds.push({ error, top: uploads.at(scarce ? -9 : -10)?.width, scaled: view.stats.degradations.includes('TEXTURE_SIZE_LIMIT') });
    }
    return rounds;
  }, await quad(fading, [512, 512], 'uastc', { mipmaps: false, quick: true }));
  expect(result).toEqual([{ error: 0, top: 512, scaled: false }, { error: 0, top: 256, scaled: true }]);
});
