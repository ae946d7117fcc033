import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/server.js';
import { expect, test } from '../support/test.js';

const folder = process.env.SHADECAST_MODELS;
const models = folder ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => /\.(gltf|glb)$/.test(path)).sort() : [];

if (!folder) test.skip('public models: set SHADECAST_MODELS to a folder of glTF samples to compare them with three.js', () => {});

for (const path of models) {
  test(`${path} matches three.js`, async ({ lab }, info) => {
    const roots = { 'models': folder!, 'three-draco': join(projectRoot, 'node_modules/three/examples/jsm/libs/draco/gltf') };
    for (const [name, root] of Object.entries(roots)) {
      await lab.route((url) => url.pathname.startsWith(`/${name}/`), (route) =>
        route.fulfill({ path: join(root, decodeURIComponent(new URL(route.request().url()).pathname.slice(name.length + 2))) }));
    }
    const comparing = lab.evaluate(async (url) => (await load('compare')).compare(url), `/models/${path}`);
    if (/gltf1/.test(path)) return expect(comparing).rejects.toThrow('it is glTF 1.0');
    const { covered: [ours, theirs], different, png, warnings } = await comparing;
    writeFileSync(info.outputPath('shadecast-and-three.png'), Buffer.from(png));
    expect(warnings).toEqual([]);
    expect(theirs).toBeGreaterThan(100);
    expect(Math.abs(ours / theirs - 1), 'difference in area').toBeLessThan(0.03);
    // three.js no longer reads specular-glossiness, and draws the file's fallback material.
    if (!/specular-glossiness/.test(path)) expect(different / theirs, 'share of pixels that differ').toBeLessThan(0.03);
  });
}
