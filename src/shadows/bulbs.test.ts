import { boxGeometry, cylinderGeometry, Mesh, planeGeometry, SceneNode, sphereGeometry, Texture, UnlitMaterial } from 'shadecast';
import { describe, expect, test, vi } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, image, light, matte, mesh, range, sceneOf, times, turn } from '../../e2e/kit/props.js';
import { cut, halfSphere, insideOut, merged, sides } from '../../e2e/kit/shells.js';
import { Ray } from '../spatial/ray.js';

const AT = [0, 2, 0];
const glowing = (level = 2) => matte({ emissive: [level, level, level] });
const mapped = () => matte({ emissive: [1, 1, 1], emissiveMap: new Texture(image(2, (u) => [u < 0.5 ? 255 : 0, 0, 0, 255])) });
const MATERIALS = { unlit: () => new UnlitMaterial(), emissive: glowing, mapped };
const sleeve = (radius, height, top) => cut(cylinderGeometry(radius, height, top, 16), (_, y) => Math.abs(y) < 0.49 * height);
const placed = (node, options) => Object.assign(node, { position: AT }, options);

function meshesOf(node) {
  const meshes = [];
  node.traverse((one) => one instanceof Mesh && meshes.push(one));
  return meshes;
}

/** A lamp at `AT` over a floor, with everything scaled. `passed` gives the meshes that a lamp shines through. */
function stage(type, nodes, scale = 1) {
  const lamp = light(type, AT, [0, 0, 0]);
  const root = new SceneNode({ scale: [scale, scale, scale] }).add(floor(40), box([1, 1, 1], [9, 0.5, 9]), lamp, ...nodes);
  const planner = new Planner(sceneOf(root), camera(times([12, 9, 15], scale), [0, 0, 0], { near: scale / 10, far: 100 * scale }));
  const passed = (source = lamp) => {
    const { items, length } = planner.step().stateOf(source).bulbs.items;
    return items.slice(0, length).map((item) => item.mesh.serial).sort((a, b) => a - b);
  };
  return { lamp, root, planner, passed };
}
const serials = (...nodes) => nodes.flatMap(meshesOf).map(({ serial }) => serial).sort((a, b) => a - b);

const FITTINGS = {
  'a bulb': (material) => mesh(sphereGeometry(0.05, 12), AT, material),
  'a bulb off centre': (material) => mesh(sphereGeometry(0.05, 12), [0.02, 2.035, 0], material),
  'a back-sided bulb': (material) => mesh(insideOut(sphereGeometry(0.05, 12)), AT, material),
  'a mirrored, squashed bulb': (material) => placed(mesh(sphereGeometry(1, 12), AT, material), { scale: [-0.1, 0.03, 0.05] }),
  'a long tube, near its end': (material) => mesh(cylinderGeometry(0.02, 2.4), [0, 3.1, 0], material),
  'a slanting tube': (material) => placed(mesh(cylinderGeometry(0.02, 4), AT, material), { rotation: turn([1, 0, 1], 50) }),
  'a shade open at both ends': (material) => mesh(sleeve(0.25, 0.3, 0.15), AT, material),
  'a slanting, long, open shade': (material) => placed(mesh(sleeve(0.8, 2.4, 0.8), AT, material), { scale: [0.5, 1, 0.5],
    rotation: turn([1, 0, 1], 50) }),
  'a wide drum shade': (material) => mesh(sleeve(1, 0.9, 1), AT, material),
  'a bowl': (material) => mesh(halfSphere(0.2), [0, 1.95, 0], material),
  'a flat ceiling panel': (material) => mesh(boxGeometry(1.2, 0.04, 0.6), AT, material),
  'a large globe': (material) => mesh(sphereGeometry(1.2, 16), AT, material),
  'a bulb in a shade': (material) =>
    new SceneNode().add(mesh(sphereGeometry(0.04, 12), AT, material), mesh(sphereGeometry(0.3, 12), AT, material)),
  "all of a street's bulbs in one mesh": (material) =>
    mesh(merged(sphereGeometry(0.1, 8), [AT, [6, 2, 0], [0, 4, 7]]), undefined, material),
  "all of a street's shades in one mesh": (material) =>
    mesh(merged(sleeve(0.2, 0.3, 0.2), [AT, [6, 2, 0], [0, 4, 7]]), undefined, material),
  'a lantern of six sheets': (material) => placed(sides(0.3, material)),
  'a lantern of four panes': (material) => placed(sides(0.3, material, 4, 0.004), { rotation: turn([0, 1, 0], 30) }),
};

describe.each(['point', 'spot'])('a %s', (type) => {
  test.each(Object.keys(FITTINGS))('shines through %s that glows, in metres, centimetres or hundreds of metres', (name) => {
    for (const scale of [1, 100, 0.01]) {
      for (const [kind, material] of Object.entries(MATERIALS)) {
        // Separate panes are looked for within a lantern's width, and a box a hundred units long with lit patches is a building.
        if (scale > 1 && (/lantern/.test(name) || (/panel/.test(name) && kind === 'mapped'))) continue;
        const fitting = FITTINGS[name](material());
        expect.soft(stage(type, [fitting], scale).passed(), `${kind}, x ${scale}`).toEqual(serials(fitting));
      }
    }
    for (const material of [matte(), glowing(0.01), new UnlitMaterial({ color: [0, 0, 0] })]) {
      expect(stage(type, [FITTINGS[name](material)]).passed()).toEqual([]);
    }
  });

  test('shines through a globe that lies on the ground, and one with a socket in it, in centimetres too', () => {
    const globe = mesh(sphereGeometry(2, 16), AT, glowing());
    expect(stage(type, [globe], 10).passed()).toEqual(serials(globe));
    const bulb = mesh(sphereGeometry(0.1, 16), AT, glowing());
    expect(stage(type, [bulb, box([0.02, 0.04, 0.02], [0, 1.925, 0])], 100).passed()).toEqual(serials(bulb));
  });

  test.each(['emissive', 'mapped', 'unlit'])('stays in an %s building, even from a corner', (kind) => {
    for (const size of [[6, 3, 5], [2.2, 2.4, 2.2], [30, 2.5, 1.8]]) {
      for (const rotation of [turn([0, 1, 0], 0), turn([0, 1, 0], 35)]) {
        const building = placed(mesh(boxGeometry(...size), AT, MATERIALS[kind]()), { position: [0, size[1] / 2, 0], rotation });
        const { lamp, passed } = stage(type, [building]);
        building.add(lamp);
        for (const position of [[0, 0.5, 0], size.map((side) => side / 2 - 0.1)]) {
          lamp.position = position;
          expect.soft(passed(), `${size} from ${position}`).toEqual([]);
        }
      }
    }
  });

  test('stays in a room of glowing walls, and in an upper storey with lit windows', () => {
    expect(stage(type, [placed(sides(4, glowing()))]).passed()).toEqual([]);
    const storey = mesh(boxGeometry(6, 2, 6), [0, 2.5, 0], mapped());
    expect(stage(type, [storey, box([5, 1.5, 5], [0, 0.75, 0])]).passed()).toEqual([]);
  });

  test('is blocked by glowing things that it is only near', () => {
    const near = [
      mesh(sphereGeometry(0.1, 12), [0.25, 2, 0], glowing()),
      mesh(boxGeometry(0.05, 0.6, 1), [-0.2, 2, 0], glowing()),
      mesh(planeGeometry(30), [0, 1.95, 0], new UnlitMaterial()),
    ];
    for (const thing of near) expect(stage(type, [thing]).passed()).toEqual([]);
    const cluster = range(6).map((i) => mesh(sphereGeometry(0.1, 12), AT.map((v, axis) => v + (axis === i % 3) * (i < 3 ? 0.2 : -0.2)),
      glowing()));
    expect(stage(type, cluster).passed()).toEqual([]);
  });

  test('obeys mesh.shell', () => {
    const [bulb, crate, beside] = [FITTINGS['a bulb'](glowing()), box([6, 6, 6], AT), box([1, 1, 1], [0, 1, 0])];
    const { passed } = stage(type, [bulb, crate, beside]);
    expect(passed()).toEqual(serials(bulb));
    bulb.shell = 'opaque';
    expect(passed()).toEqual([]);
    crate.shell = beside.shell = 'clear';
    expect(passed()).toEqual(serials(crate));
    bulb.shell = crate.shell = 'auto';
    expect(passed()).toEqual(serials(bulb));
  });

  test('follows a bulb that is switched, moved, hidden, reshaped or removed, and redraws its map each time', () => {
    const bulb = FITTINGS['a bulb'](glowing());
    const { lamp, root, planner, passed } = stage(type, [bulb, box([1, 1, 1], [0, 0.5, 0])]);
    const { positions } = bulb.geometry.data;
    const edits = [
      [() => bulb.material.emissive = [0, 0, 0], () => bulb.material.emissive = [1, 0, 0]],
      [() => bulb.material.emissive = [0.01, 0, 0], () => bulb.material.emissive = [1, 0, 0]],
      [() => bulb.position = [0, 1.7, 0], () => bulb.position = AT],
      [() => lamp.position = [0, 2.3, 0], () => lamp.position = AT],
      [() => bulb.visible = false, () => bulb.visible = true],
      [() => bulb.geometry.set({ positions: positions.map((value) => value - 0.2) }), () => bulb.geometry.set({ positions })],
      [() => root.remove(bulb), () => root.add(bulb)],
    ];
    passed();
    for (const pair of edits) {
      for (const [i, edit] of pair.entries()) {
        edit();
        expect(passed(), `${edit}`).toEqual(i ? serials(bulb) : []);
        expect(planner.frame.shadows.items[0].whole && planner.frame.shadows.length > 0, `${edit}`).toBe(true);
      }
    }
  });
});

test('one tube serves several lamps, and blocks the lamps outside it', () => {
  const tube = mesh(cylinderGeometry(0.03, 1.2), AT, glowing());
  const others = [[0, 2.4, 0], [0, 1.6, 0], [0.3, 2, 0]].map((position) => light('point', position));
  const { passed } = stage('point', [tube, ...others]);
  expect(others.map((lamp) => passed(lamp))).toEqual([serials(tube), serials(tube), []]);
});

test('no ray is cast for a lamp that is carried in its bulb, nor for a walker in a building that glows', () => {
  const [carrier, walker] = [new SceneNode(), box([0.5, 1.7, 0.5], [1, 1, 1])];
  const bulb = FITTINGS['a bulb'](glowing());
  const inside = light('point', [20, 2, 0]);
  const { lamp, planner, passed } = stage('point', [carrier, walker, inside, mesh(boxGeometry(8, 3, 8), [20, 1.5, 0], mapped())]);
  carrier.add(bulb, lamp);
  passed();
  planner.frame.shutIn.advance = () => false;
  const rays = vi.spyOn(Ray.prototype, 'test');
  for (const i of range(20)) {
    Object.assign(carrier, { position: [i / 7, 0, 0], rotation: turn([1, 1, 0], i) });
    walker.position = [19 + i / 10, 1, 1];
    expect([passed(), passed(inside)]).toEqual([serials(bulb), []]);
  }
  expect(rays).not.toHaveBeenCalled();
  rays.mockRestore();
});
