import { expect, test } from '../support/test.js';

for (const type of ['spot', 'point', 'atlas point'] as const) {
  test(`${type}: a lamp shines through its bulb and the glowing half of its shade, which casts for another`, async ({ lab }) => {
    const { own, other, opaque } = await lab.evaluate((type) => {
      const lamp = Object.assign(kit.light(type === 'spot' ? type : 'point', [0, 2, 0]), { color: [0, 1, 0] });
      const above = Object.assign(kit.light('spot', [0, 6, 0]), { color: [1, 0, 0] });
      const bulb = kit.mesh(shadecast.sphereGeometry(0.05, 12), [0, 2, 0], new shadecast.UnlitMaterial() as never);
      // A sphere's u starts at +Z, and its first half lies towards +X.
      const emissiveMap = new shadecast.Texture(kit.image(16, (u) => (u < 0.5 ? [255, 200, 90, 255] : [0, 0, 0, 255])));
      const shade = kit.mesh(shadecast.sphereGeometry(0.4, 16), [0, 2, 0], kit.matte({ emissive: [1, 1, 1], emissiveMap }));
      const scene = kit.sceneOf(kit.floor(), bulb, shade, lamp, above);
      const [view, camera] = [kit.sharedView(64, 64, { shadowCubes: type === 'point' ? 4 : 0 }), kit.floorCamera(4)];
      const lit = (channel: number, places: number[]) => {
        const field = view.draw(scene, camera).linear(channel);
        return places.map((x) => +field.at(view.project(camera, [x, 0, 0])).toFixed(1));
      };
      const [own, other] = [lit(1, [-1, 1]), lit(0, [-0.3, 0.3, 1.5])];
      bulb.shell = 'opaque';
      return { own, other, opaque: lit(1, [-1, 1]) };
    }, type);
    expect({ own, other, opaque }).toEqual({ own: [0, 0.8], other: [0, 0, 0.9], opaque: [0, 0] });
  });
}

test('a sky and an outline leave the sunlight as it is, and the probe names every mesh on the way', async ({ lab }) => {
  const { differences, found } = await lab.evaluate(async () => {
    const { insideOut } = await load('shells');
    const named = <T extends object>(name: string, node: T) => Object.assign(node, { name });
    const shell = (name: string, radius: number, position: [number, number, number], color: [number, number, number]) => named(name,
      new shadecast.Mesh(insideOut(shadecast.sphereGeometry(radius, 24)), new shadecast.UnlitMaterial({ color }), { position }));
    const [sun, lamp] = [kit.light('directional', [0, 4, 0.001]), kit.light('point', [3, 3, 0])];
    const ball = named('ball', kit.mesh(shadecast.sphereGeometry(1, 24), [0, 2, 0]));
    const scene = kit.sceneOf(kit.floor(), ball, sun);
    const [view, above] = [kit.sharedView(64, 64), kit.camera([0, 5, 0], [0, 0, 0], { fov: 25 })];
    const plain = view.draw(scene, above);
    const differences = [shell('outline', 1.05, [0, 2, 0], [0, 0, 0]), shell('sky', 200, [0, 0, 0], [0, 0, 1])]
      .map((added) => view.draw(scene.add(added), above).difference(plain).max);
    scene.add(lamp, shell('bulb', 0.1, [3, 3, 0], [1, 1, 1]),
      named('jar', Object.assign(kit.box([0.6, 0.6, 0.6], [3, 3, 0]), { shell: 'clear' })));
    const inspector = new (await load('inspect')).Inspector(view.renderer);
    const camera = kit.floorCamera(8);
    view.renderer.render(scene, camera);
    type Finding = { verdict: string; blockedBy?: { name: string }; passesThrough?: { mesh: { name: string }; rule: string }[] };
    const found = [0, -3.8].map((x) => inspector.probe(...view.project(camera, [x, 0, 0])).lights.map((finding: Finding) =>
      [finding.verdict, finding.blockedBy?.name, ...(finding.passesThrough ?? []).map(({ mesh, rule }) => `${mesh.name}: ${rule}`)]));
    inspector.dispose();
    return { differences, found };
  });
  expect(Math.max(...differences)).toBeLessThanOrEqual(1);
  expect(found).toEqual([
    [['shadowed', 'ball', 'outline: outline', 'sky: sky'], ['lit', undefined, 'jar: clear', 'bulb: bulb']],
    [['lit', undefined, 'sky: sky'], ['shadowed', 'ball', 'outline: outline', 'jar: clear', 'bulb: bulb']],
  ]);
});

test('the stats name a lamp that is shut in and its crate, until the crate is called clear', async ({ lab }) => {
  const frames = await lab.evaluate(() => {
    const [lamp, crate] = [kit.light('point', [0, 2, 0]), kit.box([1, 1, 1], [0, 2, 0])];
    const scene = kit.sceneOf(kit.floor(), new shadecast.SceneNode({ name: 'Hand' }).add(lamp), crate);
    const view = kit.sharedView(32, 32);
    return [{ name: 'Crate' }, { shell: 'clear' }].map((edit) => {
      Object.assign(crate, edit);
      const lit = view.draw(scene, kit.camera([4, 3, 5])).linear().max > 0.01;
      return { lit, said: view.renderer.stats.degradations.map(({ code, message }) => `${code} ${message}`) };
    });
  });
  expect(frames).toEqual([
    { lit: false, said: [expect.stringMatching(/^LAMP_SHUT_IN The point light at \(0, 2, 0\) in "Hand" is shut in by the mesh "Crate"/)] },
    { lit: true, said: [] },
  ]);
});

test('no light shows along the edges of a closed room, hard or soft, and a lamp inside still lights it', async ({ lab }) => {
  const rooms = await lab.evaluate(async () => {
    const [{ sides }, view] = [await load('shells'), kit.sharedView(96, 96)];
    return [sides(4, kit.matte()), kit.mesh(shadecast.boxGeometry(4), [0, 0, 0], kit.matte({ doubleSided: true }))].map((room) => {
      const lamp = Object.assign(kit.light('point', [2.3, 0, 1.9]), { radius: 0.2 });
      const scene = kit.sceneOf(room, kit.light('directional', [-2, 4, 2]), kit.light('spot', [-4, 6, 3]), lamp);
      const brightest = () => Math.max(...[-2, 2].map((y) => view.draw(scene, kit.camera([0, 0, 0], [2, y, 2], { fov: 90 })).linear().max));
      const outside = brightest();
      lamp.position = [1, 0, 1];
      return [outside, brightest() > 0.8];
    });
  });
  expect(rooms).toEqual([[0, true], [0, true]]);
});

test('smooth meshes of few faces do not shade their own lit side, under any light', async ({ lab }) => {
  const shares = await lab.evaluate(() => {
    const shapes = [shadecast.sphereGeometry(1, 8), shadecast.sphereGeometry(1, 14), shadecast.cylinderGeometry(1, 1.6, 1, 10)];
    return ([['directional', 4], ['spot', 4], ['point', 4], ['point', 0]] as const).flatMap(([type, shadowCubes]) =>
      shapes.map((shape, i) => {
      const source = kit.light(type, [5, 3, 1]);
      const scene = kit.sceneOf(Object.assign(kit.mesh(shape), { scale: i === 1 ? [-1.2, 0.7, 1] : [1, 1, 1] }), source);
      const [view, camera] = [kit.sharedView(96, 96, { shadowCubes }), kit.camera([0, 0.5, 3])];
      const plain = view.drawUnshadowed(scene, camera, source);
      return view.draw(scene, camera).difference(plain).share((levels) => levels > 20) / plain.linear().share((value) => value > 0.007);
    }));
  });
  expect(Math.max(...shares), `${shares}`).toBeLessThan(0.03);
});

test('shadows are as sharp on 100 km of ground as on 20 m, whatever its shape', async ({ lab }) => {
  const differences = await lab.evaluate(() => {
    const slab = (size: number, x = 0, z = 0) => kit.box([size, 1, size], [x * size, -0.5, z * size]);
    const grounds = {
      slab: [[slab(20)], [slab(1e5)]],
      disc: [[slab(20)], [kit.mesh(shadecast.cylinderGeometry(5e4, 1, 5e4, 256), [0, -0.5, 0])]],
      tiles: [[slab(20)], [-0.5, 0.5].flatMap((x) => [-0.5, 0.5].map((z) => slab(5e4, x, z)))],
    };
    const things = [kit.box([0.1, 2, 0.1], [0, 1, 0]), kit.box([1, 1, 1], [1.5, 0.5, 0])];
    const [view, camera] = [kit.sharedView(128, 96), kit.camera([0, 5, 3], [0, 0, 0], { far: Infinity })];
    return Object.entries(grounds).flatMap(([name, pair]) => (['directional', 'spot', 'point'] as const).map((type) => {
      const [small, vast] = pair.map((ground) => view.draw(kit.sceneOf(...ground, ...things, kit.light(type, [-4, 6, -4])), camera));
      return { name: `${name}, ${type}`, percent: 100 * vast.difference(small).share((levels) => levels > 60) };
    }));
  });
  expect(differences.filter(({ percent }) => percent > 0.2)).toEqual([]);
});

test('vast ground that slopes, or has something sunk into it, is lit as small ground is by every light', async ({ lab }) => {
  const differences = await lab.evaluate(() => {
    const camera = kit.camera([0, 5, 3], [0, 0, 0], { far: Infinity });
    const grounds = [[1e3, 1, false], [1e4, 10, true], [1e5, 0, false], [1e5, 1, true], [1e5, 3, false]] as const;
    return ([['directional', 4], ['spot', 4], ['point', 4], ['point', 0]] as const).flatMap(([type, shadowCubes]) =>
      grounds.map(([width, degrees, thick], i) => {
        const [small, vast] = [20, width].map((size) => {
          const ground = thick ? kit.box([size, 1, size], [0, -0.5, 0]) : kit.floor(size);
          ground.rotation = kit.turn([1, 0, 0.3], degrees);
          const scene = kit.sceneOf(ground, kit.box([1, 1, 1], [0, 0.3, 0]), kit.light(type, i % 2 ? [-4, 6, -4] : [3, 4, 1]));
          return kit.sharedView(96, 64, { shadowCubes }).draw(scene, camera);
        });
        return { type, shadowCubes, width, degrees, percent: 100 * vast.difference(small).share((levels) => levels > 60) };
      }));
  });
  expect(differences.filter(({ percent }) => percent > 1)).toEqual([]);
});
