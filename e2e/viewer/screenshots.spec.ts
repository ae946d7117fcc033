import { expect, openViewer, test } from '../support/test.js';
import { brightness, differing, follow, picture } from './support.js';

test.use({ viewport: { width: 320, height: 180 } });

// llvmpipe and SwiftShader snap vertices differently, which moves 0.6% of the pixels of the busiest scene.
const SCENE_TOLERANCE = { threshold: 0.1, maxDiffPixelRatio: 0.01 };
const TOGGLE_TOLERANCE = { threshold: 0.03, maxDiffPixelRatio: 0.005 };

for (const scene of ['stage', 'tutorial', 'point-lights', 'gobo', 'cascades']) {
  test(`the ${scene} scene`, async ({ page }) => {
    await openViewer(page, `${scene === 'stage' ? '' : `scene=${scene}&`}t=2.5&ui=0`);
    expect(await page.screenshot()).toMatchSnapshot(`viewer-${scene}.png`, SCENE_TOLERANCE);
  });
}

test('the PCF, culling and bias toggles', async ({ page }) => {
  // Close to the shadow, in a coarse map, so that each toggle changes far more than the tolerance forgives.
  // At this time no edge grazes a texel's centre, where drivers disagree about whether it is covered.
  const base = 'scene=tutorial&t=1.1&ui=0&mapSize=48&camera=-2.4,3.4,1.6&target=-0.55,0.6,-0.4&fov=38';
  const toggles = {
    'pcf-off': 'shadowFilter=off&bias=auto',
    'pcf-2x2': 'shadowFilter=2x2&bias=auto',
    'pcf-3x3': 'bias=auto',
    'pcf-5x5': 'shadowFilter=5x5&bias=auto',
    'bias-off': 'bias=off',
    'bias-large': 'biasConstant=0.09',
    'cull-front': 'bias=off&shadowCullFace=front',
    'cull-back': 'bias=off&shadowCullFace=back',
  };
  await page.setViewportSize({ width: 200, height: 140 });
  await openViewer(page, base);
  const seen: Record<string, Awaited<ReturnType<typeof picture>>> = {};
  for (const [name, query] of Object.entries(toggles)) {
    await follow(page, `${base}&${query}`);
    seen[name] = await picture(page);
    expect.soft(await page.screenshot()).toMatchSnapshot(`viewer-${name}.png`, TOGGLE_TOLERANCE);
  }

  // A baseline shows only that nothing changed. These say that what it holds is right.
  const fromHard = ['pcf-2x2', 'pcf-3x3', 'pcf-5x5'].map((name) => differing(seen['pcf-off'], seen[name], 6));
  expect(fromHard, 'the penumbra widens with the kernel').toEqual([...new Set(fromHard)].sort((a, b) => a - b));
  expect(brightness(seen['bias-off']), 'acne darkens the floor').toBeLessThan(brightness(seen['pcf-3x3']) - 5);
  expect(brightness(seen['bias-large']), 'a large bias loses shadow').toBeGreaterThan(brightness(seen['pcf-3x3']) + 0.5);
  expect(brightness(seen['cull-front']), 'without front faces there is no acne').toBeGreaterThan(brightness(seen['cull-back']) + 5);
});
