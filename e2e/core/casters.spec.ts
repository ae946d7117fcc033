import { expect, LIGHT_TYPES, test } from '../support/test.js';

for (const type of LIGHT_TYPES) {
  test.describe(type, () => {
    test('one-sided sheets cast from both sides, unless the shadow pass culls one', async ({ lab }) => {
      const seen = await lab.evaluate((type) => {
        const source = kit.light(type, [0, 6, 1]);
        const sheets = [-1.5, 1.5].map((x) => kit.mesh(shadecast.planeGeometry(), [x, 1, 0]));
        sheets[1].rotation = kit.turn([1, 0, 0], 180);
        const scene = kit.sceneOf(kit.floor(), ...sheets, source);
        const camera = kit.floorCamera(6);
        return Object.fromEntries((['none', 'front', 'back'] as const).map((shadowCullFace) => {
          const view = kit.sharedView(96, 96, { shadowCullFace });
          const field = view.visibility(scene, camera, source);
          return [shadowCullFace, sheets.map((sheet) => field.at(view.project(camera, kit.shadowOf(sheet.position, source))))];
        }));
      }, type);
      expect(seen).toEqual({ none: [0, 0], front: [1, 0], back: [0, 1] });
    });

    test('a sphere and its mirror image look and cast alike in the first frame', async ({ lab }) => {
      const results = await lab.evaluate((type) => [false, true].map((doubleSided) => {
        const [geometry, material] = [shadecast.sphereGeometry(0.8), kit.matte({ doubleSided })];
        const spheres = [1, -1].map((x) => new shadecast.Mesh(geometry, material, { position: [1.2 * x, 1.2, 0], scale: [x, 1, 1] }));
        const source = kit.light(type, [0, 6, 2]);
        const scene = kit.sceneOf(kit.floor(), ...spheres, source);
        const camera = kit.camera([0, 3, 6], [0, 0.6, 0]);
        const view = new kit.View(240, 136);
        const picture = view.draw(scene, camera);
        const at = (point: readonly [number, number, number]) => picture.linear().at(view.project(camera, point));
        return {
          unlike: picture.difference(picture.mirrored()).share((difference) => difference > 48),
          tops: spheres.map(({ position }) => at(kit.plus(position, [0, 0.7, 0.39]))),
          shadows: spheres.map(({ position }) => at(kit.shadowOf(position, source))),
        };
      }), type);
      for (const { unlike, tops, shadows } of results) {
        expect(unlike).toBeLessThan(0.002);
        expect(Math.min(...tops)).toBeGreaterThan(0.7);
        expect(shadows).toEqual([0, 0]);
      }
    });

    test('holes in a cut-out let light through, and a clear sheet casts nothing', async ({ lab }) => {
      const seen = await lab.evaluate((type) => {
        const colorMap = new shadecast.Texture(kit.image(16, (u, v) => [255, 255, 255, u < 0.5 && v < 0.5 ? 0 : 255]));
        const source = kit.light(type, [1, 6, 1]);
        const sheet = kit.mesh(shadecast.planeGeometry(2), [0, 1, 0]);
        const scene = kit.sceneOf(kit.floor(), sheet, source);
        const [view, camera] = [kit.sharedView(96, 96), kit.floorCamera(5)];
        const quarters = (options: Parameters<typeof kit.matte>[0]) => {
          sheet.material = kit.matte(options);
          const field = view.visibility(scene, camera, source);
          return [-0.5, 0.5].flatMap((z) => [-0.5, 0.5].map((x) => field.at(view.project(camera, kit.shadowOf([x, 1, z], source)))));
        };
        return {
          mask: quarters({ colorMap, alphaMode: 'mask' }),
          opaque: quarters({ colorMap }),
          clear: quarters({ alphaMode: 'blend', opacity: 0 }),
          solidBlend: quarters({ alphaMode: 'blend', opacity: 1 }),
        };
      }, type);
      expect(seen).toEqual({ mask: [1, 0, 0, 0], opaque: [0, 0, 0, 0], clear: [1, 1, 1, 1], solidBlend: [0, 0, 0, 0] });
    });

    test('copies of a morphing mesh cast their own shapes, even from far outside their rest bounds', async ({ lab }) => {
      const seen = await lab.evaluate((type) => {
        const { data } = shadecast.boxGeometry(0.8);
        const shift = Array.from(data.positions, (_, i) => (i % 3 === 0 ? 30 : 0));
        const geometry = new shadecast.Geometry({ ...data, morphTargets: [{ positions: shift }] });
        const material = kit.matte();
        const still = new shadecast.Mesh(geometry, material, { position: [-1.5, 1, 0], morphWeights: [0] });
        const moved = new shadecast.Mesh(geometry, material, { position: [-28.5, 1, 0], morphWeights: [1] });
        const source = kit.light(type, [0, 6, 1]);
        const scene = kit.sceneOf(kit.floor(), still, moved, source);
        const [view, camera] = [kit.sharedView(96, 96), kit.floorCamera(6)];
        return [1, 0.95, 0].map((weight) => {
          moved.morphWeights = [weight];
          const field = view.draw(scene, camera).linear();
          return [-1.5, 0, 1.5].map((x) => field.at(view.project(camera, kit.shadowOf([x, 1, 0], source))) < 0.01);
        });
      }, type);
      expect(seen).toEqual([[true, false, true], [true, true, false], [true, false, false]]);
    });

    test("a skin's shadow follows its root bone for 10 m", async ({ lab }) => {
      const seen = await lab.evaluate((type) => {
        const { data } = shadecast.boxGeometry(0.8);
        const vertices = kit.range(data.positions.length / 3);
        const geometry = new shadecast.Geometry({
          ...data, joints: vertices.flatMap(() => [0, 0, 0, 0]), weights: vertices.flatMap(() => [1, 0, 0, 0]),
        });
        const bone = new shadecast.SceneNode();
        const skin = { joints: [bone], inverseBindMatrices: Array.from(bone.worldMatrix) };
        const source = kit.light(type, [10, 12, 1], [10, 0, 0], 30);
        const scene = kit.sceneOf(kit.floor(40), new shadecast.Mesh(geometry, kit.matte(), { skin }), bone, source);
        const [view, camera] = [kit.sharedView(96, 96), kit.floorCamera(8, 9)];
        return [0, 8, 10].map((walked) => {
          bone.position = [walked, 1, 0];
          const field = view.draw(scene, camera).linear();
          return [8, 10].map((x) => field.at(view.project(camera, kit.shadowOf([x, 1, 0], source))) < 0.01);
        });
      }, type);
      expect(seen).toEqual([[false, false], [true, false], [false, true]]);
    });

    test('100 copies of a mesh, some mirrored or off screen, look like 100 separate meshes and share their draws', async ({ lab }) => {
      const { difference, shadow, shared, separate } = await lab.evaluate((type) => {
        const view = kit.sharedView(240, 136);
        const camera = kit.camera([0, 5, 6]);
        const source = kit.light(type, [-6, 7, 0], [0, 0, 0], 50);
        const draw = (geometry: () => InstanceType<typeof shadecast.Geometry>) => {
          const random = kit.seeded(3);
          const scene = kit.sceneOf(kit.floor(40), source, ...kit.range(100).map((i) =>
            new shadecast.Mesh(geometry(), kit.matte({ color: [random(), 1, random()] }), {
              position: [(i % 10 - 4.5) * 2, random(0.6, 2), (Math.floor(i / 10) - 4.5) * 2],
              rotation: kit.turn([1, 2, 3], random(0, 360)),
              scale: [i % 3 ? 1 : -1, random(0.5, 1), 1],
            })));
          return { scene, picture: view.draw(scene, camera), stats: view.stats };
        };
        const cone = () => shadecast.cylinderGeometry(0.5, 1, 0.1, 8);
        const one = cone();
        const [copies, meshes] = [draw(() => one), draw(cone)];
        return {
          difference: copies.picture.difference(meshes.picture).max,
          shadow: view.visibility(meshes.scene, camera, source).share((value) => value < 0.5),
          shared: copies.stats,
          separate: meshes.stats,
        };
      }, type);
      expect(shadow).toBeGreaterThan(0.05);
      expect(difference).toBeLessThanOrEqual(1);
      // The floor, the copies and the mirrored copies, in each view.
      expect(shared.shadowDraws).toBeLessThanOrEqual(3 * shared.shadowViewsDrawn);
      expect(shared.draws - shared.shadowDraws).toBeLessThanOrEqual(8);
      expect(separate.draws).toBeGreaterThan(3 * shared.draws);
    });

    test('a level sheet casts on a distant block that casts nothing itself', async ({ lab }) => {
      const seen = await lab.evaluate((type) => {
        const source = kit.light(type, [0, 5, 0]);
        const block = Object.assign(kit.box([10, 0.2, 10], [0, -0.1, 0]), { castShadow: false });
        const [view, camera] = [kit.sharedView(96, 96), kit.floorCamera(6)];
        const field = view.visibility(kit.sceneOf(block, kit.mesh(shadecast.planeGeometry(), [0, 3.5, 0]), source), camera, source);
        return [0, 2.5].map((x) => field.at(view.project(camera, [x, 0, 0])));
      }, type);
      expect(seen).toEqual([0, 1]);
    });

    test('a shadow is whole on a floor far beyond the last caster, wherever the far plane falls', async ({ lab }) => {
      const seen = await lab.evaluate((type) => {
        const source = kit.light(type, [0, 2, 0], [20, 0, 0]);
        source.intensity *= 5;
        const card = kit.box([0.01, 0.2, 0.2], [0, 0, 0]);
        const scene = kit.sceneOf(Object.assign(kit.floor(60), { castShadow: false }), card, source);
        const [view, camera] = [kit.sharedView(16, 16), kit.floorCamera(0.1, 20)];
        const unshadowed = view.drawUnshadowed(scene, camera, source);
        return kit.steps(0.6, 0.98, 20).map((distance) => {
          card.position = [distance, 2 - distance / 10, 0];
          return view.draw(scene, camera).over(unshadowed).max;
        });
      }, type);
      expect(seen).toEqual(Array(20).fill(0));
    });

    test("a skinned mesh's own transform changes neither its shading nor its shadow", async ({ lab }) => {
      const { light, differences } = await lab.evaluate((type) => {
        const { data } = shadecast.sphereGeometry(1);
        const each = (value: number) => Array(data.positions.length / 3).fill(value);
        const joint = new shadecast.SceneNode();
        const skin = { joints: [joint], inverseBindMatrices: Array.from(joint.worldMatrix) };
        const ball = new shadecast.Mesh(new shadecast.Geometry({ ...data, joints: each(0), weights: each(1) }), kit.matte(), { skin });
        joint.position = [0, 1.2, 0];
        const scene = kit.sceneOf(kit.floor(), joint, ball, kit.light(type, [-3, 6, 2]));
        const [view, camera] = [kit.sharedView(96, 96), kit.camera([0, 3, 5], [0, 1, 0])];
        const first = view.draw(scene, camera);
        const differences = ([[ball, [3, 1, 1]], [ball, [-1, 1, 1]], [joint, [-1, 1, 1]]] as const).map(([node, scale]) => {
          node.scale = scale;
          return view.draw(scene, camera).difference(first).share((difference) => difference > 16);
        });
        return { light: first.linear().at(view.project(camera, [-0.4, 2, 0.45])), differences };
      }, type);
      expect(light).toBeGreaterThan(0.7);
      expect(Math.max(...differences)).toBeLessThan(0.003);
    });

    test('castShadow and receiveShadow each switch their own half', async ({ lab }) => {
      const seen = await lab.evaluate((type) => {
        const { scene, source, cube } = kit.cubeOverFloor(type);
        const [view, camera] = [kit.sharedView(96, 96), kit.floorCamera(6)];
        return [[true, true], [false, true], [true, false], [true, true]].map(([castShadow, receiveShadow]) => {
          cube.castShadow = castShadow;
          Object.assign(scene.children[0], { receiveShadow });
          return view.draw(scene, camera).linear().at(view.project(camera, kit.shadowOf(cube.position, source))) < 0.01;
        });
      }, type);
      expect(seen).toEqual([true, false, false, true]);
    });
  });
}

test('a shade 2 cm from a point light casts, however large the floor', async ({ lab }) => {
  const lit = await lab.evaluate(() => [10, 80, 400].map((size) => {
    const source = kit.light('point', [0, 1, 0]);
    const scene = kit.sceneOf(kit.floor(size), kit.mesh(shadecast.sphereGeometry(0.02), source.position), source);
    return kit.sharedView(64, 64).visibility(scene, kit.floorCamera(8), source).max;
  }));
  expect(lit).toEqual([0, 0, 0]);
});

test('a spot within the bounds of a caster lights the same in millimetres as in metres', async ({ lab }) => {
  const [metres, millimetres] = await lab.evaluate(() => [1, 1000].map((unit) => {
    const source = kit.light('spot', kit.times([-9, 4, 0], unit), [0, 0, 0], 20);
    const hoop = kit.mesh(shadecast.torusGeometry(12 * unit, 0.1 * unit), kit.times([0, 4, 0], unit));
    const step = kit.box(kit.times([1, 0.1, 4], unit), kit.times([0, 0.05, 0], unit));
    const camera = kit.camera(kit.times([2, 1, 0], unit), kit.times([0.6, 0, 0], unit), { fov: 20, near: 0.1 * unit, far: 100 * unit });
    const field = kit.sharedView(96, 96).visibility(kit.sceneOf(kit.floor(40 * unit), hoop, step, source), camera, source);
    return field.share((value) => value < 0.5);
  }));
  expect(metres).toBeGreaterThan(0.15);
  expect(millimetres / metres).toBeCloseTo(1, 1);
});
