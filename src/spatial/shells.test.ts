import {
  boxGeometry, cylinderGeometry, Geometry, Mesh, planeGeometry, SceneNode, sphereGeometry, Texture, torusGeometry, UnlitMaterial,
} from 'shadecast';
import { describe, expect, test, vi } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, image, light, matte, mesh, plus, range, sceneOf, times, turn } from '../../e2e/kit/props.js';
import { cut, halfSphere, insideOut, sides } from '../../e2e/kit/shells.js';
import { Ray } from './ray.js';

const picture = () => new Texture(image(2, (u) => [u < 0.5 ? 255 : 0, 0, 0, 255]));
const windows = () => matte({ emissive: [1, 1, 1], emissiveMap: picture() });
const SKY_MATERIALS = {
  'unlit': () => new UnlitMaterial({ doubleSided: true }),
  'unlit night': () => new UnlitMaterial({ color: [0, 0, 0.01] }),
  'emissive': () => matte({ emissive: [0.3, 0.5, 1] }),
  'emissive night on black': () => matte({ color: [0, 0, 0], emissive: [0, 0, 0.01] }),
  'mapped on black': () => Object.assign(windows(), { color: [0, 0, 0] }),
  'mapped on white': windows,
};
const SKIES = {
  'a sphere': (material) => mesh(sphereGeometry(100, 16), undefined, material),
  'a back-sided sphere': (material) => mesh(insideOut(sphereGeometry(100, 16)), undefined, material),
  'a mirrored sphere': (material) => new Mesh(sphereGeometry(1, 16), material, { scale: [-100, 100, 100] }),
  'a half dome': (material) => mesh(halfSphere(100), undefined, material),
  'a half dome above the camera': (material) => mesh(halfSphere(100), [0, 4, 0], material),
  'a box': (material) => mesh(boxGeometry(200), undefined, material),
  'a panorama with no top': (material) => mesh(cut(cylinderGeometry(100, 90), (_, y) => Math.abs(y) < 44), [0, 30, 0], material),
  'six sheets': (material) => sides(200, material),
  'six turned sheets': (material) => Object.assign(sides(200, material), { rotation: turn([0.1, 1, 0], 30) }),
  'five thin slabs': (material) => sides(200, material, 5, 0.5),
};

/** `rules` gives the exemptions of the meshes under a node, each once. */
function stage(nodes, ground = 40, eye = [4, 3, 5]) {
  const scene = sceneOf(box([1, 1, 1], [0, 0.5, 0]), box([1, 2, 1], [-6, 1, 5]), light('directional', [-2, 4, 2]), ...nodes);
  if (ground) scene.add(floor(ground));
  const planner = new Planner(scene, camera(eye));
  const rules = (node) => {
    const found = new Set();
    planner.step();
    node.traverse((one) => one instanceof Mesh && found.add(planner.itemOf(one).exemption));
    return [...found];
  };
  return { scene, planner, rules };
}

describe('skies', () => {
  test.each(Object.keys(SKIES))('%s that glows casts nothing, over no ground, a small one or one that runs out past it', (name) => {
    for (const ground of [0, 40, 5000]) {
      for (const [kind, material] of Object.entries(SKY_MATERIALS)) {
        const sky = SKIES[name](material());
        expect.soft(stage([sky], ground).rules(sky), `${kind}, ground ${ground}`).toEqual(['sky']);
      }
    }
    const plain = SKIES[name](matte());
    expect(stage([plain]).rules(plain)).toEqual([null]);
  });

  test('a sky stays one when seen from outside, when it is small, and when something flies beyond it', () => {
    const [far, small, passed] = [100, 15, 100].map((radius) =>
      mesh(insideOut(sphereGeometry(radius, 16)), undefined, new UnlitMaterial()));
    expect(stage([far], 5000, [0, 300, 300]).rules(far)).toEqual(['sky']);
    expect(stage([small], 100).rules(small)).toEqual(['sky']);
    expect(stage([passed, box([1, 1, 1], [500, 200, 0])]).rules(passed)).toEqual(['sky']);
  });

  test.each(['a back-sided sphere', 'six sheets'])('%s that follows the camera costs no ray and no redraw', (name) => {
    const sky = SKIES[name](new UnlitMaterial());
    const { planner, rules } = stage([sky], 5000);
    rules(sky);
    const [rays, logged] = [vi.spyOn(Ray.prototype, 'candidates'), planner.frame.index.log.total];
    for (const i of range(20)) {
      sky.position = planner.camera.position = [30 * i, 3, 5];
      expect(rules(sky)).toEqual(['sky']);
    }
    expect([rays.mock.calls.length, planner.frame.index.log.total]).toEqual([0, logged]);
    rays.mockRestore();
  });

  test('buildings and other glowing things still cast', () => {
    const things = {
      'a hall with lit windows, around everything': mesh(boxGeometry(45, 12, 45), [0, 5.9, 0], windows()),
      'a vast hall with lit windows': mesh(boxGeometry(120, 15, 90), [0, 7.4, 0], windows()),
      'a hall with a tinge of emission': mesh(boxGeometry(60, 30, 60), [0, 14, 0], matte({ emissive: [0.02, 0.02, 0.02] })),
      'a glowing tent around the camera': mesh(halfSphere(4), [4, 0, 5], matte({ emissive: [1, 1, 1] })),
      'a glowing ring around everything': mesh(torusGeometry(60, 1), [0, 3, 0], new UnlitMaterial()),
      'a glowing roof': mesh(planeGeometry(60), [0, 8, 0], new UnlitMaterial()),
      'a screen along one side': mesh(boxGeometry(60, 30, 0.1), [0, 15, -21], new UnlitMaterial()),
      'a glowing tower': mesh(boxGeometry(60, 200, 60), [80, 100, 0], new UnlitMaterial()),
    };
    for (const [name, thing] of Object.entries(things)) expect.soft(stage([thing]).rules(thing), name).toEqual([null]);
  });

  test('a dome becomes a sky as the scene shrinks into it, and mesh.shell overrules either way', () => {
    const [dome, outside] = [mesh(sphereGeometry(9, 16), undefined, new UnlitMaterial()), box([1, 1, 1], [90, 0, 0])];
    const { scene, planner, rules } = stage([dome, outside], 0);
    const after = (edit) => (edit(), [...rules(dome), planner.itemOf(dome).casts]);
    expect(after(() => {})).toEqual([null, true]);
    expect(after(() => scene.remove(outside))).toEqual(['sky', false]);
    expect(after(() => dome.shell = 'opaque')).toEqual([null, true]);
    expect(after(() => Object.assign(dome, { shell: 'auto', material: matte() }))).toEqual([null, true]);
    expect(after(() => dome.shell = 'clear')).toEqual(['sky', false]);
    expect(after(() => scene.add(outside))).toEqual(['sky', false]);
    expect(after(() => planner.camera.position = [30, 3, 0])).toEqual([null, true]);
  });
});

describe('outlines', () => {
  const black = () => new UnlitMaterial({ color: [0, 0, 0] });
  const puffed = ({ data }, by) => new Geometry({ ...data, positions: data.positions.map((value, i) => value + by * data.normals[i]) });
  const AT = [3, 2, 0];

  test.each([
    ['sphere', sphereGeometry(1, 16)], ['box', boxGeometry(1, 2, 0.5)], ['torus', torusGeometry(1, 0.2)],
    ['pole', cylinderGeometry(0.03, 3)],
    ['open helmet', cut(sphereGeometry(1, 16), (_, y) => y > -0.5)],
  ])('the outline of a %s casts nothing, at any scale, and the model does', (_, shape) => {
    for (const scale of [1, 100, -0.01]) {
      for (const material of [black(), matte({ color: [0, 0, 0] })]) {
        const model = mesh(shape);
        const outlines = [mesh(insideOut(puffed(shape, 0.03)), undefined, material), new Mesh(insideOut(shape), material)];
        outlines[1].scale = [1.04, 1.04, 1.04];
        // Scaled, a torus does not enclose itself.
        for (const outline of outlines.slice(0, _ === 'torus' ? 1 : 2)) {
          const node = new SceneNode({ position: times(AT, Math.abs(scale)), scale: [scale, scale, scale] }).add(model, outline);
          const { rules } = stage([node]);
          expect.soft([rules(model), rules(outline)], `x ${scale}`).toEqual([[null], ['outline']]);
        }
      }
    }
  });

  test('an outline follows its model as that is skinned, hidden, taken away and brought back', () => {
    const { data } = sphereGeometry(1, 12);
    const shape =
      new Geometry({ ...data, joints: range(data.positions.length / 3).fill(0), weights: range(data.positions.length / 3).fill(1) });
    const bone = new SceneNode({ position: AT });
    const [model, outline] = [mesh(shape), mesh(insideOut(puffed(shape, 0.03)), undefined, black())];
    model.skin = outline.skin = { joints: [bone], inverseBindMatrices: [...new SceneNode().worldMatrix] };
    const { rules } = stage([bone, model, outline]);
    const after = (edit) => (edit(), rules(outline)[0]);
    expect(after(() => {})).toBe('outline');
    expect(after(() => bone.position = plus(AT, [5, 0, 0]))).toBe('outline');
    expect(after(() => model.visible = false)).toBe(null);
    expect(after(() => model.visible = true)).toBe('outline');
    expect(after(() => outline.shell = 'opaque')).toBe(null);
    expect(after(() => outline.shell = 'auto')).toBe('outline');
    expect(after(() => Object.assign(model, { skin: null, position: [-9, 2, 0] }))).toBe(null);
  });

  test('lone sheets, bowls and furnished inside-out rooms still cast', () => {
    const room = new SceneNode({ position: [10, 1.4, 10] }).add(
      mesh(insideOut(boxGeometry(4, 2.8, 4))), mesh(planeGeometry(4), [0, -1.39, 0]),
      box([0.5, 2.4, 3.6], [1.7, -0.2, 0]), box([3, 2.4, 0.5], [0, -0.2, 1.7]),
    );
    const things = [
      room, mesh(planeGeometry(2), [0, 1.05, 0]), new Mesh(planeGeometry(1), matte(), { position: [0, 1.05, 0], rotation: [1, 0, 0, 0] }),
      mesh(insideOut(halfSphere(1)), AT), mesh(insideOut(sphereGeometry(1)), AT),
    ];
    for (const thing of things) expect(stage([thing]).rules(thing)).toEqual([null]);
  });
});
