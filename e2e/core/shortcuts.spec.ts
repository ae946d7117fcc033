// A level ground may be left out of a map, and a closed mesh may be drawn by its front faces alone. These are the
// scenes in which either would be wrong.
import { expect, LIGHT_TYPES, test } from '../support/test.js';

for (const type of LIGHT_TYPES) {
  test(`the ground shades what is on its far side from a ${type} light, as things move`, async ({ lab }) => {
    const seen = await lab.evaluate((type) => {
      const [ground, cube, source] = [kit.floor(4), kit.box([1, 1, 1], [0, 2, 0]), kit.light(type, [0, 6, 3], [0, 0, 0], 50)];
      source.shadow.mapSize = 256;
      const scene = kit.sceneOf(ground, cube, source);
      const view = kit.sharedView(32, 32);
      const edits = {
        'above': () => {},
        'below': () => cube.position = [0, -1.5, 0],
        'below, casting nothing': () => cube.castShadow = false,
        'ground casting nothing': () => ground.castShadow = false,
        'ground casting again': () => ground.castShadow = cube.castShadow = true,
        'ground lowered': () => ground.position = [0, -3, 0],
        'lit from beneath it': () => Object.assign(source, { position: [0, -9, 3] }).lookAt([0, 0, 0]),
        'ground hidden': () => ground.visible = false,
      };
      return Object.entries(edits).flatMap(([name, edit]) => {
        edit();
        const camera = kit.camera(kit.plus(cube.position, [0, 0, 5]), cube.position, { fov: 5 });
        return view.draw(scene, camera).linear().mean < 0.01 ? [name] : [];
      });
    }, type);
    expect(seen).toEqual(['below', 'below, casting nothing', 'ground casting again', 'lit from beneath it']);
  });

  test(`a closed mesh with a hole casts by its far side under a ${type} light`, async ({ lab }) => {
    const seen = await lab.evaluate((type) => {
      const { data } = shadecast.boxGeometry();
      const topIsClear = Array.from(data.normals!).flatMap((value, i) => (i % 3 === 1 ? [1, 1, 1, value > 0.5 ? 0 : 1] : []));
      const crate = kit.mesh(new shadecast.Geometry({ ...data, colors: topIsClear }), [0, 1.5, 0], kit.matte({ alphaMode: 'mask' }));
      const source = kit.light(type, [0, 6, 0]);
      const field = kit.sharedView(32, 32).visibility(kit.sceneOf(kit.floor(), crate, source), kit.floorCamera(4), source);
      return [field.at([16, 16]), field.at([28, 16])];
    }, type);
    expect(seen).toEqual([0, 1]);
  });
}

for (const type of ['spot', 'point'] as const) {
  test(`no light escapes from a ${type} inside a closed mesh, or from one almost touching it`, async ({ lab }) => {
    const lit = await lab.evaluate((type) => {
      const source = kit.light(type, [0, 3, 0]);
      const scene = kit.sceneOf(kit.floor(), kit.box([1, 1, 1], [0, 2, 0]), source);
      const view = kit.sharedView(32, 32);
      return [[3, 3], [0, 2], [0, 2.501], [0, 2.49], [0, 1.52], [0, 1.4]].map(([x, y]) => {
        source.position = [x, y, 0];
        return view.draw(scene, kit.floorCamera(1, x)).linear().max > 0.001;
      });
    }, type);
    expect(lit).toEqual([true, false, false, false, false, true]);
  });
}
