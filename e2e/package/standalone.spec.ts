import { transformWithOxc } from 'vite';
import { entries } from '../../.ci/entries.js';
import { useKtx2, withDraco, withGltfpack } from '../gltf/compress.js';
import { texturedQuad } from '../gltf/fixtures.js';
import { expect, test } from '../support/test.js';
import { servingApp } from './bundle.js';
import { expectPicture } from './picture.js';
import { blocksIn, firstProgram } from './samples.js';
import { staticSite } from './standalone.js';

const CANVAS = '<canvas style="width: 320px; height: 180px"></canvas>';
const IMPORT_MAP = blocksIn('docs/download.md', 'html').find(({ code }) => code.includes('importmap'))!.code;

const inJavaScript = async (code: string) => (await transformWithOxc(code, 'program.ts')).code;

for (const way of ['its address', "the manual's import map"]) {
  test(`the README's first program draws from static files, importing by ${way}`, async ({ page }) => {
    const code = await inJavaScript(firstProgram());
    const script = way === 'its address' ? code.replace(/['"]shadecast['"]/, "'./shadecast/index.js'") : code;
    const site = await staticSite(`${way === 'its address' ? '' : IMPORT_MAP}${CANVAS}<script type="module">${script}</script>`);
    await servingApp(site, async (address) => {
      await page.goto(address);
      await expectPicture(page, 'canvas');
      await page.goto('about:blank');
    });
  });
}

test('the import map has every entry, they share one copy of the core, and compressed models load', async ({ page }) => {
  const basis = texturedQuad();
  await useKtx2(basis, 'uastc');
  const models = { draco: await withDraco(texturedQuad()), meshopt: await withGltfpack(texturedQuad(), '-cc'), ktx2: await basis.glb() };
  await page.route('**/*.glb', (route) => route.fulfill({ body: Buffer.from(models[/(\w+)\.glb/.exec(route.request().url())![1]]) }));
  const workers: string[] = [];
  page.on('worker', (worker) => workers.push(new URL(worker.url()).pathname));
  await servingApp(await staticSite(IMPORT_MAP), async (address) => {
    await page.goto(address);
    for (const { specifier } of entries) {
      expect(await page.evaluate(`import('${specifier}').then((entry) => Object.keys(entry).length)`), specifier).toBeGreaterThan(0);
    }
    for (const name of Object.keys(models)) {
      expect(await page.evaluate(`(async () => {
        const [{ Mesh }, { loadGltf }] = await Promise.all([import('shadecast'), import('shadecast/gltf')]);
        const { root, warnings } = await loadGltf('${name}.glb');
        let width;
        root.traverse((node) => node instanceof Mesh && (width = node.material.colorMap.source.width));
        return { corner: root.computeBounds().max.map((value) => Math.round(value) + 0), width, warnings };
      })()`), name).toEqual({ corner: [1, 1, 0], width: 16, warnings: [] });
    }
    await page.goto('about:blank');
  });
  expect(workers).toEqual(expect.arrayContaining(['/shadecast/draco-worker.js', '/shadecast/ktx2-worker.js']));
});
