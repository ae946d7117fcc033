import { expect, test } from '../support/test.js';

test("the probe explains a pixel's sky light: how much arrives, and which meshes block the rest", async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { Inspector } = await load('inspect');
    const { colorAt, daylightEnvironment, hiddenBySquare, shelter } = await load('skies');
    const { scene, eye, roof, ground } = shelter();
    roof.name = 'roof';
    scene.add(Object.assign(kit.box([0.1, 0.9, 3], [-1.6, 0.45, 0]), { name: 'wall' }));
    const view = kit.sharedView(160, 90);
    const inspector = new Inspector(view.renderer);
    const probe = (x = 0) => {
      const shown = colorAt(view, scene, eye, [x, 0, 0]);
      const { sky, lights } = inspector.probe(...view.project(eye, [x, 0, 0]));
      const blockedBy = sky?.blockedBy.map(({ mesh, share }) => [mesh.name, share]);
      return { shown, sky: sky && { ...sky, blockedBy, sun: lights.find(({ light }) => light === sky.sun)?.verdict } };
    };
    try {
      const found = { under: probe(), beside: probe(2), roof: hiddenBySquare(2, 1) };
      ground.material = new shadecast.ShadowMaterial({ opacity: 0.2 });
      const catcher = probe();
      ground.material = kit.matte({ alphaMode: 'blend' });
      const blended = probe();
      ground.material = kit.matte();
      scene.environment.castShadow = false;
      const open = probe();
      scene.environment.intensity = 0;
      const off = probe();
      scene.environment = daylightEnvironment({ sun: [0.1, 1, 0] });
      const sunny = probe();
      scene.environment = null;
      return { ...found, catcher, blended, open, off, sunny, none: probe() };
    } finally {
      inspector.dispose();
    }
  });
  const { under: { sky, shown } } = result;
  expect(sky).toMatchObject({ verdict: 'shadowed', light: shown.map((value) => expect.closeTo(value, 1.7)), sun: undefined });
  expect(sky.blockedBy).toEqual([['roof', expect.closeTo(result.roof, 1)], ['wall', expect.closeTo(0.05, 1)]]);
  expect(sky.visibility + sky.blockedBy[0][1] + sky.blockedBy[1][1]).toBeCloseTo(1, 1);
  expect(result.beside.sky).toMatchObject({ verdict: 'lit', light: result.beside.shown.map((value) => expect.closeTo(value, 1.7)) });
  // A floor that casts and one that does not get different directions, and each set is a few per cent out at any one point.
  for (const other of [result.catcher, result.blended]) expect(Math.abs(other.sky.visibility - (0.96 - result.roof))).toBeLessThan(0.07);
  expect(result.open.sky).toMatchObject({ verdict: 'lit', visibility: 1, reflection: 1, blockedBy: [] });
  expect([result.off.sky.verdict, result.sunny.sky.sun, result.none.sky]).toEqual(['off', 'shadowed', undefined]);
});

test('every view shows the sky, on a catcher too, and its maps can be seen', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { Inspector } = await load('inspect');
    const { hiddenBySquare, shelter } = await load('skies');
    const { scene, eye, roof, ground } = shelter();
    ground.material = new shadecast.ShadowMaterial({ opacity: 0.2 });
    const view = kit.sharedView(160, 90);
    const inspector = new Inspector(view.renderer);
    const show = (name: string) => {
      inspector.view = name;
      const { data } = view.draw(scene, eye);
      const [x, y] = view.project(eye, [0, 0, 0]).map(Math.floor);
      return [...data.subarray((y * 160 + x) * 4, (y * 160 + x) * 4 + 3)].map((byte) => byte / 255);
    };
    try {
      const colors = Object.fromEntries(['shadows', 'cascades', 'texel-density', 'redraws'].map((name) => [name, show(name)]));
      roof.position = [0.01, 1.01, 0];
      const redrawn = show('redraws');
      scene.add(kit.light('directional', [0, 1, 3]));
      const withSun = show('shadows');
      inspector.sky = true;
      colors.sky = show('shadows');
      const plain = view.draw(scene, eye);
      inspector.showMap = true;
      const inset = view.draw(scene, eye).difference(plain).share((difference) => difference > 0);
      return { colors, withSun, redrawn, inset, open: 1 - hiddenBySquare(2, 1) };
    } finally {
      inspector.dispose();
    }
  });
  const { colors, open } = result;
  const strongest = (color: number[]) => ['red', 'green', 'blue'][color.indexOf(Math.max(...color))];
  expect([...colors.sky, ...colors.shadows]).toEqual(Array(6).fill(expect.closeTo(open, 1)));
  expect(result.withSun[0]).toBeGreaterThan(open + 0.1);
  expect([colors.cascades, colors['texel-density'], colors.redraws, result.redrawn].map(strongest))
    .toEqual(['red', 'blue', 'green', 'red']);
  expect(result.inset).toBeCloseTo(49 ** 2 / 160 / 90, 2);
});

test('the probe looks through glass, and names what tints each light and the sky', async ({ lab }) => {
  const { findings, sky, shown, blocked } = await lab.evaluate(async () => {
    const { Inspector } = await load('inspect');
    const { glass, shelter } = await load('skies');
    const { scene, roof } = shelter();
    Object.assign(roof, { name: 'roof', material: Object.assign(glass([1, 0.5, 0.2]), { thickness: 0.02 }) });
    const blind = Object.assign(kit.box([1, 0.01, 1], [0, 1.5, 0]),
      { name: 'blind', material: kit.matte({ alphaMode: 'blend', opacity: 0.4 }) });
    scene.add(blind, ...['directional', 'spot', 'point'].map((type) => kit.light(type, [0.1, 4, 0])));
    const [view, eye] = [kit.sharedView(64, 64), kit.camera([0, 3, 0.3])];
    const inspector = new Inspector(view.renderer);
    const probe = () => (view.draw(scene, eye), inspector.probe(32, 32));
    const named = ({ verdict, tint, tintedBy, blockedBy }) =>
      ({ verdict, tint, tintedBy: tintedBy?.map(({ name }) => name), blockedBy: blockedBy?.name });
    try {
      const { lights, sky } = probe();
      Object.assign(inspector, { view: 'shadows', light: lights[0].light });
      const shown = [...view.draw(scene, eye).data.subarray((32 * 64 + 32) * 4, (32 * 64 + 32) * 4 + 3)].map((byte) => byte / 255);
      scene.add(Object.assign(kit.box([0.2, 0.01, 0.2], [0.1, 3.5, 0]), { name: 'lid' }));
      return { findings: lights.map(named), sky: sky.tintedBy.map(({ mesh }) => mesh.name), shown, blocked: probe().lights.map(named) };
    } finally {
      inspector.dispose();
    }
  });
  const tint = [0.6, 0.3, 0.12].map((share) => expect.closeTo(share, 1.7));
  expect(findings).toEqual(Array(3).fill({ verdict: 'lit', tint, tintedBy: ['roof', 'blind'] }));
  expect(blocked).toEqual(Array(3).fill({ verdict: 'shadowed', blockedBy: 'lid' }));
  expect({ sky, shown }).toEqual({ sky: ['roof', 'blind'], shown: tint });
});
