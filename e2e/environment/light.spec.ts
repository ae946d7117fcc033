import { expect, test } from '../support/test.js';

const near = (values: number[], by = 0.01) => values.map((value) => expect.closeTo(value, -Math.log10(2 * by)));

test('white metals, non-metals, coats and cloth vanish in a white furnace, at every roughness @quick', async ({ lab }) => {
  const worst = await lab.evaluate(async () => {
    const { EVEN, facing, underEvenSky } = await load('skies');
    const { Mesh, PbrMaterial, sphereGeometry } = shadecast;
    const kinds = {
      'metal': (roughness) => ({ roughness, metallic: 1 }),
      'non-metal': (roughness) => ({ roughness }),
      'half metal': (roughness) => ({ roughness, metallic: 0.5, ior: 2.4 }),
      'coat': (roughness) => ({ clearcoat: 1, clearcoatRoughness: roughness }),
      'coated metal': (roughness) => ({ roughness, metallic: 1, clearcoat: 1 }),
      'sheen': (roughness) => ({ sheenColor: [1, 1, 1], sheenRoughness: roughness }),
    };
    const view = kit.sharedView(288, 48);
    const ball = sphereGeometry(0.45, 32);
    return Object.entries(kinds).map(([name, options]) => {
      const scene = underEvenSky(...kit.steps(0, 1, 6).map((roughness, i) =>
        new Mesh(ball, new PbrMaterial(options(roughness)), { position: [i - 2.5, 0, 0] })));
      scene.environment.castShadow = false;
      const { values } = view.draw(scene, facing([0, 0, 5], 1)).linear();
      const lit = values.filter((value) => value > 0);
      return { name, covered: lit.length / values.length, error: Math.max(...lit.map((value) => Math.abs(value / EVEN - 1))) };
    });
  });
  for (const { name, covered, error } of worst) {
    expect.soft(covered, name).toBeCloseTo(Math.PI * 0.45 ** 2, 1);
    expect.soft(error, name).toBeLessThan(0.025);
  }
});

test('light, reflections and the backdrop face the way the panorama does, and follow intensity and rotation', async ({ lab }) => {
  const seen = await lab.evaluate(async () => {
    const { colorAt, facing, paint } = await load('skies');
    // Each channel is linear in one axis, so a matt surface shows two thirds of that slope.
    const environment = paint((direction) => direction.map((part) => 0.3 + 0.3 * part));
    environment.castShadow = false;
    const view = kit.sharedView(33, 33);
    const ball = kit.mesh(shadecast.sphereGeometry(1, 64));
    const scene = Object.assign(kit.sceneOf(ball), { environment });
    const sides = [[1, 0, 0], [0, 0, 1], [0, 0.8, -0.6]];
    const look = () => sides.map((side) => colorAt(view, scene, facing(kit.times(side, 5), 0.5), side));
    const matt = look();
    ball.material = new shadecast.PbrMaterial({ metallic: 1, roughness: 0 });
    const mirror = look();
    Object.assign(environment, { rotation: 90, intensity: 1.5 });
    const turned = look();
    ball.visible = false;
    Object.assign(scene, { environment: null, backdrop: environment });
    const behind = () => sides.map((side) => colorAt(view, scene, kit.camera([0, 0, 0], side), side));
    const turnedBackdrop = behind();
    Object.assign(environment, { rotation: 0, intensity: 1 });
    const backdrop = behind();
    scene.backdropBlur = 0.3;
    return { sides, matt, mirror, turned, backdrop, turnedBackdrop, blurred: behind() };
  });
  const sky = (slope: number) => seen.sides.map((side) => near(side.map((part) => 0.3 + slope * part), 0.015));
  // A quarter turn anticlockwise from above brings +Z to +X.
  const turned = seen.sides.map(([x, y, z]) => near([-z, y, x].map((part) => 1.5 * (0.3 + 0.3 * part)), 0.02));
  expect(seen).toMatchObject({ matt: sky(0.2), mirror: sky(0.3), backdrop: sky(0.3), blurred: sky(0.3), turned, turnedBackdrop: turned });
});

test('a sun in the picture keeps its power and direction, and casts a sharp shadow', async ({ lab }) => {
  const { open, expected, shaded, edge, turned, lights } = await lab.evaluate(async () => {
    const { paint } = await load('skies');
    const toSun = [Math.SQRT1_2, Math.SQRT1_2, 0];
    const glow = ([x, y]) => 0.1 + Math.exp((x * toSun[0] + y * toSun[1] - 1) / 0.012 ** 2) / 0.012 ** 2 / 2;
    const scene = kit.sceneOf(kit.floor(), kit.box([1, 0.02, 1], [0, 2, 0]));
    scene.environment = paint((direction) => Array(3).fill(glow(direction)), 512);
    const view = kit.sharedView(200, 200);
    const eye = kit.floorCamera(6);
    const reader = (field = view.draw(scene, eye).linear()) => (x, z) => field.at(view.project(eye, [x, 0, z]));
    const at = reader();
    const profile = kit.steps(-2, -1, 101).map((x) => (at(x, 0) - at(-2, 0)) / (at(-1, 0) - at(-2, 0)));
    scene.environment.rotation = 90;
    return {
      open: at(2.5, 2.5), expected: 0.1 + toSun[1], shaded: at(-2, 0), edge: kit.edgeWidth(profile, 0.01), turned: reader()(0, 2),
      lights: view.stats.lights,
    };
  });
  expect([open, shaded, turned]).toEqual(near([expected, 0.1, 0.1], 0.02));
  expect(edge).toBeLessThan(0.08);
  expect(lights).toBe(1);
});

test('the least device, with no float targets, draws the same picture', async ({ lab }) => {
  const result = await lab.evaluate(async () => {
    const { studioEnvironment, yard } = await load('skies');
    const { scene, eye, balls } = yard();
    scene.environment = scene.backdrop = studioEnvironment();
    balls[0].material = new shadecast.PbrMaterial({ metallic: 1, roughness: 0.2 });
    const least = kit.leastDevice();
    const plain = kit.withoutExtensions(['OES_texture_float_linear', 'EXT_color_buffer_float', 'EXT_color_buffer_half_float']);
    const view = new kit.View(160, 90, { toneMapping: 'neutral' }, least.intercept, plain.intercept);
    const difference = view.draw(scene, eye).difference(kit.sharedView(160, 90, { toneMapping: 'neutral' }).draw(scene, eye));
    return { mean: difference.mean, max: difference.max, violations: [...least.violations(), ...plain.violations()] };
  });
  expect(result.violations).toEqual([]);
  expect(result.mean).toBeLessThan(1);
  expect(result.max).toBeLessThan(8);
});
