import { EXTMeshGPUInstancing, KHRLightsPunctual } from '@gltf-transform/extensions';
import type { Page } from '@playwright/test';
import type { Shot } from './draw.page.js';
import { Fixture, png } from './fixtures.js';
import { dataUrl, expectColors, shoot } from './shoot.js';
import { expect, test } from '../support/test.js';

/**
 * A wall at z = 0 and a caster at z = 6, which is behind the camera. The file's light is far enough away
 * for a shadow to be within 7% of its caster's size.
 */
function stage(type: 'directional' | 'spot' | 'point') {
  const fixture = new Fixture();
  fixture.node('wall', fixture.quad(fixture.material())).setScale([2, 2, 1]);
  const light = fixture.document.createExtension(KHRLightsPunctual).createLight().setType(type).setOuterConeAngle(0.1)
    .setIntensity(type === 'directional' ? 2 : 20_000);
  fixture.node('light').setTranslation([0, 0, 100]).setExtension('KHR_lights_punctual', light);
  const primitive = fixture.quad(fixture.material());
  return Object.assign(fixture, { primitive, caster: fixture.node('caster', primitive).setTranslation([0, 0, 6]) });
}

const across = (...xs: number[]): Shot => ({ at: xs.map((x) => [x, 0]), from: [0, 0, 5] });
const verdicts = (colors: number[][]) => colors.map(([red]) => (red > 180 ? 'lit' : red < 40 ? 'dark' : red)).join(' ');

/** Draws one model at several times, so that cached shadows and bounds have to follow. */
async function play(lab: Page, fixture: Fixture, shot: Shot, times: number[]) {
  const frames = await lab.evaluate(async ({ url, shot, times }) => {
    const [{ loadGltf }, { drawFrames }] = await Promise.all([load('gltf'), load('draw')]);
    return drawFrames(await loadGltf(url), shot, times);
  }, { url: dataUrl(await fixture.glb()), shot, times });
  return frames.map(verdicts);
}

for (const type of ['directional', 'spot', 'point'] as const) {
  test.describe(`under a ${type} light`, () => {
    test('the holes of a MASK let light through, and a clear BLEND sheet casts nothing', async ({ lab }) => {
      const model = stage(type);
      model.caster.setScale([2, 2, 1]);
      const material = model.primitive.getMaterial()!.setAlphaMode('MASK');
      material.setBaseColorTexture(model.texture(png([[[0, 0, 0, 0], [0, 0, 0, 255]]]))).getBaseColorTextureInfo()!.setMagFilter(9728);
      expect(verdicts(await shoot(lab, model, across(-1, 1)))).toBe('lit dark');
      material.setAlphaMode('BLEND').setBaseColorFactor([1, 1, 1, 0]);
      expect(verdicts(await shoot(lab, model, across(-1, 1)))).toBe('lit lit');
    });

    test('the shadow of a skin follows a bone that walks 10 m into view', async ({ lab }) => {
      const model = stage(type);
      const bone = model.node('bone');
      model.primitive.setAttribute('JOINTS_0', model.accessor('VEC4', new Uint8Array(16)))
        .setAttribute('WEIGHTS_0', model.accessor('VEC4', Array(4).fill([1, 0, 0, 0]).flat()));
      model.caster.setSkin(model.document.createSkin().addJoint(bone));
      model.animate(bone, 'translation', [0, 10], [-9, 0, 6, 1, 0, 6]);
      expect(await play(lab, model, across(-1, 1), [0, 8, 10])).toEqual(['lit lit', 'dark lit', 'lit dark']);
    });

    test('two copies of a morphing mesh each cast their own shape', async ({ lab }) => {
      const model = stage(type);
      const away = model.accessor('VEC3', Array(4).fill([0, 10, 0]).flat());
      model.primitive.addTarget(model.document.createPrimitiveTarget().setAttribute('POSITION', away));
      model.caster.setTranslation([-1, -10, 6]).setWeights([0]);
      model.node('copy').setMesh(model.caster.getMesh()).setTranslation([1, -10, 6]).setWeights([1]);
      model.animate(model.caster, 'weights', [0, 1], [0, 1]);
      expect(await play(lab, model, across(-1, 1), [0, 1, 0])).toEqual(['lit dark', 'dark dark', 'lit dark']);
    });
  });
}

test('GPU instances cast, mirrored ones too', async ({ lab }) => {
  const model = stage('directional');
  const xs = [-1.5, -0.5, 0.5, 1.5];
  model.caster.setExtension('EXT_mesh_gpu_instancing', model.document.createExtension(EXTMeshGPUInstancing).createInstancedMesh()
    .setAttribute('TRANSLATION', model.accessor('VEC3', xs.flatMap((x) => [x, 0, 0])))
    .setAttribute('SCALE', model.accessor('VEC3', xs.flatMap((x) => [Math.sign(x) / 4, 1, 1]))));
  expect(verdicts(await shoot(lab, model, across(-1.5, -1, -0.5, 0, 0.5, 1, 1.5)))).toBe('dark lit dark lit dark lit dark');
});

test('a model whose vertices lie 4,000 km from its origin is lit and shadowed as one at it', async ({ lab }) => {
  const at = Array.from({ length: 225 }, (_, i) => [(i % 15) / 4 - 1.8, Math.floor(i / 15) / 4 - 1.8] as [number, number]);
  const picture = (offset: number) => {
    const model = new Fixture();
    for (const [size, z] of [[2, 0], [0.5, 1]]) {
      const primitive = model.quad(model.material());
      const positions = primitive.getAttribute('POSITION')!;
      positions.setArray(positions.getArray()!.map((value, i) => offset + (i % 3 < 2 ? value * size : z)));
      model.node('', primitive);
    }
    return shoot(lab, model, { at, sun: [1, 0.7, 1.3], from: [offset, offset, offset + 5] });
  };
  const near = await picture(0);
  expect(verdicts(near)).toMatch(/lit.*dark.*lit/);
  expectColors(await picture(4e6), near, 8);
});
